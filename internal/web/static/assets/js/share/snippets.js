/** @file Writes a request as a shell command, as a Python program, and as JSON to edit. */

import { isObject } from "../json.js";

/** @typedef {(value: unknown) => string} Spelling of what is neither a list nor an object */

/** @type {Spelling} */
const inJSON = (value) => JSON.stringify(value);

/** @type {Spelling} */
function inPython(value) {
  if (typeof value === "boolean") return value ? "True" : "False";
  return value === null ? "None" : JSON.stringify(value);
}

/**
 * @param {unknown} value
 * @param {Spelling} spell
 * @returns {string}
 */
function oneLine(value, spell) {
  if (Array.isArray(value)) return `[${value.map((item) => oneLine(item, spell)).join(", ")}]`;
  return isObject(value) ? `{${members(value, spell).join(", ")}}` : spell(value);
}

/**
 * @param {Record<string, unknown>} object
 * @param {Spelling} spell
 */
function members(object, spell) {
  return Object.entries(object).map(([key, value]) => `${spell(key)}: ${oneLine(value, spell)}`);
}

/**
 * Writes a line for each field.
 * @param {Problem} problem
 */
export function asJSON(problem) {
  return `{\n  ${members(problem, inJSON).join(",\n  ")}\n}`;
}

/**
 * Quotes for a POSIX shell.
 * @param {string} text
 */
function quoted(text) {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/**
 * @param {Problem} problem
 * @param {string} address
 */
export function asCurl(problem, address) {
  return `curl ${quoted(address)} -d ${quoted(asJSON(problem))}\n`;
}

/**
 * The program needs only what a public index has. A visitor may not have the package spps, which is on none.
 * @param {Problem} problem
 * @param {string} address
 */
export function asPython(problem, address) {
  return `import pandas as pd
import requests

problem = {
    ${members(problem, inPython).join(",\n    ")},
}
# With the package spps, the rest is print(spps.solve(problem)).
response = requests.post(${inPython(address)}, json=problem, timeout=60)
answer = response.json()
if not response.ok:
    raise ValueError(answer["detail"])
table = pd.DataFrame(answer["eigenvalues"])
print(table)
for warning in answer["warnings"]:
    print(warning["code"], warning["detail"], sep=": ")
`;
}
