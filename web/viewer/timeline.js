// The active processors in each step of the current call, above the procs that run them.
import { colourOf, roundSpacing } from "../drawing/shapes.js";
import { buckets, onScrub, verticalAxis } from "./chart.js";
import { byId, clamp, figure, fill, largest, svg } from "./dom.js";
import { stackOf } from "./trace.js";

/** @typedef {import("./trace.js").Frame} Frame */
/** @typedef {{proc: {name: string}, first: number, end: number}} Slice */

const BAND_HEIGHT = 17;
const MOST_BANDS = 2;

/** @type {(step: Frame) => string} */
function kindOfStep(step) {
  if (step.error) return "failed";
  if (step.instr.outer) return "write";
  return ["read", "write"].includes(step.instr.op) ? step.instr.op : "other";
}

/** The maximal runs of steps within one proc, for the outermost depths that divide the call.
 * @type {(steps: Frame[]) => Slice[][]} */
function procBands(steps) {
  const bands = [];
  steps.forEach((step, index) => {
    stackOf(step).slice(1).forEach((proc, depth) => {
      const last = (bands[depth] ??= []).at(-1);
      if (last?.proc === proc && last.end === index) last.end++;
      else bands[depth].push({ proc, first: index, end: index + 1 });
    });
  });
  const isWrapper = (band) => band.some(({ first, end }) => end - first > 0.9 * steps.length);
  while (bands.length > MOST_BANDS && isWrapper(bands[0])) bands.shift();
  return bands.slice(0, MOST_BANDS);
}

/** @type {(bands: Slice[][], x: (index: number) => number, top: number) => Array} */
function drawBands(bands, x, top) {
  const names = [...new Set(bands.flat().map((slice) => slice.proc.name))];
  return bands.map((band, depth) => band.map(({ proc, first, end }) => {
    const [width, y] = [x(end) - x(first), top + depth * BAND_HEIGHT];
    const label = [proc.name, proc.name.split(".").at(-1)].find((text) => text.length * 6.3 < width);
    return width >= 1 && [
      svg("rect", {
        x: x(first), y, width: width - 0.5, height: BAND_HEIGHT - 1, rx: 2,
        fill: colourOf(names.indexOf(proc.name) + 1).fill,
      }, svg("title", {}, `${proc.name}: ${figure(end - first)} steps`)),
      label && svg("text", { class: "label", x: x(first) + width / 2, y: y + 12 }, label),
    ];
  }));
}

/** @type {(go: (at: number) => void) => (frame: Frame) => void} */
export function timelineChart(go) {
  const chart = byId("timeline");
  const cursor = svg("rect", { class: "cursor" });
  const needle = svg("line", { class: "needle", y1: 0 });
  let drawn, x;

  function draw(steps, width, height) {
    const bands = procBands(steps).slice(0, Math.floor(height / 60));
    const [left, right, top] = [52, width - 14, 7];
    const bottom = height - 22 - bands.length * BAND_HEIGHT;
    const reserved = (step) => Number(step.reserved ?? Infinity);
    const most = largest(steps, reserved);
    const logarithmic = most > 4 * largest(steps, (step) => step.active) || most > 256;
    const { y, marks } = verticalAxis({ most, logarithmic, left, right, top, bottom });
    const room = Math.min((right - left) / steps.length, 48);
    x = (index) => left + index * room;
    const outline = [];
    const bars = buckets(steps.length, Math.floor((right - left) / 1.5)).map(([first, end]) => {
      const part = steps.slice(first, end);
      const step = part.reduce((a, b) => (b.error || b.active > a.active ? b : a));
      outline.push(`V${y(largest(part, reserved))}H${x(end)}`);
      return svg("rect", {
        class: `bar ${kindOfStep(step)}`, x: x(first), width: x(end) - x(first) - (room > 4 ? 1 : 0),
        y: y(step.active), height: bottom - y(step.active),
      });
    });
    const spacing = roundSpacing(48 / room);
    const captions = steps.map((step, index) => step.number % spacing === 0 &&
      svg("text", { x: x(index + 0.5), y: height - 7, "text-anchor": "middle" }, figure(step.number)));
    cursor.setAttribute("height", height - 3);
    cursor.setAttribute("width", room);
    needle.setAttribute("y2", room < 8 ? height - 20 : 0); // a narrow cursor would be missed
    fill(chart, cursor, marks, svg("path", { class: "reserved", d: `M${left} ${bottom}${outline.join("")}V${bottom}` }),
      bars, drawBands(bands, x, bottom + 2), captions, svg("text", { x: 12, y: height - 7 }, "step"), needle);
    onScrub(chart, (at) => go(steps[clamp(Math.floor((at - left) / room), 0, steps.length - 1)].at));
  }

  return ({ call, at }) => {
    if (!call.steps.length || !chart.clientWidth) {
      drawn = undefined;
      onScrub(chart, () => {});
      fill(chart, svg("text", { x: 12, y: 20 }, "No step of this call was recorded."));
      return;
    }
    const shape = String([call.index, chart.clientWidth, chart.clientHeight]);
    if (drawn !== shape) draw(call.steps, chart.clientWidth, chart.clientHeight);
    drawn = shape;
    cursor.setAttribute("x", x(at - call.first));
    needle.setAttribute("x1", x(at - call.first + 0.5));
    needle.setAttribute("x2", x(at - call.first + 0.5));
  };
}
