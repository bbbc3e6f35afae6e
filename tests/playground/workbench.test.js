// The playground as a student uses it: from a file, offline.
import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import { deflateSync } from "node:zlib";
import { clipped, closeBrowser, LAPTOP, withPage, ZOOMED } from "../viewer/browser.js";

after(closeBrowser);

const FILE = join(dirname(process.env.PRAM_VM), "playground.html");
const DOUBLING = `model erew
param n = 4
shared a[n]
op double(values[n])
  par i < n
    a[i] = values[i]
    a[i] += a[i]
  end
  return a[0 : n]
end
claim double: time 1, processors n
`;

const idle = (page) => page.waitForSelector("body:not(.busy)");

async function command(page, button) {
  await page.click(button);
  await idle(page);
}

async function replaceProgram(page, text) {
  await page.click(".cm-content");
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(text);
}

test("edit, see an error, mend it, run, step, hit a conflict, stop a loop, and reopen the link", async () => {
  let link;
  await withPage(FILE, "", async ({ page, text, texts, press }) => {
    assert.equal((await texts(".box")).slice(-8).join(), "3,4,8,9,14,23,25,31");

    await replaceProgram(page, DOUBLING.replace("a[i] += a[i]", "a[i] += b[i]"));
    assert.equal(await text(".cm-lintRange-error"), "b");
    assert.match(await text(".mistake"), /'b'/);
    await page.fill("#calls", "double [1, 2, 3, 4] => [2, 4, 6, 8]");
    await command(page, "#run");
    assert.match(await text("#printed"), /:7:13: error: /);

    await page.locator(".cm-lintRange-error").dblclick();
    await page.keyboard.type("a");
    await page.waitForSelector(".mistake", { state: "detached" });
    await press("Control+Enter");
    await idle(page);
    assert.match(await text("#printed"), /1 of 1 expected answers right/);
    assert.match(await text("#cost"), /result \[2, 4, 6, 8\]/);

    await page.click("#step-tab");
    await press("ArrowLeft", 2);
    assert.equal((await text("#editor .current")).trim(), "a[i] = values[i]");
    assert.deepEqual(await texts('[data-cell^="a["] span'), ["1", "2", "3", "4"]);
    await press("ArrowRight");
    assert.equal((await text("#editor .current")).trim(), "a[i] += a[i]");
    assert.deepEqual(await texts('[data-cell^="a["] span'), ["2", "4", "6", "8"]);

    await replaceProgram(page, DOUBLING.replace("a[i] += a[i]", "while 1\n    end"));
    await page.click("#run");
    await page.waitForSelector("body.busy");
    await command(page, "#stop");
    assert.match(await text("#printed"), /Stopped\./);

    await replaceProgram(page, DOUBLING.replace("a[i] += a[i]", "a[i] += a[0] # größe 😀"));
    await command(page, "#run");
    assert.match(await text("#failure"), /^Conflict: two processors read a\[0\]/);
    assert.equal(await page.locator(".mark.clash").count(), 4);
    assert.match(await text("#editor .failed"), /a\[i\] \+= a\[0\]/);

    await page.fill("#params", "n = 3");
    await page.fill("#calls", "double [5, 6, 7]");
    await page.selectOption("#model", "crew");
    await idle(page);
    await page.locator("#step-tab").click();
    await press("ArrowLeft", 2);
    await page.waitForURL(/step=3&/);
    link = new URL(page.url()).hash;
  });
  await withPage(FILE, link, async ({ page, text, texts, saved }) => {
    for (const reloaded of [false, true]) {
      if (reloaded) await page.reload();
      await page.waitForSelector("body[data-tab=step]");
      assert.equal(await saved("#download"), DOUBLING.replace("a[i] += a[i]", "a[i] += a[0] # größe 😀"));
      assert.match(await text("#cost"), /result \[10, 11, 12\]/);
      assert.deepEqual(await texts('[data-cell^="a["] span'), ["5", "6", "7"]);
    }
  });
  await withPage(FILE, link.replace(/(program=.{20})[^&]*/, "$1"), ({ page }) =>
    page.getByText("The program in this link is damaged").waitFor());
});

test("a link to an example that is not there says so, and so does a program that unpacks to too much", async () => {
  await withPage(FILE, "#example=classic/gone.pram", ({ page }) =>
    page.getByText("The library has no classic/gone.pram").waitFor());
  await withPage(FILE, `#program=${deflateSync("#".repeat(5 << 20)).toString("base64url")}`, ({ page }) =>
    page.getByText("The program in this link is damaged").waitFor());
});

