/** @file Calls the service that served the page. */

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

/** @type {(problem: Problem, signal: AbortSignal) => Promise<Answer>} */
export const solve = (problem, signal) => ask("eigenvalues", problem, signal);

/** @type {(batch: object, signal: AbortSignal) => Promise<Batch>} */
export const solveBatch = (batch, signal) => ask("eigenvalues/batch", batch, signal);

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
