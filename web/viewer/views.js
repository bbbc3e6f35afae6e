// The program's views: rows of labelled intervals on one position axis, which zooms and pans.
import { colourOf, roundSpacing } from "./chart.js";
import { byId, clamp, figure, fill, html, largest, svg, upTo } from "./dom.js";

const MOST_LANES = 12; // deeper overlaps share the last lane
const MOST_STEADY_ROWS = 32;
const SHORT_AXIS = 24;
const AXIS_HEIGHT = 20;
const VIEW_HEADING = 28;
const ROW_GAP = 3;

// Gives each interval the first lane that is free, and returns the number of lanes.
function stackIntervals(intervals) {
  const ends = [];
  for (const interval of intervals.toSorted((a, b) => a.from - b.from || b.to - a.to)) {
    const free = ends.findIndex((end) => end <= interval.from);
    interval.lane = free >= 0 ? free : Math.min(ends.length, MOST_LANES - 1);
    ends[interval.lane] = Math.max(interval.to, ends[interval.lane] ?? -Infinity);
  }
  return ends.length;
}

function extentOf(drawings) {
  const extent = { from: Infinity, to: -Infinity };
  for (const { rows } of drawings) {
    for (const { from, to } of [...rows.values()].flat()) {
      extent.from = Math.min(extent.from, from);
      extent.to = Math.max(extent.to, to, from + 1);
    }
  }
  return extent.from < extent.to ? extent : { from: 0, to: 1 };
}

// The rows of all drawings, in an order that agrees with each; undefined if they are many.
function mergeRows(drawings) {
  const merged = [];
  for (const { rows } of drawings) {
    let next = merged.length;
    for (const name of [...rows.keys()].reverse()) {
      if (!merged.includes(name)) merged.splice(next, 0, name);
      if (merged.length > MOST_STEADY_ROWS) return undefined;
      next = merged.indexOf(name);
    }
  }
  return merged;
}

// A label shrinks a little before it is clipped; a clipped number would mislead, so it is dropped.
function fitLabel(label, width, largestSize) {
  const letters = [...label];
  const size = Math.min(largestSize, (width - Math.min(1 + 2 * letters.length, 6)) / (0.61 * letters.length));
  if (size >= 8) return { text: label, size };
  const room = Math.floor(width / 6.1) - 1;
  if (room < 4 || /\d/.test(letters[room])) return {};
  return { text: `${letters.slice(0, room).join("")}…`, size: 10 };
}

// The labels of a row share one size, as long as that is easy to read.
function rowFontSize(intervals, { x, laneHeight }) {
  return intervals.reduce((size, { from, to, label }) =>
    Math.max(fitLabel(label, x(to) - x(from), size).size ?? size, Math.min(size, 11)), Math.min(17, laneHeight - 4));
}

function drawInterval({ from, to, label, colour, lane }, row, { x, left, right, laneHeight, fontSize }, top) {
  const [start, end] = [Math.max(x(from), left), Math.min(x(to), right)];
  if (end < start || (end === start && from < to)) return false;
  const [width, y] = [Math.max(end - start, 1.5), top + lane * laneHeight];
  const { text, size } = fitLabel(label, width, fontSize);
  const paint = colourOf(colour);
  return svg("g", { class: "interval", "data-row": row },
    svg("rect", {
      x: start + 0.5, y: y + 0.5, width: Math.max(width - 1.5, 1), height: laneHeight - 1.5, rx: 2.5,
      fill: width < 4 ? paint.stroke : paint.fill, stroke: width < 4 ? undefined : paint.stroke,
    }, svg("title", {}, `${label}\n${row}, from ${from} up to ${to}`)),
    text && svg("text", {
      class: "label", x: start + width / 2, y: y + laneHeight / 2 + 0.33 * size, style: `font-size: ${size}px`,
    }, text));
}

// A position's number stands over the middle of its unit.
function drawAxis({ from, to }, { x, left, right }) {
  const least = (14 + 7 * String(Math.ceil(to)).length) / (x(from + 1) - x(from) || 1);
  const spacing = roundSpacing(least);
  const first = Math.floor(from / spacing);
  return upTo(clamp(Math.ceil((to - from) / spacing) + 1, 0, 200)).map((k) => {
    const position = (first + k) * spacing;
    const at = x(position + 0.5);
    return at >= left && at <= right && svg("text", { x: at, y: AXIS_HEIGHT - 6, "text-anchor": "middle" }, position);
  });
}

class ViewFigure {
  chart = svg("svg", { role: "img" });
  note = html("span");

