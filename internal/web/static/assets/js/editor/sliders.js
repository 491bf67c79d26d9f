/** @file Ties each parameter's slider to its value. */

import { find } from "../dom.js";
import { namesIn, parse } from "../formula/parse.js";
import { brief } from "../numbers.js";
import { parameters } from "./form.js";
import { readRow } from "./rows.js";

/** A slider's positions. It counts them, since a browser's own steps fail on values such as 1e-21. */
const STEPS = 200;

/** @type {WeakMap<HTMLElement, Slider>} */
const shown = new WeakMap();

/** @type {(row: HTMLElement, part: string) => HTMLInputElement} */
const field = (row, part) => find(`[data-part="${part}"]`, HTMLInputElement, row);

// This runs before the event reaches the page's own listener, which then finds the new value.
find("#parameters", HTMLElement).addEventListener("input", ({ target }) => {
  if (!(target instanceof HTMLInputElement) || target.type !== "range") return;
  const row = parameters.elements.find((candidate) => candidate.contains(target));
  const slider = row && shown.get(row);
  if (!row || !slider) return;
  field(row, "value").value = valueAt(slider, target.valueAsNumber);
  // Ends that were only suggested would move with the value.
  for (const end of [field(row, "low"), field(row, "high")]) end.value ||= end.placeholder;
});

/**
 * Writes the value at a position, to the digits that tell it from its neighbours.
 * @param {Slider} slider
 * @param {number} position
 */
function valueAt({ low, high }, position) {
  const step = (high - low) / STEPS;
  const value = (low * (STEPS - position) + high * position) / STEPS;
  if (Math.abs(value) < step * 1e-9) return "0";
  const digits = Math.ceil(Math.log10(Math.abs(value) / step)) + 3;
  return brief(value, Math.min(Math.max(digits, 3), 17));
}

/**
 * Suggests a slider's ends: a factor of two either way, which keeps the value's sign.
 * @param {number} value
 */
function suggestEnds(value) {
  if (!Number.isFinite(value)) return ["", ""];
  const ends = value === 0 ? [-1, 1] : [value / 2, value * 2].sort((a, b) => a - b);
  return ends.map((end) => brief(end, 2));
}

/**
 * Sets each slider by its parameter's value, and returns those that can move. One cannot if its
 * value is not a real number, or follows from other parameters.
 * @param {import("../formula/scope.js").Scope} scope
 * @returns {Slider[]}
 */
export function showSliders(scope) {
  const names = parameters.elements.map((row) => readRow(row).name.trim());
  return parameters.elements.flatMap((row, place) => {
    const name = names[place];
    const texts = readRow(row);
    const value = scope.real(texts.value);
    const suggested = suggestEnds(value);
    const [low, high] = ["low", "high"].map((part, k) => {
      const end = field(row, part);
      end.placeholder = suggested[k];
      end.ariaLabel = `${part} end of the slider for ${name}`;
      return scope.real(texts[part].trim() || suggested[k]);
    });
    const derived = namesIn(parse(texts.value)).some((used) => names.includes(used));
    const input = find('[type="range"]', HTMLInputElement, row);
    input.title = whyStill({ name, value, low, high }, derived);
    input.disabled = input.title !== "";
    input.max = String(STEPS);
    input.value = String(Math.round((STEPS * (value - low)) / (high - low)));
    input.ariaLabel = name;
    input.ariaValueText = texts.value;
    if (input.disabled) return [];
    const slider = { name, value, low, high };
    shown.set(row, slider);
    return [slider];
  });
}

/**
 * @param {Slider} slider
 * @param {boolean} derived
 */
function whyStill({ name, value, low, high }, derived) {
  if (derived) return "This value follows from other parameters.";
  if (name === "" || !Number.isFinite(value)) return "A slider needs a name and a real value.";
  return low < high && Number.isFinite(high - low) ? "" : "The slider's ends must be numbers, the lower one first.";
}
