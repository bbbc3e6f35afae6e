// The viewer's state is one frame and one tab. Every panel is drawn from those alone.
import { costChart } from "./costs.js";
import { byId, clamp, fill, selectAll } from "./dom.js";
import { memoryPanel } from "./memory.js";
import { drawPicture } from "./picture.js";
import { profilePanel } from "./profile.js";
import { sourcePanel } from "./source.js";
import { statusTexts } from "./status.js";
import { timelineChart } from "./timeline.js";
import { onSameLine, unpackTrace } from "./trace.js";
import { viewsPanel } from "./views.js";

const TABS = ["step", "views", "profile", "source"];
const LONG_RUN = 5000; // steps; beyond this, views say more than single steps do
const KEY_MOVES = {
  ArrowRight: "nextStep", ArrowLeft: "previousStep", ".": "nextLine", ",": "previousLine",
  "Shift+ArrowRight": "nextCall", "Shift+ArrowLeft": "previousCall",
  PageDown: "nextCall", PageUp: "previousCall", Home: "start", End: "end",
};
const KEY_ZOOMS = { "+": 2, "=": 2, "-": 0.5, 0: 0 };

// The last step of the frame's source line, or the first if `direction` is -1.
function edgeOfLine(frames, at, direction) {
  let edge = clamp(at, 0, frames.length - 1);
  while (frames[edge + direction] && onSameLine(frames[edge + direction], frames[edge])) edge += direction;
  return edge;
}

// Each gives the frame to go to.
const MOVES = {
  nextStep: (run, { at }) => at + 1,
  previousStep: (run, { at }) => at - 1,
  nextLine: ({ frames }, { at }) => edgeOfLine(frames, at + 1, 1),
  previousLine: ({ frames }, { at }) => edgeOfLine(frames, at, -1) - 1,
  nextCall: ({ calls }, { call }) => calls[call.index + 1]?.first ?? call.last,
  previousCall: ({ calls }, { call }) => calls[call.index - 1]?.first ?? 0,
  start: () => 0,
  end: ({ frames }) => frames.length - 1,
};

class Viewer {
  constructor(run) {
    const go = (at) => this.go(at);
    const stepped = run.calls.some((call) => call.steps.length);
    const drawn = run.calls.find((call) => [...call.drawings.values()].some(({ rows }) => rows.size));
    const memory = memoryPanel(run, go);
    this.run = run;
    this.views = viewsPanel(run);
    this.always = [statusTexts(run, go), costChart(run, go), timelineChart(go), sourcePanel(run, go)];
    this.tabs = {
      step: (stepped || run.failure) && ((frame) => [drawPicture(run, frame), memory(frame)]),
      views: run.calls.some((call) => call.drawings.size) && this.views.update,
      profile: stepped && profilePanel(go),
      source: () => {},
    };
    const time = run.calls.reduce((sum, call) => sum + Number(call.cost?.time ?? 0), 0);
    const overview = drawn && !run.failure && (!stepped || time > LONG_RUN);
    this.tab = overview ? "views" : TABS.find((tab) => this.tabs[tab]);
    this.frame = run.failure ?? run.frames[overview ? drawn.first : 0];
    document.body.classList.toggle("stepless", !stepped);
    this.listen();
    this.followLink();
  }

  // The address keeps the place, as in #call=2&step=14&tab=step, so a slide can link to it.
  followLink() {
    const link = new URLSearchParams(location.hash.slice(1));
    const call = this.run.calls.find(({ number }) => number === Number(link.get("call")));
    const frames = call ? this.run.frames.slice(call.first, call.last + 1) : [this.frame];
    this.frame = frames.find(({ number }) => number === Number(link.get("step"))) ?? frames[0];
    this.choose(link.get("tab"));
  }

  // Browsers limit how often a page may change its address.
  updateLink() {
    const { call, number } = this.frame;
    const link = `#call=${call.number}${number ? `&step=${number}` : ""}&tab=${this.tab}`;
    clearTimeout(this.linkTimer);
    this.linkTimer = setTimeout(() => history.replaceState(null, "", link), 300);
  }

  choose(tab) {
    if (TABS.includes(tab) && this.tabs[tab]) this.tab = tab;
    document.body.dataset.tab = this.tab;
    for (const button of selectAll("[role=tab]")) {
      button.hidden = !this.tabs[button.dataset.tab];
      button.setAttribute("aria-selected", button.dataset.tab === this.tab);
    }
    for (const panel of selectAll("[role=tabpanel]")) panel.hidden = panel.id !== this.tab;
    this.draw();
  }

  draw() {
    for (const panel of [...this.always, this.tabs[this.tab]]) panel(this.frame);
    this.updateLink();
  }

  go(at) {
    this.frame = this.run.frames[clamp(at, 0, this.run.frames.length - 1)];
    this.draw();
  }

  // Views change only from call to call, so there a step is a call.
  target(move) {
    return MOVES[this.tab === "views" ? move.replace(/Step|Line/, "Call") : move](this.run, this.frame);
  }

  move(move) {
    this.pause();
    this.go(this.target(move));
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
      this.go(this.tab === "views" ? this.target("nextCall") : this.frame.at + stride);
      if (this.atEnd) this.pause();
      else this.play();
    }, (1000 * stride) / speed);
  }

  togglePlay() {
    if (this.timer) return this.pause();
    if (this.atEnd) this.go(0);
    return this.play();
  }

  // False for a key that is the browser's, or that of the control in focus.
  press({ key, shiftKey, ctrlKey, altKey, metaKey, target }) {
    const move = (shiftKey && KEY_MOVES[`Shift+${key}`]) || KEY_MOVES[key];
    if (ctrlKey || altKey || metaKey || target.closest("select, dialog[open]")) return false;
    if (move) this.move(move);
    else if (key === " " && !target.closest("summary")) this.togglePlay();
    else if (TABS[key - 1]) this.choose(TABS[key - 1]);
    else if (key in KEY_ZOOMS && this.tab === "views") this.views.zoom(KEY_ZOOMS[key]);
    else if (key === "?") byId("help").showModal();
    else return false;
    return true;
  }

  listen() {
    for (const button of selectAll("[data-move]")) button.onclick = () => this.move(button.dataset.move);
    for (const button of selectAll("[role=tab]")) button.onclick = () => this.choose(button.dataset.tab);
    byId("play").onclick = () => this.togglePlay();
    byId("help-button").onclick = () => byId("help").showModal();
    byId("measure").onchange = () => this.draw();
    // A list chosen from by mouse hands the arrow keys back.
    addEventListener("change", ({ target }) => target.matches(":hover") && target.blur());
    addEventListener("keydown", (event) => this.press(event) && event.preventDefault());
    addEventListener("resize", () => this.draw());
    addEventListener("hashchange", () => this.followLink());
  }
}

try {
  new Viewer(await unpackTrace(byId("trace").textContent));
} catch (error) {
  fill(byId("failure"), `This trace cannot be shown: ${error.message}`).hidden = false;
  throw error;
}