  // Rows and axis are chosen for all of the view's drawings, so that only the intervals move.
  constructor(name, drawings) {
    this.whole = extentOf(drawings);
    this.steadyRows = mergeRows(drawings.toSorted((a, b) => b.rows.size - a.rows.size));
    const button = (text, label, click) => html("button", { title: label, "aria-label": label, click }, text);
    this.element = html("div", { class: "view", "data-view": name },
      html("h3", {}, name, this.note, button("+", "Zoom in", () => this.zoom(2)),
        button("−", "Zoom out", () => this.zoom(0.5)), button("fit", "Zoom to fit", () => this.zoom(0))),
      this.chart);
    const pointedAt = (event) => (event.clientX - this.chart.getBoundingClientRect().left - this.left) / this.width;
    this.chart.ondblclick = (event) => this.zoom(2, pointedAt(event));
    this.chart.onpointerdown = (event) => (this.grip = pointedAt(event));
    this.chart.onpointermove = (event) => {
      if (!(event.buttons & 1) || this.grip === undefined) return;
      this.chart.setPointerCapture(event.pointerId);
      this.pan(this.grip - pointedAt(event));
      this.grip = pointedAt(event);
    };
    this.chart.addEventListener("wheel", (event) => {
      if (event.ctrlKey || event.metaKey) this.zoom(Math.exp(-clamp(event.deltaY, -40, 40) / 100), pointedAt(event));
      else if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) this.pan(event.deltaX / this.width);
      else return;
      event.preventDefault();
    }, { passive: false });
  }

  layOut(drawing) {
    const { whole } = this;
    const own = extentOf([drawing]);
    const names = (drawing.rows.size && this.steadyRows) || [...drawing.rows.keys()];
    this.drawing = drawing;
    this.fitted = whole.to - whole.from <= Math.max(1.5 * (own.to - own.from), SHORT_AXIS) ? whole : own;
    this.rows = names.map((name) => {
      const intervals = drawing.rows.get(name) ?? [];
      return { name, intervals, lanes: Math.max(stackIntervals(intervals), 1) };
    });
    return this;
  }

  get range() {
    const { from, to } = this.fitted;
    const span = Math.min(this.zoomed?.span ?? Infinity, to - from);
    const start = clamp(this.zoomed?.start ?? from, from, to - span);
    return { from: start, to: start + span };
  }

  // A factor of 0 fits the whole drawing.
  zoom(factor, pivot = 0.5) {
    const { from, to } = this.range;
    const span = Math.max((to - from) / factor, 2);
    const fits = span >= this.fitted.to - this.fitted.from;
    this.zoomed = fits ? undefined : { span, start: from + pivot * (to - from - span) };
    this.draw();
  }

  pan(part) {
    if (!this.zoomed) return;
    this.zoomed.start = this.range.from + part * this.zoomed.span;
    this.draw();
  }

  show(call, left, laneHeight) {
    const { drawing } = Object.assign(this, { left, laneHeight });
    fill(this.note, call.cost ? `after ${call.text}` : `before ${call.text}`,
      !drawing.rows.size && ": nothing to draw",
      drawing.omitted > 0 && `; ${figure(drawing.omitted)} intervals further right were not recorded`,
      drawing.problem && html("b", { class: "problem" }, ` The view failed: ${drawing.problem}`));
    this.draw();
  }

  draw() {
    const { left, laneHeight, range, rows } = this;
    this.width = Math.max(this.element.clientWidth - left - 2, 50);
    const x = (position) => left + ((position - range.from) * this.width) / (range.to - range.from);
    const scale = { x, left, right: left + this.width, laneHeight };
    let top = AXIS_HEIGHT;
    const drawnRows = rows.map(({ name, intervals, lanes }) => {
      const [y, height] = [top, lanes * laneHeight];
      top += height + ROW_GAP;
      scale.fontSize = rowFontSize(intervals, scale);
      return [
        svg("rect", { class: "band", x: left, y, width: this.width, height }),
        svg("text", { class: "row", x: left - 8, y: y + height / 2 + 4 }, name),
        intervals.map((interval) => drawInterval(interval, name, scale, y)),
      ];
    });
    this.chart.setAttribute("height", rows.length ? top : 0);
    fill(this.chart, drawAxis(range, scale), drawnRows);
  }
}

export function viewsPanel(run) {
  const panel = byId("views");
  const everyDrawing = [...new Set(run.calls.flatMap((call) => [...call.drawings.values()]))];
  const figures = new Map();
  let shown = [];
  let drawn;

  function figureOf({ name }) {
    if (!figures.has(name)) {
      figures.set(name, new ViewFigure(name, everyDrawing.filter((other) => other.name === name)));
    }
    return figures.get(name);
  }

  function draw(call) {
    shown = [...call.drawings.values()].map((drawing) => figureOf(drawing).layOut(drawing));
    // The main file's views fill the panel, and those of its modules follow below.
    const main = shown.filter((view) => !view.drawing.name.includes("."));
    const fitted = main.length ? main : shown;
    const rows = fitted.flatMap((view) => view.rows);
    const lanes = rows.reduce((sum, row) => sum + row.lanes, 0);
    const room = panel.clientHeight - 12 - fitted.length * (VIEW_HEADING + AXIS_HEIGHT) - rows.length * ROW_GAP;
    const laneHeight = clamp(Math.floor(room / lanes), 15, 64);
    const left = clamp(16 + 6.6 * largest(shown.flatMap((view) => view.rows), (row) => row.name.length), 60, 280);
    fill(panel, shown.map((view) => view.element),
      !shown.length && html("p", { class: "aside" }, "No view was recorded for this call."));
    for (const view of shown) view.show(call, left, fitted.includes(view) ? laneHeight : Math.min(laneHeight, 24));
  }

  return {
    zoom: (factor) => shown.forEach((view) => view.zoom(factor)),
    update({ call }) {
      const shape = String([call.index, panel.clientWidth, panel.offsetHeight]);
      if (drawn !== shape) draw(call);
      drawn = shape;
    },
  };
}
