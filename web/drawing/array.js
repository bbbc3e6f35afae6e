// The diagram of an array in a call: a row for each round, and arrows from the cells that a processor
// has read to the cell that it then writes.
import { clamp, figure, largest, upTo } from "../viewer/dom.js";
import { cellName, forksTo, splitCell } from "../viewer/trace.js";
import { groupIntoRounds, roundsAround } from "./rounds.js";
import { arrowShape, CLASH, INK, label, LETTER_WIDTH, MONO } from "./shapes.js";
import { READ, RULE, shape, SOFT, towards, WRITTEN } from "./shapes.js";

/**
 * @typedef {import("../viewer/trace.js").Frame} Frame
 * @typedef {import("../viewer/trace.js").Run} Run
 * @typedef {import("../viewer/trace.js").TraceArray} TraceArray
 * @typedef {{array: TraceArray, from: number, to: number}} Flow from a cell of `array`
 * @typedef {{array: TraceArray, title: string, at: number, frames: Frame[], flows: Flow[], future: boolean,
 *   linked?: boolean}} Row `linked` if arrows will lead to it
 */

const LEAST_CELLS = 8;
const MOST_CELLS = 64;
const MOST_ROUNDS = 16;
const MOST_SOURCES = 16; // of one write
const CELL_HEIGHT = 32;
const CELL_FONT = 17;
const GAPS = { linked: 30, plain: 10 }; // the least between two rows
const LEAST_SCALE = 0.5; // at which a page of rounds still fits

/** The array that the arrows to an array start from. A cell that only adds to its own value is
 * explained better by what it has added.
 * @type {(flows: Flow[], array: TraceArray) => TraceArray | undefined} */
function sourceOf(flows, array) {
  const isShifted = flows.some((flow) => flow.array === array && flow.from !== flow.to);
  return isShifted ? array : (flows.find((flow) => flow.array !== array) ?? flows[0])?.array;
}

/** For each write to the array, what its processors have read since their previous write to it.
 * @type {(steps: Frame[], array: TraceArray) => Map<Frame, Flow[]>} */
function flowsInto(steps, array) {
  const reads = new Map();
  const flows = new Map();
  for (const step of steps.filter(({ lanes }) => lanes)) {
    const { op, array: used } = step.instr;
    if (op === "par") {
      const depth = forksTo(step.lanes[0]?.processor);
      for (const processor of reads.keys()) if (forksTo(processor) > depth) reads.delete(processor);
    } else if (op === "read" && used.shape.length) {
      for (const { processor, cell } of step.lanes) {
        const own = reads.get(processor);
        const earlier = own && !own.spent ? own.cells.slice(1 - MOST_SOURCES) : [];
        reads.set(processor, { cells: [...earlier, { array: used, from: cell }] });
      }
    } else if (op === "write" && used === array) {
      const changes = step.lanes.some((lane) => lane.new !== lane.old);
      flows.set(step, step.lanes.flatMap(({ processor, cell }) => {
        const own = reads.get(processor) ?? { cells: [] };
        own.spent = true;
        const all = own.cells.map((source) => ({ ...source, to: cell }));
        const within = all.filter((flow) => flow.array === array);
        return within.length && (!changes || sourceOf(all, array) === array) ? within : all;
      }));
    }
  }
  return flows;
}

/** The rounds in which the call writes the array or, if it never does, reads it.
 * @type {(call: import("../viewer/trace.js").Call, array: TraceArray) =>
 *   {rounds: import("./rounds.js").Round[], flows: Map<Frame, Flow[]>}} */
export function arrayRounds(call, array) {
  call.diagrams ??= new Map();
  if (!call.diagrams.has(array)) {
    const flows = flowsInto(call.steps, array);
    // A round also ends once a cell that it has written is read.
    const needs = (frame, { frames }) => {
      const since = call.steps.slice(frames[0].at - call.first, frame.at - call.first);
      const written = new Set(frames.flatMap(({ lanes }) => lanes.map(({ cell }) => cell)));
      return since.some(({ instr, lanes }) => instr.op === "read" && instr.array === array &&
        lanes?.some(({ cell }) => written.has(cell)));
    };
    const rounds = flows.size ? groupIntoRounds([...flows.keys()], needs)
      : groupIntoRounds(call.steps.filter(({ instr, lanes }) => lanes && instr.op === "read" && instr.array === array));
    call.diagrams.set(array, { rounds, flows });
  }
  return call.diagrams.get(array);
}

