/** @file Keeps the plot of the spectrum up to date, and searches a box that is dragged in it. */

import { find } from "../dom.js";
import { searchBox } from "../editor/form.js";
import { Latest } from "../latest.js";
import { brief } from "../numbers.js";
import { isComplex } from "../plots/labels.js";
import { landscapeFigure, POINTS } from "../plots/landscape.js";
import { Plot } from "../plots/plot.js";
import { indexFigure, planeFigure, planeOf, regionOf } from "../plots/spectrum.js";
import { asRefusal, describe, sampleCharacteristic } from "../service.js";
import { remembering } from "./remember.js";

/** The room about the search, as a share of each side. */
const MARGIN = 0.15;

/** The eigenvalues wait this long for the singular set or the landscape, in milliseconds. Drawn at once, those would flicker. */
const PATIENCE = 200;

const card = find("#spectrum", HTMLElement);
const plot = new Plot(card, { onMove: () => jobs.run(draw), onSelect: search });
const jobs = new Latest((busy) => void (card.ariaBusy = String(busy)));
const [describePlane, sampleGrid] = [remembering(describe), remembering(sampleCharacteristic)];

/** @type {{reading: Reading, answer?: Answer, kind: string} | undefined} */
let shown;

/**
 * @param {Reading} reading
 * @param {Answer | undefined} answer none if the search was refused; the plane is then drawn to choose another in
 * @param {Texts} view
 */
export function showSpectrum(reading, answer, view) {
  const suited = !answer || isComplex(answer.eigenvalues) || regionOf(reading) ? "plane" : "index";
  shown = { reading, answer, kind: answer ? (view.spectrum ?? suited) : suited };
  card.classList.add("current");
  jobs.run(draw);
}

/** @param {AbortSignal} signal */
async function draw(signal) {
  if (!shown) return;
  const { reading, answer, kind } = shown;
  const { problem, description, unit } = reading;
  const rows = answer?.eigenvalues ?? [];
  if (answer && kind === "index") return rows.length > 0 ? plot.draw(indexFigure({ ...reading, answer })) : plot.clear("There are no eigenvalues here.");

  const box = planeOf(reading, rows, kind === "landscape" && regionOf(reading) ? 0 : MARGIN);
  let figure = planeFigure(reading, answer, box, []);
  const zoomed = plot.windowFor(figure);
  const [re, im] = [(zoomed ?? box).x, (zoomed ?? box).y].map((side) => side.map((end) => end * unit.size));
  const early = setTimeout(() => plot.draw(figure), PATIENCE);
  try {
    if (description.singular_set) {
      const { singular_set: set } = await describePlane({ ...problem, samples: { points: 2 }, plane: { re, im } }, signal);
      figure = planeFigure(reading, answer, box, set?.cells ?? []);
    }
    if (kind === "landscape") {
      const grid = await sampleGrid({ ...problem, grid: { re, im, points: [POINTS, POINTS] } }, signal);
      figure = landscapeFigure(figure, grid, unit, !zoomed && Boolean(description.search.center));
    }
  } catch (error) {
    figure.caption = `No ${kind === "landscape" ? "Φ" : "singular set"}: ${asRefusal(error).message}.`;
  } finally {
    clearTimeout(early);
  }
  plot.draw(figure);
}

/**
 * Rounds each side to a hundredth of its length or less, which is about what a hand can aim at.
 * @param {Box} box
 */
function search({ x, y }) {
  const [re, im] = [x, y].map((side) => {
    const [from, to] = side.map((end) => end * (shown?.reading.unit.size ?? 1));
    const step = 10 ** Math.floor(Math.log10((to - from) / 100));
    return [from, to].map((end) => brief(Math.round(end / step) * step, 15));
  });
  searchBox(re, im);
}
