/**
 * @file The playground. Every edit takes the same path: fields, request, description, equation and sliders,
 * answer, table and plots.
 */

import { showCoefficients } from "./answer/coefficients.js";
import { showModes } from "./answer/modes.js";
import { remembering } from "./answer/remember.js";
import { showSpectrum } from "./answer/spectrum.js";
import { forgetSweep, showSweep } from "./answer/sweep.js";
import { resetTable, showTable } from "./answer/table.js";
import { find, findAll, onClick } from "./dom.js";
import { forgetEquation, markStale, showEquation } from "./editor/equation.js";
import { clearFaults, showFaults } from "./editor/faults.js";
import { readDraft, showRelevant } from "./editor/form.js";
import { showEntry } from "./editor/gallery.js";
import { showSliders } from "./editor/sliders.js";
import { showTableFields, showTablesRead } from "./editor/tables.js";
import { Latest } from "./latest.js";
import { briefComplex, withMinus } from "./numbers.js";
import { dark } from "./plots/colours.js";
import { symbolOf } from "./plots/labels.js";
import { fitPlots } from "./plots/plot.js";
import { ENTRIES } from "./problem/gallery.js";
import { learnScalars, realValue, scalarsOf } from "./problem/scalars.js";
import { faultAt } from "./problem/write.js";
import { entryOf, readScene, writeScene } from "./scene.js";
import { asRefusal, describe, Refusal, solve } from "./service.js";
import { connectButtons } from "./share/buttons.js";
import { record } from "./share/history.js";
import { fromFragment, toFragment } from "./share/link.js";

/** The pause in typing that starts a solve, in milliseconds: half a formula deserves no complaint. */
const TYPING_PAUSE = 250;

/** The pointers of the fields that choose eigenvalues. */
const SEARCH = /^\/(count|start|near|range|region)\b/;

const panel = find("#answer", HTMLElement);
const glance = find("#glance", HTMLElement);
const jobs = new Latest((busy) => void (panel.ariaBusy = String(busy)));
const [describeOnce, solveOnce] = [remembering(describe), remembering(solve)];

/** @type {Description["parameters"]} */
let parametersRead = [];

/**
 * Brings the page in line with its fields.
 * @param {number} [pause] before the service is asked, in milliseconds
 * @returns {Scene | undefined} nothing if the fields make no request
 */
function refresh(pause = 0) {
  const draft = readDraft();
  showRelevant(draft);
  showTableFields();
  showSliders(parametersRead);
  try {
    const scene = readScene();
    showEntry(entryOf(scene.problem));
    schedule(pause, (signal) => answer(scene, scalarsOf(draft), signal));
    return scene;
  } catch (error) {
    schedule(pause, () => Promise.reject(error));
    return undefined;
  }
}

/**
 * Runs a job in place of any that waits, and shows its refusal if it throws one.
 * @param {number} pause
 * @param {import("./latest.js").Job} job
 */
function schedule(pause, job) {
  if (pause > 0) jobs.abort();
  jobs.run(async (signal) => {
    if (pause > 0) await sleep(pause, signal);
    try {
      await job(signal);
    } catch (error) {
      refuse(asRefusal(error));
      markStale(true);
    }
  });
}

/** @param {Refusal} refusal */
function refuse(refusal) {
  showFaults(refusal);
  panel.classList.add("stale");
  for (const card of findAll(".current", panel)) card.classList.remove("current");
  glance.textContent = "not solved";
}

/**
 * @param {number} milliseconds
 * @param {AbortSignal} signal
 */
function sleep(milliseconds, signal) {
  return new Promise((resolve, reject) => {
    setTimeout(resolve, milliseconds);
    signal.addEventListener("abort", () => reject(signal.reason));
  });
}

/**
 * @param {Scene} scene
 * @param {string[]} scalars
 * @param {AbortSignal} signal
 */
async function answer({ problem, view }, scalars, signal) {
  const description = await describeOnce({ ...problem, scalars }, signal);
  learnScalars(scalars, description.scalars);
  const sliders = showSliders((parametersRead = description.parameters));
  showEquation(problem, description);
  showTablesRead(description);
  const reading = { problem, description, unit: unitOf(view.unit) };

  const result = await solveOnce(problem, signal).catch(asRefusal);
  if (result instanceof Refusal) {
    refuse(result);
    if (result.faults.some(({ pointer }) => SEARCH.test(pointer))) showSpectrum(reading, undefined, view);
    else showCoefficients(description);
    return;
  }
  const solution = { ...reading, answer: result };
  clearFaults();
  panel.classList.remove("stale", "unrelated");
  const [first] = result.eigenvalues;
  const value = first && withMinus(briefComplex(first.re / reading.unit.size, first.im / reading.unit.size, first.im ? 3 : 6));
  glance.textContent = first ? `${symbolOf(description)} = ${value}` : "no eigenvalues";
  const modes = showModes(solution, showTable(solution), view, signal);
  showSweep(solution, sliders);
  showSpectrum(reading, result, view);
  showCoefficients({ ...description, samples: (await modes) ?? description.samples });
}

/**
 * @param {string} [name] a formula
 * @returns {Unit}
 */
function unitOf(name = "") {
  const size = name === "" ? 1 : realValue(name);
  if (size > 0) return { name: /[-+*/]/.test(name) ? `(${name})` : name, size };
  throw faultAt("unit", "give a positive number, or a formula of the parameters and constants; or leave it empty");
}

/** @param {Scene} scene */
function open(scene) {
  jobs.abort();
  // What the old problem showed is no guide to the new one, should that be refused.
  panel.classList.add("unrelated");
  parametersRead = [];
  forgetEquation();
  forgetSweep();
  fitPlots();
  resetTable();
  clearFaults();
  writeScene(scene);
  refresh();
}

function openLink() {
  const scene = fromFragment(location.hash);
  open(scene ?? ENTRIES[0]);
  if (scene) return;
  jobs.abort();
  schedule(0, () => Promise.reject(new Refusal("this link is damaged or cut short; choose one of the examples")));
}

/** @param {string} id */
function goTo(id) {
  const part = find(`#${id}`, HTMLElement);
  part.focus({ preventScroll: true });
  part.scrollIntoView();
}

find("main", HTMLElement).addEventListener("input", (event) => {
  const scene = refresh(event instanceof InputEvent && event.inputType ? TYPING_PAUSE : 0);
  if (scene) record(toFragment(scene));
});
addEventListener("hashchange", openLink);
dark.addEventListener("change", () => refresh());
onClick("#skip", () => goTo("workspace"));
for (const button of findAll("#jumps button")) button.addEventListener("click", () => goTo(button.dataset.to ?? ""));
connectButtons(readScene, open);
openLink();
