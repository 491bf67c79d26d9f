/** @file Keeps the plot of a coefficient up to date. It needs no answer, so a table can be seen before it is used. */

import { find } from "../dom.js";
import { coefficientFigure } from "../plots/coefficient.js";
import { Plot } from "../plots/plot.js";
import { offerNames } from "./view.js";

const card = find("#coefficients", HTMLElement);
const plot = new Plot(card);

/** @param {Description} description */
export function showCoefficients(description) {
  const sampled = description.definitions.filter(({ name }) => Object.hasOwn(description.samples.re, name));
  const names = new Set([...sampled.filter(({ file }) => file), ...sampled].map(({ name }) => name));
  card.hidden = names.size === 0;
  card.classList.add("current");
  const name = offerNames("coefficient", [...names]);
  if (name) plot.draw(coefficientFigure(description, name));
}
