/** @file Names what plots and tables show. */

import { briefComplex, withMinus } from "../numbers.js";

/**
 * Returns what stands for a name in tables and plots: by default for that of the eigenvalue.
 * @param {Description} description
 * @param {string} [name]
 */
export function symbolOf({ symbols, eigenvalue }, name = eigenvalue) {
  return Object.hasOwn(symbols, name) ? symbols[name] : name;
}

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
  return `${withMinus(briefComplex(re / unit.size, im / unit.size, 8))} ${unit.name}`.trim();
}

/** @param {Row[]} rows */
export function isComplex(rows) {
  return rows.some(({ im }) => im !== 0);
}
