/** @file Gets the text of a table, without reading its cells. */

/** Two numbers with a separator between them. */
const TWO_CELLS = /\d"?[\t,; ][\s,;"]*[-+−]?[.,]?\d/;

/** What a formula or JSON has, and a row of numbers has not. */
const FORMULA = /[=*'([{?]/;

/** A title and a header take fewer lines than this. */
const LINES_SEEN = 1000;

/**
 * Tells pasted cells from a pasted formula.
 * @param {string} text
 */
export function looksLikeTable(text) {
  return !/^\s*[{[]/.test(text) && text.split(/[\r\n]+/, LINES_SEEN).filter((line) => TWO_CELLS.test(line) && !FORMULA.test(line)).length >= 2;
}

/**
 * Decodes a file as UTF-16 if it has the mark or the zero bytes of that, and else as UTF-8 or, failing that, as
 * Windows-1252. The code pages agree on digits and separators.
 * @param {Uint8Array} bytes
 * @returns {string | undefined} nothing if it is no text
 */
export function textOf(bytes) {
  const [first, second] = bytes;
  const wide = first === 0xff || second === 0 ? "utf-16le" : first === 0xfe || first === 0 ? "utf-16be" : undefined;
  let text;
  try {
    text = new TextDecoder(wide ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder("windows-1252").decode(bytes);
  }
  return text.includes("\0") ? undefined : text;
}
