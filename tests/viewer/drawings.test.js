// The diagrams of arrays, the graphs of views, and their SVG files.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { clipped, closeBrowser, inFolder, pramVm, record, withViewer, writeFile } from "./browser.js";

after(closeBrowser);

const words = (text) => text.split(" ");
const inRound = (title, selector) => `[data-round="${title}"] ${selector}`;
const placesOf = (page, selector) => page.locator(`${selector} .node circle`).evaluateAll((circles) =>
  Object.fromEntries(circles.map((circle) =>
    [circle.parentElement.dataset.node, circle.getBoundingClientRect().toJSON()])));

test("without a view, an array gets a row for each round, with arrows from the cells that were read", () =>
  withViewer(record(["classic/prefix-sums.pram"]), async ({ texts, attributes, press }) => {
    const titles = ["a", "round 0", "round 1", "round 2"];
    assert.deepEqual(await attributes("[data-round]", "data-round"), titles);
    assert.deepEqual(await texts(inRound("a", ".box")), words("3 1 4 1 5 9 2 6"));
    assert.deepEqual(await texts(inRound("round 1", ".box")), words("3 4 8 9 11 19 17 22"));
    assert.deepEqual(await texts(inRound("round 2", ".arrow")),
      [4, 5, 6, 7].flatMap((i) => [`a[${i - 4}] to a[${i}]`, `a[${i}] to a[${i}]`]));
    await press("ArrowUp", 2);
    assert.deepEqual(await attributes("[data-round]", "data-round"), titles);
    assert.deepEqual(await texts(inRound("round 2", ":is(.box text, .arrow)")), []);
    assert.equal((await texts(inRound("round 1", ".arrow"))).length, 12);
  }));

test("a swap is one round, and a copy shows where it comes from", () => {
  writeFile("p.pram", `op f(xs[2])\n  local a[2]\n  par i < 2\n    a[i] = xs[1 - i]\n  end
    var x = a[0], y = a[1]\n  a[0] = y\n  a[1] = x\nend\n`);
  return withViewer(record(["p.pram", "-e", "f [5, 6]"]), async ({ texts, attributes }) => {
    assert.deepEqual(await attributes("[data-round]", "data-round"), ["xs", "a, line 4", "line 7"]);
    assert.deepEqual(await texts(".box"), words("5 6 6 5 5 6"));
    assert.deepEqual(await texts(inRound("a, line 4", ".arrow")), ["xs[1] to a[0]", "xs[0] to a[1]"]);
    assert.equal((await texts(inRound("line 7", ".arrow"))).length, 4);
  });
});

test("a recursion is drawn: each level's array can be chosen, and a loop around it keeps its count", () => {
  writeFile("p.pram", `shared a[4]\nproc fill(m, k)\n  local own[m]\n  own[0] = m\n  a[m - 1] = own[0] + k
    if m > 1\n    fill(m / 2, k)\n  end\nend\nop f()\n  repeat k < 2\n    fill(4, 10 * k)\n  end\nend\n`);
  return withViewer(record(["p.pram", "-e", "f"]), async ({ page, texts, attributes }) => {
    assert.deepEqual(await texts("#subject option"), ["array a", "array own", "array own#2", "array own#3"]);
    const rounds = (await attributes("[data-round]", "data-round")).filter((title) => title !== "own");
    assert.deepEqual(rounds, [0, 1].flatMap((k) => ["", " (2)", " (3)"].map((again) => `a, k ${k}${again}`)));
    assert.deepEqual((await texts(".box")).slice(-4), words("11 12 0 14"));
    await page.selectOption("#subject", "array own#2");
    assert.deepEqual((await texts(".box")).slice(-2), words("2 0"));
  });
});

test("a cell that adds another array's cell to its own gets its arrow from there", () =>
  withViewer(record(["classic/prefix-recursive.pram"]), async ({ texts }) => {
    assert.deepEqual((await texts(".arrow")).filter((arrow) => /sums\[[34]\]$/.test(arrow) && !/^xs/.test(arrow)),
      ["pairs[1] to sums[3]", "pairs[1] to sums[4]"]);
  }));

