/** @file The menus above the plots, and the order of the plots. */

import { element, find, findControls } from "../dom.js";

const menus = findControls("#answer select");

const PLOTS = ["modes", "sweep", "spectrum", "coefficients"];

/** The plot that stands above the table. */
let first = PLOTS[0];

/** @param {Texts} view */
export function writeView(view) {
  first = PLOTS.includes(view.first) ? view.first : PLOTS[0];
  const order = [first, "values", ...PLOTS.filter((id) => id !== first)];
  find("#answer", HTMLElement).append(...order.map((id) => find(`#${id}`, HTMLElement)));
  for (const menu of menus) {
    const choice = view[menu.name];
    // What such a menu offers is known only with the answer, so until then it holds the choice alone.
    if ("offered" in menu.dataset) menu.replaceChildren(...(choice ? [element("option", { value: choice }, choice)] : []));
    menu.value = [...menu.querySelectorAll("option")].some(({ value }) => value === choice) ? choice : "";
  }
}

/** @returns {Texts} the choices other than the defaults */
export function readView() {
  const choices = Object.fromEntries(menus.filter((menu) => menu.value).map((menu) => [menu.name, menu.value]));
  return first === PLOTS[0] ? choices : { ...choices, first };
}

/**
 * Fills a menu, and keeps its choice if that is still on offer. A menu with nothing to choose is hidden.
 * @param {string} name
 * @param {string[][]} options the value and the text of each
 * @returns {string} the choice
 */
export function offer(name, options) {
  const menu = find(`select[name="${name}"]`, HTMLSelectElement);
  const before = menu.value;
  menu.hidden = options.length < 2;
  // Making the options anew would close a menu that is open.
  if (JSON.stringify([...menu.options].map(({ value, textContent }) => [value, textContent])) !== JSON.stringify(options)) {
    menu.replaceChildren(...options.map(([value, text]) => element("option", { value }, text)));
    if (options.some(([value]) => value === before)) menu.value = before;
  }
  return menu.value;
}

/**
 * Offers some names, of which the first is the default.
 * @param {string} menu
 * @param {string[]} names
 * @param {string} [noun] stands before each
 */
export function offerNames(menu, names, noun = "") {
  return offer(menu, names.map((name, k) => [k === 0 ? "" : name, `${noun} ${name}`.trim()])) || names[0];
}
