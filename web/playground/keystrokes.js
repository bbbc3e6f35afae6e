// The paper page's chart: the steps of each call, under the bound that the program's text gives.
import { label, shape, SOFT } from "../drawing/shapes.js";
import { figure, largest } from "../viewer/dom.js";

/** @typedef {{op: string, text: string, cost: {time: number}}} Call */

const OP_FILLS = { insert: "#3aa585", delete: "#e8963a", lcp: "#5b6fa8" };
const BAR_PITCH = 14;

/** The latest calls, as many as fit.
 * @type {(calls: Call[], bounds: Record<string, number>, room: import("../drawing/shapes.js").Size) =>
 *   import("../drawing/shapes.js").Picture} */
export function keystrokeChart(calls, bounds, { width, height }) {
  const [left, top, bottom] = [46, 20, height - 20];
  const shown = calls.filter(({ op }) => op in OP_FILLS).slice(-Math.floor((width - left) / BAR_PITCH));
  const bound = Math.max(bounds.insert, bounds.delete);
  const most = Math.max(bound, largest(shown, ({ cost }) => cost.time));
  const y = (steps) => bottom - ((bottom - top) * steps) / most;
  const level = (steps, attributes) => [
    shape("line", { x1: left, x2: width, y1: y(steps), y2: y(steps), ...attributes }),
    label(figure(steps), left - 5, y(steps), 12, { fill: SOFT, "text-anchor": "end" }),
  ];
  const bars = shown.map(({ op, text, cost: { time } }, k) => shape("rect", {
    class: `bar ${op}`, x: left + 2 + k * BAR_PITCH, y: y(time), width: BAR_PITCH - 3, height: bottom - y(time),
    fill: OP_FILLS[op], "data-steps": time,
  }, shape("title", {}, `${text}: ${figure(time)} steps, of at most ${figure(bounds[op])}`)));
  const key = Object.entries(OP_FILLS).map(([op, fill], k) => [
    shape("rect", { x: left + 2 + 70 * k, y: height - 14, width: 10, height: 10, rx: 2, fill }),
    label(op, left + 16 + 70 * k, height - 9, 13, { fill: SOFT, "text-anchor": "start" }),
  ]);
  return {
    width, height,
    content: [
      level(0, { stroke: "#dde2e9" }), level(Math.round(bound / 2), { stroke: "#e8ecf1" }), bars, key,
      level(bound, { class: "bound", stroke: "#cc1f2d", "stroke-width": 1.5, "stroke-dasharray": "6 4" }),
      label("bound for any keystroke on any text", left + 2, y(bound) - 10, 13,
        { fill: "#cc1f2d", "text-anchor": "start" }),
    ],
  };
}