/** The rounds around the frame: as many as can be read in that height.
 * @type {(frame: Frame, array: TraceArray, height: number) => import("./rounds.js").Round[]} */
function pageOf(frame, array, height) {
  const { rounds, flows } = arrayRounds(frame.call, array);
  const heightOf = (round) => {
    round.source ??= sourceOf(round.frames.flatMap((step) => flows.get(step) ?? []), array) ?? array;
    const above = round.source === array ? 0 : CELL_HEIGHT + GAPS.plain;
    return above + (flows.size ? GAPS.linked : GAPS.plain) + CELL_HEIGHT;
  };
  const room = height / LEAST_SCALE - 2 * CELL_HEIGHT;
  const fits = rounds.reduce((sum, round) => sum + heightOf(round), 0) <= room;
  const most = fits ? MOST_ROUNDS : Math.floor(room / largest(rounds, heightOf));
  return roundsAround(rounds, frame, clamp(most, 1, MOST_ROUNDS));
}

/** @type {(frame: Frame, array: TraceArray, page: import("./rounds.js").Round[]) => Row[]} */
function rowsOf(frame, array, page) {
  const { flows } = arrayRounds(frame.call, array);
  const plain = (own, title, at) => ({ array: own, title, at, frames: [], flows: [], future: false });
  const rows = [];
  for (const { title, frames } of page) {
    const all = frames.flatMap((step) => flows.get(step) ?? []);
    const done = frames.filter(({ at }) => at <= frame.at);
    const before = frames[0].at - 0.5;
    const source = sourceOf(all, array) ?? (!rows.length && flows.size && array);
    if (source && source !== rows.at(-1)?.array) {
      rows.push({ ...plain(source, source.name, before), future: rows.length > 0 && !done.length });
    }
    const arrows = done.flatMap((step) => flows.get(step) ?? []).filter((flow) => flow.array === source);
    const future = !done.length && rows.length > 0;
    const named = rows.at(-1)?.array === array ? title : `${array.name}, ${title}`;
    rows.push({ array, title: named, at: done.at(-1)?.at ?? before, frames: done, flows: arrows, future,
      linked: all.length > 0 });
  }
  return rows.length ? rows : [plain(array, array.name, frame.at)];
}

/** @type {(frame: Frame, row: Row, cell: number, isLatest: boolean) => {fill: string, stroke: string}} */
function paintOf(frame, row, cell, isLatest) {
  if (row.future) return { fill: "#ffffff", stroke: "#e3e7ec" };
  if (isLatest && frame.error?.cell === cellName(row.array, cell)) return CLASH;
  const step = row.frames.find(({ lanes }) => lanes.some((lane) => lane.cell === cell));
  if (step) return step.instr.op === "read" ? READ : WRITTEN;
  return { fill: "#f6f8fa", stroke: RULE };
}

/** The cells to show: from the page on which the call begins, up to the last that it touches.
 * @type {(call: import("../viewer/trace.js").Call, array: TraceArray) => {first: number, end: number}} */
function rangeOf(call, array) {
  const { rounds, flows } = arrayRounds(call, array);
  const first = MOST_CELLS * Math.floor((rounds[0]?.frames[0].lanes[0]?.cell ?? 0) / MOST_CELLS);
  const lastIn = (step) =>
    Math.max(largest(step.lanes, ({ cell }) => cell), largest(flows.get(step), ({ from }) => from));
  const end = flows.size ? Math.max(largest([...flows.keys()], lastIn) + 1, LEAST_CELLS) : Infinity;
  return { first, end: Math.min(end, first + MOST_CELLS) };
}

/** Later rounds keep their place, so that the diagram fills in and nothing moves.
 * @type {(run: Run, frame: Frame, array: TraceArray, room: import("./shapes.js").Size) =>
 *   import("./shapes.js").Picture} */
