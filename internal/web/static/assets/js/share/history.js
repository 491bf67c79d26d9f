/** @file Keeps the address bar in step with the page, so that a reload or a bookmark loses nothing. */

/** Browsers refuse to rewrite the address many times a second. In milliseconds. */
const QUIET = 400;

/** @type {ReturnType<typeof setTimeout> | undefined} */
let timer;

/** @param {string} fragment */
export function record(fragment) {
  clearTimeout(timer);
  const before = location.hash;
  // The first edit makes a new entry, so that Back returns to what was opened.
  if (!history.state?.edited) return history.pushState({ edited: true }, "", fragment);
  timer = setTimeout(() => {
    if (location.hash === before) history.replaceState({ edited: true }, "", fragment);
  }, QUIET);
}
