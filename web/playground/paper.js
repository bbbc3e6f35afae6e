// The page for the paper: a text box whose every change is made by the ops of an LCE program.
import { framed, svgFile } from "../drawing/shapes.js";
import { momentPicture } from "../drawing/views.js";
import { byId, download, figure, fill, html, rendered } from "../viewer/dom.js";
import { RunBuilder } from "../viewer/trace.js";
import { writeAddress } from "./address.js";
import { keystrokeChart } from "./keystrokes.js";
import { jsonLines, Machine } from "./machine.js";
import { TRACE_FILE } from "./wasi.js";

const CAPACITY = 256;
const FIRST_TEXT = "row row row your boat, row row row your goat";
const FIRST_POSITIONS = ["1", "24"];
const VIEWS = ["hierarchy", "pipeline"];
const SCRIPT_FILE = "calls";

/** The deletions and insertions that turn one text into another, as lines of a script. Where letters
 * repeat, the caret tells which of them is new.
 * @type {(from: string[], to: string[], caret: number) => string[]} */
function editsBetween(from, to, caret) {
  const shorter = Math.min(from.length, to.length);
  let [head, tail] = [0, 0];
  while (tail < Math.min(shorter, to.length - caret) && from.at(-1 - tail) === to.at(-1 - tail)) tail++;
  while (head < shorter - tail && from[head] === to[head]) head++;
  return [
    ...from.slice(head, from.length - tail).map(() => `delete ${head + 1}`),
    ...to.slice(head, to.length - tail).map((letter, k) => `insert ${head + k + 1} ${letter.codePointAt(0)}`),
  ];
}

export class Paper {
  #letters = []; // the string that the program has, or will have once the waiting calls are made
  #queue = Promise.resolve();
  #records;
  #bounds;
  #query; // the latest answer, while the string is unchanged
  #next = 0; // which position a click on a letter sets

  /** @param {import("./machine.js").Bundle} bundle */
  constructor(bundle) {
    this.machine = new Machine(bundle);
    this.positions = [byId("first"), byId("second")];
    byId("typed").maxLength = CAPACITY;
    byId("typed").oninput = () => this.#typed();
    byId("variant").onchange = () => this.#start();
    for (const input of this.positions) input.oninput = () => this.#ask();
    byId("levels").onclick = ({ target }) => {
      const letter = target.closest('[data-row="string"]');
      if (!letter) return;
      this.positions[this.#next].value = letter.dataset.from;
      this.#next = 1 - this.#next;
      this.#ask();
    };
    byId("save-levels").onclick = () => download("lce.svg", "image/svg+xml", svgFile(this.picture));
    addEventListener("resize", () => this.#draw());
  }

  /** @param {Record<string, string>} state */
  open({ text = FIRST_TEXT, variant, i, j }) {
    byId("typed").value = [...text].slice(0, CAPACITY).join("");
    byId("variant").value = variant ?? "";
    byId("variant").selectedIndex = Math.max(byId("variant").selectedIndex, 0);
    [i, j].forEach((given, k) => (this.positions[k].value = given ?? FIRST_POSITIONS[k]));
    byId("typed").focus();
    this.#start();
  }

  /** Tasks run one after another, since each call needs those before it.
   * @param {() => Promise<void>} task */
  #enqueue(task) {
    const [i, j] = this.positions.map(({ value }) => value);
    writeAddress({ text: byId("typed").value, variant: byId("variant").value, i, j });
    byId("paper").ariaBusy = "true";
    const own = (this.#queue = this.#queue.then(task).then(() => {
      this.#draw();
      if (own === this.#queue) byId("paper").ariaBusy = "false";
    }));
  }

