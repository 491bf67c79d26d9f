/** @file Offers to make a parameter of each name that the formulas use and nothing defines. */

import { element, find } from "../dom.js";
import { BUILT_IN, namesIn, parse } from "../formula/parse.js";
import { CONSTANTS } from "../formula/scope.js";
import { parameters } from "./form.js";

const MOST_OFFERS = 4;

/**
 * @param {Draft} draft
 * @param {string[]} formulas the text of the fields at fault
 */
export function suggestParameters(draft, formulas) {
  const defined = [...draft.parameters, ...draft.functions].map(({ name }) => name.trim());
  const known = new Set(["x", "lambda", ...CONSTANTS.keys(), ...defined]);
  // Of the functions' names, gamma alone is more often meant as a parameter.
  const unknown = formulas.flatMap((text) => namesIn(parse(text)))
    .filter((name) => !known.has(name) && (name === "gamma" || !BUILT_IN.has(name)));
  const offers = [...new Set(unknown)].slice(0, MOST_OFFERS).map((name) => {
    const offer = element("button", { type: "button", class: "quiet" }, `+ Add ${name}`);
    offer.addEventListener("click", () => parameters.add({ name, value: "1", low: "0", high: "10" }, '[type="range"]'));
    return offer;
  });
  find("#suggestions", HTMLElement).replaceChildren(...offers);
}
