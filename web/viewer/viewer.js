// The viewer's state is one frame and one tab. Every panel is drawn from those alone.
import { costChart } from "./costs.js";
import { byId, clamp, fill, selectAll } from "./dom.js";
import { DrawingPanel } from "./drawing.js";
import { memoryPanel } from "./memory.js";
import { processorsPanel } from "./processors.js";
import { profilePanel } from "./profile.js";
import { sourcePanel } from "./source.js";
import { statusTexts } from "./status.js";
import { timelineChart } from "./timeline.js";
import { findFrame, openingFrame, statementUpTo } from "./trace.js";

/** @typedef {import("./trace.js").Frame} Frame */

const LONG_RUN = 5000; // steps; beyond this, views say more than single lines do
// A unit and a direction. Without a unit, it is the one that the user has chosen.
const KEY_MOVES = {
  ArrowRight: ["", 1], ArrowLeft: ["", -1], ".": ["step", 1], ",": ["step", -1],
  ArrowDown: ["round", 1], ArrowUp: ["round", -1], PageDown: ["call", 1], PageUp: ["call", -1],
  "Shift+ArrowRight": ["call", 1], "Shift+ArrowLeft": ["call", -1], End: ["run", 1], Home: ["run", -1],
};
const KEY_ZOOMS = { "+": 2, "=": 2, "-": 0.5, 0: 0 };

/** Shows one tab's panel and hides the others.
 * @type {(tab: string) => void} */
export function showTab(tab) {
  document.body.dataset.tab = tab;
  for (const button of selectAll("[role=tab]")) button.setAttribute("aria-selected", button.dataset.tab === tab);
  for (const panel of selectAll("[role=tabpanel]")) panel.hidden = panel.id !== tab;
}

export class Viewer {
  #listening = new AbortController();

  /**
   * Nothing is drawn before follow().
   * @param {import("./trace.js").Run} run
   * @param {{moved: (place: URLSearchParams) => void, mirror?: Function}} page `mirror` is for sourcePanel()
   */
  constructor(run, page) {
    const go = (at) => this.go(at);
    const stepped = run.calls.some((call) => call.steps.length);
    const drawn = run.drawings.some(({ rows, graphs }) => rows.size || graphs.size);
    const [memory, processors] = [memoryPanel(run, go), processorsPanel(run)];
    Object.assign(this, { run, page, frame: openingFrame(run), drawing: new DrawingPanel(run) });
    this.always = [statusTexts(run, go), costChart(run, go), timelineChart(go), sourcePanel(run, go, page.mirror)];
    this.tabs = {
      drawing: (run.drawings.length || run.calls.some(({ arrays }) => arrays.size)) &&
        ((frame) => this.drawing.show(frame)),
      step: (stepped || run.failure) && ((frame) => [memory(frame), processors(frame)]),
      profile: profilePanel(go),
    };
    const time = run.calls.reduce((sum, call) => sum + Number(call.cost?.time ?? 0), 0);
    const overview = drawn && !run.failure && (!stepped || time > LONG_RUN);
    this.tab = run.failure?.error.cell ? "step" : Object.keys(this.tabs).find((tab) => this.tabs[tab]);
    byId("unit").value = overview ? "round" : "line";
    document.body.classList.toggle("stepless", !stepped);
    document.body.classList.toggle("codeless", overview && !page.mirror);
    for (const [tab, panel] of Object.entries(this.tabs)) byId(`${tab}-tab`).hidden = !panel;
    this.listen();
  }

  /** Goes to a place such as call=2&step=14&tab=step, so that a slide can link to it.
   * @param {URLSearchParams} place */
  follow(place) {
    this.frame = findFrame(this.run, Number(place.get("call")), Number(place.get("step"))) ?? this.frame;
    this.choose(place.get("tab"));
  }

  close() {
    this.pause();
    clearTimeout(this.linkTimer);
    this.#listening.abort();
  }

  /** @param {string} tab one of the viewer's, or one that the page has added */
  choose(tab) {
    if (byId(`${tab}-tab`)?.hidden === false) this.tab = tab;
    showTab(this.tab);
    this.draw();
  }

