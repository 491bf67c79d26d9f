/** @file The table of eigenvalues, a page at a time, with the choice of which to draw. */

import { element, find, onClick } from "../dom.js";
import { asObject } from "../json.js";
import { brief, briefComplex, COLUMN_DIGITS, counted, splitDigits, supportedDigits } from "../numbers.js";
import { curveColour } from "../plots/colours.js";
import { isComplex, nameOf, numberOf, symbolOf, valueOf } from "../plots/labels.js";

const PAGE_ROWS = 200;
const CHOSEN_AT_FIRST = 6;

const card = find("#values", HTMLElement);
const body = find("tbody", HTMLElement, card);

let page = 0;
/** Places on the page. */
let chosen = new Set(Array(CHOSEN_AT_FIRST).keys());

onClick("#previous", () => turn(-1));
onClick("#next", () => turn(1));
// This runs before the event reaches the page's own listener.
body.addEventListener("input", ({ target }) => {
  if (!(target instanceof HTMLInputElement)) return;
  if (target.checked) chosen.add(Number(target.value));
  else chosen.delete(Number(target.value));
});

/** @param {number} by */
function turn(by) {
  page = Math.max(page + by, 0);
  find(".scroll", HTMLElement, card).scrollTop = 0;
  card.dispatchEvent(new Event("input", { bubbles: true }));
}

export function resetTable() {
  page = 0;
  chosen = new Set(Array(CHOSEN_AT_FIRST).keys());
  find(".scroll", HTMLElement, card).scrollTop = 0;
}

/**
 * @param {Solution} solution
 * @returns {number[]} the rows whose eigenfunctions are wanted
 */
export function showTable({ problem, description, answer, unit }) {
  const rows = answer.eigenvalues;
  const pages = Math.max(Math.ceil(rows.length / PAGE_ROWS), 1);
  page = Math.min(page, pages - 1);
  const first = page * PAGE_ROWS;
  const places = [...rows.keys()].slice(first, first + PAGE_ROWS);

  const columns = [...columnsOf(rows, places, unit, symbolOf(description)), ...ownColumns(problem, rows, places)];
  const focused = body.querySelector("input:focus")?.getAttribute("value");
  find("thead", HTMLElement, card).replaceChildren(element("tr", {}, ...columns.map((column) => column.head)));
  body.replaceChildren(...places.map((_, k) => element("tr", {}, ...columns.map(({ cells }) => cells[k]))));
  if (focused) body.querySelectorAll("input")[Number(focused)]?.focus({ preventScroll: true });

  find("#pager", HTMLElement).hidden = pages === 1;
  find("#page", HTMLElement).textContent = `${page + 1} of ${pages}`;
  showVerdict(answer, unit);
  return places.filter((place) => chosen.has(place - first));
}

/** @typedef {{head: HTMLElement, cells: HTMLElement[]}} Column */

/** @type {(title: string, kind?: string) => HTMLElement} */
const head = (title, kind = "") => element("th", { scope: "col", class: kind }, title);

/**
 * @param {Row[]} rows
 * @param {number[]} places those on the page
 * @param {Unit} unit
 * @param {string} symbol the eigenvalue's
 * @returns {Column[]}
 */
function columnsOf(rows, places, unit, symbol) {
  const shown = places.map((place) => rows[place]);
  const per = unit.name ? ` / ${unit.name}` : "";
  const complex = isComplex(rows);
  const write = complex ? supportedDigits : splitDigits;
  const columns = [
    { head: head("draw"), cells: places.map((place, k) => element("td", {}, checkbox(rows, place, k))) },
    {
      head: head(rows[0]?.index === null ? "row" : "n"),
      cells: places.map((place) => element("th", { scope: "row" }, String(numberOf(rows, place)))),
    },
    { head: head((complex ? `Re ${symbol}` : symbol) + per, "re"), cells: digitCells(shown, "re", unit, write) },
  ];
  if (complex) columns.push({ head: head(`Im ${symbol}${per}`, "im"), cells: digitCells(shown, "im", unit, write) });
  columns.push({
    head: head(`error${per}`),
    cells: shown.map(({ error }) => element("td", { class: "error" }, (error / unit.size).toExponential(1))),
  });
  if (rows.some(({ multiplicity }) => multiplicity > 1)) {
    columns.push({ head: head("multiplicity"), cells: shown.map(({ multiplicity }) => element("td", {}, String(multiplicity))) });
  }
  return columns;
}

/**
 * Returns the columns that the problem itself asks for.
 * @param {Problem} problem
 * @param {Row[]} rows
 * @param {number[]} places those on the page
 * @returns {Column[]}
 */
function ownColumns(problem, rows, places) {
  return Object.keys(asObject(problem.columns)).filter((name) => Object.hasOwn(rows[0] ?? {}, name)).map((name) => ({
    head: head(name),
    cells: places.map((place) => {
      const [re, im] = [rows[place][name], rows[place][`${name}_im`]];
      return element("td", { class: "own" }, re === null ? "none" : briefComplex(re, im ?? 0, COLUMN_DIGITS));
    }),
  }));
}

/**
 * Lines up the decimal points, and greys the digits that the error puts in doubt.
 * @param {Row[]} rows
 * @param {"re" | "im"} part
 * @param {Unit} unit
 * @param {typeof supportedDigits} write
 */
function digitCells(rows, part, unit, write) {
  const values = rows.map((row) => write(row[part] / unit.size, row.error / unit.size));
  const leads = values.map(({ sure, doubtful }) => (sure + doubtful).split(".")[0].length);
  const longest = Math.max(...leads);
  return values.map(({ sure, doubtful, exponent }, k) => {
    const mantissa = element("span", { class: "mantissa" }, sure, element("span", { class: "doubtful" }, doubtful));
    mantissa.style.paddingLeft = `${longest - leads[k]}ch`;
    return element("td", { class: part }, mantissa, exponent);
  });
}

/**
 * @param {Row[]} rows
 * @param {number} place
 * @param {number} placeOnPage
 */
function checkbox(rows, place, placeOnPage) {
  const box = element("input", { type: "checkbox", value: String(placeOnPage), "aria-label": `Draw ${nameOf(rows, place)}` });
  box.checked = chosen.has(placeOnPage);
  box.style.accentColor = curveColour(numberOf(rows, place));
  return box;
}

/**
 * @param {Answer} answer
 * @param {Unit} unit
 */
function showVerdict({ eigenvalues, order, complete, continuum, continuum_im = 0, warnings, timing }, unit) {
  const badge = find("#complete", HTMLElement);
  badge.hidden = false;
  badge.classList.toggle("good", complete);
  badge.textContent = complete ? "✓ complete" : "not proven complete";
  badge.title = complete ? "A count of zeros shows that no eigenvalue was skipped." : "An eigenvalue may have been skipped.";
  find("#warnings", HTMLElement).replaceChildren(
    ...warnings.map(({ code, detail }) => element("li", { class: "notice" }, element("code", {}, code), `: ${detail}`)),
  );
  const edge = continuum === undefined ? "" : ` The continuum starts at ${valueOf({ re: continuum, im: continuum_im }, unit)}.`;
  find("#summary", HTMLElement).textContent =
    `${counted(eigenvalues.length, "eigenvalue")}, ${order === "ascending" ? order : `by ${order}`}, in ${brief(timing.solve_ms, 2)} ms.${edge}`;
}
