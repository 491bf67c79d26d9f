/** @file Moves a whole scene into and out of the page. */

import { readView, writeView } from "./answer/view.js";
import { readDraft, writeDraft } from "./editor/form.js";
import { asObject } from "./formula/read.js";
import { ENTRIES } from "./problem/gallery.js";
import { toDraft } from "./problem/spread.js";
import { toProblem } from "./problem/write.js";

/** @param {Scene} scene */
export function writeScene({ problem, sliders, view }) {
  const draft = toDraft(problem);
  for (const row of draft.parameters) {
    if (Object.hasOwn(sliders, row.name)) [row.low, row.high] = sliders[row.name];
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
  const ranged = draft.parameters.filter(({ low, high }) => low || high);
  return {
    problem: toProblem(draft),
    sliders: Object.fromEntries(ranged.map(({ name, low, high }) => [name.trim(), [low, high]])),
    view: unit ? { ...readView(), unit } : readView(),
  };
}

/**
 * Returns the gallery's entry that a problem still is, apart from its count and its parameters' values.
 * @param {Problem} problem
 */
export function entryOf(problem) {
  const outline = (/** @type {Problem} */ given) =>
    JSON.stringify({ ...given, count: undefined, parameters: Object.keys(asObject(given.parameters)) });
  const wanted = outline(problem);
  return ENTRIES.find((entry) => outline(toProblem(toDraft(entry.problem))) === wanted);
}
