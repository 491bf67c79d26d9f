/** @file Tells a singular end, where the service reads "dirichlet" as the principal solution and not as u = 0. */

import { asList } from "../formula/read.js";
import { Scope } from "../formula/scope.js";

/** Two distances from the end, as shares of the interval. */
const [FAR, NEAR] = [1e-6, 1e-9];

/** Between them, distance × |f| keeps this share for a power of -0.99 or below, and fades for an integrable f. */
const KEPT = 0.93;

/**
 * Judges from two samples whether an end is infinite, or 1/p, q or r is not integrable there.
 * @param {Problem} problem
 * @returns {boolean[]} for the left end and the right
 */
export function singularEnds(problem) {
  const scope = new Scope(problem);
  const [a, b] = asList(problem.interval).map((end) => scope.real(end));
  const [p, q, r] = [problem.p ?? 1, problem.q ?? 0, problem.r ?? 1].map((value) => scope.curve(value));
  const length = Number.isFinite(b - a) ? b - a : 1;
  return [[a, length], [b, -length]].map(([end, inwards]) => {
    if (Math.abs(end) === Infinity) return true;
    const [far, near] = [FAR, NEAR].map((share) => {
      const [sizeOfP, ...others] = [p, q, r].map((curve) => Math.hypot(...curve(end + share * inwards)));
      return [1 / sizeOfP, ...others].map((size) => share * size);
    });
    return near.some((mass, k) => far[k] > 0 && mass > KEPT * far[k]);
  });
}
