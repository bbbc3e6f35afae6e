// The texts around the panels: what ran, where the cursor is, and how the run ended.
import { baseName, byId, classes, figure, fill, html } from "./dom.js";

/** @typedef {import("./trace.js").Frame} Frame */
/** @typedef {import("./trace.js").Run} Run */
/** @typedef {import("./trace.js").Word} Word */

const MOST_LISTED = 8;

/** @type {(failure: Frame) => Array<HTMLElement | string>} */
function describeFailure({ error, call }) {
  const verb = error.reason === "read" ? "reads" : "writes";
  const parties = (error.processors ?? []).filter((party) => party.indices).map(({ indices, value }) =>
    (value === undefined ? `on processor ${indices}` : `processor ${indices} ${verb} ${value}`));
  const where = [
    error.file && `${baseName(error.file)}:${error.line}`,
    error.op && `step ${figure(error.step)} of call ${call.number}`,
  ];
  return [
    html("b", {}, `${error.kind.charAt(0).toUpperCase()}${error.kind.slice(1)}: `), error.message,
    html("div", { class: "aside" }, [...parties, ...where].filter(Boolean).join("  ·  ")),
  ];
}

/** @param {Run} run */
function showNotices({ cuts, end }) {
  const notices = [
    !end && "the trace is cut off before the end of the run",
    end?.status === 1 && !end.error && "an expected answer was wrong",
    ...cuts,
  ].filter(Boolean);
  const [summary, list] = byId("notices").children;
  byId("notices").hidden = !notices.length;
  fill(summary, notices.length > 0 && `Note: ${notices[0]}`, notices.length > 1 && `; and ${notices.length - 1} more`);
  fill(list, notices.slice(1).map((notice) => html("li", {}, notice)));
}

/** @type {(result: Word | Word[]) => Word} */
function resultText(result) {
  if (!Array.isArray(result)) return result;
  return `[${result.slice(0, MOST_LISTED).join(", ")}${result.length > MOST_LISTED ? ", …" : ""}]`;
}

/** @type {(cost: Record<string, Word | Word[] | null>) => Array} */
function describeCost(cost) {
  const pairs = ["time", "processors", "operations"].map((key) => [key, figure(cost[key])]);
  if (cost.result !== null) pairs.push(["result", resultText(cost.result)]);
  return pairs.map(([key, value], k) => [k > 0 && " · ", `${key} `, html("b", {}, value)]);
}

/** @type {(run: Run, go: (at: number) => void) => (frame: Frame) => void} */
export function statusTexts(run, go) {
  const { header, failure } = run;
  const lastCall = run.end?.calls ?? run.calls.at(-1).number;
  fill(byId("settings"), [header.model, ...Object.entries(header.params).map(([name, value]) => `${name} = ${value}`)]
    .map((text) => html("span", {}, text)));
  showNotices(run);
  fill(byId("failure"), failure && describeFailure(failure)).hidden = !failure;
  byId("failure").onclick = () => go(failure.at);

  return (frame) => {
    const { call, number, error } = frame;
    fill(byId("position"), html("code", { title: call.text }, call.text), html("span", {},
      !call.outside && html("span", { class: "count" }, ` · call ${figure(call.number)} of ${figure(lastCall)}`),
      number > 0 && [` · step ${figure(number)}`, call.cost && ` of ${figure(call.cost.time)}`]));
    fill(byId("cost"), call.cost && describeCost(call.cost));
    byId("failure").className = classes({ here: error });
  };
}
