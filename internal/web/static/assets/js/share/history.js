/** @file Keeps the address bar in step with the page, so that a reload or a bookmark loses nothing. */

/** Browsers refuse to rewrite the address many times a second. In milliseconds. */
const QUIET = 400;

/** A browser refuses an address of 2 MiB, which a long table can reach. */
export const LONGEST_LINK = 1_000_000;

/** @type {ReturnType<typeof setTimeout> | undefined} */
let timer;

/** @param {string} fragment */
export function record(fragment) {
  clearTimeout(timer);
  if (fragment.length > LONGEST_LINK) return;
  const before = location.hash;
  // The first edit makes a new entry, so that Back returns to what was opened.
  if (!history.state?.edited) return history.pushState({ edited: true }, "", fragment);
  timer = setTimeout(() => {
    if (location.hash === before) history.replaceState({ edited: true }, "", fragment);
  }, QUIET);
}
