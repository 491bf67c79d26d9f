/** @file Names eigenvalues in plots. */

import { brief, withMinus } from "../numbers.js";

/**
 * Returns the index of an eigenvalue, or its row if it has none.
 * @param {Row[]} rows
 * @param {number} place
 */
export function numberOf(rows, place) {
  return rows[place].index ?? place;
}

/**
 * @param {Row[]} rows
 * @param {number} place
 */
export function nameOf(rows, place) {
  return rows[place].index === null ? `row ${place}` : `n = ${rows[place].index}`;
}

/**
 * @param {{re: number, im: number}} value
 * @param {Unit} unit
 */
export function valueOf({ re, im }, unit) {
  const imaginary = im === 0 ? "" : ` ${im < 0 ? "-" : "+"} ${brief(Math.abs(im) / unit.size, 8)}i`;
  return `${withMinus(brief(re / unit.size, 8) + imaginary)} ${unit.name}`.trim();
}

/** @param {Row[]} rows */
export function isComplex(rows) {
  return rows.some(({ im }) => im !== 0);
}
