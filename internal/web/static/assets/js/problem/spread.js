/**
 * @file Spreads a request over the fields. What they cannot hold goes into the field "extra" as
 * JSON, so that nothing in a link or a paste is dropped in silence.
 */

import { asList, asObject, isObject } from "../json.js";
import { brief } from "../numbers.js";
import { splitRelations } from "./write.js";

/** A longer list would bury the page in fields. */
const MOST_ROWS = 50;

/** @param {unknown} value */
export function toText(value) {
  if (typeof value === "number") return brief(value, 17);
  return typeof value === "string" ? value : (JSON.stringify(value) ?? "");
}

/**
 * @param {unknown} value
 * @returns {value is unknown[]}
 */
function isPair(value) {
  return Array.isArray(value) && value.length === 2;
}

/** @param {unknown} value */
function isMatrix(value) {
  return isPair(value) && value.every(isPair);
}

/**
 * @param {unknown} value
 * @param {string[]} keys
 * @returns {value is Record<string, unknown>}
 */
function hasOnly(value, ...keys) {
  return isObject(value) && Object.keys(value).every((key) => keys.includes(key));
}

/**
 * Returns the menu's value for a keyword, which is empty for the default; nothing if it has none.
 * @param {unknown} value
 * @param {string} byDefault
 * @param {string[]} others
 */
function choice(value, byDefault, ...others) {
  const word = typeof value === "string" ? value.toLowerCase() : undefined;
  return word === byDefault ? "" : others.find((other) => other === word);
}

/**
 * @param {string} letter
 * @param {unknown} matrix
 */
function matrixFields(letter, matrix) {
  return Object.fromEntries(asList(matrix).flatMap((row, j) => asList(row).map((cell, k) => [`${letter}${j + 1}${k + 1}`, toText(cell)])));
}

/** Equations or conditions with more characters than this get a line each. */
const SHORT_LINE = 24;

/**
 * Writes equations or conditions for one field; nothing if it would not give them back.
 * @param {unknown} value
 */
function joinRelations(value) {
  const texts = [value].flat();
  if (texts.length === 0 || !texts.every((text) => typeof text === "string")) return undefined;
  const joined = texts.map((text) => text.replace(/\s*\n\s*/g, " ")).join(texts.join("").length > SHORT_LINE ? "\n" : "; ");
  return value === "" || splitRelations(joined).length === texts.length ? joined : undefined;
}

/**
 * @param {string} side
 * @param {unknown} value
 */
function conditionFields(side, value) {
  for (const kind of ["du", "pdu"]) {
    if (hasOnly(value, "u", kind)) return { [side]: kind, [`${side}A`]: value.u ?? "", [`${side}B`]: value[kind] ?? "" };
  }
  if (hasOnly(value, "like")) return { [side]: "like", [`${side}Like`]: value.like };
  if (Array.isArray(value) && value.length === 0) return { [side]: "none" };
  const keyword = choice(value, "", "neumann", "bounded", "outgoing");
  return keyword ? { [side]: keyword } : { [`${side}Text`]: joinRelations(value) };
}

/** @param {unknown} value */
function couplingFields(value) {
  if (hasOnly(value, "phase")) return { ends: "bloch", phase: value.phase ?? "" };
  if (hasOnly(value, "phase", "matrix") && isMatrix(value.matrix)) {
    return { ends: "matrix", phase: value.phase ?? "", ...matrixFields("k", value.matrix) };
  }
  return { ends: choice(value, "", "periodic", "antiperiodic") };
}

/** @param {unknown} value */
function regionFields(value) {
  if (hasOnly(value, "center", "radius")) return { query: "disc", center: value.center ?? "", radius: value.radius };
  if (!hasOnly(value, "re", "im") || !isPair(value.re) || !isPair(value.im)) return undefined;
  return { query: "box", reLow: value.re[0], reHigh: value.re[1], imLow: value.im[0], imHigh: value.im[1] };
}

/**
 * Returns the fields for one key of a request. If it or any of its values is undefined, they cannot
 * hold the key: its shape is strange, or it clashes with another key.
 * @param {string} key
 * @param {Problem} problem
 * @returns {Record<string, unknown> | undefined}
 */
