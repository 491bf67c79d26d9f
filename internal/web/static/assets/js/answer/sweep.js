/** @file Keeps the sweep up to date. It runs apart from the other plots, which need not wait for it. */

import { find } from "../dom.js";
import { asObject } from "../json.js";
import { Latest } from "../latest.js";
import { isComplex, symbolOf } from "../plots/labels.js";
import { Plot } from "../plots/plot.js";
import { sweepFigure } from "../plots/sweep.js";
import { asRefusal, solveBatch } from "../service.js";
import { remembering } from "./remember.js";
import { offer, readView } from "./view.js";

/** Odd, so that the middle of a Brillouin zone is among them. A system takes longer, and longer still in a region. */
const [POINTS, SYSTEM_POINTS, REGION_POINTS] = [81, 41, 21];

/** A count is cut down to the first of these; a range or a region that holds more than the second is not swept. */
const [MOST_CURVES, MOST_ROWS] = [8, 60];

const card = find("#sweep", HTMLElement);
const plot = new Plot(card);
const jobs = new Latest((busy) => void (card.ariaBusy = String(busy)));
const solveSweep = remembering(solveBatch);

/** @type {object | undefined} */
let drawn;

/** Returns the request behind the curves, if there are any. */
export function drawnSweep() {
  return drawn;
}

/**
 * Offers the eigenvalue's parts and the columns for each axis, and the sliders to sweep.
 * @param {Solution} solution
 * @param {Slider[]} sliders
 * @returns {{slider?: Slider, axes: import("../plots/sweep.js").Axes}} what is chosen
 */
function offerAxes({ problem, description, answer: { eigenvalues: rows } }, sliders) {
  const [symbol, { part, across }] = [symbolOf(description), readView()];
  // A choice stays on offer while a slider passes a place where its values are real.
  const complex = isComplex(rows) || part === "im" || across === "im";
  const columns = Object.keys(asObject(problem.columns)).flatMap((name) => {
    const imaginary = `${name}_im`;
    const parted = rows.some((row) => row[imaginary]) || part === imaginary || across === imaginary;
    return parted ? [[name, `Re ${name}`], [imaginary, `Im ${name}`]] : [[name, name]];
  });
  const quantities = [...(complex ? [["re", `Re ${symbol}`], ["im", `Im ${symbol}`]] : [["re", symbol]]), ...columns];
  const swept = offer("sweep", sliders.map(({ name }) => [name, `over ${name}`]));
  const up = offer("part", quantities.map(([key, title]) => [key === "re" ? "" : key, title])) || "re";
  const along = offer("across", [["", `against ${swept}`], ...(quantities.length > 1 ? quantities : []).map(([key, title]) => [key, `against ${title}`])]);
  const [x, y] = [along, up].map((key) => ({ key, title: quantities.find(([own]) => own === key)?.[1] ?? "" }));
  return { slider: sliders.find(({ name }) => name === swept), axes: { x: along ? x : undefined, y } };
}

/**
 * Returns even steps over a slider's range. Whole ones may stop short of its end.
 * @param {Slider} slider
 * @param {number} points the most
 */
function stepsOf({ low, high, whole }, points) {
  if (!whole) return { from: low, to: high, points };
  const stride = Math.ceil((high - low) / (points - 1));
  const steps = Math.floor((high - low) / stride);
  return { from: low, to: low + steps * stride, points: steps + 1 };
}

/**
 * @param {Solution} solution
 * @param {Slider[]} sliders
 */
export function showSweep(solution, sliders) {
  const { problem, description, answer } = solution;
  const { slider, axes } = offerAxes(solution, sliders);
  card.hidden = !slider;
  jobs.run(async (signal) => {
    if (!slider) return;
    const counts = !problem.range && !problem.region;
    const count = Math.min(Number(problem.count) || Infinity, MOST_CURVES);
    const rows = counts ? firstOf(solution, count) : answer.eigenvalues;
    if (rows.length > MOST_ROWS) return giveUp(`A sweep follows at most ${MOST_ROWS} eigenvalues; narrow the search.`);
    const { from, to, points } = stepsOf(slider, description.form !== "system" ? POINTS : problem.region ? REGION_POINTS : SYSTEM_POINTS);
    // Whole values are listed, so that no rounding can move them.
    const values = Array.from({ length: points }, (_, k) => from + ((to - from) * k) / (points - 1));
    // With its own value fixed, the request stays the same while the swept slider moves.
    const parameters = { ...asObject(problem.parameters), [slider.name]: from };
    const request = {
      problem: { ...problem, parameters, count: counts ? count : undefined, eigenfunctions: undefined },
      sweep: { [slider.name]: slider.whole ? values : { from, to, points } },
    };
    // The curves need only the columns on their axes; the download has all.
    const needed = Object.entries(asObject(problem.columns)).filter(([name]) => [axes.x?.key, axes.y.key].some((key) => key === name || key === `${name}_im`));
    const columns = needed.length > 0 ? Object.fromEntries(needed) : undefined;
    try {
      const batch = await solveSweep({ ...request, problem: { ...request.problem, columns, matrices: undefined } }, signal);
      plot.draw(sweepFigure({ ...solution, answer: { ...answer, eigenvalues: rows } }, slider, values, batch, axes));
      drawn = request;
    } catch (error) {
      giveUp(`No sweep: ${asRefusal(error).message}.`);
    }
  });
}

/** Drops the curves of a problem that is no longer shown. */
export function forgetSweep() {
  jobs.abort();
  jobs.run(async () => giveUp(""));
}

/** @param {string} reason */
function giveUp(reason) {
  drawn = undefined;
  plot.clear(reason);
}

/**
 * Returns the rows that a smaller count would have given.
 * @param {Solution} solution
 * @param {number} count
 */
function firstOf({ description: { search: { near } }, answer: { eigenvalues: rows } }, count) {
  if (!near) return rows.slice(0, count);
  const distance = (/** @type {Row} */ row) => Math.hypot(row.re - near.re, row.im - near.im);
  return rows.toSorted((a, b) => distance(a) - distance(b)).slice(0, count);
}
