// The page for the paper, against the native program and a plain comparison of strings.
import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import { clipped, closeBrowser, inTree, jsonLines, LAPTOP, withPage, ZOOMED } from "../viewer/browser.js";

after(closeBrowser);

const FILE = join(dirname(process.env.PRAM_VM), "playground.html");
const LETTERS = '.interval[data-row="string"]';
const settled = (page) => page.waitForSelector("#paper[aria-busy=false]");

for (const variant of ["lce/lean.pram", "lce/lce.pram"]) {
  test(`each keystroke is a call of ${variant}, and two letters ask for lcp`, () =>
    withPage(FILE, `#page=paper&variant=${variant}&text=abab`, async ({ page, text, texts, attributes, press }) => {
      await press("End");
      await page.keyboard.type("aéab");
      await press("ArrowLeft", 2);
      await press("Backspace");
      await page.keyboard.type("b");
      await settled(page);
      assert.equal((await texts(`${LETTERS} text`)).join(""), "abababab");
      assert.ok(await page.locator('[data-view="pipeline"] .interval').count() > 1);

      const calls =
        ['load "abab"', "insert 5 97", "insert 6 233", "insert 7 97", "insert 8 98", "delete 6", "insert 6 98"];
      const program = [inTree(`pram-programs/${variant}`), "-D", "n=256"];
      const rows = jsonLines(["run", ...program, ...calls.flatMap((call) => ["-e", call])]);
      assert.deepEqual(await attributes(".bar.insert, .bar.delete", "data-steps"),
        rows.filter(({ op }) => op === "insert" || op === "delete").map(({ time }) => `${time}`));
      const bound = jsonLines(["bound", ...program]).find(({ op }) => op === "insert").time;
      assert.ok((await text("#keystrokes")).includes(bound.toLocaleString("en")));

      for (const [i, j, length] of [[1, 3, 6], [2, 6, 3], [1, 2, 0]]) {
        for (const at of [i, j]) {
          await page.locator(LETTERS).nth(at - 1).click();
          await settled(page);
        }
        assert.equal(await text("#answer b"), `${length}`);
      }
      for (const size of [LAPTOP, ZOOMED]) {
        await page.setViewportSize(size);
        await page.evaluate(() => new Promise(requestAnimationFrame));
        assert.deepEqual(await clipped("#typed, #keystrokes svg, #levels svg"), []);
      }
    }));
}

test("the text can be emptied, filled to its capacity, and reloaded", () =>
  withPage(FILE, "#page=paper", async ({ page, text }) => {
    assert.equal(await text("#answer b"), "17");
    await page.fill("#typed", "");
    await settled(page);
    assert.equal(await page.locator(LETTERS).count(), 0);
    await page.keyboard.insertText("<b>".repeat(100));
    await page.fill("#second", "4");
    await settled(page);
    await page.waitForURL(/j=4/);
    await page.reload();
    await settled(page);
    assert.equal(await text("#answer b"), "253");
    assert.ok(await page.isHidden("#trouble"));
  }));
