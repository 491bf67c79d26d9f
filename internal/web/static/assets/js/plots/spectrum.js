/** @file Makes the figure of the spectrum, by index or in the complex plane. */

import { extent } from "../numbers.js";
import { curveColour, pageColour } from "./colours.js";
import { isComplex, nameOf, numberOf, symbolOf, valueOf } from "./labels.js";

/** @typedef {import("./plot.js").Figure} Figure */

/** A longer spectrum is thinned out, for it has more points than the plot has pixels. */
const MOST_POINTS = 2000;

/** The size of a plane in which nothing is known. */
const EMPTY_PLANE = 40;

/** Values that differ by less than this share of their size count as one. */
const FLAT = 1e-11;

/** A singular set of up to so many cells consists of single points, whose crosses reach the second in pixels. */
const [POINT_CELLS, CROSS] = [16, 5];

const CIRCLE_SIDES = 120;

/**
 * @param {Reading} reading
 * @param {Row[]} rows
 * @param {(place: number) => import("./plot.js").Point} locate
 */
function scatter({ description, unit }, rows, locate) {
  const stride = Math.ceil(rows.length / MOST_POINTS);
  const places = [...rows.keys()].filter((place) => place % stride === 0);
  /** @type {import("./plot.js").Series} */
  const dots = {
    style: places.length > 60 ? "specks" : "dots",
    colour: curveColour(0),
    points: places.map(locate),
    describe: (k) => `${nameOf(rows, places[k])}: ${symbolOf(description)} = ${valueOf(rows[places[k]], unit)}`,
  };
  return { series: [dots], caption: stride > 1 ? `One eigenvalue in ${stride} is drawn.` : "" };
}

/**
 * @param {Solution} solution
 * @returns {Figure}
 */
export function indexFigure(solution) {
  const { answer: { eigenvalues: rows, continuum }, unit } = solution;
  const symbol = symbolOf(solution.description);
  const { series, caption } = scatter(solution, rows, (place) => [numberOf(rows, place), rows[place].re / unit.size]);
  const [first, last] = extent(series[0].points.map(([n]) => n));
  const margin = Math.max(0.5, 0.02 * (last - first));
  /** @type {[number, number]} */
  const range = [first - margin, last + margin];
  if (continuum !== undefined) {
    series.push({ style: "dashed", colour: pageColour("faint"), label: "edge of the continuum", points: range.map((n) => [n, continuum / unit.size]) });
  }
  return {
    x: { label: rows[0].index === null ? "row" : "n", whole: true, range },
    y: { label: isComplex(rows) ? `Re ${symbol}` : symbol, unit: unit.name },
    series,
    caption,
  };
}

/**
 * Returns the box of the search in the unit of the plots, if it is a region.
 * @param {Reading} reading
 * @returns {Box | undefined}
 */
export function regionOf({ description: { search: { re, im, center, radius = 0 } }, unit }) {
  const sides = center ? [center.re, center.im].map((middle) => [middle - radius, middle + radius]) : re && im && [re, im];
  const [x, y] = sides?.map((side) => extent(side.map((end) => Number(end) / unit.size))) ?? [];
  return x && { x, y };
}

/**
 * Returns the box about the search and its eigenvalues, with room to drag a larger one.
 * @param {Reading} reading
 * @param {Row[]} rows
 * @param {number} margin as a share of each side
 * @returns {Box}
 */
export function planeOf(reading, rows, margin) {
  const [region, { near }] = [regionOf(reading), reading.description.search];
  const points = [...rows, ...(near ? [near] : [])].map(({ re, im }) => [re / reading.unit.size, im / reading.unit.size]);
  const sides = region ? [region.x, region.y] : [0, 1].map((k) => extent(points.map((point) => point[k])));
  const size = Math.max(...sides.map(([from, to]) => to - from)) || 4 * Math.hypot(sides[0][0], sides[1][0]) || EMPTY_PLANE;
  const [x, y] = sides.map(([from, to]) => {
    const room = to - from > FLAT * Math.max(-from, to) ? margin * (to - from) : size / 4;
    return extent([from - room, to + room]);
  });
  return { x, y };
}

/**
 * @param {Reading} reading
 * @param {Answer | undefined} answer none if the search was refused
 * @param {Box} box what is in view
 * @param {number[][]} cells those of the singular set
 * @returns {Figure}
 */
export function planeFigure(reading, answer, box, cells) {
  const { description, unit } = reading;
  const [rows, symbol, region] = [answer?.eigenvalues ?? [], symbolOf(description), regionOf(reading)];
  const { series, caption } = scatter(reading, rows, (place) => [rows[place].re / unit.size, rows[place].im / unit.size]);
  if (answer?.continuum !== undefined) {
    const edge = [answer.continuum, answer.continuum_im ?? 0].map((part) => part / unit.size);
    series.push({ style: "specks", colour: pageColour("bad"), points: [[edge[0], edge[1]]], describe: () => "The continuum starts here." });
  }
  if (region) series.push({ style: "dashed", colour: pageColour("faint"), points: outlineOf(region, Boolean(description.search.center)) });
  const notes = [caption, "Drag a box to search it; Shift and drag pans.", cells.length > 0 ? "Red is the singular set: poles, cuts or a continuum." : ""];
  return {
    x: { label: `Re ${symbol}`, unit: unit.name, range: box.x },
    y: { label: `Im ${symbol}`, unit: unit.name, range: box.y },
    series,
    square: Boolean(description.search.center),
    caption: notes.filter(Boolean).join(" "),
    selectable: true,
    backdrop(context, areaOf) {
      paintCells(context, cells.map((cell) => {
        const [left, right, bottom, top] = cell.map((end) => end / unit.size);
        return areaOf({ x: [left, right], y: [bottom, top] });
      }));
    },
  };
}

/**
 * Fills the cells, or crosses them if they are so few as to be single points.
 * @param {CanvasRenderingContext2D} context
 * @param {import("./plot.js").Area[]} areas
 */
function paintCells(context, areas) {
  context.fillStyle = context.strokeStyle = `${pageColour("bad")}cc`;
  context.lineWidth = 2;
  context.beginPath();
  if (areas.length > POINT_CELLS) {
    // Half a pixel more on each side keeps a thin cell from fading.
    for (const { left, top, width, height } of areas) context.rect(left - 0.5, top - 0.5, width + 1, height + 1);
    return context.fill();
  }
  for (const { left, top, width, height } of areas) {
    for (const rise of [CROSS, -CROSS]) {
      context.moveTo(left + width / 2 - CROSS, top + height / 2 - rise);
      context.lineTo(left + width / 2 + CROSS, top + height / 2 + rise);
    }
  }
  context.stroke();
}

/**
 * @param {Box} box
 * @param {boolean} round whether it is the disc within the box that is wanted
 * @returns {import("./plot.js").Point[]}
 */
function outlineOf({ x: [left, right], y: [bottom, top] }, round) {
  if (!round) return [[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom]];
  return Array.from({ length: CIRCLE_SIDES + 1 }, (_, k) => {
    const angle = (2 * Math.PI * k) / CIRCLE_SIDES;
    return [(left + right + (right - left) * Math.cos(angle)) / 2, (bottom + top + (top - bottom) * Math.sin(angle)) / 2];
  });
}
