// Memory after the current step, with the reads and changes of its line marked. Each array gets one
// line of cells, and as many arrays are shown as leave room for the processors.
import { byId, clamp, classes, fill, html, largest, upTo } from "./dom.js";
import { cellName, splitCell, statementUpTo } from "./trace.js";

/** @typedef {import("./trace.js").Frame} Frame */
/** @typedef {import("./trace.js").TraceArray} TraceArray */

const RECENT_STEPS = 2000;
const STRIP_HEIGHT = 48; // as in style.css
const DIGIT_WIDTH = 9.2;
const SHARE_OF_HEIGHT = 0.36;

/** The latest step of the call that used each array, latest first.
 * @type {(run: import("./trace.js").Run, frame: Frame) => Map<TraceArray, Frame>} */
function recentUses(run, frame) {
  const uses = new Map();
  for (let at = frame.at; at >= Math.max(frame.call.first, frame.at - RECENT_STEPS); at--) {
    const array = run.frames[at].instr?.array;
    if (array && !uses.has(array)) uses.set(array, run.frames[at]);
  }
  return uses;
}

/** @type {(array: TraceArray, cell: number) => string} */
function indexText(array, cell) {
  const { copy, indices } = splitCell(array, cell);
  return indices + (copy ? `#${copy}` : "") || "\u00a0";
}

/** @type {(frame: Frame, array: TraceArray) => number | undefined} */
function contestedCell({ error, instr, lanes }, array) {
  const isParty = ({ processor, cell }) =>
    processor === error.processors?.[0]?.indices && cellName(array, cell) === error.cell;
  return error?.cell && instr?.array === array ? lanes?.find(isParty)?.cell : undefined;
}

/** @type {(run: import("./trace.js").Run, frame: Frame, array: TraceArray, go: Function) => (cell: number) =>
 *   HTMLElement} */
function cellMaker(run, frame, array, go) {
  const { history } = run;
  const steps = statementUpTo(run, frame).filter(({ instr, lanes }) => lanes && instr.array === array);
  const [reads, writes] = ["read", "write"].map((op) => new Map(
    steps.filter(({ instr }) => instr.op === op).flatMap(({ lanes }) => lanes.map((lane) => [lane.cell, lane]))));
  const contested = contestedCell(frame, array);
  return (cell) => {
    const [value, write] = [history.valueAt(array, cell, frame.at), writes.get(cell)];
    const changed = write && write.old !== write.new;
    return html("div", {
      class: classes({
        cell: true, changed, clash: cell === contested, unknown: value === undefined,
        read: reads.has(cell), written: write,
      }),
      "data-cell": cellName(array, cell),
      title: value === undefined ? "The trace does not have this value."
        : `${changed ? `It was ${write.old}. ` : ""}Go to the latest write.`,
      click: () => go(history.writerOf(array, cell, frame.at) ?? frame.at),
    }, html("small", {}, indexText(array, cell)), html("span", {}, value ?? "?"));
  };
}

/** @type {(run: import("./trace.js").Run, go: Function) => (frame: Frame) => void} */
export function memoryPanel(run, go) {
  const [panel, chooser] = [byId("memory"), byId("pinned")];
  const used = new Set(run.calls.flatMap((call) => [...call.arrays]));
  const shared = run.arrays.filter((array) => array.kind === "shared" && used.has(array));
  const starts = new Map(); // chosen by hand, until the next move
  let current;

  function strip(array, use, room) {
    const size = run.history.sizeAt(array, current.at) ?? array.words;
    const focus = contestedCell(current, array) ?? use?.lanes?.[0]?.cell ?? 0;
    const widthFrom = (start) => 12 + DIGIT_WIDTH * largest(upTo(Math.min(size - start, 64)), (k) => Math.max(2,
      `${run.history.valueAt(array, start + k, current.at) ?? ""}`.length, 0.72 * indexText(array, start + k).length));
    const wanted = starts.get(array) ?? focus;
    const width = widthFrom(Math.max(wanted - 32, 0));
    const count = size * width <= room ? size : Math.max(Math.floor((room - 64) / width), 1);
    const start = starts.get(array) ?? (count && count * Math.floor(focus / count));
    const turn = (by, text, name) => count < size && html("button", {
      "aria-label": name, click: () => draw(starts.set(array, start + by < size ? Math.max(start + by, 0) : start)),
    }, text);
    return html("div", { class: "strip" },
      html("div", { title: `${array.name}, ${array.kind}` }, array.name),
      html("div", { class: "cells", style: `--cell: ${clamp(room / size, width, Math.max(width, 52))}px` },
        upTo(clamp(size - start, 0, count)).map((k) => start + k).map(cellMaker(run, current, array, go))),
      turn(-count, "‹", "Earlier cells"), turn(count, "›", "Later cells"));
  }

  function draw() {
    const uses = recentUses(run, current);
    const all = new Set([...current.call.arrays, ...shared]);
    const places = clamp(Math.floor(SHARE_OF_HEIGHT * byId("step").clientHeight / STRIP_HEIGHT), 1, all.size);
    const pinned = shared.filter((array) => String(array.id) === chooser.value);
    const arrays = [...new Set([...pinned, ...uses.keys(), ...shared])].slice(0, places).sort((a, b) => a.id - b.id);
    const margin = clamp(10 + 8.6 * largest(arrays, ({ name }) => name.length), 70, 200);
    chooser.hidden = !shared.length || all.size <= places;
    panel.style = `--margin: ${margin}px; height: ${places * STRIP_HEIGHT}px`;
    fill(panel, arrays.map((array) => strip(array, uses.get(array), panel.clientWidth - margin - 8)));
  }

  fill(chooser, html("option", { value: "" }, "Also show…"),
    shared.map(({ id, name }) => html("option", { value: id }, name)));
  chooser.onchange = draw;

  return (frame) => {
    if (frame !== current) starts.clear();
    current = frame;
    draw();
  };
}
