/** @file Reads the scalars and coefficients of a request, in any of their JSON forms, as formulas. */

import { call, number, parse } from "./parse.js";

/** More pieces than this are neither typeset nor drawn. */
const MOST_PIECES = 100;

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

/**
 * @param {unknown} value a number, a formula, {re, im} or {breaks, pieces}
 * @returns {Formula | undefined} nothing for a table, or for what cannot be read
 */
export function read(value) {
  if (typeof value === "number" || typeof value === "string") return parse(String(value));
  if (!isObject(value)) return undefined;
  if ("pieces" in value) return readPieces(asList(value.breaks), asList(value.pieces));
  if (!("re" in value || "im" in value)) return undefined;
  const [re, im] = [read(value.re ?? 0), read(value.im ?? 0)];
  return re && im && call("+", re, call("*", im, number(1, true)));
}

/**
 * @param {unknown[]} breaks
 * @param {unknown[]} pieces
 */
function readPieces(breaks, pieces) {
  if (pieces.length !== breaks.length + 1 || pieces.length > MOST_PIECES) return undefined;
  let rest = read(pieces.at(-1));
  for (let k = breaks.length - 1; k >= 0; k--) {
    const [at, piece] = [read(breaks[k]), read(pieces[k])];
    if (!at || !piece || !rest) return undefined;
    rest = call("if", { kind: "chain", relations: ["<"], args: [{ kind: "name", name: "x" }, at] }, piece, rest);
  }
  return rest;
}
