/** @file Writes numbers for people. */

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

/** @param {string} text a number */
export function withMinus(text) {
  return text.replaceAll("-", "−");
}

/**
 * Writes a value to 16 digits, split where its error begins to matter.
 * @param {number} value
 * @param {number} error
 */
export function splitDigits(value, error) {
  if (value === 0) return { sure: "0", doubtful: "", exponent: "" };
  const digits = 16;
  const size = Math.abs(value);
  const text = size >= 1e-3 && size < 1e15 ? value.toPrecision(digits) : value.toExponential(digits - 1);
  const [mantissa, power] = text.split("e");
  // A digit is sure if its place is worth at least the error.
  const sure = Math.floor(Math.log10(size)) - Math.ceil(Math.log10(error)) + 1;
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