test("the main file's answer is drawn first, and many rounds come in pages that fit", () =>
  withViewer(record(["classic/quicksort.pram"]), async ({ page, text, texts }) => {
    assert.equal((await texts("#subject option"))[0], "array a");
    await page.selectOption("#subject", "array segments.scan.sums");
    assert.match(await text("#canvas"), /rounds \d+ to (\d+) of \1$/);
    assert.deepEqual(await clipped("#canvas svg"), []);
  }));

test("no label of an arrow covers another, and no node's number lies on an edge", async () => {
  await withViewer(record(["classic/tree-contraction.pram"]), async ({ page }) => {
    await page.check("#all-rounds");
    const boxes = await page.locator("[data-graph] rect, [data-graph] circle").evaluateAll((all) =>
      all.map((element) => element.getBoundingClientRect().toJSON()));
    const overlap = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    assert.equal(await page.locator("[data-graph] rect").count(), 8);
    assert.deepEqual(boxes.filter((a) => boxes.some((b) => overlap(a, b))), []);
  });
  await withViewer(record(["classic/breadth-first.pram"]), async ({ page }) => {
    await page.uncheck("#all-rounds");
    const gaps = await page.locator(".node text + text").evaluateAll((numbers) => numbers.map((number) => {
      const { x, y, width, height } = number.getBBox();
      const points = [...document.querySelectorAll(".edge")].flatMap((edge) =>
        Array.from({ length: edge.getTotalLength() }, (_, along) => edge.getPointAtLength(along)));
      return Math.min(...points.map((at) => Math.hypot(at.x - x - width / 2, at.y - y - height / 2)));
    }));
    assert.ok(gaps.length === 8 && gaps.every((gap) => gap > 12), `${gaps}`);
  });
});

test("list ranking is drawn in the list's order, round by round", () =>
  withViewer(record(["classic/list-ranking.pram"]), async ({ page, texts, attributes, press }) => {
    const ranks = (scope) => texts(`${scope} .node circle + text`);
    assert.deepEqual(await attributes(inRound("before", ".node"), "data-node"), words("5 3 0 4 6 1 7 2"));
    assert.deepEqual(await ranks(inRound("round 2", "")), words("7 6 5 4 3 2 1 0"));
    assert.deepEqual((await texts(inRound("round 1", ".arrow"))).sort(), ["0 to 7", "3 to 1", "4 to 2", "5 to 6"]);
    await page.uncheck("#all-rounds");
    const places = await placesOf(page, "#canvas");
    await press("ArrowUp", 3);
    assert.deepEqual(await ranks("#canvas"), words("2 2 2 2 2 2 1 0"));
    assert.deepEqual(await placesOf(page, "#canvas"), places);
  }));

test("a later page of a view's rounds begins with the round before it", () => {
  writeFile("p.pram", `shared a[1]\nop f()\n  repeat k < 14\n    a[0] = k + 1\n  end\nend
    view v(a[])\n  node "g", 0, "{a[0]}"\nend\n`);
  const file = pramVm(["trace", record(["p.pram", "-e", "f"]), "--svg", "-", "--rounds", "all"]);
  assert.deepEqual(file.match(/(?<=data-round=")[^"]*/g), ["k 11", "k 12", "k 13"]);
});

test("connected components shows the graph, which stands still, and the forest, with roots on top", () =>
  withViewer(record(["classic/connected-components.pram"]), async ({ page, texts, attributes, press }) => {
    const colours = async () => new Set(await attributes('[data-graph="graph"] circle', "fill")).size;
    const [graph, forest] =
      [await placesOf(page, '[data-graph="graph"]'), await placesOf(page, '[data-graph="forest"]')];
    assert.equal(await page.locator(".edge").count(), 16);
    assert.equal(await colours(), 3);
    for (const [child, parent] of (await texts(".arrow")).map((arrow) => arrow.split(" to "))) {
      assert.ok(forest[parent].y < forest[child].y);
    }
    const boxes = Object.values(graph);
    assert.ok(boxes.every((a) => boxes.every((b) => a === b || Math.hypot(a.x - b.x, a.y - b.y) > a.width)));
    await press("Home");
    await press("ArrowDown");
    assert.equal(await colours(), 16);
    assert.deepEqual(await placesOf(page, '[data-graph="graph"]'), graph);
  }));

