// The picture of the intervals that a view has drawn: labelled rows on one axis of positions.
import { clamp, largest, upTo } from "../viewer/dom.js";
import { colourOf, label, LETTER_WIDTH, MONO, roundSpacing, shape, SOFT } from "./shapes.js";

/**
 * @typedef {import("../viewer/trace.js").Drawing} Drawing
 * @typedef {import("../viewer/trace.js").Mark & {lane?: number}} Interval
 * @typedef {import("./shapes.js").Shape} Shape
 * @typedef {{x: (position: number) => number, laneHeight: number, fontSize?: number}} Scale
 * @typedef {{from: number, to: number, rows: Array<{name: string, intervals: Interval[], lanes: number}>}} Table
 */

const MOST_LANES = 12; // deeper overlaps share the last lane
const MOST_STEADY_ROWS = 32;
const SHORT_AXIS = 24;
const AXIS_HEIGHT = 20;
const ROW_GAP = 3;

/** Gives each interval the first lane that is free, and returns the number of lanes.
 * @type {(intervals: Interval[]) => number} */
function stackIntervals(intervals) {
  const ends = [];
  for (const interval of [...intervals].sort((a, b) => a.from - b.from || b.to - a.to)) {
    const free = ends.findIndex((end) => end <= interval.from);
    interval.lane = free >= 0 ? free : Math.min(ends.length, MOST_LANES - 1);
    ends[interval.lane] = Math.max(interval.to, ends[interval.lane] ?? -Infinity);
  }
  return ends.length;
}

/** @type {(drawings: Drawing[]) => {from: number, to: number}} */
function extentOf(drawings) {
  const extent = { from: Infinity, to: -Infinity };
  for (const { rows } of drawings) {
    for (const { from, to } of [...rows.values()].flat()) {
      extent.from = Math.min(extent.from, from);
      extent.to = Math.max(extent.to, to, from + 1);
    }
  }
  return extent.from < extent.to ? extent : { from: 0, to: 1 };
}

/** The rows of all drawings, in an order that agrees with each; undefined if they are many.
 * @type {(drawings: Drawing[]) => string[] | undefined} */
function mergeRows(drawings) {
  const merged = [];
  for (const { rows } of drawings) {
    let next = merged.length;
    for (const name of [...rows.keys()].reverse()) {
      if (!merged.includes(name)) merged.splice(next, 0, name);
      if (merged.length > MOST_STEADY_ROWS) return undefined;
      next = merged.indexOf(name);
    }
  }
  return merged;
}

/** A label shrinks a little before it is clipped; a clipped number would mislead, so it is dropped.
 * @type {(text: string, width: number, largestSize: number) => {text?: string, size?: number}} */
function fitLabel(text, width, largestSize) {
  const letters = [...text];
  const size = Math.min(largestSize, (width - Math.min(1 + 2 * letters.length, 6)) / (LETTER_WIDTH * letters.length));
  if (size >= 8) return { text, size };
  const room = Math.floor(width / 6.1) - 1;
  if (room < 4 || /\d/.test(letters[room])) return {};
  return { text: `${letters.slice(0, room).join("")}…`, size: 10 };
}

/** The labels of a row share one size, as long as that is easy to read.
 * @type {(intervals: Interval[], scale: Scale) => number} */
function rowFontSize(intervals, { x, laneHeight }) {
  return intervals.reduce((size, { from, to, label: text }) =>
    Math.max(fitLabel(text, x(to) - x(from), size).size ?? size, Math.min(size, 11)), Math.min(17, laneHeight - 4));
}

/** @type {(interval: Interval, row: string, scale: Scale, top: number) => Shape} */
function drawInterval({ from, to, label: whole, colour, lane }, row, { x, laneHeight, fontSize }, top) {
  const [width, y] = [Math.max(x(to) - x(from), 1.5), top + lane * laneHeight];
  const { text, size } = fitLabel(whole, width, fontSize);
  const paint = colourOf(colour);
  return shape("g", { class: "interval", "data-row": row, "data-from": from },
    shape("rect", {
      x: x(from) + 0.5, y: y + 0.5, width: Math.max(width - 1.5, 1), height: laneHeight - 1.5, rx: 2.5,
      fill: width < 4 ? paint.stroke : paint.fill, stroke: width < 4 ? undefined : paint.stroke,
    }),
    text && label(text, x(from) + width / 2, y + laneHeight / 2, size, { "font-family": MONO }),
    shape("title", {}, `${whole}\n${row}, from ${from} up to ${to}`));
}

/** A position's number stands over the middle of its unit.
 * @type {(table: Table, x: Scale["x"]) => Shape[]} */
function drawAxis({ from, to }, x) {
  const spacing = roundSpacing((14 + 7 * String(Math.ceil(to)).length) / (x(from + 1) - x(from) || 1));
  const first = Math.ceil(from / spacing);
  return upTo(clamp(Math.ceil(to / spacing) - first, 0, 5000)).map((k) => (first + k) * spacing)
    .map((position) => label(position, x(position + 0.5), AXIS_HEIGHT / 2, 12, { fill: SOFT }));
}

/** The rows and the axis that suit all the drawings of a view, so that only the intervals move.
 * @type {(drawings: Drawing[]) => (drawing: Drawing) => Table} */
export function steadyTable(drawings) {
  const whole = extentOf(drawings);
  const names = mergeRows([...drawings].sort((a, b) => b.rows.size - a.rows.size));
  return (drawing) => {
    const own = extentOf([drawing]);
    const rows = (names ?? [...drawing.rows.keys()]).map((name) => {
      const intervals = drawing.rows.get(name) ?? [];
      return { name, intervals, lanes: Math.max(stackIntervals(intervals), 1) };
    });
    const isNear = whole.to - whole.from <= Math.max(1.5 * (own.to - own.from), SHORT_AXIS);
    return { ...(isNear || !drawing.rows.size ? whole : own), rows };
  };
}

/** Draws tables so that together they fill the room, and their axes start at one margin.
 * @type {(tables: Table[], room: import("./shapes.js").Size) => import("./shapes.js").Picture[]} */
export function intervalPictures(tables, { width, height }) {
  const all = tables.flatMap(({ rows }) => rows);
  const lanes = all.reduce((sum, row) => sum + row.lanes, 0);
  const laneHeight = clamp(Math.floor((height - tables.length * AXIS_HEIGHT - all.length * ROW_GAP) / lanes), 15, 48);
  const left = clamp(16 + 6.6 * largest(all, ({ name }) => name.length), 60, 280);
  const length = Math.max(width - left - 2, 50);
  return tables.map((table) => {
    const x = (position) => left + ((position - table.from) * length) / (table.to - table.from);
    const names = [];
    let top = AXIS_HEIGHT;
    const rows = table.rows.map(({ name, intervals, lanes: own }) => {
      const [y, scale] = [top, { x, laneHeight }];
      top += own * laneHeight + ROW_GAP;
      scale.fontSize = rowFontSize(intervals, scale);
      names.push(label(name, left - 8, y + own * laneHeight / 2, 13, { class: "row", "text-anchor": "end" }));
      return [
        shape("rect", { x: left, y, width: length, height: own * laneHeight, fill: "#f6f8fa" }),
        intervals.map((interval) => drawInterval(interval, name, scale, y)),
      ];
    });
    const margin =
      shape("g", { class: "margin" }, shape("rect", { width: left - 1, height: top, fill: "#ffffff" }), names);
    return { width: left + length + 2, height: top, content: [drawAxis(table, x), rows, margin] };
  });
}