  /** @type {(request: object) => Promise<void>} */
  async #request(request) {
    const { trace, stderr } = await this.machine.request(request);
    this.#records.read(trace);
    fill(byId("trouble"), stderr).hidden = !stderr;
  }

  /** @type {(lines: string[]) => Promise<void>} */
  #call(lines) {
    return this.#request({ name: "continue_session", files: { [SCRIPT_FILE]: lines.join("\n") } });
  }

  #start() {
    const [PROGRAM, DEFINE] = [byId("variant").value, `n=${CAPACITY}`];
    const letters = (this.#letters = [...byId("typed").value]);
    byId("read-program").href = `#example=${PROGRAM}`;
    this.#enqueue(async () => {
      const bounds = jsonLines(await this.machine.command(["bound", PROGRAM, "-D", DEFINE, "--json"]));
      this.#bounds = Object.fromEntries(bounds.map(({ op, time }) => [op, time]));
      this.#records = new RunBuilder();
      const environment = { PROGRAM, DEFINE, TRACE: TRACE_FILE, SCRIPT: SCRIPT_FILE };
      await this.#request({ name: "open_session", start: { environment } });
      await this.#call([`load [${letters.map((letter) => letter.codePointAt(0))}]`]);
    });
    this.#ask();
  }

  #typed() {
    const { value, selectionEnd } = byId("typed");
    const edits = editsBetween(this.#letters, [...value], [...value.slice(0, selectionEnd)].length);
    this.#letters = [...value];
    this.#enqueue(async () => {
      this.#query = undefined;
      await this.#call(edits);
    });
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.#ask(), 600);
  }

  #ask() {
    const letters = this.#letters;
    const [i, j] = this.positions.map(({ value }) => Number(value));
    clearTimeout(this.timer);
    this.#enqueue(async () => {
      this.#query = undefined;
      if (![i, j].every((at) => Number.isInteger(at) && at >= 1 && at <= letters.length)) return;
      await this.#call([`lcp ${i} ${j}`]);
      const { cost } = this.#records.run.calls.at(-1);
      this.#query = cost && { i, j, length: cost.result, common: letters.slice(i - 1, i - 1 + cost.result).join("") };
    });
  }

  /** The program's drawings, with the two stretches that the query has matched in a row of their own.
   * @returns {Map<string, import("../viewer/trace.js").Drawing>} */
  #drawings() {
    const { drawings } = this.#records;
    const drawing = drawings.get(VIEWS[0]);
    if (!drawing) return drawings;
    const shown = drawing.rows.get("string") ?? [];
    const { i, j, length } = this.#query ?? {};
    const matches = (this.#query && shown.length ? [i, j] : []).map((at) => ({
      from: Math.max(at, shown[0].from), to: Math.min(at + length, shown.at(-1).to),
      label: `${length} from ${at}`, colour: 5,
    })).filter(({ from, to }) => from <= to);
    const rows = [...drawing.rows].filter(([name]) => name !== "in flight");
    rows.push(["lcp", matches], ["in flight", drawing.rows.get("in flight") ?? []]);
    return new Map(drawings).set(VIEWS[0], { ...drawing, rows: new Map(rows) });
  }

  #draw() {
    if (!this.#bounds || !byId("levels").clientWidth) return;
    const { calls } = this.#records.run;
    const roomIn = (id) => ({ width: byId(id).offsetWidth - 16, height: byId(id).offsetHeight - 8 });
    const [drawings, room] = [this.#drawings(), roomIn("levels")];
    // The axis and the rows are fitted to this moment alone, since the run has no end.
    this.picture = momentPicture({ drawings: [...drawings.values()] }, VIEWS, drawings,
      { ...room, width: Math.max(room.width, 760) });
    const scale = Math.max(Math.min(room.height / this.picture.height, 1), 0.7);
    fill(byId("levels"), rendered(framed(this.picture, scale)));
    fill(byId("keystrokes"), rendered(framed(keystrokeChart(calls, this.#bounds, roomIn("keystrokes")), 1)));
    const { text, cost } = calls.findLast(({ op }) => op === "insert" || op === "delete") ?? {};
    fill(byId("latest"), cost
      ? [html("code", {}, text), `: ${figure(cost.time)} steps on ${figure(cost.processors)} processors`]
      : "The steps of each keystroke. Type in the box.");
    const query = this.#query;
    fill(byId("answer"), query ? [html("b", {}, query.length), query.length > 0 && html("q", {}, query.common)] : "…");
  }
}