test("the view of a module that lies idle is not shown as the program's", () => {
  writeFile("p.pram", 'use "classic/list-ranking.pram" as idle\nshared a[2]\nop f()\n  a[1] = 1\nend\n');
  return withViewer(record(["p.pram", "-e", "f"]), async ({ page, texts }) => {
    assert.deepEqual(await texts("#subject option"), ["array a", "view idle.list"]);
    assert.equal(await page.locator(".node").count(), 0);
  });
});

test("odd graphs are drawn: long paths, cycles, loops, repeated edges and huge numbers", () => {
  writeFile("p.pram", `op f()\nend\nview v\n  par i < 1500\n    arrow "path", i, i + 1\n  end
    par i < 300\n    arrow "ring", i, (i + 1) % 300\n  end\n  edge "odd", 1, 1\n  edge "odd", 1, -2\n  edge "odd", -2, 1
    arrow "odd", 0x7FFFFFFFFFFFFFFF, 1, "far", -5\n  node "odd", 9, "alone"\n  emit "row", 0, 1, "x"\nend\n`);
  return withViewer(record(["p.pram", "-e", "f"]), async ({ page, saved }) => {
    assert.equal(await page.locator(".node").count(), 1501 + 300 + 4);
    assert.doesNotMatch(await saved("#save"), /NaN|Infinity|undefined/);
  });
});

test("the page and the command line save well-formed SVG, in which text stays text", () => {
  const markup = "<script>&</svg>'";
  writeFile("p.pram",
    `op f()\nend\nview v\n  arrow "${markup}", 0, 1, "${markup}{1:c}"\n  node "${markup}", 1, "é"\nend\n`);
  const trace = record(["p.pram", "-e", "f"]);
  return withViewer(trace, async ({ page, saved }) => {
    const file = await saved("#save");
    assert.equal(pramVm(["trace", trace, "--svg", "-"]), file);
    const texts = await page.evaluate((text) => [...new DOMParser().parseFromString(text, "image/svg+xml")
      .querySelectorAll("text, parsererror, script")].map((element) => element.textContent), file);
    assert.ok(texts.includes("é") && texts.at(-1).startsWith(markup), texts.join());
  });
});

test("--svg draws the chosen call, step, subject and rounds, and says what it cannot draw", () => {
  const trace = record(["classic/list-ranking.pram"]);
  const draw = (...options) => pramVm(["trace", trace, "--svg", "-", ...options]);
  const count = (file, kind) => file.split(`class="${kind}"`).length - 1;
  assert.equal(count(draw(), "node"), 32);
  assert.equal(count(draw("--rounds", "last"), "arrow"), 0);
  assert.equal(count(draw("--calls", "1"), "arrow"), 7);
  assert.equal(count(draw("--calls", "2", "--steps", "..14", "--rounds", "last"), "arrow"), 6);
  assert.equal(count(draw("--draw", "rank"), "box"), 32);
  assert.match(pramVm(["trace", trace, "--svg", "-", "--draw", "ranks", "--json"], 2),
    /call 2 has no view or array 'ranks' to draw; it has list, /);
  const slide = inFolder("slide.svg");
  pramVm(["trace", trace, "--svg", slide]);
  pramVm(["trace", trace, "--svg", slide, "--draw", "ranks"], 2);
  const { status, stderr } = spawnSync(process.env.PRAM_VM, ["trace", inFolder(trace), "--svg", slide],
    { env: { PATH: inFolder("nothing") }, encoding: "utf8" });
  assert.equal(status, 2);
  assert.match(stderr, /--svg needs Node\.js/);
  assert.equal(readFileSync(slide, "utf8"), draw());
});
