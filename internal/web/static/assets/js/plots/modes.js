/** @file Makes the figure of the eigenfunctions. */

import { extent } from "../numbers.js";
import { jumpsOf } from "./coefficient.js";
import { curveColour, pageColour } from "./colours.js";
import { isComplex, nameOf, numberOf, symbolOf, valueOf } from "./labels.js";

/**
 * @typedef {import("./plot.js").Series} Series
 * @typedef {import("./plot.js").Axis} Axis
 *
 * @typedef {object} Layout
 * @property {Axis} axis
 * @property {number[]} baselines
 * @property {number[]} [heights] what each mode's peak is scaled to; without them, none is scaled
 */

/** The share of the gap to its neighbour that a curve may fill. */
const FILL = 0.45;

/** The size, beside the largest unknown, below which another may be all rounding. */
const FAINTEST = 1e-9;

/**
 * @param {Solution} solution
 * @param {import("../answer/samples.js").Sampled} sampled
 * @param {Description["samples"]} medium the coefficients on the same stretch
 * @param {{layout?: string, quantity: string, title: string}} view what is drawn, and its name
 * @returns {import("./plot.js").Figure}
 */
export function modesFigure({ description, answer, unit }, { functions, picks }, medium, view) {
  const rows = answer.eigenvalues;
  const xs = functions.x;
  const [from, to] = extent(xs);
  const [quantity, symbol] = [view.title, symbolOf(description)];
  const modes = picks.map(({ place, list }) => ({ place, list, parts: partsOf(functions, list, view.quantity) }));
  const jumps = jumpsOf(description);

  /** @type {Series[]} */
  const background = [];
  const notes = [];
  /** @type {Layout} */
  let layout = { axis: { label: quantity }, baselines: modes.map(() => 0) };
  if (view.layout === "levels") {
    const levels = modes.map(({ place }) => rows[place].re / unit.size);
    const walls = (medium.potential ?? []).map((y) => (y ?? NaN) / unit.size);
    const { range, heights } = fitLevels(levels, walls);
    layout = { axis: { label: isComplex(rows) ? `Re ${symbol}` : symbol, unit: unit.name, range }, baselines: levels, heights };
    // A wall far off the plot is cut down to one that a canvas can still draw.
    const clamp = (/** @type {number} */ y) => Math.min(Math.max(y, 2 * range[0] - range[1]), 2 * range[1] - range[0]);
    background.push({ style: "filled", colour: pageColour("faint"), points: walls.map((y, k) => [medium.x[k], clamp(y)]) });
    notes.push(`${quantity} about each level, not to scale${walls.some(Number.isFinite) ? ", with the potential in grey" : ""}.`);
  } else if (view.layout !== "overlaid") {
    const names = modes.map(({ place }) => String(numberOf(rows, place)));
    const label = rows[0].index === null ? "row" : "n";
    layout = { axis: { label, names, range: [-0.6, modes.length - 0.4] }, baselines: modes.map((_, k) => k), heights: modes.map(() => FILL) };
    notes.push(`${quantity}, each scaled to its peak.`);
  }

  const curves = modes.flatMap(({ place, list, parts }, k) => {
    const colour = curveColour(numberOf(rows, place));
    const baseline = layout.baselines[k];
    const peak = Math.max(...extent(parts.flat()).map(Math.abs));
    const gain = isFaint(functions, list) ? 0 : layout.heights && peak > 0 ? layout.heights[k] / peak : 1;
    if (layout.heights) background.unshift({ style: "hairline", colour, points: [[from, baseline], [to, baseline]] });
    return parts.map(/** @returns {Series} */ (values, part) => ({
      style: part === 0 ? "line" : "dashed",
      colour,
      label: part === 0 && !layout.axis.names && modes.length <= 8 ? nameOf(rows, place) : undefined,
      points: values.map((value, j) => [xs[j], baseline + gain * value]),
      describe: () => `${nameOf(rows, place)}: ${symbol} = ${valueOf(rows[place], unit)}`,
    }));
  });
  if (modes.some(({ parts }) => parts.length > 1)) notes.push("Imaginary parts are dashed.");
  if (jumps.length > 0) notes.push("Vertical lines mark jumps.");
  if (modes.some(({ place }) => 4 * numberOf(rows, place) > xs.length)) notes.push("The samples are too few to show every oscillation.");
  return { x: { label: symbolOf(description, description.variable), range: [from, to] }, y: layout.axis, series: [...curves, ...background], marks: jumps, caption: notes.join(" ") };
}

/**
 * Reports whether a mode of a system has next to nothing in the unknown that is drawn, which is then drawn as 0.
 * @param {Eigenfunctions} functions
 * @param {number} list
 */
function isFaint({ u, u_im, peaks }, list) {
  const floor = FAINTEST * (peaks?.[list] ?? 0);
  return [...u[list], ...(u_im?.[list] ?? [])].every((value) => Math.abs(value ?? 0) < floor);
}

/**
 * Returns the real part of a quantity, and the imaginary one if there is one.
 * @param {Eigenfunctions} functions
 * @param {number} list
 * @param {string} quantity
 */
function partsOf({ u, u_im, pdu, pdu_im }, list, quantity) {
  const lists = quantity === "flux" ? [pdu, pdu_im] : [u, u_im];
  const parts = lists.flatMap((samples) => (samples ? [samples[list].map((value) => value ?? NaN)] : []));
  if (quantity === "density") return [parts[0].map((re, j) => re ** 2 + (parts[1]?.[j] ?? 0) ** 2)];
  return parts.filter((part, k) => k === 0 || part.some(Boolean));
}

/**
 * Chooses the curves' heights, and a range that shows the potential as far as it is near the levels.
 * @param {number[]} levels
 * @param {number[]} potential
 * @returns {{range: [number, number], heights: number[]}}
 */
function fitLevels(levels, potential) {
  const [lowest, highest] = extent(levels);
  const [floor, ceiling] = potential.some(Number.isFinite) ? extent(potential) : [lowest, highest];
  // Levels that coincide give no scale of their own.
  const distinct = highest - lowest > 1e-3 * Math.abs(lowest - floor);
  const span = (distinct ? highest - lowest : Math.abs(lowest - floor)) || Math.abs(lowest) || 1;
  const heights = levels.map((level) => {
    // The two curves of a doublet overlap at any height, so they need not shrink for each other.
    const gap = Math.min(...levels.map((other) => Math.abs(other - level)).filter((distance) => distance > 0.03 * span));
    return Math.min(Math.max(FILL * gap, 0.05 * span), 0.2 * span);
  });
  const bottom = Math.min(...levels.map((level, k) => level - heights[k]), Math.max(floor, lowest - 1.5 * span));
  const top = Math.max(...levels.map((level, k) => level + heights[k]), Math.min(ceiling, highest + 0.5 * span));
  const margin = 0.05 * (top - bottom);
  return { range: [bottom - margin, top + margin], heights };
}
