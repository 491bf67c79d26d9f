/** @file Ties each parameter's slider to its value. */

import { find } from "../dom.js";
import { brief } from "../numbers.js";
import { realValue } from "../problem/scalars.js";
import { parameters } from "./form.js";
import { readRow } from "./rows.js";

/** A slider's positions. It counts them, since a browser's own steps fail on values such as 1e-21. */
const STEPS = 200;

/** @type {WeakMap<HTMLElement, Slider>} */
const shown = new WeakMap();

/** @type {(row: HTMLElement, part: string) => HTMLInputElement} */
const field = (row, part) => find(`[data-part="${part}"]`, HTMLInputElement, row);

/** @type {(slider: Slider) => number} */
const stepsOf = ({ low, high, whole }) => (whole ? high - low : STEPS);

// This runs before the event reaches the page's own listener, which then finds the new value.
find("#parameters", HTMLElement).addEventListener("input", ({ target }) => {
  if (!(target instanceof HTMLInputElement)) return;
  const row = parameters.elements.find((candidate) => candidate.contains(target));
  const slider = row && shown.get(row);
  if (!row || !slider) return;
  if (target.checked) field(row, "value").value = String(Math.round(slider.value));
  if (target.type !== "range") return;
  field(row, "value").value = valueAt(slider, target.valueAsNumber);
  // Ends that were only suggested would move with the value.
  for (const end of [field(row, "low"), field(row, "high")]) end.value ||= end.placeholder;
});

/**
 * Writes the value at a position, to the digits that tell it from its neighbours.
 * @param {Slider} slider
 * @param {number} position
 */
function valueAt({ low, high, whole }, position) {
  if (whole) return String(low + position);
  const step = (high - low) / STEPS;
  const value = (low * (STEPS - position) + high * position) / STEPS;
  if (Math.abs(value) < step * 1e-9) return "0";
  const digits = Math.ceil(Math.log10(Math.abs(value) / step)) + 3;
  return brief(value, Math.min(Math.max(digits, 3), 17));
}

/** The least reach of a suggested slider in whole numbers. */
const WHOLE_REACH = 5;

/**
 * Suggests a slider's ends: a factor of two either way, which keeps the value's sign. Whole numbers start from 0.
 * @param {number} value
 * @param {boolean} whole
 */
function suggestEnds(value, whole) {
  if (!Number.isFinite(value)) return ["", ""];
  const far = (value < 0 ? -1 : 1) * Math.max(2 * Math.abs(value), WHOLE_REACH);
  const ends = whole ? [0, far] : value === 0 ? [-1, 1] : [value / 2, value * 2];
  return ends.sort((a, b) => a - b).map((end) => brief(end, 2));
}

/**
 * Sets each slider by its parameter's value, and returns those that move the problem. One cannot move if its
 * value is not a real number, or follows from other parameters.
 * @param {Description["parameters"]} read the parameters when the problem was last read
 * @returns {Slider[]}
 */
export function showSliders(read) {
  return parameters.elements.flatMap((row) => {
    const texts = readRow(row);
    const [name, value, whole] = [texts.name.trim(), realValue(texts.value), texts.whole !== ""];
    const { derived = false, used = true } = read.find((parameter) => parameter.name === name) ?? {};
    const suggested = suggestEnds(value, whole);
    const [low, high] = ["low", "high"].map((part, k) => {
      const end = field(row, part);
      end.placeholder = suggested[k];
      end.ariaLabel = `${part} end of the slider for ${name}`;
      return realValue(texts[part].trim() || suggested[k]);
    });
    const slider = { name, value, whole, low: whole ? Math.ceil(low) : low, high: whole ? Math.floor(high) : high };
    row.classList.toggle("idle", !used);
    field(row, "name").title = used ? "" : "Nothing uses this parameter.";
    field(row, "whole").ariaLabel = `Whole numbers for ${name}`;
    const input = find('[type="range"]', HTMLInputElement, row);
    input.title = whyStill(slider, derived);
    input.disabled = input.title !== "";
    input.max = String(stepsOf(slider));
    input.value = String(Math.round((stepsOf(slider) * (value - slider.low)) / (slider.high - slider.low)));
    input.ariaLabel = name;
    input.ariaValueText = texts.value;
    shown.delete(row);
    if (input.disabled) return [];
    shown.set(row, slider);
    return used ? [slider] : [];
  });
}

/**
 * @param {Slider} slider
 * @param {boolean} derived
 */
function whyStill({ name, value, low, high, whole }, derived) {
  if (derived) return "This value follows from other parameters.";
  if (name === "" || !Number.isFinite(value)) return "A slider needs a name and a real value.";
  if (low < high && Number.isFinite(high - low)) return "";
  return whole ? "The slider's ends must hold two whole numbers." : "The slider's ends must be numbers, the lower one first.";
}
