// The source with the current line, the calls that led there, and each line's share of the time.
import { baseName, byId, classes, fill, html, largest } from "./dom.js";
import { stackOf } from "./trace.js";

/** @typedef {import("./trace.js").Frame} Frame */
/** @typedef {import("./trace.js").Run} Run */

const KEYWORDS = "and as assert break claim const else end if init invariant local model not op or " +
  "par param proc repeat require return scenario shared upto use var view while";
export const TOKEN_KINDS = ["comment", "literal", "keyword"];
export const TOKEN = new RegExp(String.raw`(#.*)|("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\b\d\w*)|` +
  String.raw`\b(${KEYWORDS.replaceAll(" ", "|")}|(?:emit|node|arrow|edge)(?= +"))\b`);

/** Splitting at TOKEN gives plain text and then its three groups, over and over.
 * @type {(line: string) => Array<HTMLElement | string>} */
function highlight(line) {
  return line.split(TOKEN).map((text, k) =>
    text && (k % 4 ? html("span", { class: TOKEN_KINDS[k % 4 - 1] }, text) : text));
}

/** @type {(run: Run, frame: Frame) => {source: number, line?: number}} */
function placeOf(run, { instr, error }) {
  if (instr) return instr;
  const source = run.sources.findIndex(({ path }) => path === error?.file);
  return source < 0 ? { source: 0 } : { source, line: error.line };
}

/** `mirror`, if given, is told of each place that is shown.
 * @type {(run: Run, go: Function, mirror?: (place: {source: number, line?: number, failed: boolean}) => void) =>
 *   Function} */
export function sourcePanel(run, go, mirror) {
  const [panel, chooser] = [byId("source"), byId("file")];
  let current, shown, heated;
  let marked = [];

  // Goes to the next step on that line, starting again at the top if there is none.
  function seekLine(line) {
    if (!getSelection().isCollapsed) return;
    const isThere = ({ instr }) => instr?.source === shown && instr.line === line;
    const found = run.frames.find((frame) => frame.at > current.at && isThere(frame)) ?? run.frames.find(isThere);
    if (found) go(found.at);
  }

  function showHeat() {
    const times = new Map();
    for (const { instr } of current.call.steps) {
      if (instr.source === shown) times.set(instr.line, (times.get(instr.line) ?? 0) + 1);
    }
    const most = largest([...times.values()], Number);
    [...panel.children].forEach((element, index) => {
      const time = times.get(index + 1) ?? 0;
      element.style.setProperty("--heat", `${time && (100 * time) / most}%`);
      element.title = time ? `steps in this call: ${time}` : "";
    });
    heated = current.call;
  }

  function showFile(source) {
    fill(panel, run.sources[source].text.trimEnd().split("\n").map((text, index) =>
      html("div", { class: "line", "data-line": index + 1, click: () => seekLine(index + 1) }, highlight(text))));
    chooser.value = shown = source;
    heated = undefined;
  }

  function reveal(element) {
    const margin = 2 * element.offsetHeight;
    const offset = element.offsetTop - panel.scrollTop;
    if (offset < margin || offset > panel.clientHeight - 2 * margin) {
      panel.scrollTop = element.offsetTop - Math.floor(panel.clientHeight / margin) * element.offsetHeight;
    }
  }

  function show({ source, line }) {
    if (shown !== source) showFile(source);
    if (heated !== current.call) showHeat();
    for (const element of marked) element.className = "line";
    const here = placeOf(run, current);
    marked = [];
    for (const place of [...stackOf(current).slice(1), here]) {
      const element = place.source === source && panel.children[place.line - 1];
      if (!element) continue;
      const isHere = place === here;
      element.className = classes({ line: true, calling: !isHere, current: isHere, failed: isHere && current.error });
      marked.push(element);
    }
    mirror?.({ source, line, failed: Boolean(current.error) && line === here.line });
    if (panel.children[line - 1]) reveal(panel.children[line - 1]);
  }

  fill(chooser, run.sources.map(({ id, path }) => html("option", { value: id, title: path }, baseName(path))));
  chooser.onchange = () => show({ source: Number(chooser.value) });

  return (frame) => {
    if (!run.sources.length) return;
    current = frame;
    const here = placeOf(run, frame);
    const stack = stackOf(frame);
    fill(byId("stack"), stack.map((proc, depth) => [
      depth > 0 && "›",
      html("button", { title: proc.name, click: () => show(stack[depth + 1] ?? here) }, proc.name.split(".").at(-1)),
    ]));
    show(here);
  };
}
