/** @file An equation as it stands on paper, conditions as text, and columns. */

import assert from "node:assert/strict";
import { assertClose, linkTo, pageTest } from "../harness.js";

pageTest("the page opens on one equation, with its conditions and the first plot in view", async (playground) => {
  const { page } = playground;
  await playground.open();
  const [box, typeset, right, plot] = await Promise.all(["#typed", "#equation", "#rightText", "#modes canvas"].map((part) => page.locator(part).boundingBox()));
  assert.ok(box.y < typeset.y && typeset.y < right.y && Math.max(right.y + right.height, plot.y + plot.height) <= 768 && plot.width > 800);
  assert.equal(await playground.reading(), "−u′′+2qcos(2x)u=λuat x=0:u=0at x=π:u=0");
  await playground.screenshot("start");

  // Each name that is not known yet is given its part by a button.
  await playground.fill("#typed", "d/dr(r*dR/dr) + k^2*r*R = 0");
  assert.ok(await page.isVisible("#equation.stale"));
  await playground.click("r is the variable");
  await playground.click("k is the eigenvalue");
  assertClose((await playground.rows())[0].re, 2.404825557695773 / Math.PI);
  assert.equal(await playground.reading(), "(rR′)′+k2rR=0at the singular end r=0:the principal solution at r=π:R=0");
});

pageTest("an equation is typed in place of p, q and r", async (playground) => {
  await playground.open(linkTo({ interval: [0, "pi"], q: 5, count: 2 }));
  await playground.choose("form", "typed");
  await playground.fill("#eigenvalue", "omega");
  await playground.fill("#typed", "4*y'' + omega^2*y = 0");
  await playground.fill("#rightText", "y' = 0");
  await playground.click("+ Add a column");
  await playground.fill('#columns [data-part="name"]', "tip");
  await playground.fill('#columns [data-part="value"]', "y(pi)^2");
  for (const { index, re, own } of await playground.rows()) {
    assertClose(re, 2 * index + 1);
    assertClose(own[0], 2 / Math.PI, 1e-7);
  }
  assert.match(await playground.text("thead"), /ω.*tip/);
  assert.match(await playground.reading(), /^4y′′\+ω2y=0.*at x=π:y′=0/);
  assert.ok((await playground.ink("modes")) > 25);

  await playground.fill('#columns [data-part="value"]', "y(pi) +* 2");
  assert.match(await playground.faultOf('#columns [data-part="value"]'), /^column 8/);
  await playground.fill("#rightText", "y' = y^2");
  assert.match(await playground.faultOf("#rightText"), /linear/);
  await playground.fill("#typed", "y'' + omega^2*y^2 = 0");
  assert.match(await playground.faultOf("#typed"), /linear/);
});

pageTest("every field of a link is sent again", async (playground) => {
  const problem = {
    equation: "w'' + k^2*w = 0", variable: "t", eigenvalue: "k", unknowns: ["w"], norm_weight: "1 + t", interval: [0, "pi"],
    left: "w = 0", right: "w' = 0", count: 2, columns: { f: "k/(2*pi)" }, matrices: { T: "t*w" },
  };
  await playground.open(linkTo(problem));
  assertClose((await playground.rows())[1].re, 1.5);
  assert.deepEqual(await playground.sent(), problem);
});

pageTest("a menu chooses which unknown of a system is drawn", async (playground) => {
  const problem = { equation: ["-u'' + a*u = lambda*u", "-v'' + 5*v = lambda*v"], parameters: { a: 1 }, interval: [0, "pi"], count: 1 };
  await playground.open(linkTo(problem));
  assertClose((await playground.rows())[0].re, 2);
  assert.equal(await playground.text('select[name="unknown"]'), "unknown uunknown v");
  assert.match(await playground.text("#modes .caption"), /^u,/);
  await playground.choose("unknown", "v");
  assert.match(await playground.text("#modes .caption"), /^v,/);
  assert.deepEqual(await playground.sent(), problem);

  await playground.fill("#typed", "-(k*u')' = lambda*u\n-v'' = lambda*v");
  await playground.click("k is a function");
  await playground.fill("#functions textarea >> nth=0", "x < 1 ? 1 : 2");
  assert.match(await playground.reading(), /continuous:u,v,ku′,v′$/);
  await playground.fill("#leftText", "u = 0; v' = v*v");
  assert.match(await playground.faultOf("#leftText"), /linear/);
  assert.equal(await playground.text(".fault code"), "v' = v*v");
});
