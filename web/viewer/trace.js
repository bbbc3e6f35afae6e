// From records (docs/traces.md) to the run that the panels draw. A frame is one position in it:
// a step, a call whose steps were not recorded, or the failure.
import { CellHistory } from "./history.js";

/**
 * @typedef {{id: number, name: string, kind: string, shape: number[], words: number}} TraceArray
 * @typedef {{processor: string, value: Word, cell?: number, old?: Word, new?: Word}} Lane
 * @typedef {number | string} Word
 * @typedef {{from: number, to: number, label: string, colour: Word}} Mark
 * @typedef {{node: Mark[], arrow: Mark[], edge: Mark[]}} Graph
 * @typedef {{name: string, omitted: number, problem?: string, step?: number, rows: Map<string, Mark[]>,
 *   graphs: Map<string, Graph>}} Drawing what one view drew once
 * @typedef {{index: number, number: number, op: string, text: string, first: number, last: number,
 *   steps: Frame[], cost?: object, before: Map<string, Drawing>}} Call
 * @typedef {{at: number, call: Call, drawings: Map<string, Drawing>, number?: number, instr?: object,
 *   active?: number, lanes?: Lane[], variables?: Record<string, Word | Word[]>, error?: object}} Frame
 * @typedef {{header: object, sources: object[], arrays: TraceArray[], calls: Call[], frames: Frame[],
 *   drawings: Drawing[], history: CellHistory, failure?: Frame}} Run
 */

/** A double cannot hold every word, so the longest integers are kept as strings.
 * @type {(line: string) => {type: string}} */
function parseRecord(line) {
  if (!/\d{16}/.test(line)) return JSON.parse(line);
  const quoteLong = (token) => (/^-?\d{16,}$/.test(token) ? `"${token}"` : token);
  return JSON.parse(line.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g, quoteLong));
}

/** @type {(base64: string) => Response} */
export function gunzip(base64) {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
}

/** @type {(text: string) => Run} */
export const readTrace = (text) => new RunBuilder().read(text).finish();

/** The frame of that call and step; without a step, the call's last.
 * @type {(run: Run, call: number, step: number) => Frame | undefined} */
export function findFrame(run, number, step) {
  const call = run.calls.find((other) => other.number === number);
  return call && (step ? call.steps.find((frame) => frame.number === step) : run.frames[call.last]);
}

/** Where a run is opened: at its failure, or else at the end of the call that took the most steps
 * without loading data, if there is one.
 * @type {(run: Run) => Frame} */
export function openingFrame({ failure, calls, frames }) {
  const working = calls.filter(({ op }) => op !== "load" && op !== "init");
  const longest = (working.length ? working : calls)
    .reduce((best, call) => (Number(call.cost?.time) > Number(best.cost?.time) ? call : best));
  return failure ?? frames[longest.last];
}

/** The procs that enclose a frame, from its op inwards.
 * @type {(frame: Frame) => Array<{name: string, source: number, line: number}>} */
export function stackOf(frame) {
  const stack = [];
  for (let proc = frame.instr?.proc; proc; proc = proc.caller) stack.unshift(proc);
  return stack;
}

/** Which copy of the array a cell is in, and its indices there.
 * @type {(array: TraceArray, cell: Word) => {copy: number, indices: number[]}} */
export function splitCell(array, cell) {
  const indices = [];
  let rest = Number(cell);
  for (const extent of [...array.shape].reverse()) {
    indices.unshift(rest % extent);
    rest = Math.floor(rest / extent);
  }
  return { copy: rest, indices };
}

/** @type {(array: TraceArray, cell: Word) => string} */
export function cellName(array, cell) {
  return array.name + splitCell(array, cell).indices.map((index) => `[${index}]`).join("");
}

/** @type {(a: Frame, b: Frame) => boolean} */
export function onSameLine(a, b) {
  return a.call === b.call && a.instr?.proc === b.instr?.proc && a.instr?.line === b.instr?.line &&
    a.instr?.source === b.instr?.source;
}

/** The steps of the frame's source line, up to the frame.
 * @type {(run: Run, frame: Frame) => Frame[]} */
export function statementUpTo(run, frame) {
  const steps = [frame];
  for (let at = frame.at - 1; frame.instr && at >= frame.call.first; at--) {
    const step = run.frames[at];
    if (!onSameLine(step, frame) || steps.some(({ instr }) => instr === step.instr)) break;
    steps.unshift(step);
  }
  return steps;
}

/** How many forks lead to a processor, from its name.
 * @type {(processor: string) => number} */
export const forksTo = (processor) => (processor ? processor.split(", ").length : 0);

