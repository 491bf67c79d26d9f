/** @file The colours of the plots. */

/** Matches while the system asks for dark pages. */
export const dark = matchMedia("(prefers-color-scheme: dark)");

/**
 * Returns a colour of the style sheet, as #rrggbb.
 * @param {"ink" | "faint" | "card" | "ground" | "accent" | "bad"} name
 */
export function pageColour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

/** Okabe and Ito's set, which stays distinct to colour-blind eyes, with a darker yellow and a violet for its black. */
const CURVES = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6a4c9c", "#8c8300"];

/** The same hues, light enough for a dark ground. */
const LIGHT_CURVES = ["#4aa3e8", "#ff8a3d", "#2fc79b", "#e79ac6", "#f2bc45", "#a0dcfa", "#a98be0", "#cfc74a"];

/** Even samples of the viridis map. */
const RAMP = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]];

/** @param {number} place an eigenvalue's index, or its row if it has none */
export function curveColour(place) {
  return (dark.matches ? LIGHT_CURVES : CURVES)[place % CURVES.length];
}

/**
 * @param {number} share from 0 to 1
 * @returns {number[]} red, green and blue
 */
export function rampColour(share) {
  const position = Math.min(Math.max(share, 0), 1) * (RAMP.length - 1);
  const below = Math.min(Math.floor(position), RAMP.length - 2);
  return RAMP[below].map((channel, k) => channel + (position - below) * (RAMP[below + 1][k] - channel));
}
