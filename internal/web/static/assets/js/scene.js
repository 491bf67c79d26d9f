/** @file Moves a whole scene into and out of the page. */

import { readView, writeView } from "./answer/view.js";
import { readDraft, writeDraft } from "./editor/form.js";
import { asObject } from "./json.js";
import { ENTRIES } from "./problem/gallery.js";
import { toDraft } from "./problem/spread.js";
import { toProblem } from "./problem/write.js";

/** @param {Scene} scene */
export function writeScene({ problem, sliders, view }) {
  const draft = toDraft(problem);
  for (const row of draft.parameters) {
    if (Object.hasOwn(sliders, row.name)) [row.low, row.high, row.whole] = sliders[row.name];
  }
  draft.fields.unit = view.unit;
  writeDraft(draft);
  writeView(view);
}

/**
 * @returns {Scene}
 * @throws {import("./service.js").Refusal} if the fields make no request
 */
export function readScene() {
  const draft = readDraft();
  const unit = draft.fields.unit.trim();
  const ranged = draft.parameters.filter(({ low, high, whole }) => low || high || whole);
  return {
    problem: toProblem(draft),
    sliders: Object.fromEntries(ranged.map(({ name, low, high, whole }) => [name.trim(), whole ? [low, high, whole] : [low, high]])),
    view: unit ? { ...readView(), unit } : readView(),
  };
}

/**
 * Writes a problem without its parameters' values, and without some fields.
 * @param {Problem} problem
 * @param {string[]} ignored
 */
function outline(problem, ignored) {
  const fields = Object.entries({ ...problem, parameters: Object.keys(asObject(problem.parameters)) });
  return JSON.stringify(fields.filter(([name]) => !ignored.includes(name)).sort(([a], [b]) => a.localeCompare(b)));
}

const SEARCH = ["count", "start", "near", "range", "region"];

/**
 * Returns the gallery's entry that a problem still is, apart from its parameters' values and its search. Of entries
 * that differ only in the search, one with the same goes first.
 * @param {Problem} problem
 */
export function entryOf(problem) {
  const matching = (/** @type {string[]} */ ignored) => {
    const wanted = outline(problem, ignored);
    return ENTRIES.find((entry) => outline(entry.problem, ignored) === wanted);
  };
  return matching(["count"]) ?? matching(SEARCH);
}
