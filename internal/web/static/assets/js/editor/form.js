/** @file Moves a draft into and out of the page's fields. Every edit raises an "input" event. */

import { find, findAll, findControls } from "../dom.js";
import { pointerTo } from "../problem/write.js";
import { Rows } from "./rows.js";

const form = find("#problem", HTMLFormElement);
export const functions = new Rows("function", ({ name }) => pointerTo("functions", name));
const columns = new Rows("column", ({ name }) => pointerTo("columns", name));
const interfaces = new Rows("interface", (_, place) => `/interfaces/${place}`);
export const parameters = new Rows("parameter", ({ name }) => pointerTo("parameters", name));

form.addEventListener("submit", (event) => event.preventDefault());

/** @param {Draft} draft */
export function writeDraft(draft) {
  for (const field of findControls("[name]", form)) field.value = draft.fields[field.name] ?? "";
  parameters.write(draft.parameters);
  functions.write(draft.functions);
  columns.write(draft.columns);
  interfaces.write(draft.interfaces);
  find("#more", HTMLDetailsElement).open = ["order", "tolerance", "norm_weight", "extra"].some((name) => draft.fields[name]);
}

/**
 * Changes some fields as the user would.
 * @param {Texts} fields
 */
export function editFields(fields) {
  for (const field of findControls("[name]", form)) field.value = fields[field.name] ?? field.value;
  form.dispatchEvent(new Event("input", { bubbles: true }));
}

/**
 * Searches a box of the complex plane.
 * @param {string[]} re its two ends
 * @param {string[]} im
 */
export function searchBox([reLow, reHigh], [imLow, imHigh]) {
  editFields({ query: "box", reLow, reHigh, imLow, imHigh });
}

/** @returns {Draft} */
export function readDraft() {
  const fields = Object.fromEntries(findControls("[name]", form).map((field) => [field.name, field.value]));
  return { fields, parameters: parameters.read(), functions: functions.read(), columns: columns.read(), interfaces: interfaces.read() };
}

/**
 * Shows a part marked data-when="menu=a,b" only while that menu has one of those values.
 * @param {Draft} draft
 */
export function showRelevant({ fields, interfaces: joints }) {
  // A typed equation has deltas in their place.
  find("#joints", HTMLElement).hidden = fields.form === "typed" && joints.length === 0;
  for (const part of findAll("[data-when]", form)) {
    const [menu, values] = (part.dataset.when ?? "").split("=");
    part.hidden = !values.split(",").includes(fields[menu]);
  }
}