test("Verify proves claims, and Test finds an input that can be replayed", () =>
  withPage(FILE, "#example=classic/conflicts/tied-maximum.pram&calls=where_maximum+[1]", async ({ page, text }) => {
    await command(page, "#verify");
    assert.match(await text("#printed"), /where_maximum +time +1 +1 +proved/);
    await command(page, "#test");
    await page.click("#replay");
    await page.waitForSelector("#failure:not([hidden])");
    assert.equal(await page.inputValue("#calls"), "where_maximum [0, 0]");
    assert.match(await text("#failure"), /^Conflict: /);
  }));

test("Test compares an edited example with the library's own", () =>
  withPage(FILE, "#example=classic/reduction.pram", async ({ page, text, saved }) => {
    await replaceProgram(page, (await saved("#download")).replace("min(x, y)", "max(x, y)"));
    await page.click("#output-tab");
    await page.selectOption("#against", "classic/reduction.pram");
    await command(page, "#test");
    assert.match(await text("#printed"), /minimum \[.*To replay it/s);
  }));

test("too much memory is an error, and the page goes on", () =>
  withPage(FILE, "", async ({ page, text }) => {
    await page.selectOption("#scenario", "sweep");
    for (const size of ["2^26", "2^40"]) {
      await page.fill("#params", `n=${size}`);
      await command(page, "#run");
      assert.match(await text("#failure"), /^Limit: .*(memory limit of 512 MiB|cannot map)/);
    }
    await page.fill("#params", "");
    await page.keyboard.type("n=5\n");
    await idle(page);
    assert.match(await text("#printed"), /no conflict under erew/);
  }));

test("a step in a module shows that file, and Back returns to an edited program", () =>
  withPage(FILE, "#example=classic/euler-tour.pram", async ({ page, text, press }) => {
    await page.locator("#timeline .bar.write").nth(5).click();
    assert.match(await text("#source .line.current"), /rank\[i\]|next\[i\]/);
    assert.ok(await page.isHidden("#editor"));
    await press("End");
    await replaceProgram(page, DOUBLING);
    await page.waitForURL(/program=/);
    await page.selectOption("#example", "classic/or.pram");
    await page.locator(".cm-content", { hasText: "op any" }).waitFor();
    await page.goBack();
    await page.locator(".cm-content", { hasText: "op double" }).waitFor();
  }));

test("users' text stays text, in the program, the calls and the address", () => {
  const markup = "</script><img src=x onerror=alert(1)>";
  const hash = `#${new URLSearchParams({ example: markup, params: markup, tab: markup, calls: markup })}`;
  return withPage(FILE, hash, async ({ page, text }) => {
    assert.ok((await text("#printed")).includes(`The library has no ${markup}`));
    await command(page, "#run");
    assert.match(await text("#printed"), /-D needs NAME=VALUE, not '<\/script><img'/);
    await page.fill("#params", "");
    await page.fill("#calls", "f 1\nf 0");
    await replaceProgram(page, `op f(k)\n  require k, "${markup}"\nend\nview v\n  node "g", 0, "${markup}"\nend\n`);
    await command(page, "#run");
    for (const selector of ["#printed", "#failure", ".node"]) {
      assert.ok((await text(selector)).includes(markup), await text(selector));
    }
    assert.equal(await page.locator("img:not(.cm-widgetBuffer)").count(), 0);
  });
});

test("on a projector, the current line and the whole drawing are in sight", async () => {
  for (const example of ["prefix-sums", "list-ranking", "connected-components"]) {
    await withPage(FILE, `#example=classic/${example}.pram`, async ({ page, press }) => {
      for (const size of [LAPTOP, ZOOMED]) {
        await page.setViewportSize(size);
        await press("ArrowUp");
        await page.evaluate(() => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))));
        assert.deepEqual(await clipped("#editor .current, #canvas svg, #run, #play, #calls, #position > span"), []);
      }
    });
  }
});

test("the page credits what it bundles", () =>
  withPage(FILE, "", async ({ texts }) => {
    const credited = await texts("#about summary");
    for (const name of ["@codemirror/view", "@bjorn3/browser_wasi_shim", "wasi-libc", "uthash"]) {
      assert.ok(credited.includes(name), name);
    }
  }));