const zero = () => 0;

export class RunBuilder {
  run = { sources: [], arrays: [], calls: [], frames: [], drawings: [], cuts: [], history: new CellHistory() };
  procs = [];
  instrs = [];
  drawings = new Map();
  call = { number: 0 };
  frame = undefined; // the latest step of the call

  /** Takes in whole lines, and can be called again for those that follow.
   * @type {(text: string) => RunBuilder} */
  read(text) {
    for (const line of text.split("\n")) {
      const record = line && parseRecord(line);
      if (record) this.readers[record.type].call(this, record);
    }
    return this;
  }

  readers = {
    trace: (header) => (this.run.header = header),
    end: (end) => (this.run.end = end),
    source: ({ id, path, text }) => ((this.run.sources[id] ??= { id, path, text: "" }).text += text),
    proc: (proc) => this.procs.push({ ...proc, caller: this.procs[proc.caller] }),
    instr: this.addInstr,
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

  addInstr(instr) {
    // Version 1 names a destination only in the text, where a temporary is t and a number.
    const named = this.run.header.version === 1 &&
      !/^(write|if|while|switch|require|assert|return|local|leave)$/.test(instr.op);
    const assigns = instr.assigns ?? (named ? instr.text.match(/^\w+ (?!t\d+,)(\w+)/)?.[1] : undefined);
    this.instrs.push({ ...instr, assigns, proc: this.procs[instr.proc], array: this.run.arrays[instr.array] });
  }

  addArray(record) {
    const shape = record.shape.map(Number);
    const array = { ...record, shape, words: shape.reduce((a, b) => a * b, 1) };
    this.run.arrays.push(array);
    if (array.kind === "shared") this.run.history.beginEpoch(array, -0.5, zero, array.words);
  }

  /** @type {(fields: Partial<Frame>) => Frame} */
  addFrame(fields) {
    const frame = { at: this.run.frames.length, call: this.call, drawings: this.drawings, ...fields };
    this.run.frames.push(frame);
    this.call.last = frame.at;
    return frame;
  }

  beginCall({ call: number, op, text, args, lengths }) {
    const first = this.run.frames.length;
    if (number > this.call.number + 1) this.run.history.loseAll(first);
    this.call = { index: this.run.calls.length, number, op, text, args, lengths, first, before: this.drawings };
    this.call.steps = [];
    this.call.arrays = new Set();
    this.run.calls.push(this.call);
    this.frame = undefined;
  }

  /** Notes what is missing between the latest step and the step of that number.
   * @param {number} next */
  closeStep(next) {
    const { frame, run } = this;
    if (frame?.instr.op === "write" && (frame.lanes?.length ?? 0) < frame.active) {
      run.history.beginEpoch(frame.instr.array, frame.at);
    }
    if (next !== (frame?.number ?? 0) + 1) run.history.loseAll(run.frames.length);
  }

  addStep({ step, instr: id, active, reserved, copies, variables }) {
    this.closeStep(step);
    const instr = this.instrs[id];
    const { call, run } = this;
    const { array } = instr;
    this.frame = this.addFrame({ number: step, instr, active, reserved, variables });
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

  // Frames share the map of drawings until a view changes.
  beginDrawing({ name, omitted, problem, step }) {
    this.drawing = { name, omitted, problem, step, rows: new Map(), graphs: new Map() };
    this.run.drawings.push(this.drawing);
    this.drawings = new Map(this.drawings).set(name, this.drawing);
    if (step && step === this.frame?.number && !this.call.cost) this.frame.drawings = this.drawings;
  }

  addRow({ name, mark, intervals }) {
    if (!this.drawing) return;
    const { rows, graphs } = this.drawing;
    if (mark && !graphs.has(name)) graphs.set(name, { node: [], arrow: [], edge: [] });
    if (!mark && !rows.has(name)) rows.set(name, []);
    for (const [from, to, label, colour] of intervals) {
      if (mark) graphs.get(name)[mark].push({ from, to, label, colour });
      else rows.get(name).push({ from: Math.min(from, to), to: Math.max(from, to), label, colour });
    }
  }

  endCall(cost) {
    this.closeStep(cost.time + 1);
    this.call.cost = cost;
    // What the views show at the end belongs to the last step, or to a frame of its own.
    if (this.frame?.number === cost.time) this.frame.drawings = this.drawings;
    else if (this.frame?.drawings !== this.drawings) this.addFrame({});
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
    if (this.call.op !== undefined && this.call.last === undefined) this.addFrame({});
  }

  /** @returns {Run} */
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
