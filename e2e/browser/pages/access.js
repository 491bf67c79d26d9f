/** @file The keyboard, narrow screens and dark ones. */

import assert from "node:assert/strict";
import { assertClose, linkTo, NARROW, pageTest } from "../harness.js";

const CONTROLS = "a[href], button, input, select, textarea, summary";

pageTest("Tab reaches every control, and each has a name", async (playground) => {
  const { page } = playground;
  await playground.open("#hydrogen");
  const unseen = await page.evaluateHandle((selector) => {
    const controls = new Set([...document.querySelectorAll(selector)].filter((control) => control.checkVisibility() && !control.disabled));
    addEventListener("focusin", ({ target }) => controls.delete(target));
    return controls;
  }, CONTROLS);
  const names = await unseen.evaluate((all) => [...all].map((control) => control.ariaLabel ?? (control.labels?.[0] ?? control).textContent));
  assert.ok(names.length > 40);
  assert.deepEqual(names.filter((name) => name.trim() === ""), []);
  // The equation, the table and the four plots take the focus too.
  for (let stop = 0; stop < names.length + 6; stop++) await page.keyboard.press("Tab");
  assert.deepEqual(await unseen.evaluate((left) => [...left].map((control) => control.outerHTML)), []);
});

pageTest("the keyboard alone opens an entry, edits it and picks a curve", async (playground) => {
  const { page } = playground;
  await playground.open();
  await page.focus("#open-gallery");
  await page.keyboard.press("Enter");
  await playground.screenshot("examples");
  await page.getByRole("link", { name: "Blank" }).focus();
  await playground.navigating(() => page.keyboard.press("Enter"));
  assert.equal(await page.isVisible("#gallery"), false);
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

pageTest("a narrow screen needs no sideways scrolling, and keeps the fields and the answer in reach", async (playground) => {
  const { page } = playground;
  const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  for (const id of ["lossy-waveguide", "figure-1"]) {
    await playground.open(`#${id}`);
    assert.equal(await overflow(), 0);
    assert.ok((await page.locator("#modes canvas").boundingBox()).width > 0.85 * NARROW.width);
    await playground.screenshot(`narrow-${id}`);
  }
  const inView = (selector) => page.$eval(selector, (part) => {
    const { top, bottom } = part.getBoundingClientRect();
    return top >= 0 && bottom <= document.querySelector("#jumps").getBoundingClientRect().top;
  });
  for (const [part, selector] of [["workspace", "#spectrum canvas"], ["settings", "#radius"], ["statement", "#p"]]) {
    await page.click(`#jumps [data-to="${part}"]`);
    assert.ok(await inView(selector), selector);
  }
  assert.equal(await playground.text("#glance"), "λ = 0.47 + 0.337i");
  assert.equal(await page.$eval("#values .scroll", (table) => table.scrollWidth - table.clientWidth), 0, "a complex value is cut off");
  await playground.open(linkTo({ interval: [0, 1], p: `1${" + x^2".repeat(30)}`, q: "2x", right: { u: 1, du: 2 } }));
  assert.match(await playground.faultOf("#q"), /2\*x/);
  assert.equal(await overflow(), 0);
  await playground.screenshot("narrow-fault");
}, NARROW);

pageTest("the page and its plots follow the system into the dark", async (playground, t) => {
  const { page } = playground;
  t.after(() => page.emulateMedia({ colorScheme: null }));
  const grounds = async () => [
    (await playground.spot("modes", 0.2, 0.7)).colour,
    await page.$eval("body", (body) => getComputedStyle(body).backgroundColor.match(/\d+/g).map(Number)),
  ].flat();
  await playground.open("#blank");
  assert.ok((await grounds()).every((channel) => channel > 200));
  await page.emulateMedia({ colorScheme: "dark" });
  await page.waitForFunction(() => document.querySelector("#modes canvas").getContext("2d").getImageData(0, 0, 1, 1).data[0] < 60);
  assert.ok((await grounds()).every((channel) => channel < 60));
  await playground.screenshot("dark");
});
