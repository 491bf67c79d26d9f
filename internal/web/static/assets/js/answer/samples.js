/** @file Fetches the eigenfunctions of chosen rows, and of no more rows than it must. */

import { extent } from "../numbers.js";
import { Refusal, solve } from "../service.js";
import { remembering } from "./remember.js";

/** An answer up to this long is asked for again whole. */
const FEW_ROWS = 12;

/** The most samples, over all rows, that are worth sending to a plot. */
const MOST_SAMPLES = 400_000;

const [FEWEST_POINTS, MOST_POINTS, POINTS_PER_ZERO] = [401, 2001, 16];

/**
 * @typedef {object} Sampled
 * @property {Eigenfunctions} functions
 * @property {{place: number, list: number}[]} picks for each chosen row, which list of samples is its own
 */

const solveAgain = remembering(solve);

/**
 * @param {Solution} solution
 * @param {number[]} places rows of its answer
 * @param {AbortSignal} signal
 * @param {string} [unknown] the one to draw, of a system
 * @returns {Promise<Sampled>}
 */
export async function sampleModes({ problem, answer }, places, signal, unknown) {
  const rows = answer.eigenvalues;
  const indices = places.map((place) => rows[place].index ?? place);
  const [first, last] = extent(indices);
  const points = Math.min(Math.max(POINTS_PER_ZERO * last + 1, FEWEST_POINTS), MOST_POINTS);
  const byIndex = rows.length > FEW_ROWS && rows.every(({ index }) => index !== null);
  const count = byIndex ? last - first + 1 : rows.length;
  if (count * points > MOST_SAMPLES) throw new Refusal("there are too many to fetch; ask for fewer eigenvalues");

  const query = byIndex ? { near: null, range: null, region: null, start: first, count, order: answer.order } : {};
  const { eigenfunctions } = await solveAgain({ ...problem, ...query, columns: null, matrices: null, eigenfunctions: { points } }, signal);
  const functions = eigenfunctions && "re" in eigenfunctions ? unnamed(eigenfunctions, unknown) : eigenfunctions;
  if (functions?.u.length !== count) throw new Refusal("the service did not find the same rows again");
  return { functions, picks: places.map((place, k) => ({ place, list: byIndex ? indices[k] - first : place })) };
}

/**
 * Puts one unknown of a typed equation in the place of u, and its derivative in that of p u′.
 * @param {NamedEigenfunctions} functions
 * @param {string} [wanted] the unknown; by default the first
 * @returns {Eigenfunctions}
 */
export function unnamed({ x, re, im }, wanted) {
  const unknowns = Object.keys(re).filter((name) => !name.endsWith("'"));
  const unknown = unknowns.find((name) => name === wanted) ?? unknowns[0];
  const slope = `${unknown}'`;
  const pdu = re[slope] ?? re[unknown].map((samples) => samples.map(() => null));
  const peaks = re[unknown].map((_, list) => {
    const lists = unknowns.flatMap((name) => [re[name][list], im?.[name][list] ?? []]);
    return Math.max(...extent(lists.flat().map((value) => Math.abs(value ?? 0))));
  });
  return { x, u: re[unknown], pdu, u_im: im?.[unknown], pdu_im: im?.[slope], peaks };
}
