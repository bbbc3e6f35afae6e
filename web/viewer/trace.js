// From records (docs/traces.md) to the run that the panels draw. A frame is one position in it:
// a step, a call whose steps were not recorded, or the failure.
import { CellHistory } from "./history.js";

// A double cannot hold every word, so the longest integers are kept as strings.
function parseRecord(line) {
  if (!/\d{16}/.test(line)) return JSON.parse(line);
  const quoteLong = (token) => (/^-?\d{16,}$/.test(token) ? `"${token}"` : token);
  return JSON.parse(line.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g, quoteLong));
}

export async function unpackTrace(base64) {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const builder = new RunBuilder();
  for (const line of (await new Response(stream).text()).split("\n")) {
    if (line) builder.add(parseRecord(line));
  }
  return builder.finish();
}

// The procs that enclose a frame, from its op inwards.
export function stackOf(frame) {
  const stack = [];
  for (let proc = frame.instr?.proc; proc; proc = proc.caller) stack.unshift(proc);
  return stack;
}

// Which copy of the array a cell is in, and its indices there.
export function splitCell(array, cell) {
  const indices = [];
  let rest = Number(cell);
  for (const extent of array.shape.toReversed()) {
    indices.unshift(rest % extent);
    rest = Math.floor(rest / extent);
  }
  return { copy: rest, indices };
}

export function cellName(array, cell) {
  return array.name + splitCell(array, cell).indices.map((index) => `[${index}]`).join("");
}

export function onSameLine(a, b) {
  return a.call === b.call && a.instr?.proc === b.instr?.proc && a.instr?.line === b.instr?.line &&
    a.instr?.source === b.instr?.source;
}

const zero = () => 0;

class RunBuilder {
  run = { sources: [], arrays: [], calls: [], frames: [], cuts: [], history: new CellHistory() };
  procs = [];
  instrs = [];
  drawings = new Map();
  call = { number: 0 };
  frame = undefined; // the latest step of the call

  add(record) {
    this.readers[record.type].call(this, record);
  }

  readers = {
    trace: (header) => (this.run.header = header),
    end: (end) => (this.run.end = end),
    source: ({ id, path, text }) => ((this.run.sources[id] ??= { id, path, text: "" }).text += text),
    proc: (proc) => this.procs.push({ ...proc, caller: this.procs[proc.caller] }),
    instr: (instr) =>
      this.instrs.push({ ...instr, proc: this.procs[instr.proc], array: this.run.arrays[instr.array] }),
    array: this.addArray,
    call: this.beginCall,
    step: this.addStep,
    read: this.addLanes,
    write: this.addLanes,
    compute: this.addLanes,
    view: this.beginDrawing,
    row: this.addRow,
    return: this.endCall,
    cut: this.addCut,
  };

  addArray(record) {
    const shape = record.shape.map(Number);
    const array = { ...record, shape, words: shape.reduce((a, b) => a * b, 1) };
    this.run.arrays.push(array);
    if (array.kind === "shared") this.run.history.beginEpoch(array, -0.5, zero, array.words);
  }

  addFrame(fields) {
    const frame = { at: this.run.frames.length, call: this.call, ...fields };
    this.run.frames.push(frame);
    this.call.last = frame.at;
    return frame;
  }

  beginCall({ call: number, op, text, args, lengths }) {
    const first = this.run.frames.length;
    if (number > this.call.number + 1) this.run.history.loseAll(first);
    this.call = { index: this.run.calls.length, number, op, text, args, lengths, first };
    this.call.steps = [];
    this.call.arrays = new Set();
    this.run.calls.push(this.call);
    this.frame = undefined;
  }

  // Notes what is missing between the latest step and the step of that number.
  closeStep(next) {
    const { frame, run } = this;
    if (frame?.instr.op === "write" && (frame.lanes?.length ?? 0) < frame.active) {
      run.history.beginEpoch(frame.instr.array, frame.at);
    }
    if (next !== (frame?.number ?? 0) + 1) run.history.loseAll(run.frames.length);
  }

  addStep({ step, instr: id, active, reserved, copies }) {
    this.closeStep(step);
    const instr = this.instrs[id];
    const { call, run } = this;
    const { array } = instr;
    this.frame = this.addFrame({ number: step, instr, active, reserved });
    call.steps.push(this.frame);
    if (instr.op === "local") {
      run.history.beginEpoch(array, this.frame.at, zero, array.words * copies);
    } else if (array?.kind === "argument" && !call.arrays.has(array)) {
      const words = call.args[array.parameter] ?? [];
      const length = call.lengths?.[array.parameter] ?? words.length;
      run.history.beginEpoch(array, call.first, (cell) => words[cell], length);
    }
    if (array) call.arrays.add(array);
  }

  addLanes(record) {
    const { frame } = this;
    frame.lanes ??= [];
    record.processors.forEach((processor, k) => {
      const value = record.values[k];
      const lane = { processor, value };
      frame.lanes.push(lane);
      if (record.type === "compute") return;
      lane.cell = Number(record.cells[k]);
      lane.old = record.old?.[k] ?? value;
      lane.new = record.new?.[k] ?? lane.old;
      this.run.history.access(frame.instr.array, lane.cell, frame.at, lane.old, lane.new, "new" in record);
    });
  }

  // Calls share the map of drawings until a view changes.
  beginDrawing({ name, omitted, problem }) {
    this.drawing = { name, omitted, problem, rows: new Map() };
    this.drawings = new Map(this.drawings).set(name, this.drawing);
  }

  addRow({ name, intervals }) {
    const rows = this.drawing?.rows ?? new Map();
    const added = intervals.map(([from, to, label, colour]) =>
      ({ from: Math.min(from, to), to: Math.max(from, to), label, colour }));
    rows.set(name, (rows.get(name) ?? []).concat(added));
  }

  endCall(cost) {
    this.closeStep(cost.time + 1);
    Object.assign(this.call, { cost, drawings: this.drawings });
    if (!this.frame) this.addFrame({});
  }

  addCut({ what, message }) {
    this.run.cuts.push(message);
    if (what === "views") this.drawings = new Map();
  }

  // The failure belongs to the last step if that is the one that failed; otherwise it gets a frame.
  addFailure(error) {
    const { run, frame } = this;
    const inCall = this.call.op && !this.call.cost && this.call.number === run.end.calls;
    if (!inCall) {
      this.finishCall();
      if (run.end.calls > this.call.number) run.history.loseAll(run.frames.length);
      const text = error.script?.call ?? (error.scenario ? `scenario ${error.scenario}` : "the end");
      this.beginCall({ call: run.end.calls, op: error.op ?? "", text, args: [] });
      this.call.outside = !error.op;
    }
    const recorded = inCall && frame && frame.number === error.step;
    if (!recorded && inCall) this.closeStep(error.step);
    run.failure = recorded ? frame : this.addFrame({ number: error.op && error.step });
    run.failure.error = error;
    this.call.failed = true;
  }

  finishCall() {
    if (this.call.op === undefined) return;
    this.call.drawings ??= this.drawings;
    if (this.call.last === undefined) this.addFrame({});
  }

  finish() {
    const { run } = this;
    if (run.end?.error) this.addFailure(run.end.error);
    if (!run.calls.length) {
      this.beginCall({ call: 1, op: "", text: "no call was recorded", args: [] });
      this.call.outside = true;
    }
    this.finishCall();
    return run;
  }
}
