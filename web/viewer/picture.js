// The processor-by-cell picture of a step. The earlier steps of the same statement are shown pale,
// so that `a[i] += a[i - k]` ends with both of its reads and its write in view.
import { byId, classes, figure, fill, html, largest, upTo } from "./dom.js";
import { cellName, onSameLine, splitCell } from "./trace.js";

const MOST_ROWS = 16;
const USUAL_ROWS = 8; // of more than MOST_ROWS processors, only this many are shown
const MOST_COLUMNS = 32;
const WHOLE_ARRAY = 16; // an array of at most this many cells is drawn with its untouched cells
const LOOK_BACK = 300;

function statementUpTo(run, frame) {
  const steps = [frame];
  for (let at = frame.at - 1; frame.instr && at >= frame.call.first; at--) {
    const step = run.frames[at];
    if (!onSameLine(step, frame) || steps.some(({ instr }) => instr === step.instr)) break;
    steps.unshift(step);
  }
  return steps;
}

// The step after a fork names all its children, and so also those that idle now.
function processorsAround(run, frame) {
  const namesIn = (step) => step.lanes?.map((lane) => lane.processor) ?? [];
  const active = namesIn(frame);
  const forksOf = (name) => name?.replace(/=\d+/g, "");
  for (let at = frame.at; at > Math.max(frame.call.first, frame.at - LOOK_BACK); at--) {
    const step = run.frames[at];
    if (run.frames[at - 1].instr?.op !== "par" || !step.lanes) continue;
    if (forksOf(step.lanes[0]?.processor) !== forksOf(active[0])) continue;
    const all = namesIn(step);
    return step.active <= MOST_ROWS && active.every((name) => all.includes(name)) ? all : active;
  }
  return active;
}

// Columns in groups, one group for each array or parent's variable.
class Columns {
  groups = new Map();

  of(owner, title, key, name, label) {
    if (!this.groups.has(owner)) this.groups.set(owner, { title, columns: new Map() });
    const { columns } = this.groups.get(owner);
    if (!columns.has(key)) columns.set(key, { key, name, label, marks: [] });
    return columns.get(key);
  }

  ofCell(array, cell) {
    const { copy, indices } = splitCell(array, cell);
    return this.of(array, array.name, cell, cellName(array, cell), indices + (copy ? `#${copy}` : ""));
  }

  ofVariable({ name, forks }, processor) {
    const parent = processor.split(", ").slice(0, forks).join(", ");
    return this.of(name, name, parent, name, parent);
  }

  all() {
    return [...this.groups.values()].flatMap(({ columns }) => [...columns.values()]);
  }

  // Keeps the conflict's column, and as many others as fit.
  arrange() {
    const room = Math.ceil(MOST_COLUMNS / this.groups.size);
    return [...this.groups.values()].map(({ title, columns }) => {
      const sorted = [...columns.values()].sort((a, b) => a.key - b.key || 0);
      const kept = sorted.filter((column, index) => index < room || column.clash);
      return { title, columns: kept, hidden: sorted.length - kept.length };
    });
  }
}

function addMarks(columns, run, step, rows, earlier) {
  const { array, op, outer } = step.instr ?? {};
  const accesses = step.lanes && (op === "read" || op === "write");
  const size = accesses ? run.history.sizeAt(array, step.at) : 0;
  if (size <= WHOLE_ARRAY) upTo(size).forEach((cell) => columns.ofCell(array, cell));
  for (const { processor, cell, value } of step.lanes ?? []) {
    if (!rows.has(processor)) continue;
    if (cell !== undefined) columns.ofCell(array, cell).marks.push({ processor, value, kind: op, earlier });
    if (outer) columns.ofVariable(outer, processor).marks.push({ processor, value, kind: "write", earlier });
  }
}

// The failure itself says enough to draw the two accesses, even if they were not recorded.
function addConflict(columns, { cell, reason, processors }) {
  const isOf = (party) => (mark) => mark.processor === party.indices && mark.kind === reason && !mark.earlier;
  const isContested = ({ name, marks }) => name === cell && processors.some((party) => marks.some(isOf(party)));
  const column = columns.all().find(isContested) ?? columns.of(cell, cell, 0, cell, "");
  column.clash = true;
  for (const party of processors) {
    column.marks = column.marks.filter((mark) => !isOf(party)(mark));
    column.marks.push({ processor: party.indices, value: party.value, kind: reason, clash: true });
  }
}

