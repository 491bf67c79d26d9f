/** @file The keyboard, and narrow screens. */

import assert from "node:assert/strict";
import { assertClose, linkTo, NARROW, pageTest } from "../harness.js";

const CONTROLS = "a[href], button, input, select, textarea, summary";

pageTest("Tab reaches every control, and each has a name", async (playground) => {
  const { page } = playground;
  await playground.open("#hydrogen");
  const unseen = await page.evaluateHandle((selector) => {
    const controls = new Set([...document.querySelectorAll(selector)].filter((control) => control.checkVisibility()));
    addEventListener("focusin", ({ target }) => controls.delete(target));
    return controls;
  }, CONTROLS);
  const names = await unseen.evaluate((all) => [...all].map((control) => control.ariaLabel ?? (control.labels?.[0] ?? control).textContent));
  assert.ok(names.length > 40);
  assert.deepEqual(names.filter((name) => name.trim() === ""), []);
  // The equation and the table scroll, and so take the focus too.
  for (let stop = 0; stop < names.length + 2; stop++) await page.keyboard.press("Tab");
  assert.deepEqual(await unseen.evaluate((left) => [...left].map((control) => control.outerHTML)), []);
});

pageTest("the keyboard alone opens an entry, edits it and picks a curve", async (playground) => {
  const { page } = playground;
  await playground.open();
  await page.getByRole("link", { name: "Blank" }).focus();
  await playground.navigating(() => page.keyboard.press("Enter"));
  await page.focus("#q");
  await page.keyboard.type("1+2");
  await playground.settled();
  assertClose((await playground.rows())[0].re, 4);

  await page.getByLabel("Draw n = 0").focus();
  const curves = async () => (await playground.plot("modes")).series.filter((points) => points.length > 2).length;
  await playground.press("Space");
  assert.equal(await curves(), 5);
  await playground.press("Space");
  assert.equal(await curves(), 6, "the table lost the focus");
});

pageTest("a narrow screen needs no sideways scrolling, and opens the fields at a fault", async (playground) => {
  const { page } = playground;
  const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  for (const id of ["lossy-waveguide", "figure-1"]) {
    await playground.open(`#${id}`);
    assert.equal(await overflow(), 0);
    assert.ok((await page.locator("#modes canvas").boundingBox()).width > 0.85 * NARROW.width);
    await playground.screenshot(`narrow-${id}`);
  }
  assert.equal(await page.isVisible("#q"), false);
  await playground.open(linkTo({ interval: [0, 1], p: `1${" + x^2".repeat(30)}`, q: "2x", right: { u: 1, du: 2 } }));
  assert.match(await playground.faultOf("#q"), /2\*x/);
  assert.equal(await overflow(), 0);
  await playground.screenshot("narrow-fault");
}, NARROW);
