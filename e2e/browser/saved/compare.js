/** @file What a link must restore, read in the same way from the release's page and from today's. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

export const FILE = new URL("links.json", import.meta.url);

/** Links that the release made, each with what its page showed. record.js writes them. */
export const SAVED = JSON.parse(readFileSync(FILE, "utf8"));

/** The rows of a table that are kept. */
const ROWS = 3;

export async function shownBy(playground) {
  const shown = await playground.page.evaluate(() => ({
    sliders: [...document.querySelectorAll("#parameters .entry")].map((row) => [
      ...["name", "value", "low", "high"].map((part) => row.querySelector(`[data-part="${part}"]`).value),
      row.querySelector('[type="range"]').disabled ? "still" : "moves",
    ].join(" | ")),
    menus: ["quantity", "layout", "part", "sweep", "spectrum"].map((name) => document.querySelector(`select[name="${name}"]`).value),
    first: document.querySelector("#answer canvas").closest("section").id,
    axes: [...document.querySelectorAll("#modes canvas, #sweep:not([hidden]) canvas")].map(({ ariaLabel }) => ariaLabel),
  }));
  const rows = await playground.rows();
  return { request: await playground.sent(), ...shown, count: rows.length, rows: rows.slice(0, ROWS).map(({ re, im }) => [re, im]) };
}

export async function assertAsSaved(playground, { shown: { rows: saved, ...wanted } }) {
  const { rows, ...shown } = await shownBy(playground);
  assert.deepEqual(shown, wanted);
  for (const [k, [re, im]] of saved.entries()) {
    assert.ok(Math.hypot(rows[k][0] - re, rows[k][1] - im) <= 1e-12 * Math.hypot(re, im), `row ${k} is ${rows[k]}, and was ${saved[k]}`);
  }
}