function fieldsFor(key, problem) {
  const value = problem[key];
  /** @type {(...rivals: string[]) => boolean} */
  const clashes = (...rivals) => rivals.some((rival) => rival in problem);
  switch (key) {
    case "equation":
      return { form: "typed", equation: joinRelations(value) };
    case "norm_weight":
      return joinRelations(problem.equation) ? { norm_weight: value } : undefined;
    case "variable":
    case "eigenvalue":
      return typeof value === "string" ? { [key]: value } : undefined;
    case "p":
    case "q":
    case "r":
      return clashes("equation") ? undefined : { [key]: value };
    case "tolerance":
      return { [key]: value };
    case "w":
      return clashes("r", "equation") ? undefined : { r: value };
    case "interval":
      return isPair(value) ? { a: value[0], b: value[1] } : undefined;
    case "form":
      return clashes("equation") ? undefined : { form: choice(value, "standard", "spps") };
    case "order":
      return { order: choice(value, "", "ascending", "modulus", "mode") };
    case "left":
    case "right":
      return clashes("coupling") ? undefined : conditionFields(key, value);
    case "coupling":
      return couplingFields(value);
    case "count":
      return clashes("range", "region") ? undefined : { count: value };
    case "start":
      return clashes("near", "range", "region") ? undefined : { start: value };
    case "near":
      return clashes("range", "region") ? undefined : { query: "near", near: value };
    case "range":
      return isPair(value) && !clashes("region") ? { query: "range", reLow: value[0], reHigh: value[1] } : undefined;
    case "region":
      return regionFields(value);
    default:
      return undefined;
  }
}

/**
 * Returns the fields of a table from a text; nothing if the value is none, or they cannot hold it.
 * @param {unknown} value
 */
function tableFields(value) {
  if (!hasOnly(value, "csv", "x", "y", "interpolation", "extend", "decimal", "missing") || typeof value.csv !== "string") return undefined;
  const { csv, x = "", y = "", interpolation = "linear", extend = "none", decimal = "", missing = "" } = value;
  // In a field, digits alone are the number of a column.
  const [first, second] = [x, y].map((column) => (Number.isInteger(column) === /^\s*\d+\s*$/.test(toText(column)) ? toText(column) : undefined));
  const fields = {
    csv: csv || undefined, x: first, y: second, missing: toText(missing), decimal: choice(decimal, "", ".", ","),
    interpolation: choice(interpolation, "linear", "pchip", "cubic", "step"), extend: choice(extend, "none", "constant"),
  };
  return Object.values(fields).includes(undefined) ? undefined : /** @type {Texts} */ (fields);
}

/**
 * @param {string} list
 * @param {unknown} value
 */
function definitionRows(list, value) {
  if (!isObject(value)) return undefined;
  return Object.entries(value).map(([name, given]) => ({ name, ...((list === "functions" && tableFields(given)) || { value: toText(given) }) }));
}

/** @param {unknown} value */
function interfaceRows(value) {
  if (!Array.isArray(value) || !value.every((jump) => hasOnly(jump, "x", "matrix") && isMatrix(jump.matrix))) return undefined;
  return value.map(asObject).map(({ x, matrix }) => ({ x: toText(x), ...matrixFields("m", matrix) }));
}

/**
 * Lowers the keys, as the service does, unless two would then be the same. null means absent.
 * @param {Problem} problem
 */
function normalised(problem) {
  const given = Object.entries(problem).filter(([, value]) => value !== null);
  const lowered = Object.fromEntries(given.map(([key, value]) => [key.toLowerCase(), value]));
  return Object.keys(lowered).length === given.length ? lowered : Object.fromEntries(given);
}

/**
 * @param {Problem} request
 * @returns {Draft}
 */
export function toDraft(request) {
  const problem = normalised(request);
  /** @type {Draft} */
  const draft = { fields: {}, parameters: [], functions: [], columns: [], interfaces: [] };
  const extra = [];
  for (const [key, value] of Object.entries(problem)) {
    if (key === "parameters" || key === "functions" || key === "columns" || key === "interfaces") {
      const rows = key === "interfaces" ? interfaceRows(value) : definitionRows(key, value);
      if (rows && rows.length <= MOST_ROWS) draft[key] = rows;
      else extra.push([key, value]);
      continue;
    }
    const fields = fieldsFor(key, problem);
    if (!fields || Object.values(fields).includes(undefined)) extra.push([key, value]);
    else for (const [name, content] of Object.entries(fields)) draft.fields[name] = toText(content);
  }
  if (extra.length > 0) draft.fields.extra = JSON.stringify(Object.fromEntries(extra));
  return draft;
}
