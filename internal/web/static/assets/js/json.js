/** @file Looks into JSON of any shape. */

/**
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
export function isObject(value) {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/**
 * Returns the value if it is an object, and else an empty one.
 * @param {unknown} value
 */
export function asObject(value) {
  return isObject(value) ? value : {};
}

/**
 * Returns the value if it is a list, and else an empty one.
 * @param {unknown} value
 * @returns {unknown[]}
 */
export function asList(value) {
  return Array.isArray(value) ? value : [];
}
