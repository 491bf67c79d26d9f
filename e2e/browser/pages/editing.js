/** @file Fields, sliders, the equation, the table and the plots. */

import assert from "node:assert/strict";
import { assertClose, linkTo, pageTest } from "../harness.js";

pageTest("a slider moves the table and the plots while it is held", async (playground) => {
  const { page } = playground;
  await playground.open("#hydrogen");
  const before = await playground.plot("modes");
  const { x, y, width, height } = await playground.slider("Z").boundingBox();
  await page.mouse.move(x + 0.25 * width, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width + 20, y + height / 2, { steps: 6 });
  await page.waitForFunction(() => document.querySelector("#parameters .value").value === "3");
  await playground.settled();

  assertClose((await playground.rows())[0].re, -9 / 8);
  assertClose((await playground.plot("spectrum")).series[0][0].y, -9 / 8);
  assertClose((await playground.plot("sweep")).series[1][0].y, -9 / 2);
  assert.ok((await playground.plot("modes")).series[0].at(-1).x < before.series[0].at(-1).x / 2, "the atom did not shrink");
  await page.mouse.up();

  // The angular momentum moves in whole numbers, and so does its sweep.
  await playground.slider("ell").focus();
  await playground.press("ArrowRight");
  assertClose((await playground.rows())[0].re, -9 / 18);
  assert.deepEqual((await playground.plot("sweep")).series[1].map(({ x }) => x), [0, 1, 2, 3, 4]);
  await page.getByLabel("Whole numbers for ell").uncheck();
  await playground.slider("ell").focus();
  await playground.press("ArrowRight");
  assert.equal((await playground.sent()).parameters.ell, 2.02);
});

pageTest("a slider steps in SI units, and the service's warning shows", async (playground) => {
  await playground.open("#quantum-well");
  await playground.slider("L").focus();
  await playground.press("ArrowRight");
  assert.equal(await playground.page.inputValue("#parameters .value"), "1.51e-8");
  assert.equal((await playground.plot("sweep")).label, "λ / eV against L / 10⁻⁹");
  await playground.press("Home");
  assert.equal((await playground.rows()).length, 1);
  assert.match(await playground.text("#warnings"), /^fewer_eigenvalues: /);
  assert.match(await playground.text("#summary"), /The continuum starts at 0\.3 eV/);
});

pageTest("a new name becomes a parameter with a slider", async (playground) => {
  await playground.open("#blank");
  await playground.fill("#q", "beta^2/2");
  assert.match(await playground.faultOf("#q"), /unknown name "beta"/);
  await playground.click("+ Add beta");
  await playground.press("End");
  assertClose((await playground.rows())[0].re, 51);
  assert.equal(await playground.text("#equation mfrac"), "β22");

  await playground.click("+ Add a parameter");
  await playground.fill("#parameters .entry:last-child .name", "twice");
  await playground.fill("#parameters .entry:last-child .value", "2*beta");
  assert.ok(await playground.slider("twice").isDisabled(), "a slider would overwrite the formula");
});

pageTest("the ends, an interface and the search reach the service and the equation", async (playground) => {
  await playground.open("#blank");
  await playground.choose("right", "du");
  await playground.fill("#rightB", "-2");
  assertClose((await playground.rows())[0].re, 1 / 4);
  assert.match(await playground.reading(), /at x=0:u=0at x=π:−2u′=0/);

  await playground.choose("ends", "antiperiodic");
  assert.deepEqual((await playground.rows()).slice(0, 2).map(({ re }) => re.toFixed(9)), ["1.000000000", "1.000000000"]);
  assert.match(await playground.text("thead"), /multiplicity/);

  // A delta barrier of this strength in the middle of the box moves the lowest wave number to 3/2.
  await playground.open(linkTo({ interval: [0, "pi"], range: [0, 5] }));
  await playground.click("+ Add an interface");
  await playground.fill('[data-part="x"]', "pi/2");
  await playground.fill('[data-part="m21"]', "3");
  assert.deepEqual((await playground.rows()).map(({ re }) => re.toFixed(9)), ["2.250000000", "4.000000000"]);
  await playground.click("Remove the interface");
  assertClose((await playground.rows())[0].re, 1);
});