  draw() {
    const { call, number } = this.frame;
    for (const panel of [...this.always, this.tabs[this.tab]]) panel?.(this.frame);
    // Browsers limit how often a page may change its address.
    clearTimeout(this.linkTimer);
    const place = new URLSearchParams({ call: call.number, ...(number && { step: number }), tab: this.tab });
    this.linkTimer = setTimeout(() => this.page.moved(place), 300);
  }

  /** @param {number} at */
  go(at) {
    this.frame = this.run.frames[clamp(at, 0, this.run.frames.length - 1)];
    this.draw();
  }

  /** Whether a move by that unit stops at the frame. Each stops once its line, round or call is done.
   * @type {(unit: string, frame: Frame) => boolean} */
  stopsAt(unit, frame) {
    const { run } = this;
    if (unit === "run") return false;
    if (unit === "step" || frame.at === frame.call.last) return true;
    if (unit === "line") return statementUpTo(run, run.frames[frame.at + 1]).length === 1;
    return unit === "round" && this.drawing.roundEnds(frame.call).has(frame);
  }

  /** @type {(unit: string, direction: number, from?: number) => number} */
  target(unit, direction, from = this.frame.at) {
    const { frames } = this.run;
    let at = from + direction;
    while (frames[at] && !this.stopsAt(unit || byId("unit").value, frames[at])) at += direction;
    return at;
  }

  /** @type {(unit: string, direction: number) => void} */
  move(unit, direction) {
    this.pause();
    this.go(this.target(unit, direction));
  }

  pause() {
    clearTimeout(this.timer);
    this.timer = undefined;
    fill(byId("play"), "Play");
  }

  get atEnd() {
    return this.frame.at === this.run.frames.length - 1;
  }

  play() {
    const speed = Number(byId("speed").value);
    const stride = Math.ceil(speed / 25);
    fill(byId("play"), "Pause");
    this.timer = setTimeout(() => {
      let { at } = this.frame;
      for (let k = 0; k < stride; k++) at = this.target("", 1, at);
      this.go(at);
      if (this.atEnd) this.pause();
      else this.play();
    }, (1000 * stride) / speed);
  }

  // At the end of the run, or of the call at which it opened, that call is played again.
  togglePlay() {
    if (this.timer) return this.pause();
    const { call, at } = this.frame;
    if (call.steps.length && this.frame === openingFrame(this.run)) this.go(call.first);
    else if (at === this.run.frames.length - 1) this.go(0);
    return this.play();
  }

  toggleCode() {
    document.body.classList.toggle("codeless");
    this.draw();
  }

  /** False for a key that is the browser's, or that of the control in focus.
   * @type {(event: KeyboardEvent) => boolean} */
  press({ key, shiftKey, ctrlKey, altKey, metaKey, target }) {
    const move = (shiftKey && KEY_MOVES[`Shift+${key}`]) || KEY_MOVES[key];
    const tab = selectAll("[role=tab]")[key - 1];
    const isTaken = target.closest("select, input[type=text], textarea, [contenteditable], dialog[open]");
    if (ctrlKey || altKey || metaKey || isTaken || !byId("detail-panel").clientWidth) return false;
    if (move) this.move(...move);
    else if (key === " " && !target.closest("summary, input")) this.togglePlay();
    else if (tab) this.choose(tab.dataset.tab);
    else if (key in KEY_ZOOMS && this.tab === "drawing") this.drawing.zoom(KEY_ZOOMS[key]);
    else if (key === "c") this.toggleCode();
    else if (key === "?") byId("help").showModal();
    else return false;
    return true;
  }

  listen() {
    const { signal } = this.#listening;
    const on = (element, type, listener) => element.addEventListener(type, listener, { signal });
    for (const button of selectAll("[data-move]")) {
      on(button, "click", () => this.move(button.dataset.unit, Number(button.dataset.move)));
    }
    for (const button of selectAll("[role=tab]")) on(button, "click", () => this.choose(button.dataset.tab));
    on(byId("play"), "click", () => this.togglePlay());
    on(byId("code-button"), "click", () => this.toggleCode());
    on(byId("help-button"), "click", () => byId("help").showModal());
    on(byId("measure"), "change", () => this.draw());
    // A list chosen from by mouse hands the arrow keys back.
    on(window, "change", ({ target }) => target.matches("select:hover") && target.blur());
    on(window, "keydown", (event) => this.press(event) && event.preventDefault());
    on(window, "resize", () => this.draw());
  }
}