export function arrayPicture(run, frame, array, room) {
  const { history } = run;
  const page = pageOf(frame, array, room.height);
  const rows = rowsOf(frame, array, page);
  const { first, end } = rangeOf(frame.call, array);
  const sizeOf = (row) => history.sizeAt(row.array, Math.ceil(row.at)) ?? row.array.words;
  const cellsOf = (row) => upTo(Math.max(Math.min(sizeOf(row), end) - first, 0)).map((k) => first + k);
  const textOf = (row, cell, at = row.at) => `${history.valueAt(row.array, cell, at) ?? "?"}`;
  const indexOf = (cell) => {
    if (rows.some((row) => row.array !== array)) return `${cell}`;
    const { copy, indices } = splitCell(array, cell);
    return indices + (copy ? `#${copy}` : "");
  };
  const count = largest(rows, (row) => cellsOf(row).length);
  const digits = largest(rows, (row) => largest(cellsOf(row), (cell) => Math.max(
    textOf(row, cell).length, textOf(row, cell, frame.call.last).length, 0.7 * indexOf(cell).length)));
  const left = 14 + 7.6 * largest(rows, ({ title }) => title.length);
  const pitch = Math.max(digits * LETTER_WIDTH * CELL_FONT + 14, count > 16 ? 30 : 48);
  const width = left + count * pitch + 2;
  // The arrows get what height there is once the width is filled.
  const spare = (room.height * width / room.width - 24 - rows.length * CELL_HEIGHT) / Math.max(rows.length - 1, 1);
  const gap = Math.min(Math.max(spare, GAPS.linked), GAPS.linked + 3.5 * count);
  const x = (cell) => left + (cell - first + 0.5) * pitch;
  const latest = rows.findLast(({ future }) => !future);
  const content = [upTo(count).map((k) => label(indexOf(first + k), x(first + k), 10, 12, { fill: SOFT }))];
  let top = 22;
  for (const [index, row] of rows.entries()) {
    if (index) top += CELL_HEIGHT + (row.linked ? gap : GAPS.plain);
    const shown = ({ from, to }) => [from, to].every((cell) => cell >= first && cell < first + count);
    const flows = new Map(row.flows.filter(shown).map((flow) => [`${flow.from} ${flow.to}`, flow]));
    const arrows = [...flows.values()].map(({ array: source, from, to }) => {
      const lean = Math.sign(to - from) * pitch / 7;
      const [start, tip] = [{ x: x(from) + lean, y: top - gap }, { x: x(to) - lean, y: top - 1 }];
      return arrowShape([start, start, towards(tip, start, 12), tip], from === to ? "#8f9cad" : READ.stroke,
        flows.size > 64 ? 0.9 : 1.4, `${cellName(source, from)} to ${cellName(array, to)}`);
    });
    const cells = cellsOf(row).map((cell) => shape("g", { class: "box" },
      shape("rect", {
        x: x(cell) - pitch / 2 + 2, y: top, width: pitch - 4, height: CELL_HEIGHT, rx: 4,
        ...paintOf(frame, row, cell, row === latest),
      }),
      !row.future && label(textOf(row, cell), x(cell), top + CELL_HEIGHT / 2, CELL_FONT, { "font-family": MONO })));
    content.push(shape("g", { "data-round": row.title }, arrows, cells,
      label(row.title, left - 8, top + CELL_HEIGHT / 2, 14, { "text-anchor": "end", fill: row.future ? RULE : INK })));
  }
  const size = largest(rows, sizeOf);
  const { rounds } = arrayRounds(frame.call, array);
  const skipped = rounds.indexOf(page[0]);
  const note = [
    page.length < rounds.length && `rounds ${skipped + 1} to ${skipped + page.length} of ${figure(rounds.length)}`,
    count < size && count === MOST_CELLS && `cells ${first} to ${first + count - 1} of ${figure(size)}`,
  ].filter(Boolean).join("; ");
  content.push(note && label(note, width / 2, top + CELL_HEIGHT + 16, 14, { fill: SOFT }));
  return { width, height: top + CELL_HEIGHT + (note ? 28 : 2), content };
}
