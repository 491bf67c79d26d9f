/** @file Writes numbers for people. */

/** A column has no error of its own, and a derivative is promised this many digits. */
export const COLUMN_DIGITS = 8;

const PLAIN_NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/**
 * Returns the value of a text that is a finite number and no more, and else NaN.
 * @param {string} text
 */
export function plainNumber(text) {
  return PLAIN_NUMBER.test(text.trim()) && Number.isFinite(Number(text)) ? Number(text) : NaN;
}

/** @param {number} power */
export function superscript(power) {
  return [...String(power)].map((digit) => (digit === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)])).join("");
}

/**
 * Rounds to a number of digits and drops trailing zeros. A formula can read the result.
 * @param {number} value
 * @param {number} [digits]
 */
export function brief(value, digits = 6) {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size === 0 || (size >= 1e-4 && size < 1e6) ? String(rounded) : rounded.toExponential().replace("e+", "e");
}

/**
 * @param {number} re
 * @param {number} im
 * @param {number} digits
 */
export function briefComplex(re, im, digits) {
  return brief(re, digits) + (im === 0 ? "" : ` ${im < 0 ? "-" : "+"} ${brief(Math.abs(im), digits)}i`);
}

/** @param {string} text a number */
export function withMinus(text) {
  return text.replaceAll("-", "−");
}

/**
 * Counts the digits of a value whose place is worth at least the error.
 * @param {number} value
 * @param {number} error
 */
function sureDigits(value, error) {
  return Math.floor(Math.log10(Math.abs(value))) - Math.ceil(Math.log10(error)) + 1;
}

/**
 * Rounds a value to the digits that its error supports. One within its error of 0 is 0.
 * @param {number} value
 * @param {number} error
 */
export function supportedDigits(value, error) {
  if (Math.abs(value) <= error) return splitDigits(0, error);
  const { sure, doubtful, exponent } = splitDigits(value, error, Math.min(Math.max(sureDigits(value, error), 1), 16));
  return { sure: sure + doubtful, doubtful: "", exponent };
}

/**
 * Writes a value to some digits, split where its error begins to matter.
 * @param {number} value
 * @param {number} error
 * @param {number} [digits]
 */
export function splitDigits(value, error, digits = 16) {
  if (value === 0) return { sure: "0", doubtful: "", exponent: "" };
  const size = Math.abs(value);
  const text = size >= 1e-3 && size < 1e15 ? value.toPrecision(digits) : value.toExponential(digits - 1);
  const [mantissa, power] = text.split("e");
  const sure = sureDigits(value, error);
  let cut = mantissa.length;
  for (let left = digits - Math.max(sure, 0); left > 0; ) {
    if (mantissa[--cut] !== ".") left--;
  }
  return { sure: mantissa.slice(0, cut), doubtful: mantissa.slice(cut), exponent: power ? `e${Number(power)}` : "" };
}

/**
 * Returns the least and the greatest of the finite values, or [0, 0] if there are none.
 * @param {number[]} values
 * @returns {[number, number]}
 */
export function extent(values) {
  const finite = values.filter(Number.isFinite);
  if (finite.length === 0) return [0, 0];
  return [finite.reduce((a, b) => Math.min(a, b)), finite.reduce((a, b) => Math.max(a, b))];
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
