// The current call's cost by proc, counting what each proc calls.
import { byId, classes, figure, fill, html } from "./dom.js";
import { stackOf } from "./trace.js";

/** @typedef {import("./trace.js").Call} Call */
/** @typedef {import("./trace.js").Frame} Frame */

/** @type {(call: Call) =>
 *   Array<{name: string, at: number, time: number, operations: number, active: number, processors: number}>} */
function profileOf({ steps }) {
  const procs = new Map();
  for (const step of steps) {
    for (const name of new Set(stackOf(step).map((proc) => proc.name))) {
      if (!procs.has(name)) procs.set(name, { name, at: step.at, time: 0, operations: 0, active: 0, processors: 0 });
      const proc = procs.get(name);
      proc.time++;
      proc.operations += Number(step.active);
      proc.active = Math.max(proc.active, step.active);
      proc.processors = Math.max(proc.processors, step.reserved ?? Infinity);
    }
  }
  return [...procs.values()];
}

/** @type {(go: (at: number) => void) => (frame: Frame) => void} */
export function profilePanel(go) {
  let order = "time";

  return function draw(frame) {
    const { call } = frame;
    call.profile ??= profileOf(call);
    const [whole] = call.profile;
    const share = (proc, key) =>
      html("td", { class: "share", style: `--share: ${(100 * proc[key]) / whole[key]}%` }, figure(proc[key]));
    const heading = (key) => html("th", {}, html("button", {
      click: () => {
        order = key;
        draw(frame);
      },
    }, key === order ? `${key} ▾` : key));
    const row = (proc) =>
      html("tr", { class: classes({ current: proc.name === frame.instr?.proc.name }), click: () => go(proc.at) },
        html("td", {}, proc.name), share(proc, "time"), share(proc, "operations"),
        html("td", {}, figure(proc.active)), html("td", {}, figure(proc.processors)));
    fill(byId("profile"),
      call.steps.length !== call.cost?.time &&
        html("p", { class: "aside" }, `Recorded steps of this call: ${figure(call.steps.length)}.`),
      whole && html("table", {},
        html("thead", {},
          html("tr", {}, html("th", {}, "proc"), ["time", "operations", "active", "processors"].map(heading))),
        html("tbody", {}, call.profile.toSorted((a, b) => b[order] - a[order]).map(row))));
  };
}
