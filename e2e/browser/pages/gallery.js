/** @file Every entry of the gallery, against values that do not come from the solver. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { assertClose, pageTest } from "../harness.js";
import { assertAsSaved, SAVED } from "../saved/compare.js";

const { PI, sqrt, sin, cos, sinh, cosh, atan2, hypot } = Math;

const cases = ["real", "complex", "rough", "general", "ends"].flatMap((name) =>
  JSON.parse(readFileSync(new URL(`../../../testdata/cases/${name}.json`, import.meta.url), "utf8")));

/** Compares the rows with a published case, or with its first ones. */
function published(name, count, accuracy = 1e-12) {
  const { expect } = cases.find((candidate) => candidate.name === name);
  return (rows) => {
    assert.equal(rows.length, count ?? expect.rows);
    for (const { row, re, im } of expect.values.filter((value) => value.row < rows.length)) {
      assert.ok(hypot(rows[row].re - re, rows[row].im - im) <= accuracy * hypot(re, im), `row ${row} is ${rows[row].re}, not ${re}`);
    }
  };
}

/** Each level, in eV, meets the phase condition of a finite well. */
function quantumWell(rows) {
  assert.equal(rows.length, 4);
  const wave = (mass, energy) => sqrt(2 * mass * 9.1093837e-31 * energy * 1.602176634e-19) / 1.054571817e-34;
  for (const { index, re } of rows) {
    const [k, kappa] = [wave(0.067, re), wave(0.092, 0.3 - re)];
    assertClose(k * 15e-9, index * PI + 2 * atan2(kappa / 0.092, k / 0.067));
  }
}

/** Each rate, per hour, carries the left condition through both layers to the right one. */
function layeredWall(rows) {
  assert.equal(rows.length, 6);
  for (const { re } of rows) {
    let [u, flux] = [1, 8];
    for (const [p, r, length] of [[0.8, 1.5e6, 0.2], [0.04, 5e4, 0.1]]) {
      const k = sqrt(((re / 3600) * r) / p);
      [u, flux] = [u * cos(k * length) + (flux * sin(k * length)) / (p * k), flux * cos(k * length) - u * p * k * sin(k * length)];
    }
    assertClose(-flux / u, 25, 1e-9);
  }
}

/** To first order in the loss, a mode is that of the clear slab, and absorbs by its share in the core. */
function lossyWaveguide(rows) {
  assert.equal(rows.length, 4);
  for (const [order, { re, im }] of rows.entries()) {
    const [k, kappa] = [1.5 ** 2 - re, re - 1.4 ** 2].map((square) => ((2 * PI) / 1.55) * sqrt(square));
    assertClose(5 * k, order * PI + 2 * atan2(kappa, k), 1e-3);
    const share = (2.5 + kappa / (k ** 2 + kappa ** 2)) / (2.5 + 1 / kappa);
    assertClose(im, 2 * 1.5 * 0.002 * share, 2e-3);
  }
}

/** The zeros of J₂, over the radius. */
function drum(rows) {
  assert.equal(rows.length, 4);
  for (const [n, zero] of [5.1356223018407, 8.4172441403999, 11.619841172149, 14.795951782351].entries()) {
    assertClose(rows[n].re, zero / 0.3);
    assertClose(rows[n].own[0], (100 * zero) / 0.3 / (2 * PI), 1e-7);
  }
}

/** The phase across the film, less the shifts at its faces, is a multiple of π; the group index follows by differentiating that. */
function groupIndex(rows) {
  assert.equal(rows.length, 3);
  const phase = (neff, wl) => {
    const k = sqrt(2.2 ** 2 - neff ** 2);
    const shift = (n) => atan2(sqrt(neff ** 2 - n ** 2) / n ** 2, k / 2.2 ** 2);
    return ((2 * PI) / wl) * 2 * k - shift(1.45) - shift(1);
  };
  for (const { index, re, own } of rows) {
    assertClose(phase(re, 1.55) + PI, (index + 1) * PI, 1e-11);
    const slope = -(phase(re, 1.55 + 1e-6) - phase(re, 1.55 - 1e-6)) / (phase(re + 1e-6, 1.55) - phase(re - 1e-6, 1.55));
    assertClose(own[0], re - 1.55 * slope, 1e-7);
  }
}

/** The sine from the left end gets a kink at the bead, and then meets the spring. */
function loadedString(rows) {
  assert.equal(rows.length, 4);
  for (const { re: w } of rows) {
    const [y, slope] = [sin(0.3 * w), cos(0.3 * w) - 0.5 * w * sin(0.3 * w)];
    assertClose((w * (y * sin(0.7 * w) - slope * cos(0.7 * w))) / (y * cos(0.7 * w) + slope * sin(0.7 * w)), 20, 1e-9);
  }
}

