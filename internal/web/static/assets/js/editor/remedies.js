/** @file Turns the remedies that a fault's message names into buttons. */

import { element } from "../dom.js";
import { editFields, functions, parameters, searchBox } from "./form.js";

const UNDEFINED = /unknown (?:name|function) "([^"\\…]+)"|"([^"\\…]+)" is a function; write/;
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
  const [name, box] = [undefinedName(detail), PROPOSAL.exec(detail)];
  if (name && !detail.includes("unknown function")) {
    offers.push([`+ Add ${name}`, () => parameters.add({ name, value: "1", low: "0", high: "10" }, '[type="range"]')]);
    if (pointer.startsWith("/equation")) {
      offers.push([`${name} is the eigenvalue`, () => editFields({ eigenvalue: name })], [`${name} is the variable`, () => editFields({ variable: name })]);
    }
  }
  if (name && !detail.includes("is a function")) offers.push([`${name} is a function`, () => functions.add({ name, value: "1" }, '[data-part="value"]')]);
  if (box) offers.push(["Search that box", () => searchBox(box.slice(1, 3), box.slice(3))]);
  const buttons = offers.map(([title, action]) => {
    const button = element("button", { type: "button", class: "quiet" }, title);
    button.addEventListener("click", action);
    return button;
  });
  return buttons.length > 0 ? [element("div", { class: "remedies" }, ...buttons)] : [];
}
