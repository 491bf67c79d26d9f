/**
 * @file Writes links.json. It edits problems in the page at SPPS_URL, copies their links, and notes what each opens on.
 * That server must be the release fc82c48, whose links are to be kept working: SPPS_URL=… node saved/record.js
 */

import { writeFileSync } from "node:fs";
import { after } from "node:test";
import { closeBrowser, linkTo, pageTest, ROOT } from "../harness.js";
import { FILE, shownBy } from "./compare.js";

/** The entry or the request to start from, the menus to set, and the fields to fill. */
const EDITS = {
  "a unit, a density and another sweep": ["#quantum-well", { quantity: "density", sweep: "V0" }, { "#unit": "eV/1000", '[data-part="high"]': "3e-8" }],
  "a Bloch phase whose slider ends are formulas": ["#band-structure", { layout: "overlaid" }, { '[data-part="value"]': "pi/3", '[data-part="low"]': "-pi/b/5" }],
  "a box of formulas, and the sweep of Im λ": ["#lossy-waveguide", { part: "im", sweep: "kappa", spectrum: "plane" }, { "#reLow": "1.4^2 + 0.01" }],
  "a disc over its landscape": ["#figure-1", { quantity: "flux" }, { "#center": "5 + 5i", "#radius": "12" }],
  "a table, an interface, λ in an end and more JSON": [
    linkTo({
      interval: [0, "L"], parameters: { a: 1.5, L: "2*a", z: "1 + 0.5i" }, functions: { c: { x: [0, 2, 4], y: [1, 2, 1.5], interpolation: "cubic" } },
      p: { breaks: [1], pieces: [1, "z"] }, r: "c(x)", interfaces: [{ x: 2, matrix: [[1, 0], ["-0.1*lambda", 1]] }],
      left: "neumann", right: { u: "-0.2*lambda", pdu: 1 }, near: "3+1i", count: 2, eigenfunctions: { points: 3 },
    }),
    { layout: "overlaid" }, { "#q": "Sin[Pi x] + 1" },
  ],
  "ends coupled by a matrix, in a range": ["#blank", { ends: "matrix", query: "range" }, { "#k11": "2", '[name="k22"]': "1/2", "#phase": "0.3", "#reLow": "-1", "#reHigh": "20" }],
};

pageTest("record", async (playground) => {
  const { page } = playground;
  await playground.open();
  const links = (await page.$$eval("#gallery a", (all) => all.map(({ textContent, hash }) => ({ name: textContent, fragment: hash }))));
  for (const [name, [start, menus, fields]] of Object.entries(EDITS)) {
    await playground.open(start);
    for (const [menu, value] of Object.entries(menus)) await playground.choose(menu, value);
    for (const [field, text] of Object.entries(fields)) await playground.fill(`${field} >> nth=0`, text);
    links.push({ name, fragment: (await playground.copied("Copy link")).slice(ROOT.length) });
  }
  for (const link of links) {
    await page.goto("about:blank");
    await playground.open(link.fragment);
    link.shown = await shownBy(playground);
  }
  writeFileSync(FILE, `[\n${links.map((link) => JSON.stringify(link)).join(",\n")}\n]\n`);
});

after(closeBrowser);
