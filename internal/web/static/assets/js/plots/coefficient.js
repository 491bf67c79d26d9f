/** @file Makes the figure of a coefficient, from the service's samples. */

import { extent } from "../numbers.js";
import { curveColour } from "./colours.js";
import { symbolOf } from "./labels.js";

/** More dashed lines than this would hide the curves. */
const MOST_JUMPS = 30;

/** The share of the samples that may leave the plot at a singular end, where they grow without bound. */
const CLIPPED = 0.04;

/**
 * Returns the places to mark as jumps.
 * @param {Description} description
 */
export function jumpsOf({ breaks }) {
  const jumps = breaks.filter(({ kind }) => kind !== "kink").map(({ x }) => x);
  return jumps.length <= MOST_JUMPS ? jumps : [];
}

/**
 * @param {Description} description
 * @param {string} name one that it has samples of
 * @returns {import("./plot.js").Figure}
 */
export function coefficientFigure(description, name) {
  const { samples: { x, re, im }, left, right } = description;
  const parts = (Object.hasOwn(im, name) ? [re[name], im[name]] : [re[name]]).map((values) => values.map((value) => value ?? NaN));
  const [from, to] = [0, -1].map((end, side) => {
    const unbounded = [left, right][side].kind === "singular" && Number.isNaN(parts[0].at(end));
    return unbounded ? Math.ceil(CLIPPED * x.length) : 0;
  });
  return {
    x: { label: symbolOf(description, description.variable), range: extent(x) },
    y: { label: symbolOf(description, name), fitted: parts.flatMap((values) => values.slice(from, x.length - to)) },
    series: parts.map((values, part) => ({
      style: part === 0 ? "line" : "dashed", colour: curveColour(0), points: values.map((value, k) => [x[k], value]),
    })),
    caption: `As the service reads it.${parts.length > 1 ? " The imaginary part is dashed." : ""}`,
  };
}
