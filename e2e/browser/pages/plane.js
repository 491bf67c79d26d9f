/** @file The complex plane: its values, its singular set and the box that is searched; zooming and panning. */

import assert from "node:assert/strict";
import { assertClose, linkTo, pageTest } from "../harness.js";

const isRed = ({ colour: [red, green] }) => red - green > 60;

pageTest("a search that meets the singular set is shown with it, and a dragged box is searched", async (playground) => {
  // For Rayleigh's equation the set holds the values of U. At a = 1/2 one wave grows, and Michalke gives its rate as 0.0938.
  await playground.open(linkTo({
    equation: "(U - c)*(v'' - a^2*v) = U''*v", eigenvalue: "c", interval: [-12, 12], functions: { a: 0.5, U: "(1 + tanh(x))/2" },
    region: { re: [-0.5, 1.5], im: [-0.2, 0.4] },
  }));
  assert.match(await playground.text(".fault"), /continuum/);
  for (const [re, im, inSet] of [[0.1, 0, true], [0.9, 0, true], [1.2, 0, false], [0.5, 0.2, false]]) {
    assert.equal(isRed(await playground.spot("spectrum", re, im)), inSet, `${re} + ${im}i`);
  }
  await playground.screenshot("singular-set");

  await playground.drag("spectrum", [0.8, 0.3], [0.2, 0.1]);
  const { region } = await playground.sent();
  for (const [k, end] of [...region.re, ...region.im].entries()) assert.ok(Math.abs(end - [0.2, 0.8, 0.1, 0.3][k]) < 0.005, `the box is ${JSON.stringify(region)}`);
  const [wave, ...others] = await playground.rows();
  assert.deepEqual([wave.re, (0.5 * wave.im).toFixed(4), others], [0.5, "0.0938", []]);

  await playground.fill("#imLow", "-0.1");
  await playground.click("Search that box");
  assert.deepEqual((await playground.rows()).map(({ re }) => re), [0.5]);
});

pageTest("an open end is chosen from the menu, and then asks for a box", async (playground) => {
  await playground.open(linkTo({ equation: "E'' + omega^2*(x < 1 ? 9 : 1)*E = 0", eigenvalue: "omega", interval: [0, 2] }));
  await playground.choose("right", "outgoing");
  assert.match(await playground.reading(), /at x=2:the outgoing wave/);
  await playground.drag("spectrum", [1, 1], [3, -1]);
  const rows = await playground.rows();
  assert.equal(rows.length, 2);
  // The slab rings where tan 3ω = −3i.
  for (const [k, { re, im }] of rows.entries()) {
    assertClose(re, ((k + 1.5) * Math.PI) / 3);
    assertClose(im, -Math.log(2) / 6, 1e-11);
  }
});

pageTest("an imaginary part below its error is 0", async (playground) => {
  // Bender and Boettcher's levels are real, though the equation is not.
  await playground.open(linkTo({ interval: ["-inf", "inf"], q: "i*x^3", count: 3, order: "modulus" }, { view: { spectrum: "plane" } }));
  assert.deepEqual((await playground.rows()).map(({ re }) => re.toFixed(4)), ["1.1563", "4.1092", "7.5623"]);
  assert.doesNotMatch(await playground.text("thead"), /Im/);
  assert.deepEqual((await playground.plot("spectrum")).series[0].map(({ y }) => y), [0, 0, 0]);
});

pageTest("a plot zooms and pans, and keeps its window while the problem changes", async (playground) => {
  const { page } = playground;
  const across = async () => (await playground.plot("modes")).window.slice(0, 2).map((end) => Number(end.toFixed(1)));
  await playground.open(linkTo({ interval: [0, 8], count: 2 }));
  await playground.click("Zoom into the eigenfunctions");
  assert.deepEqual(await across(), [2, 6]);
  await playground.drag("modes", [5, 0.5], [4, 0.5]);
  await playground.fill("#q", "1");
  assert.deepEqual(await across(), [3, 7]);

  await page.mouse.move(...(await playground.spot("modes", 3.01, 0.5)).at);
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -100);
  await page.keyboard.up("Control");
  await page.waitForFunction(() => Chart.getChart(document.querySelector("#modes canvas")).scales.x.max < 7);
  assert.deepEqual(await across(), [3, 6]);
  await playground.click("Show all of the eigenfunctions");
  assert.deepEqual(await across(), [0, 8]);
});
