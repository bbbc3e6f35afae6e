// Memory after the current step, with the step's reads and changes marked.
import { byId, clamp, classes, fill, html, largest, upTo } from "./dom.js";
import { cellName, splitCell } from "./trace.js";

const MOST_ARRAYS = 6;
const PAGE_CELLS = 48;
const SHORT_PAGE_CELLS = 8; // in a program with many arrays
const RECENT_STEPS = 2000;

// The latest step of the call that used each array, latest first.
function recentUses(run, frame) {
  const uses = new Map();
  for (let at = frame.at; at >= Math.max(frame.call.first, frame.at - RECENT_STEPS); at--) {
    const array = run.frames[at].instr?.array;
    if (array && !uses.has(array)) uses.set(array, run.frames[at]);
  }
  return uses;
}

function cellElement(run, frame, array, cell, go) {
  const { history } = run;
  const lanes = frame.instr?.array === array ? frame.lanes?.filter((lane) => lane.cell === cell) ?? [] : [];
  const value = history.valueAt(array, cell, frame.at);
  const changed = lanes.length > 0 && lanes[0].old !== lanes[0].new;
  const clash = frame.error?.cell === cellName(array, cell) &&
    lanes.some((lane) => lane.processor === frame.error.processors?.[0]?.indices);
  const { copy, indices } = splitCell(array, cell);
  return html("div", {
    class: classes({
      cell: true, changed, clash, unknown: value === undefined,
      read: lanes.length && frame.instr.op === "read", written: lanes.length && frame.instr.op === "write",
    }),
    "data-cell": cellName(array, cell),
    title: value === undefined ? "The trace does not have this value." : "Go to the latest write.",
    click: () => go(history.writerOf(array, cell, frame.at) ?? frame.at),
  }, html("small", {}, indices + (copy ? `#${copy}` : "") || "\u00a0"), html("span", {}, value ?? "?"),
  changed && html("del", {}, lanes[0].old));
}

export function memoryPanel(run, go) {
  const chooser = byId("pinned");
  const used = new Set(run.calls.flatMap((call) => [...call.arrays]));
  const shared = run.arrays.filter((array) => array.kind === "shared" && used.has(array));
  const few = shared.length <= MOST_ARRAYS;
  const pageSize = few ? PAGE_CELLS : SHORT_PAGE_CELLS;
  const pages = new Map(); // chosen by hand, until the next move
  let current;

  function strip(array, use) {
    const size = run.history.sizeAt(array, current.at) ?? array.words;
    const last = Math.max(Math.ceil(size / pageSize) - 1, 0);
    const page = clamp(pages.get(array) ?? Math.floor((use?.lanes?.[0]?.cell ?? 0) / pageSize), 0, last);
    const cells = upTo(clamp(size - page * pageSize, 0, pageSize))
      .map((k) => cellElement(run, current, array, page * pageSize + k, go));
    const digits = largest(cells, ({ children: [index, value] }) =>
      Math.max(value.textContent.length, 0.75 * index.textContent.length));
    const turn = (by, text, label) => last > 0 && html("button", {
      "aria-label": label, click: () => draw(pages.set(array, clamp(page + by, 0, last))),
    }, text);
    return html("div", { class: "strip" },
      html("div", {}, array.name, array.kind !== "shared" && html("small", {}, array.kind)),
      html("div", { class: "cells", style: `--cell: ${Math.max(digits + 1, size > 12 ? 3.5 : 6.5)}ch` }, cells),
      turn(-1, "‹", "Earlier cells"), turn(1, "›", "Later cells"));
  }

  function draw() {
    const uses = recentUses(run, current);
    const recent = [...uses.keys()].filter((array) => !few || array.kind !== "shared");
    const arrays = [...new Set([
      ...shared.filter((array) => few || String(array.id) === chooser.value),
      ...recent.slice(0, MOST_ARRAYS).sort((a, b) => (few ? a.id - b.id : 0)),
    ])];
    byId("memory").className = classes({ "long-names": arrays.some(({ name }) => name.length > 10) });
    fill(byId("memory"), arrays.map((array) => strip(array, uses.get(array))),
      !arrays.length && html("p", { class: "aside" }, "No array has been used here."));
  }

  fill(chooser, html("option", { value: "" }, "Also show…"),
    shared.map(({ id, name }) => html("option", { value: id }, name)));
  chooser.hidden = few;
  chooser.onchange = draw;

  return (frame) => {
    if (frame !== current) pages.clear();
    current = frame;
    draw();
  };
}
