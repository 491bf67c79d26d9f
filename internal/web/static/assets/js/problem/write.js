/** @file Turns the text of the fields into a request. An empty field leaves the service's default. */

import { isObject } from "../json.js";
import { plainNumber } from "../numbers.js";
import { Refusal } from "../service.js";

/**
 * Returns the JSON pointer of a parameter, a function or a column.
 * @param {string} list
 * @param {string} name
 */
export function pointerTo(list, name) {
  return `/${list}/${name.trim().replaceAll("~", "~0").replaceAll("/", "~1")}`;
}

/**
 * @param {string} pointer
 * @param {string} detail
 */
export function faultAt(pointer, detail) {
  return new Refusal(detail, [{ pointer, detail }]);
}

/**
 * Returns a number, a formula, or the object that the text spells in JSON.
 * @param {string} pointer
 * @param {string} [text]
 * @returns {unknown}
 */
function toValue(pointer, text = "") {
  const trimmed = text.trim();
  if (trimmed === "") return undefined;
  if (!Number.isNaN(plainNumber(trimmed))) return Number(trimmed);
  if (!/^\{\s*["}]/.test(trimmed)) return trimmed;
  try {
    return JSON.parse(trimmed);
  } catch (error) {
    throw faultAt(pointer, `this starts as JSON but is not: ${error instanceof Error ? error.message : error}`);
  }
}

/**
 * Reads two fields as a list. An empty one is sent as such, for the service to point at.
 * @param {string} pointer
 * @param {string[]} texts
 */
function toPair(pointer, ...texts) {
  return texts.map((text, k) => toValue(`${pointer}/${k}`, text) ?? "");
}

/**
 * @param {string} pointer
 * @param {Texts} texts
 * @param {string} letter that the names of the four fields start with
 */
function toMatrix(pointer, texts, letter) {
  return [0, 1].map((j) => [0, 1].map((k) => toValue(`${pointer}/${j}/${k}`, texts[`${letter}${j + 1}${k + 1}`]) ?? Number(j === k)));
}

/**
 * Parts the equations or conditions in one field: at a semicolon, and at the end of a line that is not left open.
 * @param {string} [text]
 */
export function splitRelations(text = "") {
  return text.split(/;|(?<![-+*/=(,]\s*)\n/).map((part) => part.trim()).filter(Boolean);
}

/** @param {string} [text] */
function toRelations(text) {
  const relations = splitRelations(text);
  return relations.length > 1 ? relations : relations.at(0);
}

/**
 * Returns a table whose text the service reads.
 * @param {Texts} row
 */
function toTable({ csv, x = "", y = "", interpolation, extend, decimal, missing = "" }) {
  const column = (/** @type {string} */ text) => (/^\s*\d+\s*$/.test(text) ? Number(text) : text.trim());
  const marks = missing.split(/[\s,;[\]]+/).filter(Boolean).map((mark) => (Number.isNaN(plainNumber(mark)) ? mark : Number(mark)));
  const table = { csv, x: column(x), y: column(y), interpolation, extend, decimal, missing: missing.trim() && marks };
  return Object.fromEntries(Object.entries(table).filter(([, value]) => value !== "" && value !== undefined));
}

/**
 * @param {string} list
 * @param {Texts[]} rows
 */
function toDefinitions(list, rows) {
  const defined = new Map();
  for (const row of rows) {
    const { name, value, csv } = row;
    if (name.trim() === "") continue;
    const pointer = pointerTo(list, name);
    if (defined.has(name.trim())) throw faultAt(pointer, "this name is given twice; rename or remove one");
    defined.set(name.trim(), csv ? toTable(row) : (toValue(pointer, value) ?? ""));
  }
  return defined.size > 0 ? Object.fromEntries(defined) : undefined;
}

/**
 * @param {Texts} fields
 * @param {string} side
 */
function toCondition(fields, side) {
  const kind = fields[side];
  if (!kind) return toRelations(fields[`${side}Text`]);
  if (kind === "none") return [];
  if (kind === "like") return { like: toValue(`/${side}/like`, fields[`${side}Like`]) ?? "" };
  if (kind !== "du" && kind !== "pdu") return kind;
  return { u: toValue(`/${side}/u`, fields[`${side}A`]) ?? 0, [kind]: toValue(`/${side}/${kind}`, fields[`${side}B`]) ?? 0 };
}

/** @param {Texts} fields */
function toEquation(fields) {
  if (fields.form === "typed") return { equation: toRelations(fields.equation) ?? "", norm_weight: toValue("/norm_weight", fields.norm_weight) };
  return { p: toValue("/p", fields.p), q: toValue("/q", fields.q), r: toValue("/r", fields.r) };
}

/** @param {Texts} fields */
function toEnds(fields) {
  if (!fields.ends) return { left: toCondition(fields, "left"), right: toCondition(fields, "right") };
  if (fields.ends !== "bloch" && fields.ends !== "matrix") return { coupling: fields.ends };
  const phase = toValue("/coupling/phase", fields.phase) ?? 0;
  return { coupling: fields.ends === "bloch" ? { phase } : { matrix: toMatrix("/coupling/matrix", fields, "k"), phase } };
}

/** @param {Texts} fields */
function toQuery(fields) {
  switch (fields.query) {
    case "near":
      return { near: toValue("/near", fields.near) ?? 0, count: toValue("/count", fields.count) };
    case "range":
      return { range: toPair("/range", fields.reLow, fields.reHigh) };
    case "box":
      return { region: { re: toPair("/region/re", fields.reLow, fields.reHigh), im: toPair("/region/im", fields.imLow, fields.imHigh) } };
    case "disc":
      return { region: { center: toValue("/region/center", fields.center) ?? 0, radius: toValue("/region/radius", fields.radius) ?? "" } };
    default:
      return { start: toValue("/start", fields.start), count: toValue("/count", fields.count) };
  }
}

/**
 * @param {Draft} draft
 * @returns {Problem}
 * @throws {Refusal} if the fields cannot be put into JSON
 */
export function toProblem({ fields, parameters, functions, columns, interfaces }) {
  const extra = toValue("extra", fields.extra) ?? {};
  if (!isObject(extra)) throw faultAt("extra", 'write an object, such as {"eigenfunctions": true}');
  const jumps = interfaces.map((row, k) => ({
    x: toValue(`/interfaces/${k}/x`, row.x) ?? "",
    matrix: toMatrix(`/interfaces/${k}/matrix`, row, "m"),
  }));
  const problem = {
    interval: toPair("/interval", fields.a, fields.b),
    form: fields.form === "spps" ? fields.form : undefined,
    variable: fields.variable?.trim() || undefined,
    eigenvalue: fields.eigenvalue?.trim() || undefined,
    parameters: toDefinitions("parameters", parameters),
    functions: toDefinitions("functions", functions),
    ...toEquation(fields),
    ...toEnds(fields),
    interfaces: jumps.length > 0 ? jumps : undefined,
    ...toQuery(fields),
    order: fields.order || undefined,
    tolerance: toValue("/tolerance", fields.tolerance),
    columns: toDefinitions("columns", columns),
    ...extra,
  };
  return Object.fromEntries(Object.entries(problem).filter(([, value]) => value !== undefined));
}
