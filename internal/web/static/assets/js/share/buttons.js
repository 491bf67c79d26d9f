/** @file The buttons that copy, download and paste. */

import { drawnSweep } from "../answer/sweep.js";
import { find, onClick } from "../dom.js";
import { isObject } from "../json.js";
import { asRefusal, post, Refusal, serviceRoot } from "../service.js";
import { download } from "./download.js";
import { LONGEST_LINK } from "./history.js";
import { toFragment } from "./link.js";
import { asCurl, asJSON, asPython } from "./snippets.js";

const status = find("#shared", HTMLElement);

/**
 * @param {() => Scene} readScene throws a Refusal if the fields make no request
 * @param {(scene: Scene) => void} open shows one that is too long for a link
 */
export function connectButtons(readScene, open) {
  const route = `${serviceRoot()}eigenvalues`;
  const dialog = find("#request-dialog", HTMLDialogElement);
  const text = find("#request-text", HTMLTextAreaElement);
  const fault = find("#request-fault", HTMLElement);

  action("#copy-curl", () => copy(asCurl(readScene().problem, route), "the command"));
  action("#copy-python", () => copy(asPython(readScene().problem, route), "the program"));
  action("#copy-link", () => {
    const fragment = toFragment(readScene());
    if (fragment.length > LONGEST_LINK) throw new Refusal("the tables are too long for a link; copy the request as JSON");
    return copy(serviceRoot() + fragment, "the link");
  });
  action("#csv", async () => download(await post("eigenvalues?format=csv", { ...readScene().problem, eigenfunctions: null }), "eigenvalues.csv"));
  action("#sweep-csv", async () => {
    if (!drawnSweep()) throw new Refusal("there is no sweep to download");
    download(await post("eigenvalues/batch?format=csv", drawnSweep()), "sweep.csv");
  });
  action("#open-request", () => {
    text.value = asJSON(readScene().problem);
    fault.textContent = "";
    dialog.showModal();
  });
  action("#load-request", () => {
    const problem = parseObject(text.value);
    if (typeof problem === "string") return void (fault.textContent = problem);
    dialog.close();
    const scene = { ...readScene(), problem };
    if (toFragment(scene).length > LONGEST_LINK) open(scene);
    else location.hash = toFragment(scene);
  });
  for (const change of ["input", "hashchange"]) addEventListener(change, () => status.replaceChildren());
  onClick("#close-request", () => dialog.close());
  onClick("#close-copy", () => find("#copy-dialog", HTMLDialogElement).close());
}

/**
 * @param {string} button
 * @param {() => void | Promise<void>} work
 */
function action(button, work) {
  onClick(button, async () => {
    status.textContent = "";
    try {
      await work();
    } catch (error) {
      status.textContent = `Not done: ${asRefusal(error).message}.`;
      status.scrollIntoView({ block: "nearest" });
    }
  });
}

/**
 * @param {string} text
 * @returns {Problem | string} the object, or what is wrong
 */
function parseObject(text) {
  try {
    const value = JSON.parse(text);
    return isObject(value) && Object.keys(value).length > 0 ? value : 'Give an object, such as {"interval": [0, 1]}.';
  } catch (error) {
    return `This is not JSON: ${error instanceof Error ? error.message : error}`;
  }
}

/**
 * @param {string} text
 * @param {string} name
 */
async function copy(text, name) {
  try {
    await navigator.clipboard.writeText(text);
    status.textContent = `Copied ${name}.`;
  } catch {
    // A page served by plain HTTP from another machine has no clipboard.
    const field = find("#copy-text", HTMLTextAreaElement);
    field.value = text;
    find("#copy-dialog", HTMLDialogElement).showModal();
    field.select();
  }
}
