import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import {
  clipped, closeBrowser, inFolder, inTree, jsonLines, LAPTOP, record, throughSpeedscope, withViewer, writeFile, ZOOMED,
} from "./browser.js";

after(closeBrowser);

const RED = "rgb(204, 31, 45)";
const cellsOf = (array) => `#memory [data-cell^="${array}["] span`;
const rowOf = (name) => `.interval[data-row="${name}"] text`;
const words = (text) => text.split(" ");
const backgroundOf = (page, selector) =>
  page.locator(selector).first().evaluate((element) => getComputedStyle(element).backgroundColor);
const titlesOf = (page, selector) => page.locator(selector).evaluateAll((marks) => marks.map((mark) => mark.title));
const recordPrefixSums = (...options) => record(["classic/prefix-sums.pram", ...options]);

// What the page shows at every frame, going by keyboard in one direction until nothing moves.
function walk(page, key) {
  return page.evaluate((pressed) => {
    const seen = [];
    for (;;) {
      const shown = [...document.querySelectorAll("#position, #step, #stack, .line.current")]
        .map((element) => new XMLSerializer().serializeToString(element)).join();
      if (shown === seen.at(-1)) return seen;
      seen.push(shown);
      document.body.dispatchEvent(new KeyboardEvent("keydown", { key: pressed, bubbles: true }));
    }
  }, key);
}

const AT_STEP = "#tab=step";

test("prefix sums: the source, the processors and the memory follow the lines", () =>
  withViewer(recordPrefixSums(), async ({ page, text, texts, press }) => {
    assert.equal(await text("#program"), "prefix-sums.pram");
    assert.deepEqual(await texts("#settings span"), ["erew", "n = 8"]);
    assert.equal(await page.locator("#costs .bar").count(), 3);
    await press("2");
    await press("Home");
    assert.deepEqual(await texts(cellsOf("a")), words("0 0 0 0 0 0 0 0"));

    await press("Shift+ArrowRight");
    const headings = [];
    for (let k = 0; k < 10; k++) {
      await press("ArrowRight");
      headings.push(await text("#statement"));
    }
    const round = ["repeat round < log(n)", "var k = 1 << round", "par i < n", "if i >= k", "a[i] += a[i - k]"];
    assert.deepEqual(headings, [...round, ...round]);
    assert.equal(await text("#position"), "prefix_sums · call 2 of 3 · step 20 of 31");
    assert.equal(await page.locator("#timeline .bar").count(), 31);
    assert.equal((await text(".line.current")).trim(), "a[i] += a[i - k]");
    assert.equal(await text("#counts"), "6 active of 8 reserved");
    assert.deepEqual(await texts("#variables code"), ["round = 1", "k = 2"]);
    assert.deepEqual(await texts("#processors .idle th"), ["i=0", "i=1"]);
    assert.deepEqual(await texts("#processors tbody tr:last-child .mark"), ["a[5] = 14", "a[7] = 8", "a[7] ← 22"]);
    assert.deepEqual(await texts(cellsOf("a")), words("3 4 8 9 11 19 17 22"));
    assert.deepEqual(await texts("#memory .changed small"), words("2 3 4 5 6 7"));

    await press(",");
    assert.deepEqual(await texts(cellsOf("a")), words("3 4 5 5 6 14 11 8"));
    assert.deepEqual(await texts("#processors td:last-child"), ["idle", "idle", ...words("8 9 11 19 17 22")]);
    await press("End");
    assert.deepEqual(await texts(cellsOf("a")), words("3 4 8 9 14 23 25 31"));
    await page.click('[data-cell="a[1]"]');
    assert.match(await text("#position"), /call 2 of 3 · step 10 /);
    await press("ArrowLeft");
    assert.equal((await text(".line.current")).trim(), "if i >= k");
    await press("3");
    assert.deepEqual(await texts("#profile tbody td"), ["prefix_sums", "31", "143", "8", "8"]);
  }));

