/** @file Turns the remedies that a fault's message names into buttons. */

import { element, quietButton } from "../dom.js";
import { editFields, functions, parameters, searchBox } from "./form.js";
import { readRow } from "./rows.js";

const UNDEFINED = /unknown (?:name|function) "([^"\\…]+)"|"([^"\\…]+)" is a function; write/;
const ROLE = /add "(variable|eigenvalue)": "([^"\\…]+)"/;
const SHORT_TABLE = /too short: \/functions\/([^\s,]+)/;
const PROPOSAL = /such as \{"re": \[(\S+), (\S+)\], "im": \[(\S+), (\S+)\]\}/;

/**
 * Returns the name that a message finds undefined, if it does.
 * @param {string} detail
 */
export function undefinedName(detail) {
  return UNDEFINED.exec(detail)?.slice(1).find(Boolean);
}

/**
 * @param {Fault} fault
 * @returns {HTMLElement[]} a row of buttons, or nothing
 */
export function offerRemedies({ pointer, detail }) {
  /** @type {[string, () => void][]} */
  const offers = [];
  const [name, role, box] = [undefinedName(detail), ROLE.exec(detail), PROPOSAL.exec(detail)];
  /** @type {(field: string, text: string) => [string, () => void]} */
  const cast = (field, text) => [`${text} is the ${field}`, () => editFields({ [field]: text })];
  if (name && !detail.includes("unknown function")) {
    offers.push([`+ Add ${name}`, () => parameters.add({ name, value: "1", low: "0", high: "10" }, '[type="range"]')]);
  }
  // The message names one part at most, but in an equation a new name may have either.
  if (name && offers.length > 0 && pointer.startsWith("/equation")) offers.push(cast("eigenvalue", name), cast("variable", name));
  else if (role) offers.push(cast(role[1], role[2]));
  if (name && !detail.includes("is a function")) offers.push([`${name} is a function`, () => functions.add({ name, value: "1" }, '[data-part="value"]')]);
  const short = functions.elements.find((row) => readRow(row).csv && readRow(row).name.trim() === SHORT_TABLE.exec(detail)?.[1]);
  if (short) offers.push(["Extend the table", () => functions.add({ ...readRow(short), extend: "constant" }, '[data-part="extend"]', short)]);
  if (box) offers.push(["Search that box", () => searchBox(box.slice(1, 3), box.slice(3))]);
  const buttons = offers.map(([title, action]) => quietButton(title, action));
  return buttons.length > 0 ? [element("div", { class: "remedies" }, ...buttons)] : [];
}
