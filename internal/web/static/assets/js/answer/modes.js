/** @file Keeps the plot of the eigenfunctions up to date. */

import { find } from "../dom.js";
import { extent } from "../numbers.js";
import { symbolOf } from "../plots/labels.js";
import { modesFigure } from "../plots/modes.js";
import { Plot } from "../plots/plot.js";
import { asRefusal, describe } from "../service.js";
import { remembering } from "./remember.js";
import { sampleModes } from "./samples.js";
import { offer, offerNames } from "./view.js";

const plot = new Plot(find("#modes", HTMLElement));
const describeAgain = remembering(describe);

/**
 * @param {Solution} solution
 * @param {number[]} places the rows to draw
 * @param {Texts} view
 * @param {AbortSignal} signal
 * @returns {Promise<Description["samples"] | void>} the coefficients where the modes are drawn, if they are
 */
export async function showModes(solution, places, view, signal) {
  const { problem, description, answer } = solution;
  const unknown = offerNames("unknown", description.unknowns.map(({ name }) => name), "unknown");
  const u = symbolOf(description, unknown);
  // A typed equation has no p.
  const quantities = { "": u, density: `|${u}|²`, flux: problem.equation === undefined ? "p u′" : `${u}′` };
  const chosen = offer("quantity", Object.entries(quantities));
  const title = new Map(Object.entries(quantities)).get(chosen) ?? u;
  if (answer.eigenvalues.length === 0) return plot.clear("There are no eigenvalues here.");
  if (places.length === 0) return plot.clear("Tick a row of the table to draw its eigenfunction.");
  try {
    const sampled = await sampleModes(solution, places, signal, unknown);
    // On an infinite interval only the modes tell how far the coefficients matter.
    const unbounded = [description.left, description.right].some(({ kind }) => kind === "infinite");
    const { samples } = unbounded ? await describeAgain({ ...problem, samples: { x: extent(sampled.functions.x) } }, signal) : description;
    plot.draw(modesFigure(solution, sampled, samples, { layout: view.layout, quantity: chosen, title }));
    return samples;
  } catch (error) {
    plot.clear(`No eigenfunctions: ${asRefusal(error).message}.`);
  }
}