function markElement({ kind, earlier, clash, value, processor }, column) {
  return html("span", {
    class: classes({ mark: true, [kind]: true, earlier, clash }),
    title: `${processor || "the root processor"} ${kind}s ${column.name}`,
  }, value);
}

// The heading of the values that an instruction computes or tests.
function resultTitle({ instr, lanes }) {
  if (!lanes?.some((lane) => lane.cell === undefined && lane.value !== null) || instr.outer) return undefined;
  const titles = { par: "children", if: "condition", while: "condition", require: "holds", assert: "holds" };
  return titles[instr.op] ?? instr.text.split(/[ ,]/)[1];
}

function pictureTable(frame, rows, groups) {
  const columns = groups.flatMap((group) => group.columns);
  const lanes = new Map(frame.lanes?.map((lane) => [lane.processor, lane]));
  const idles = (processor) => lanes.size === frame.active && !lanes.has(processor);
  const result = resultTitle(frame);
  const row = (processor) => html("tr", { class: classes({ idle: idles(processor) }) },
    html("th", { scope: "row" }, processor || "root"),
    groups.map((group) => group.columns.map((column, index) =>
      html("td", { class: classes({ first: !index, clash: column.clash }) },
        column.marks.filter((mark) => mark.processor === processor).map((mark) => markElement(mark, column))))),
    html("td", { class: "result" }, result && lanes.get(processor)?.value,
      !result && !columns.length && !idles(processor) && html("span", { class: "aside" }, "takes this step")));
  return html("table", {},
    html("thead", {},
      html("tr", {}, html("th"), groups.map(({ title, columns: own }) =>
        html("th", { class: "array", colspan: own.length }, title))),
      html("tr", {}, html("th", {}, "processor"),
        columns.map(({ label, clash }) => html("th", { class: classes({ clash }), scope: "col" }, label)),
        html("th", { class: "array" }, result))),
    html("tbody", {}, [...rows].map(row)));
}

function pictureKey(frame, rows, groups) {
  const marks = groups.flatMap((group) => group.columns).flatMap((column) => column.marks);
  const sample = (kind, text, test) => marks.some(test) && html("span", { class: `mark ${kind}` }, text);
  return html("p", { class: "aside" },
    ["read", "write"].map((kind) => [
      sample(kind, kind, (mark) => mark.kind === kind && !mark.earlier),
      sample(`${kind} earlier`, `earlier ${kind} on this line`, (mark) => mark.kind === kind && mark.earlier),
    ]),
    sample("clash", "conflict", (mark) => mark.clash),
    frame.instr?.op !== "local" && frame.active > rows.size &&
      ` ${rows.size} of ${figure(frame.active)} processors are shown.`,
    groups.some((group) => group.hidden) && " Some cells are left out.");
}

export function drawPicture(run, frame) {
  const parties = frame.error?.processors ?? [];
  const all = processorsAround(run, frame);
  const rows = new Set(all.length > MOST_ROWS ? all.slice(0, USUAL_ROWS) : all);
  for (const party of parties) rows.add(party.indices);
  // The picture keeps its height during a call, so that the memory below it stands still.
  frame.call.widest ??= largest(frame.call.steps, (step) => step.lanes?.length ?? 0);
  byId("picture").style.setProperty("--rows", Math.min(frame.call.widest, USUAL_ROWS));
  if (!rows.size) {
    fill(byId("picture"), html("p", { class: "aside" }, "What each processor did here was not recorded."));
    return;
  }
  const columns = new Columns();
  for (const step of statementUpTo(run, frame)) addMarks(columns, run, step, rows, step !== frame);
  if (frame.error?.cell) addConflict(columns, { processors: [], ...frame.error });
  const groups = columns.arrange();
  fill(byId("picture"), pictureTable(frame, rows, groups), pictureKey(frame, rows, groups));
}
