/** @file Makes the figure of a sweep: a part of the eigenvalues or a column, against the parameter or another of those. */

import { brief, counted } from "../numbers.js";
import { curveColour, pageColour } from "./colours.js";
import { symbolOf, valueOf } from "./labels.js";
import { followModes } from "./tracks.js";

/**
 * @typedef {import("./plot.js").Series} Series
 * @typedef {import("./plot.js").Point} Point
 * @typedef {{key: string, title: string}} Quantity a key of the rows
 * @typedef {{x?: Quantity, y: Quantity}} Axes without x, the parameter runs across
 */

/**
 * @param {Solution} solution at the slider's own value
 * @param {Slider} slider
 * @param {number[]} values even steps between its ends
 * @param {Batch} batch at those
 * @param {Axes} axes
 * @returns {import("./plot.js").Figure}
 */
export function sweepFigure({ description, answer, unit }, { name, value, low, high, whole }, values, { results }, { x, y }) {
  const steps = results.map((result, k) => ({
    at: values[k],
    rows: "error" in result ? [] : result.eigenvalues,
    continuum: "error" in result ? undefined : result.continuum,
  }));
  const unitOf = (/** @type {Quantity} */ { key }) => (key === "re" || key === "im" ? unit : { name: "", size: 1 });
  /** @type {(quantity: Quantity, row?: Row) => number} A column that is real at one step has no imaginary part there. */
  const read = (quantity, row) => (row && row[quantity.key] !== null ? (row[quantity.key] ?? 0) / unitOf(quantity).size : NaN);
  /** @type {(at: number, row?: Row) => Point} */
  const locate = (at, row) => [x ? read(x, row) : at, read(y, row)];
  /** @type {(at: number, row?: Row) => string} */
  const describe = (at, row) => {
    const columns = [x, y].flatMap((quantity) => (quantity && unitOf(quantity) !== unit ? [`, ${quantity.title} = ${brief(read(quantity, row))}`] : []));
    return row ? `${name} = ${brief(at)}: ${symbolOf(description)} = ${valueOf(row, unit)}${columns.join("")}` : "";
  };

  // The real modes of one equation of second order never cross.
  const crossing = description.unknowns.length > 1 || description.unknowns[0].order > 2;
  const tracks = followModes(steps.map(({ rows }) => rows), answer.order, crossing);
  /** @type {Series[]} */
  const curves = tracks.map((track, place) => ({
    style: whole ? "beads" : track.filter(Boolean).length > 1 ? "line" : "specks",
    colour: curveColour(track.find(Boolean)?.index ?? place),
    points: track.map((row, k) => locate(steps[k].at, row)),
    describe: (k) => (typeof track[k]?.index === "number" ? `n = ${track[k].index}, ` : "") + describe(steps[k].at, track[k]),
  }));
  if (!x && y.key === "re" && steps.some(({ continuum }) => continuum !== undefined)) {
    const points = steps.map(/** @returns {Point} */ ({ at, continuum = NaN }) => [at, continuum / unit.size]);
    curves.push({ style: "dashed", colour: pageColour("faint"), label: "edge of the continuum", points });
  }

  const now = value >= low && value <= high ? answer.eigenvalues : [];
  const failures = results.flatMap((result) => ("error" in result ? [result.error.detail] : []));
  const unproven = results.filter((result) => "complete" in result && !result.complete).length;
  const notes = [`${counted(results.length, "solve")} over the range of ${name}.`];
  if (unproven > 0) notes.push(`${unproven} may have skipped an eigenvalue.`);
  if (failures.length > 0) notes.push(`${failures.length} failed: ${failures[0]}.`);
  return {
    x: x ? { label: x.title, unit: unitOf(x).name } : { label: symbolOf(description, name), whole, range: whole ? undefined : [low, high] },
    y: { label: y.title, unit: unitOf(y).name },
    series: [{ style: "dots", colour: pageColour("ink"), points: now.map((row) => locate(value, row)), describe: (k) => describe(value, now[k]) }, ...curves],
    marks: x ? [] : [value],
    caption: notes.join(" "),
  };
}
