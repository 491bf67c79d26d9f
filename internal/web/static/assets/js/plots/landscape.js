/** @file Makes the figure of -log|Φ| over the complex plane, whose peaks are the eigenvalues. */

import { element } from "../dom.js";
import { brief, extent, withMinus } from "../numbers.js";
import { pageColour, rampColour } from "./colours.js";

/** The grid's points on a side. */
export const POINTS = 101;

/** The pixels of the picture on a side of each cell. */
const PIXELS_PER_CELL = 6;

/** Steps of colour, whose edges are then contour lines. */
const BANDS = 40;

/** The share of the samples left out at the top of the colour scale, since a peak has no top. */
const CLIPPED = 0.001;

/**
 * Puts the landscape behind the figure of the plane.
 * @param {import("./plot.js").Figure} plane
 * @param {Grid} grid of POINTS on each side
 * @param {Unit} unit
 * @param {boolean} disc whether the grid is the square about the disc that was searched
 * @returns {import("./plot.js").Figure}
 */
export function landscapeFigure(plane, grid, unit, disc) {
  const heights = grid.log_abs.map((row) => row.map((value) => -value / Math.LN10));
  const sorted = heights.flat().sort((a, b) => a - b);
  const [low, high] = [sorted[0], sorted[Math.floor((1 - CLIPPED) * sorted.length)]];
  const picture = paint(heights, low, high);
  const [x, y] = [grid.re, grid.im].map((side) => extent(side.map((value) => value / unit.size)));
  return {
    ...plane,
    series: [{ ...plane.series[0], style: "ringed", colour: "#d7191c" }],
    caption: `The dots are the eigenvalues: the zeros of the characteristic function Φ. ${plane.caption}`,
    backdrop(context, areaOf) {
      const { left, top, width, height } = areaOf({ x, y });
      if (disc) {
        context.beginPath();
        context.ellipse(left + width / 2, top + height / 2, Math.abs(width) / 2, Math.abs(height) / 2, 0, 0, 2 * Math.PI);
        context.clip();
      }
      context.drawImage(picture, left, top, width, height);
      plane.backdrop?.(context, areaOf);
    },
    key: (context, area) => drawScale(context, area, low, high),
  };
}

/**
 * Every other band is darker, so that the rings about a peak show on any slope.
 * @param {number} band
 */
function bandColour(band) {
  return rampColour(band / (BANDS - 1)).map((channel) => channel * (band % 2 === 0 ? 0.9 : 1));
}

/**
 * Interpolates the heights before it rounds them to bands, which makes the contours smooth.
 * @param {number[][]} heights rows of rising Im λ
 * @param {number} low
 * @param {number} high
 */
function paint(heights, low, high) {
  const side = (POINTS - 1) * PIXELS_PER_CELL;
  const image = new ImageData(side, side);
  const palette = Array.from({ length: BANDS }, (_, band) => Uint8ClampedArray.of(...bandColour(band), 255));
  for (let y = 0; y < side; y++) {
    const [j, t] = [Math.floor(y / PIXELS_PER_CELL), ((y % PIXELS_PER_CELL) + 0.5) / PIXELS_PER_CELL];
    const line = heights[j].map((below, k) => below + t * (heights[j + 1][k] - below));
    for (let x = 0; x < side; x++) {
      const k = Math.floor(x / PIXELS_PER_CELL);
      const height = line[k] + (((x % PIXELS_PER_CELL) + 0.5) / PIXELS_PER_CELL) * (line[k + 1] - line[k]);
      const band = Math.min(Math.max(Math.floor((BANDS * (height - low)) / (high - low)) || 0, 0), BANDS - 1);
      image.data.set(palette[band], 4 * ((side - 1 - y) * side + x));
    }
  }
  const canvas = element("canvas", { width: String(side), height: String(side) });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

/**
 * Draws the colour scale to the right of the area.
 * @param {CanvasRenderingContext2D} context
 * @param {import("./plot.js").Area} area
 * @param {number} low
 * @param {number} high
 */
function drawScale(context, { left, top, width, height }, low, high) {
  const x = left + width + 10;
  for (let band = 0; band < BANDS; band++) {
    context.fillStyle = `rgb(${bandColour(band).join(" ")})`;
    context.fillRect(x, top, 12, height * (1 - band / BANDS));
  }
  context.save();
  context.fillStyle = pageColour("ink");
  context.font = `12px ${getComputedStyle(document.body).fontFamily}`;
  context.textBaseline = "middle";
  context.fillText(withMinus(brief(high, 3)), x + 16, top + 5);
  context.fillText(withMinus(brief(low, 3)), x + 16, top + height - 5);
  context.translate(x + 28, top + height / 2);
  context.rotate(-Math.PI / 2);
  context.textAlign = "center";
  context.fillText("−log₁₀ |Φ|", 0, 0);
  context.restore();
}
