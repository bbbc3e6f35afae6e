// The table of the current line: a row for each processor, a page at a time.
import { byId, clamp, classes, counted, figure, fill, html } from "./dom.js";
import { describeStatement } from "./statement.js";

/** @typedef {import("./statement.js").Access} Access */

const [ROW_HEIGHT, FONT_SIZE] = [26, 15]; // as in style.css
const FATES = { wins: "wins", loses: "loses", combines: "added" };

/** @type {(access: Access) => *} */
function accessElement({ processor, kind, name, value, fate }) {
  return [
    html("span", {
      class: classes({ mark: true, [kind]: true, [fate]: fate }),
      title: `${processor || "the root processor"} ${kind}s ${name}`,
    }, `${name} ${kind === "read" ? "=" : "←"} ${value}`),
    FATES[fate] && html("small", {}, FATES[fate]),
  ];
}

/** @type {(statement: {contests: Access[][], parties: Access[]}) => string | undefined} */
function contestText({ contests, parties }) {
  const [party] = parties;
  if (party) return `${counted(parties.length, "processor")} ${party.kind} ${party.name} in this step.`;
  const group = contests.find(([{ fate }]) => fate !== "agrees") ?? contests[0];
  if (!group) return undefined;
  const { name, fate, value, left } = group[0];
  const winners = group.filter((access) => access.fate === "wins");
  const outcomes = [
    [winners.length === 1, `; ${winners[0]?.processor} wins with ${left}`],
    [winners.length > 1, `; ${left} wins, which ${figure(winners.length)} of them offer`],
    [fate === "agrees", `, all with ${value}`],
    [fate === "combines" && left !== undefined, `; it gets their sum, ${left}`],
  ];
  const others = contests.length > 1 ? ` (one of ${figure(contests.length)} such cells)` : "";
  return `${figure(group.length)} processors write ${name}${outcomes.find(([holds]) => holds)?.[1] ?? ""}${others}.`;
}

/** @type {(statement: object, columns: import("./statement.js").Column[], rows: string[]) => HTMLElement} */
function processorTable({ active }, columns, rows) {
  const entry = ({ entries, isAccess, assigned }, processor) => html("td", { class: classes({ assigned }) },
    isAccess ? entries.has(processor) && accessElement(entries.get(processor)) : entries.get(processor));
  return html("table", {},
    html("thead", {},
      html("tr", {}, html("th", {}, "processor"), columns.map(({ title }) => html("th", { scope: "col" }, title)))),
    html("tbody", {}, rows.map((processor) => html("tr", { class: classes({ idle: !active.has(processor) }) },
      html("th", { scope: "row" }, processor || "root"),
      active.has(processor) ? columns.map((column) => entry(column, processor))
        : html("td", { colspan: Math.max(columns.length, 1) }, "idle")))));
}

/** @type {(run: import("./trace.js").Run) => (frame: import("./trace.js").Frame) => void} */
export function processorsPanel(run) {
  let first = 0; // the first row that is shown; it lasts while the same processors run

  function showHeading({ instr, error, active, reserved }) {
    const line = instr &&
      (run.sources[instr.source].lines ??= run.sources[instr.source].text.split("\n"))[instr.line - 1];
    fill(byId("statement"), line?.trim() ?? error?.kind ?? "no step").className = classes({ failed: error });
    byId("statement").title = instr ? `This step: ${instr.text}` : "";
    fill(byId("counts"), instr && `${figure(active)} active of ${figure(reserved)} reserved`);
  }

  function draw(statement) {
    const { variables, actions, parties } = statement;
    const isCommon = ({ entries, assigned }) => !assigned && new Set(entries.values()).size === 1;
    const common = variables.filter(isCommon);
    fill(byId("variables"),
      common.map(({ title, entries }) => html("code", {}, `${title} = ${[...entries.values()][0]}`)));
    fill(byId("contest"), contestText(statement)).className = classes({ failed: parties.length });
    const size = Math.max(Math.floor(byId("processors").clientHeight / ROW_HEIGHT) - 1, 2);
    // Parties to a conflict come first if they might be out of sight.
    const foremost = statement.processors.length > size ? parties.map(({ processor }) => processor) : [];
    const all = [...new Set([...foremost, ...statement.processors])];
    const start = first < all.length ? first : 0;
    const rows = all.slice(start, start + size);
    const turn = (by, text, name) => html("button", {
      "aria-label": name, disabled: start + by >= all.length || (by < 0 && !start) || undefined,
      click: () => {
        first = clamp(start + by, 0, all.length - 1);
        draw(statement);
      },
    }, text);
    fill(byId("pager"), (start > 0 || all.length > size) && [
      `${figure(start + 1)}–${figure(start + rows.length)} of ${figure(all.length)}`,
      turn(-size, "‹", "Earlier processors"), turn(size, "›", "Later processors"),
    ]);
    fill(byId("processors"), all.length
      ? processorTable(statement, [...variables.filter((column) => !isCommon(column)), ...actions], rows)
      : html("p", { class: "aside" }, "What each processor did here was not recorded."));
    const table = byId("processors").querySelector("table");
    const fit = table && (byId("processors").clientWidth - 8) / table.offsetWidth;
    if (table && fit < 1) table.style.fontSize = `${Math.max(fit * FONT_SIZE, 10)}px`;
  }

  return (frame) => {
    if (frame.error) first = 0;
    showHeading(frame);
    draw(describeStatement(run, frame));
  };
}
