// What each cell held after each frame. Nothing is replayed or undone: a value is looked up in the
// cell's own list of accesses, so a frame looks the same however it was reached.
//
// Where a trace lacks writes, a new epoch begins. A cell is known in it only if it is accessed there.

/** @typedef {import("./trace.js").TraceArray} TraceArray */
/** @typedef {import("./trace.js").Word} Word */

/** The index of the last item with `at` up to the frame, or -1.
 * @type {(items: Array<{at: number}>, frame: number) => number} */
function lastUpTo(items, frame) {
  let low = 0;
  for (let high = items.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (items[middle].at <= frame) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export class CellHistory {
  #gaps = [];
  #arrays = new Map();

  /** @type {(array: TraceArray) => {epochs: object[], cells: Map<number, object[]>}} */
  #of(array) {
    if (!this.#arrays.has(array)) this.#arrays.set(array, { epochs: [], cells: new Map() });
    return this.#arrays.get(array);
  }

  /** Steps are missing before this frame.
   * @param {number} at */
  loseAll(at) {
    this.#gaps.push({ at });
  }

  /** From this frame on, a cell starts as initial(cell); without `initial`, it is unknown.
   * @type {(array: TraceArray, at: number, initial?: (cell: number) => Word, size?: number) => void} */
  beginEpoch(array, at, initial, size) {
    const { epochs } = this.#of(array);
    epochs.push({ at, initial, size: size ?? epochs.at(-1)?.size });
  }

  /** @type {(array: TraceArray, cell: number, at: number, before: Word, after: Word, wrote: boolean) => void} */
  access(array, cell, at, before, after, wrote) {
    const { cells } = this.#of(array);
    if (!cells.has(cell)) cells.set(cell, []);
    cells.get(cell).push({ at, before, after, wrote });
  }

  /** The number of cells in all copies of the array, if an epoch has said so.
   * @type {(array: TraceArray, frame: number) => number | undefined} */
  sizeAt(array, frame) {
    const { epochs } = this.#of(array);
    return epochs[lastUpTo(epochs, frame)]?.size;
  }

  /** @type {(array: TraceArray, frame: number) => {start: number, end: number, initial?: (cell: number) => Word}} */
  #epochAround(array, frame) {
    const { epochs } = this.#of(array);
    const own = lastUpTo(epochs, frame);
    const gap = lastUpTo(this.#gaps, frame);
    const [ownStart, gapStart] = [epochs[own]?.at ?? -1, this.#gaps[gap]?.at ?? -1];
    // A gap lies before its frame, so only a `local` in that very frame outlives it.
    const intact = ownStart > gapStart || (ownStart === gapStart && array.kind === "local");
    return {
      start: Math.max(ownStart, gapStart),
      end: Math.min(epochs[own + 1]?.at ?? Infinity, this.#gaps[gap + 1]?.at ?? Infinity),
      initial: intact ? epochs[own]?.initial : undefined,
    };
  }

  /** Undefined if the trace does not tell.
   * @type {(array: TraceArray, cell: number, frame: number) => Word | undefined} */
  valueAt(array, cell, frame) {
    const { start, end, initial } = this.#epochAround(array, frame);
    const events = this.#of(array).cells.get(cell) ?? [];
    const index = lastUpTo(events, frame);
    if (events[index]?.at >= start) return events[index].after;
    return events[index + 1]?.at < end ? events[index + 1].before : initial?.(cell);
  }

  /** The frame of the latest recorded write, or undefined.
   * @type {(array: TraceArray, cell: number, frame: number) => number | undefined} */
  writerOf(array, cell, frame) {
    return this.#of(array).cells.get(cell)?.findLast((event) => event.wrote && event.at <= frame)?.at;
  }
}