test("each processor's variables are shown by their names, in a proc too", () => {
  writeFile("p.pram", "proc g(x)\n  var y = x * x + 1\nend\nop f()\n  par i < 3\n    g(i + 5)\n  end\nend\n");
  return withViewer(record(["p.pram", "-e", "f"]), async ({ texts }) => {
    assert.deepEqual(await texts("#processors thead th"), ["processor", "x", "y"]);
    assert.deepEqual(await texts("#processors td"), words("5 26 6 37 7 50"));
  });
});

test("it plays to the end, pauses, and follows clicks and links", () =>
  withViewer(recordPrefixSums(), async ({ page, text, press }) => {
    await page.selectOption("#speed", "100");
    await page.click("#play");
    await page.getByText("call 3 of 3").waitFor();
    assert.equal(await text("#play"), "Play");
    await page.selectOption("#speed", "1");
    await page.locator("#play").focus();
    await press("Space");
    assert.equal(await text("#play"), "Pause");
    await press("Space");
    assert.equal(await text("#play"), "Play");
    await page.locator("#costs .bar").nth(1).click();
    await page.locator("#timeline .bar.write").last().click();
    assert.match(await text("#position"), /call 2 of 3 · step 30 /);
    await page.waitForURL(/#call=2&step=30&tab=drawing$/);
    await page.evaluate(() => (location.hash = "call=1&step=4"));
    await page.getByText("call 1 of 3 · step 4 ").waitFor();
  }));

test("stepping back across forks and branches shows exactly what stepping forwards did", () =>
  withViewer(record(["classic/conflicts/tied-maximum.pram", "-D", "n=4", "-e", "where_maximum [1, 5, 3, 2]",
    "-e", "where_maximum [2, 8, 1, 8]"], 3), async ({ page, press }) => {
    await press("Home");
    const forwards = await walk(page, ".");
    assert.equal(forwards.length, jsonLines(["trace", "trace.jsonl"])[0].recorded.steps);
    assert.deepEqual((await walk(page, ",")).reverse(), forwards);
  }));

const RACE = "shared a[4]\nop race(k)\n  par i < k upto 100\n    a[i / 2 % 4] = 5 + (i == k - 1)\n  end\nend\n";

test("a conflict opens at its step, in red, with memory as it was", () => {
  writeFile("race.pram", RACE);
  return withViewer(record(["race.pram", "-e", "race 1", "-e", "race 4"], 3), async ({ page, text, texts, press }) => {
    assert.match(await text("#failure"), /^Conflict: two processors write different values to a\[1\]/);
    assert.match(await text("#failure"), /processor i=2 writes 5 +· +processor i=3 writes 6/);
    assert.equal(await page.getAttribute(".line.failed", "data-line"), "4");
    assert.deepEqual(await titlesOf(page, "td .mark.clash"), ["i=2 writes a[1]", "i=3 writes a[1]"]);
    assert.equal(await backgroundOf(page, "td .mark.clash"), RED);
    assert.equal(await backgroundOf(page, '[data-cell="a[1]"] span'), RED);
    assert.deepEqual(await texts(cellsOf("a")), words("6 0 0 0"));
    await press(",");
    assert.equal(await page.locator(".clash, .line.failed").count(), 0);
    await page.click("#failure");
    assert.equal(await page.locator("td .mark.clash").count(), 2);
  });
});

test("a conflict shows all its parties: among many processors, in a variable, and without steps", async () => {
  const shows = (count, ...titles) => async ({ page, text }) => {
    assert.match(await text("#contest"), new RegExp(`^${count} processors `));
    assert.deepEqual((await titlesOf(page, "td .mark.clash")).slice(0, 3), titles);
  };
  const writers = (cell, ...indices) => indices.map((i) => `i=${i} writes ${cell}`);
  writeFile("race.pram", RACE);
  await withViewer(record(["race.pram", "-e", "race 100"], 3), shows(26, ...writers("a[1]", 2, 3, 10)));
  await withViewer(record(["race.pram", "-e", "race 100", "--trace-level", "ops"], 3),
    shows(2, ...writers("a[1]", 2, 99)));
  await withViewer(inTree("traces/conflict.jsonl"), shows(2, ...writers("position", 1, 3)));
  writeFile("p.pram", "op f()\n  var x\n  par i < 2000\n    x = i\n  end\nend\n");
  await withViewer(record(["p.pram", "-e", "f"], 3), shows("2,000", ...writers("x", 0, 1, 2)));
  writeFile("p.pram", "model erew\nshared a\nop f()\n  var x = a\n  par i < 5\n    var y = x + i\n  end\nend\n");
  await withViewer(record(["p.pram", "-e", "f"], 3), shows(5, "i=0 reads x", "i=1 reads x", "i=2 reads x"));
});

test("a concurrent write shows its winner, in memory and in a variable", async () => {
  writeFile("p.pram", "shared a\nop f()\n  var x\n  par i < 4\n    a = 7 + i * 3 % 4\n    x = 7 + i * 3 % 4\n" +
    "  end\n  return x\nend\n");
  const outcomes = { priority: "i=0 wins with 7", max: "i=1 wins with 10", sum: "it gets their sum, 34" };
  for (const [model, outcome] of Object.entries(outcomes)) {
    await withViewer(record(["p.pram", "-e", "f", "--model", model]), async ({ page, text, press }) => {
      for (const cell of ["x", "a"]) {
        await press("ArrowLeft");
        assert.equal(await text("#contest"), `4 processors write ${cell}; ${outcome}.`);
        assert.equal(await page.locator(".mark.loses").count(), model === "sum" ? 0 : 3);
      }
    }, [], AT_STEP);
  }
});

test("many processors can be paged through", () =>
  withViewer(recordPrefixSums("-D", "n=100", "--scenario", "sweep"), async ({ page, texts, press }) => {
    await press("ArrowLeft");
    await press("ArrowUp", 2);
    const seen = await texts("#processors tbody th");
    for (const next = page.getByLabel("Later processors"); await next.isEnabled(); ) {
      await next.click();
      seen.push(...await texts("#processors tbody th"));
    }
    assert.deepEqual(seen.slice(-84), Array.from({ length: 84 }, (_, k) => `i=${16 + k}`));
  }, [], AT_STEP));

test("on a projector the line, the memory and the drawing are in sight at every step", async () => {
  for (const program of ["prefix-sums", "list-ranking", "connected-components"]) {
    await withViewer(record([`classic/${program}.pram`]), async ({ page, press }) => {
      for (const size of [LAPTOP, ZOOMED]) {
        await page.setViewportSize(size);
        await press("End");
        for (let k = 0; k < 6; k++) {
          await press("ArrowLeft", 2);
          await press("1");
          assert.deepEqual(await clipped("#canvas > *, #play"), []);
          await press("2");
          assert.deepEqual(await clipped("#memory .cell, #processors th:first-child"), []);
          assert.ok(await page.locator(".line.current").evaluate(({ offsetTop, parentElement: panel }) =>
            offsetTop >= panel.scrollTop && offsetTop + 19 <= panel.scrollTop + panel.clientHeight));
        }
      }
    });
  }
});

async function zoomAndPan({ page, press }) {
  const letter = page.locator('.interval[data-row="string"]').nth(30);
  const whole = await letter.boundingBox();
  await press("+", 2);
  const zoomed = await letter.boundingBox();
  assert.ok(zoomed.width > 3.5 * whole.width);
  await page.mouse.move(300, whole.y);
  await page.mouse.down();
  await page.mouse.move(600, whole.y);
  await page.mouse.up();
  assert.equal(Math.round((await letter.boundingBox()).x - zoomed.x), 300);
  assert.deepEqual(await clipped('[data-view="hierarchy"] text.row'), []);
  await press("0");
  assert.deepEqual(await letter.boundingBox(), whole);
}

// The page must agree with what `pram-vm trace` says of the same trace.
async function stepIntoCall({ page, text, texts, press }) {
  await press("2");
  await press("c");
  await press(".", 41);
  const [, call] = (await text("#position")).match(/call (\d+)/);
  const [step] = jsonLines(["trace", "trace.jsonl", "--list", "--calls", call, "--steps", "41"]);
  assert.equal(await page.getAttribute("#statement", "title"), `This step: ${step.instruction}`);
  assert.equal(await page.getAttribute(".line.current", "data-line"), String(step.line));
  assert.equal((await titlesOf(page, "#stack button")).at(-1), step.proc);
  await press("3");
  const [op] = jsonLines(["trace", "trace.jsonl", "--profile", "--calls", call]);
  assert.deepEqual((await texts("#profile tbody tr:first-child td")).map((cell) => cell.replaceAll(",", "")),
    [op.proc, op.time, op.operations, op.active, op.processors].map(String));
}

const LCE_RUN = ["lce/lce.pram", "-D", "n=256", inTree("traces/lce.ops"), "--trace-steps", "..100"];

test("an LCE run shows the string, the levels and the pipeline, call by call", () =>
  withViewer(record(LCE_RUN), async (viewer) => {
    const { page, text, texts, press } = viewer;
    const string = async () => (await texts(rowOf("string"))).join("");
    const rows = (view) => page.locator(`[data-view="${view}"] .interval`)
      .evaluateAll((intervals) => [...new Set(intervals.map((interval) => interval.dataset.row))]);
    const levels = async () => (await rows("pipeline")).map((row) => Number(row.match(/\d+/)));
    await press("Home");
    await press("ArrowRight");
    assert.equal(await string(), "row row row your boat, row row row your boat, gently down");
    assert.match((await rows("hierarchy")).join(), /level 1 factors.*level 0 factors/);
    assert.match((await rows("hierarchy")).join(), /window/);
    assert.deepEqual(await levels(), []);

    await press("ArrowRight", 2);
    assert.match(await text("#position"), /^delete 28 /);
    assert.deepEqual(await levels(), [0]);
    await press("ArrowRight", 4);
    assert.equal(await string(), "row row row your boat, row tow row your boats, gently down!");
    assert.ok(Math.max(...await levels()) > 0);

    await zoomAndPan(viewer);
    await press("ArrowLeft", 4);
    await stepIntoCall(viewer);
  }));

test("a Dyck run shows the tree and the affected path", () =>
  withViewer(inTree("traces/dyck.jsonl"), async ({ page, press }) => {
    await press("Home");
    await press("ArrowRight");
    const tree = await page.locator(".interval rect").evaluateAll((nodes) =>
      nodes.map((node) => ({ fill: node.getAttribute("fill"), title: node.parentElement.textContent })));
    const path = tree.filter(({ fill }) => fill !== tree.at(-2).fill);
    assert.equal(tree.length, 31);
    assert.deepEqual(path.map(({ title }) => title.match(/from (\d+) up to 17$/)?.[1]), words("1 9 13 15 16"));
  }));

test("overlapping intervals are stacked, and labels stay inside them", () => {
  writeFile("p.pram", `op f()\nend\nview v\n  emit "r", 0, 60, "a", 1\n  emit "r", 40, 99, "b", 2
    emit "r", 60, 65, "a label that is far too long", 1\nend\n`);
  return withViewer(record(["p.pram", "-e", "f"]), async ({ page }) => {
    const [a, b, c] = await page.locator(".interval").evaluateAll((groups) => groups.map(({ children: [box, label] }) =>
      ({ y: box.getBBox().y, fill: box.getAttribute("fill"), fits: label.getBBox().width <= box.getBBox().width })));
    assert.ok(a.y === c.y && b.y > a.y);
    assert.ok(a.fill === c.fill && b.fill !== a.fill);
    assert.ok(a.fits && b.fits && c.fits);
  });
});

test("markup in a source, a file name, a view and a message shows as text", () => {
  const markup = "</script><!-- <img src=x onerror=alert(1)> <b>&amp;</b> @TRACE@";
  const source = `# ${markup}\nop f(k)\n  require k, "${markup}"\nend\n` +
    `view v\n  emit "${markup}", 0, 1, "${markup}"\nend`;
  writeFile("<img src=y>.pram", source);
  return withViewer(record(["<img src=y>.pram", "-e", "f 1", "-e", "f 0"], 4), async ({ page, text, texts }) => {
    assert.equal((await texts(".line")).join("\n"), source);
    assert.equal(await text("#program"), "<img src=y>.pram");
    assert.ok((await text("#failure")).includes(markup));
    assert.deepEqual(await texts(".interval text, text.row"), [markup, markup]);
    assert.equal(await page.locator("img").count(), 0);
  });
});

test("words keep all 64 bits", () => {
  writeFile("p.pram", "shared a[2]\nop f(x)\n  a[0] = x\n  a[1] = -x\nend\n");
  return withViewer(record(["p.pram", "-e", "f 9223372036854775807"]), async ({ texts, press }) => {
    await press("End");
    assert.deepEqual(await texts(cellsOf("a")), ["9223372036854775807", "-9223372036854775807"]);
  }, [], AT_STEP);
});

test("memory that a filtered trace does not tell is shown as unknown", async () => {
  await withViewer(recordPrefixSums("--trace-op", "prefix_sums", "--trace-steps", "21.."), async ({ texts, press }) => {
    assert.deepEqual(await texts(cellsOf("a")), words("3 4 8 9 14 23 25 31"));
    await press("Home");
    assert.deepEqual(await texts(cellsOf("a")), words("3 4 8 9 11 19 17 22"));
  }, [], AT_STEP);
  await withViewer(recordPrefixSums(), async ({ texts }) => {
    assert.deepEqual(await texts(cellsOf("a")), words("? ? 8 9 11 19 17 22"));
  }, ["--calls", "2", "--steps", "20"], AT_STEP);
  await withViewer(recordPrefixSums("--trace-level", "steps"), async ({ texts }) => {
    assert.deepEqual(await texts(cellsOf("a")), words("? ? ? ? ? ? ? ?"));
  }, [], AT_STEP);
});

test("traces of version 1 open whole", async () => {
  const released = (name) => inTree(`tests/release/a316f7e/${name}`);
  const traces = [inTree("tests/trace/version-1.jsonl"), released("conflict.jsonl"), released("ranking.jsonl.gz")];
  for (const trace of traces) {
    await withViewer(trace, async ({ page, press }) => {
      for (const tab of ["1", "2"]) {
        await press(tab);
        await press("Home");
        assert.equal((await walk(page, ".")).length, jsonLines(["trace", trace])[0].recorded.steps);
      }
    });
  }
  await withViewer(released("ranking.jsonl.gz"), async ({ page, texts }) => {
    assert.deepEqual(await texts(rowOf("rank")), words("3 1 2 0"));
    await page.selectOption("#subject", "array rank");
    assert.deepEqual(await texts("[data-round]:last-of-type .box"), words("3 1 2 0"));
  });
});

test("a cut-off trace, a full one and an empty one say so", async () => {
  const lines = readFileSync(inFolder(recordPrefixSums()), "utf8").split("\n");
  for (const kept of [1, lines.length >> 1]) {
    writeFile("cut.jsonl", `${lines.slice(0, kept).join("\n")}\n{"type":"st`);
    await withViewer("cut.jsonl", async ({ text, press }) => {
      await press("End");
      assert.match(await text("#notices"), /cut off/);
      assert.match(await text("#position"), kept > 1 ? /^prefix_sums · call 2 of 2 · step \d+$/ : /no call/);
    });
  }
  await withViewer(recordPrefixSums("--trace-limit", "4K"), async ({ text }) =>
    assert.match(await text("#notices"), /the size limit of 4096 bytes was reached/));
});

test("speedscope closes each slice of the Perfetto export where its call or proc ends", async () => {
  const trace = record(["classic/merge-sort.pram", "-e", "sort [3, 1, 2]", "-e", "sort [2, 1]"]);
  const { profile, warnings } = await throughSpeedscope(trace);
  // A call's end has other arguments than its beginning, which the format allows.
  const harmless = /GL Driver Message|Tried to end "sort \{.* Ending sort \{/;
  assert.deepEqual(warnings.filter((warning) => !harmless.test(warning)), []);
  const times = {};
  for (const { type, frame, at } of profile.profiles[0].events) {
    const [name] = profile.shared.frames[frame].name.split(" ");
    times[name] = (times[name] ?? 0) + (type === "O" ? -at : at);
  }
  const procs = jsonLines(["trace", trace, "--profile", "--top", "0"]).filter((row) => row.proc);
  assert.ok(procs.length > 1);
  assert.deepEqual(times, Object.fromEntries(procs.map((row) => [row.proc, row.time])));
});
