/**
 * @file Keeps a scene in the fragment of an address, which no server or log sees. It is either a
 * gallery entry's id, or problem=JSON with sliders=JSON and view=JSON if there are any.
 */

import { asList, asObject, isObject } from "../json.js";
import { ENTRIES } from "../problem/gallery.js";
import { toText } from "../problem/spread.js";

/** @param {Scene} scene */
export function toFragment(scene) {
  const parts = Object.entries(scene).filter(([, part]) => Object.keys(part).length > 0);
  return `#${new URLSearchParams(parts.map(([name, part]) => [name, JSON.stringify(part)]))}`;
}

/**
 * @param {string} fragment with its #, or empty for the first entry
 * @returns {Scene | undefined} nothing if the link is damaged
 */
export function fromFragment(fragment) {
  const text = fragment.slice(1);
  const entry = text === "" ? ENTRIES[0] : ENTRIES.find(({ id }) => id === text);
  if (entry) return entry;
  const parts = new URLSearchParams(text);
  try {
    const [problem, sliders, view] = ["problem", "sliders", "view"].map((name) => JSON.parse(parts.get(name) ?? "null"));
    if (!isObject(problem)) return undefined;
    return {
      problem,
      sliders: Object.fromEntries(Object.entries(asObject(sliders)).map(([name, ends]) => [name, asList(ends).map(toText)])),
      view: Object.fromEntries(Object.entries(asObject(view)).map(([name, choice]) => [name, toText(choice)])),
    };
  } catch {
    return undefined;
  }
}
