// What the charts and the views share: colours, axes and the pointer.
import { clamp, svg, upTo } from "./dom.js";

const COMPACT = new Intl.NumberFormat("en", { notation: "compact" });

// Hues a golden angle apart, so that near numbers differ most. 0, the default, is neutral.
export function colourOf(number) {
  if (!Number(number)) return { fill: "#eef1f5", stroke: "#b4bdc9" };
  const hue = (75 + Number(BigInt(number) % 3600n) * 137.5) % 360;
  return { fill: `hsl(${hue} 75% 83%)`, stroke: `hsl(${hue} 45% 52%)` };
}

// Maps 0..most to the heights bottom..top, and draws that axis between left and right.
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

// The least of 1, 2, 5, 10, 20, 50, … that is at least `least`.
export function roundSpacing(least) {
  const power = 10 ** Math.max(0, Math.floor(Math.log10(least)));
  return [1, 2, 5, 10].map((k) => k * power).find((spacing) => spacing >= least);
}

// Splits items into at most `count` runs of neighbours, as [first, end) pairs.
export function buckets(length, count) {
  const size = Math.ceil(length / Math.max(count, 1));
  return upTo(Math.ceil(length / size)).map((k) => [k * size, Math.min(length, (k + 1) * size)]);
}

// Calls `seek` with the pointer's x in the element, on a press and while dragging.
export function onScrub(element, seek) {
  element.onpointerdown = element.onpointermove = (event) => {
    if (event.buttons & 1) seek(event.clientX - element.getBoundingClientRect().left);
  };
}
