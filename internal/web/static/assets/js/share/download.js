/** @file Hands the user a file. */

import { element } from "../dom.js";

/** How long a browser is given to start reading the file, in milliseconds. */
const GRACE = 60_000;

/**
 * @param {Blob} content
 * @param {string} name
 */
export function download(content, name) {
  const address = URL.createObjectURL(content);
  element("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), GRACE);
}