pageTest("the equation shows how formulas and ends are read", async (playground) => {
  await playground.open(linkTo({ interval: [0, 1], p: "x", q: "-2^2*3 - (1 - x) + (x + 1)*(-x)", r: "x", count: 1 }));
  const shown = await playground.reading();
  assert.match(shown, /at the singular end x=0:the principal solution at x=1:u=0/);
  assert.match(shown, /q=−22⋅3−\(1−x\)\+\(x\+1\)\(−x\)/);
  assert.equal(await playground.text("#equation msup"), "22");

  // Of the two solutions sin(kx)/x and cos(kx)/x, "like" selects the second.
  await playground.open(linkTo({ equation: "u'' + 2*u'/x + lambda*u = 0", interval: [0, "pi"], count: 1 }));
  await playground.choose("left", "like");
  await playground.fill("#leftLike", "1/x");
  assertClose((await playground.rows())[0].re, 1 / 4, 1e-10);
  assert.match(await playground.reading(), /at the singular end x=0:like 1x/);
});

pageTest("a column can be either axis of a sweep", async (playground) => {
  const problem = { equation: "u'' + (omega^2 - k^2)*u = 0", eigenvalue: "omega", interval: [0, "pi"], parameters: { k: 1 }, count: 1 };
  const columns = { group: "D(omega, k)", root: "sqrt(omega - 2)" };
  await playground.open(linkTo({ ...problem, columns }, { sliders: { k: [1, 5, "whole"] }, view: { part: "group" } }));
  assert.match(await playground.text("tbody"), /0\.707106780 \+ 0\.76536686i$/);
  await playground.choose("across", "re");
  const { label, series } = await playground.plot("sweep");
  assert.equal(label, "group against ω");
  assert.equal(series[1].length, 5);
  for (const [j, { x, y }] of series[1].entries()) {
    assertClose(x, Math.hypot(1, j + 1));
    assertClose(y, (j + 1) / x, 1e-7);
  }
});

pageTest("a long table has pages, and any row's eigenfunction can be drawn", async (playground) => {
  await playground.open(linkTo({ interval: [0, "pi"], count: 5000 }, { view: { layout: "overlaid" } }));
  assert.equal(await playground.text("#page"), "1 of 25");
  await playground.click("Next rows");
  await playground.page.getByLabel("Draw n = 210").check();
  await playground.settled();
  assertClose((await playground.rows())[10].re, 211 ** 2);
  const { series } = await playground.plot("modes");
  assert.equal(series.length, 7);
  for (const { x, y } of series[6]) assert.ok(Math.abs(y - Math.sqrt(2 / Math.PI) * Math.sin(211 * x)) < 1e-9);

  await playground.open(linkTo({ interval: [0, "pi"], range: [2, 3] }));
  assert.deepEqual(await playground.rows(), []);
  assert.match(await playground.text("#modes .caption"), /no eigenvalues/);
});

pageTest("an answer that is not proven complete says so", async (playground) => {
  await playground.page.route("**/eigenvalues", async (route) => {
    const answer = await (await route.fetch()).json();
    await route.fulfill({ json: { ...answer, complete: false } });
  });
  await playground.open("#blank");
  assert.equal(await playground.text("#complete"), "not proven complete");
});

pageTest("a solve that never ends does not hold up the next edit", async (playground) => {
  const { page } = playground;
  await playground.open("#blank");
  await page.route("**/eigenvalues", (route) => (route.request().postDataJSON().left ? route.continue() : undefined));
  await Promise.all([page.waitForRequest("**/eigenvalues"), page.fill("#q", "2")]);
  await playground.choose("left", "neumann");
  assertClose((await playground.rows())[0].re, 2.25);
});
