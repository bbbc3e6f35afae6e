// What the charts share: axes and the pointer.
import { clamp, svg, upTo } from "./dom.js";

const COMPACT = new Intl.NumberFormat("en", { notation: "compact" });

/** Maps 0..most to the heights bottom..top, and draws that axis between left and right.
 * @type {(axis: {most: number, logarithmic: boolean, left: number, right: number, top: number, bottom: number}) =>
 *   {y: (value: number) => number, marks: SVGElement[][]}} */
export function verticalAxis({ most, logarithmic, left, right, top, bottom }) {
  const shape = logarithmic ? Math.log1p : Number;
  const limit = clamp(most, 1, Number.MAX_VALUE);
  const y = (value) => bottom - ((bottom - top) * shape(Math.min(value, limit))) / shape(limit);
  const powers = upTo(Math.floor(Math.log10(limit)) + 1).map((power) => 10 ** power);
  const ticks = [];
  for (const value of [limit, ...(logarithmic ? powers.reverse() : [Math.round(limit / 2)]), 0]) {
    if (!ticks.length || y(value) - y(ticks.at(-1)) >= 15) ticks.push(value);
  }
  const marks = ticks.map((value) => [
    svg("line", { class: "grid", x1: left, x2: right, y1: y(value), y2: y(value) }),
    svg("text", { x: left - 6, y: y(value) + 4, "text-anchor": "end" },
      value < 1e15 ? COMPACT.format(value) : value.toExponential(0)),
  ]);
  return { y, marks };
}

/** Splits items into at most `count` runs of neighbours, as [first, end) pairs.
 * @type {(length: number, count: number) => Array<[number, number]>} */
export function buckets(length, count) {
  const size = Math.ceil(length / Math.max(count, 1));
  return upTo(Math.ceil(length / size)).map((k) => [k * size, Math.min(length, (k + 1) * size)]);
}

/** Calls `seek` with the pointer's x in the element, on a press and while dragging.
 * @type {(element: Element, seek: (x: number) => void) => void} */
export function onScrub(element, seek) {
  element.onpointerdown = element.onpointermove = (event) => {
    if (event.buttons & 1) seek(event.clientX - element.getBoundingClientRect().left);
  };
}
