// One bar for each call, coloured by its op.
import { roundSpacing } from "../drawing/shapes.js";
import { buckets, onScrub, verticalAxis } from "./chart.js";
import { byId, clamp, figure, fill, html, largest, svg } from "./dom.js";

/** @typedef {import("./trace.js").Frame} Frame */
/** @typedef {import("./trace.js").Run} Run */

const OP_COLOURS = ["#5b6fa8", "#3aa585", "#e8963a", "#9b6fd0", "#4db3cf", "#c9b037", "#c9749f", "#8a97a8"];

/** @type {(run: Run, go: (at: number) => void) => (frame: Frame) => void} */
export function costChart(run, go) {
  const chart = byId("costs");
  const calls = run.calls.filter((call) => !call.outside);
  const ops = [...new Set(calls.map((call) => call.op))];
  const opColour = (op) => OP_COLOURS[ops.indexOf(op) % OP_COLOURS.length];
  const cursor = svg("rect", { class: "cursor" });
  let drawn, x;

  fill(chart);
  fill(byId("ops"), ops.map((op) =>
    html("span", {}, html("i", { style: `background: ${opColour(op)}` }), op)));

  function bar(call, [first, end], value, y, bottom) {
    const gap = Math.min((x(end) - x(first)) / 5, 12);
    const top = Math.min(y(value), bottom - 2);
    return svg("rect", {
      class: call.failed ? "bar failed" : "bar", fill: opColour(call.op),
      x: x(first) + gap / 2, width: x(end) - x(first) - gap, y: top, height: bottom - top,
    }, svg("title", {}, `call ${call.number}: ${call.text}\n${call.cost ? figure(value) : "unfinished"}`));
  }

  function caption(call, middle, room, bottom) {
    const named = ops.every((op) => op.length * 6.2 < room);
    const text = named ? [call.text, call.op].find((choice) => choice.length * 6.2 < room) : call.number;
    return (named || (call.index + 1) % roundSpacing(44 / room) === 0) &&
      svg("text", { x: middle, y: bottom + 15, "text-anchor": "middle" }, text);
  }

  function draw(measure, width, height) {
    // An unfinished call shows the time up to its failure.
    const unfinished = (call) => (measure === "time" && run.frames[call.last].number) || 0;
    const value = (call) => Number(call.cost ? call.cost[measure] ?? Infinity : unfinished(call));
    const [left, right, top, bottom] = [52, width - 14, 7, height - 22];
    const sorted = calls.map(value).sort((a, b) => a - b);
    const most = largest(sorted, Number);
    const logarithmic = most > 25 * sorted[Math.floor(sorted.length * 0.75)];
    const { y, marks } = verticalAxis({ most, logarithmic, left, right, top, bottom });
    const room = Math.min((right - left) / calls.length, 160);
    x = (index) => left + index * room;
    const bars = buckets(calls.length, Math.floor((right - left) / 3)).map((range) => {
      const rank = (call) => (call.failed ? Infinity : value(call));
      const call = calls.slice(...range).reduce((a, b) => (rank(b) > rank(a) ? b : a));
      return bar(call, range, value(call), y, bottom);
    });
    const captions = calls.map((call) => caption(call, x(call.index + 0.5), room, bottom));
    cursor.setAttribute("height", height - 3);
    cursor.setAttribute("width", Math.max(room, 3));
    fill(chart, cursor, marks, bars, captions);
    onScrub(chart, (at) => go(calls[clamp(Math.floor((at - left) / room), 0, calls.length - 1)].last));
  }

  return (frame) => {
    if (!calls.length || !chart.clientWidth) return;
    const shape = [byId("measure").value, chart.clientWidth, chart.clientHeight];
    if (drawn !== String(shape)) draw(...shape);
    drawn = String(shape);
    cursor.setAttribute("x", frame.call.outside ? -1000 : x(frame.call.index));
  };
}
