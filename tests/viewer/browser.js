// Recording a run, and opening its page in Chromium as a user would: from a file, offline.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const LAPTOP = { width: 1366, height: 768 };
export const ZOOMED = { width: 911, height: 512 }; // the same screen at 150%

const folder = mkdtempSync(join(tmpdir(), "pram-viewer-"));
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM,
  args: ["--disable-gpu", "--disable-quic"],
});
const context = await browser.newContext({ viewport: LAPTOP, offline: true });
const page = await context.newPage();
page.setDefaultTimeout(60_000);

let address;
let complaints = [];
let pages = 0;
page.on("console", (message) => complaints.push(`console: ${message.text()}`));
page.on("pageerror", (error) => complaints.push(`error: ${error.stack}`));
page.on("request", (request) => {
  const url = request.url();
  if (url !== address && !url.startsWith("blob:")) complaints.push(`request: ${url}`);
});

export const inTree = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const inFolder = (name) => join(folder, name);
export const writeFile = (name, text) => writeFileSync(inFolder(name), text);

export async function closeBrowser() {
  await browser.close();
  rmSync(folder, { recursive: true });
}

// Returns the standard output.
export function pramVm(args, status = 0) {
  const run = spawnSync(process.env.PRAM_VM, args, { cwd: folder, encoding: "utf8", maxBuffer: 1 << 26 });
  assert.equal(run.status, status, run.stderr);
  return run.stdout;
}

export const jsonLines = (args) => pramVm([...args, "--json"]).trim().split("\n").map((line) => JSON.parse(line));

export function record(args, status = 0) {
  pramVm(["run", "-I", inTree("pram-programs"), ...args, "--trace", "trace.jsonl"], status);
  return "trace.jsonl";
}

// Runs `inspect` on a page, which must log nothing and request nothing but itself.
export async function withPage(file, hash, inspect) {
  await page.goto("about:blank");
  await page.setViewportSize(LAPTOP);
  address = pathToFileURL(file).href;
  complaints = [];
  try {
    await page.goto(address + hash);
    await page.waitForSelector("body[data-tab], #failure:not([hidden]), #paper[aria-busy=false]");
    await inspect({
      page,
      text: (selector) => page.locator(selector).textContent(),
      texts: (selector) => page.locator(selector).allTextContents(),
      attributes: (selector, name) =>
        page.locator(selector).evaluateAll((all, key) => all.map((element) => element.getAttribute(key)), name),
      async press(key, times = 1) {
        for (let k = 0; k < times; k++) await page.keyboard.press(key);
      },
      async saved(button) {
        const [download] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
        return readFileSync(await download.path(), "utf8");
      },
    });
  } finally {
    assert.deepEqual(complaints, []);
  }
}

export function withViewer(trace, inspect, options = [], hash = "") {
  const file = inFolder(`page-${++pages}.html`);
  pramVm(["trace", trace, "--html", file, ...options]);
  return withPage(file, hash, inspect);
}

// Those of the elements that the window or a scrolling box cuts off.
export function clipped(selector) {
  return page.locator(selector).evaluateAll((elements) => elements.filter((element) => {
    const box = element.getBoundingClientRect();
    const sticksOut = ({ left, top, right, bottom }) =>
      box.left < left - 1 || box.top < top - 1 || box.right > right + 1 || box.bottom > bottom + 1;
    for (let outer = element.parentElement; outer; outer = outer.parentElement) {
      if (getComputedStyle(outer).overflow !== "visible" && sticksOut(outer.getBoundingClientRect())) return true;
    }
    return !box.width || sticksOut({ left: 0, top: 0, right: innerWidth, bottom: innerHeight });
  }).map((element) => element.textContent).concat(elements.length ? [] : ["there is no such element"]));
}

// Gives the trace's --perfetto export to speedscope, and returns the profile that it saves and all
// that it logs as a warning or an error.
export async function throughSpeedscope(trace) {
  pramVm(["trace", trace, "--perfetto", "export.json"]);
  const tab = await context.newPage();
  const warnings = [];
  tab.on("console", (message) => ["warning", "error"].includes(message.type()) && warnings.push(message.text()));
  tab.on("pageerror", (error) => warnings.push(error.stack));
  await tab.goto(pathToFileURL(inTree("node_modules/speedscope/dist/release/index.html")).href);
  await tab.locator("input[type=file]").first().setInputFiles(inFolder("export.json"));
  const [saved] = await Promise.all([tab.waitForEvent("download"), tab.getByText("Export").click()]);
  const profile = JSON.parse(readFileSync(await saved.path(), "utf8"));
  await tab.close();
  return { profile, warnings };
}
