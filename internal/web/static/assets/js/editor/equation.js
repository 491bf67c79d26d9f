/** @file Shows the equation and its conditions as the service has read them. */

import { element, find } from "../dom.js";

/** More equations, functions or interfaces than this are only counted. */
const MOST_LISTED = 8;

const MATHML = "http://www.w3.org/1998/Math/MathML";

/** What an end takes, in words that come before its formulas. */
const TAKES = { conditions: "", principal: "the principal solution", outgoing: "the outgoing wave", like: "like", coupling: "", none: "no condition" };

const PRINCIPAL = "The solution that is negligible beside every other there: as a rule, the bounded or decaying one.";

const reading = find("#equation", HTMLElement);
const definitions = find("#definitions", HTMLElement);

/**
 * Makes the element of some markup. Anything but MathML in it is shown as text.
 * @param {MathML} markup
 */
function math(markup) {
  const parsed = new DOMParser().parseFromString(markup, "application/xml");
  const foreign = [...parsed.querySelectorAll("*")].some(({ namespaceURI }) => namespaceURI !== MATHML);
  return foreign ? markup : document.importNode(parsed.documentElement, true);
}

/**
 * Cuts an equation before each sign that no bracket holds, since browsers do not break a line of MathML.
 * @param {Element | string} whole
 */
function breakable(whole) {
  const line = element("div", { class: "line" }, whole);
  if (typeof whole === "string") return line;
  let part = whole;
  for (const child of [...whole.children]) {
    if (child.localName === "mo" && "=+−".includes(child.textContent)) {
      part = line.appendChild(document.createElementNS(MATHML, "math"));
      child.setAttribute("form", "infix");
    }
    part.append(child);
  }
  return line;
}

/**
 * @param {MathML[]} formulas
 * @param {string} plural
 */
function listed(formulas, plural) {
  return formulas.length > MOST_LISTED ? [element("span", {}, `${formulas.length} ${plural}`)] : formulas.map(math);
}

/**
 * Returns a label with what follows it, parted by commas.
 * @param {(Node | string)[]} label
 * @param {(Node | string)[]} items
 */
function clause(label, items) {
  const parts = items.map((item, k) => element("div", {}, item, k < items.length - 1 ? "," : ""));
  return element("div", { class: "clause" }, element("span", {}, ...label), ...parts);
}

/** @param {End} end */
function endClause({ at, kind, takes, conditions }) {
  const formulas = listed(conditions, "conditions");
  const items = TAKES[takes] ? [element("span", takes === "principal" ? { title: PRINCIPAL } : {}, `${TAKES[takes]} `, ...formulas)] : formulas;
  return clause([kind === "singular" ? "at the singular end " : "at ", math(at), ":"], items);
}

/**
 * @param {Problem} problem
 * @param {Description} description
 */
export function showEquation(problem, description) {
  const { equations, left, right, coupling, interfaces, continuous, breaks, unknowns } = description;
  const coefficients = description.definitions.slice(0, problem.equation === undefined ? 3 : 0);
  // A constant's value and a table's size are plain to see in their fields.
  const functions = description.definitions.slice(coefficients.length).filter(({ constant, file }) => !constant && !file);
  const has = (/** @type {string} */ wanted) => breaks.some(({ kind }) => kind === wanted);
  const kept = clause([has("interface") ? "continuous but at a delta:" : "continuous:"], listed(continuous, "sums"));
  reading.replaceChildren(
    element("div", { class: "equations" }, ...listed(equations, "equations").map(breakable)),
    element("div", {}, ...coefficients.map(({ mathml }) => math(mathml))),
    element("div", {}, ...(coupling.length > 0 ? listed(coupling, "conditions") : [left, right].map(endClause))),
    element("div", {}, ...listed(interfaces, "interfaces")),
    element("div", {}, ...(problem.equation !== undefined && has("jump") ? [kept] : [])),
  );
  definitions.replaceChildren(...listed(functions.map(({ mathml }) => mathml), "functions"));
  markStale(false);

  // An empty field stands for these conditions, which the user can then copy and change.
  const vanishing = unknowns.flatMap(({ name, order }) => Array.from({ length: order >> 1 }, (_, k) => `${name}${"'".repeat(k)} = 0`));
  for (const [side, { kind, takes }] of Object.entries({ left, right })) {
    const open = kind === "singular" || kind === "infinite";
    find(`#${side}Text`, HTMLTextAreaElement).placeholder = open || takes === "none" ? "none needed" : vanishing.slice(0, MOST_LISTED).join("; ");
  }
}

/** @param {boolean} stale whether the fields have changed to what cannot be read */
export function markStale(stale) {
  for (const part of [reading, definitions]) part.classList.toggle("stale", stale);
}

export function forgetEquation() {
  for (const part of [reading, definitions]) part.replaceChildren();
}
