/** @file Calls the service that served the page. */

import { COLUMN_DIGITS } from "./numbers.js";

/** Why there is no answer: the service's problem details, or a fault found before sending. */
export class Refusal extends Error {
  /**
   * @param {string} detail
   * @param {Fault[]} [faults]
   */
  constructor(detail, faults = []) {
    super(detail);
    this.faults = faults;
  }
}

/** Returns the address of the service, with its path prefix and a final slash. */
export function serviceRoot() {
  return new URL(".", location.href).href;
}

/**
 * @param {string} route
 * @param {unknown} body
 * @param {AbortSignal} [signal]
 * @returns {Promise<Blob>}
 * @throws {Refusal} unless it was aborted
 */
export async function post(route, body, signal) {
  let response, content;
  try {
    response = await fetch(serviceRoot() + route, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(body),
      signal,
    });
    content = await response.blob();
  } catch {
    signal?.throwIfAborted();
    throw new Refusal("the server cannot be reached; check that it is running");
  }
  if (response.ok) return content;
  // A gateway's own error pages are not problem details.
  if (!content.type.startsWith("application/problem+json")) {
    throw new Refusal(`the server answered with status ${response.status}; try again`);
  }
  const { detail, errors } = JSON.parse(await content.text());
  signal?.throwIfAborted();
  throw new Refusal(detail, errors);
}

/**
 * @param {string} route
 * @param {unknown} body
 * @param {AbortSignal} signal
 */
async function ask(route, body, signal) {
  const text = await (await post(route, body, signal)).text();
  signal.throwIfAborted();
  try {
    return JSON.parse(text);
  } catch {
    throw new Refusal("the answer is not JSON; if a gateway wants you to sign in, reload the page");
  }
}

/**
 * Sets each imaginary part to 0 that its error cannot tell from it. In such a row, that of a column goes too if it
 * is below the column's digits.
 * @param {Answer} answer
 */
function dropRounding(answer) {
  for (const row of answer.eigenvalues.filter(({ im, error }) => Math.abs(im) <= error)) {
    row.im = 0;
    for (const name of Object.keys(row).filter((key) => typeof row[`${key}_im`] === "number")) {
      if (Math.abs(Number(row[`${name}_im`])) <= 10 ** -COLUMN_DIGITS * Math.abs(Number(row[name]))) row[`${name}_im`] = 0;
    }
  }
  return answer;
}

/** @type {(problem: Problem, signal: AbortSignal) => Promise<Answer>} */
export const solve = async (problem, signal) => dropRounding(await ask("eigenvalues", problem, signal));

/** @type {(batch: object, signal: AbortSignal) => Promise<Batch>} */
export async function solveBatch(batch, signal) {
  /** @type {Batch} */
  const { results } = await ask("eigenvalues/batch", batch, signal);
  return { results: results.map((result) => ("error" in result ? result : dropRounding(result))) };
}

/** @type {(problem: Problem, signal: AbortSignal) => Promise<Description>} */
export const describe = (problem, signal) => ask("describe", problem, signal);

/** @type {(problem: Problem, signal: AbortSignal) => Promise<Grid>} */
export const sampleCharacteristic = (problem, signal) => ask("characteristic", problem, signal);

/**
 * Lets a caller handle refusals alone: any other error is thrown again.
 * @param {unknown} error
 */
export function asRefusal(error) {
  if (error instanceof Refusal) return error;
  throw error;
}
