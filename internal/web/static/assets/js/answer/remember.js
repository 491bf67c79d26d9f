/** @file Saves asking the service again when only the view has changed. */

/**
 * Wraps a call so that it keeps its last answer.
 * @template Body, Result
 * @param {(body: Body, signal: AbortSignal) => Promise<Result>} ask
 * @returns {(body: Body, signal: AbortSignal) => Promise<Result>}
 */
export function remembering(ask) {
  /** @type {{key: string, result: Result} | undefined} */
  let last;
  return async (body, signal) => {
    const key = JSON.stringify(body);
    if (last?.key !== key) last = { key, result: await ask(body, signal) };
    return last.result;
  };
}