/** The frequency equation of a cantilever whose tip mass is a fifth of its own. */
function beam(rows) {
  assert.equal(rows.length, 4);
  for (const { index, re, own } of rows) {
    const b = sqrt(re / 2);
    assert.ok(Math.abs(1 / cosh(b) + cos(b) + 0.2 * b * ((cos(b) * sinh(b)) / cosh(b) - sin(b))) < 1e-12);
    assert.equal(Math.floor(b / PI), index);
    assertClose(own[0], re / (2 * PI), 1e-7);
  }
}

/** Runge and Kutta's method carries each mode through the example's table to 0 at the bottom, past as many zeros as its index. */
function oceanModes(rows) {
  assert.equal(rows.length, 4);
  const cast = readFileSync(new URL("../../../examples/stratification.csv", import.meta.url), "utf8").trim().split("\n").slice(2).map((line) => line.split(",").map(Number));
  for (const { index, re: c, own } of rows) {
    let [w, slope, zeros] = [0, 1, 0];
    for (const [k, [z, N2]] of cast.slice(0, -1).entries()) {
      const [steps, [below, next]] = [400, cast[k + 1]];
      const [h, pull] = [(below - z) / steps, (step) => -(N2 + ((next - N2) * step) / steps) / c ** 2];
      for (let j = 0; j < steps; j++) {
        const a = pull(j) * w;
        const b = pull(j + 0.5) * (w + (h / 2) * slope + (h * h * a) / 8);
        const after = w + h * slope + (h * h * (a + 2 * b)) / 6;
        slope += (h * (a + 4 * b + pull(j + 1) * (w + h * slope + (h * h * b) / 2))) / 6;
        zeros += after * w < 0 && z + j * h < 3990;
        w = after;
      }
    }
    assert.ok(Math.abs(w / slope) < 1e-6, `mode ${index} misses the bottom by ${w / slope} m`);
    assert.equal(zeros, index);
    assertClose(own[0], c / 7.2921e-2, 1e-7);
  }
}

/** Mathieu's b₁ to b₅ at q = 5, from SciPy. */
function mathieu(rows) {
  assert.deepEqual(rows.map(({ re }) => re.toFixed(8)), ["-5.79008060", "2.09946045", "9.23632771", "16.64821994", "25.51081605"]);
}

function closedForm(count, value) {
  return (rows) => {
    assert.equal(rows.length, count);
    for (const [n, { re }] of rows.entries()) assertClose(re, value(n));
  };
}

const CHECKS = {
  "Mathieu": mathieu,
  "Drum": drum,
  "Group index": groupIndex,
  "Loaded string": loadedString,
  "Beam": beam,
  "Orr–Sommerfeld": published("orr-sommerfeld", 4, 1e-10),
  "Leaky guide": published("leaky-te"),
  "Black hole": published("black-hole"),
  "Ocean modes": oceanModes,
  "Quantum well": quantumWell,
  "Layered wall": layeredWall,
  "Lossy waveguide": lossyWaveguide,
  "Band structure": published("kronig-penney", 4),
  "Hydrogen": closedForm(3, (n) => -0.5 / (n + 2) ** 2),
  "Blank": closedForm(6, (n) => (n + 1) ** 2),
  "Table 1": published("table-1"),
  "Table 2": published("table-2"),
  "Table 3": published("table-3"),
  "Table 4": published("table-4"),
  "Table 5": published("table-5"),
  "Figure 1": published("figure-1"),
};

/** The release listed the same modes with the fundamental last. */
const byMode = ({ shown }) => ({ shown: { ...shown, request: { ...shown.request, order: "mode" }, rows: [] } });

pageTest("the gallery", async (playground, t) => {
  const { page } = playground;
  await playground.open();
  assert.deepEqual(await page.locator("#gallery a").allTextContents(), Object.keys(CHECKS));

  let compared = 0;
  for (const [title, check] of Object.entries(CHECKS)) {
    await t.test(title, async () => {
      await playground.navigating(() => page.locator("#gallery a", { hasText: title }).dispatchEvent("click"));
      const saved = SAVED.find(({ fragment }) => page.url().endsWith(fragment));
      if (saved) await assertAsSaved(playground, title === "Lossy waveguide" ? byMode(saved) : saved);
      compared += Boolean(saved);
      check(await playground.rows());
      assert.equal(await playground.text("#gallery [aria-current]"), title);
      assert.equal(await playground.text("#complete"), "✓ complete");
      assert.equal(await playground.text("#warnings"), "");
      assert.ok((await page.locator("#equation .equations math").count()) > 0);
      for (const id of title === "Blank" ? ["modes", "spectrum"] : ["modes", "spectrum", "sweep"]) {
        assert.ok((await playground.ink(id)) > 25, `${id} is empty`);
        assert.doesNotMatch(await playground.text(`#${id} .caption`), /^No |failed|skipped/);
      }
      await playground.screenshot(title.toLowerCase().replace(" ", "-"));
    });
  }
  assert.ok((await playground.ink("spectrum")) > 5000, "Figure 1 has no landscape");
  assert.equal(compared, SAVED.filter(({ fragment }) => !fragment.includes("=")).length, "an id of the release is gone");
});
