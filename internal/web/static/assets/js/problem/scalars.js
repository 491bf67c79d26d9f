/** @file The values of the page's own formulas, such as a slider's end. The service works them out. */

import { plainNumber } from "../numbers.js";

/** The most that the service takes in one request. */
const MOST_SCALARS = 256;

/** @type {Map<string, number>} */
let known = new Map();

/**
 * Lists the formulas of a draft whose values the page needs.
 * @param {Draft} draft
 */
export function scalarsOf({ fields, parameters }) {
  const texts = [fields.unit, ...parameters.flatMap(({ value, low, high }) => [value, low, high])].map((text) => text.trim());
  return [...new Set(texts)].filter((text) => text !== "" && Number.isNaN(plainNumber(text))).slice(0, MOST_SCALARS);
}

/**
 * @param {string[]} texts
 * @param {Description["scalars"]} values theirs
 */
export function learnScalars(texts, values) {
  known = new Map(values.map((value, k) => [texts[k], value?.im === 0 ? Number(value.re) : NaN]));
}

/**
 * Returns the value of a number, or that of a formula when the problem was last read. It is NaN unless that is real and finite.
 * @param {string} text
 */
export function realValue(text) {
  return known.get(text.trim()) ?? plainNumber(text);
}
