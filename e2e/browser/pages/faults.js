/** @file Bad input: where its messages show, and that markup in it stays text. */

import assert from "node:assert/strict";
import { assertClose, linkTo, pageTest } from "../harness.js";

const MARKUP = '"><b id="made">bold</b><img src="x">';

async function assertNoMarkup({ page }) {
  assert.equal(await page.locator('#made, b, img[src="x"]').count(), 0);
}

pageTest("a bad formula's message is at its field, until it is mended", async (playground) => {
  await playground.open("#blank");
  await playground.fill("#q", "π + 2x");
  assert.match(await playground.faultOf("#q"), /^column 6: .*2\*x/);
  assert.equal(await playground.text(".fault mark"), "x");
  assert.equal(await playground.faultOf("#p"), null);
  assert.ok(await playground.page.isVisible("#answer.stale"));
  await playground.screenshot("fault");

  await playground.fill("#q", "2");
  assert.equal(await playground.faultOf("#q"), null);
  assertClose((await playground.rows())[0].re, 3);
});

pageTest("several faults show at once, each at its own field", async (playground) => {
  await playground.open(linkTo({
    interval: [0, "1 +"],
    parameters: { a: 1, "b/c": 2 },
    functions: { f: "sin(" },
    right: { u: 1, pdu: "sqrt(lambda)" },
    region: { re: [0, 1], im: ["?", 1] },
    tolerance: -1,
    cuont: 3,
  }));
  assert.match(await playground.faultOf("#b"), /ends early/);
  assert.match(await playground.faultOf("#parameters .entry:last-child .name"), /cannot be written/);
  assert.match(await playground.faultOf("#functions textarea"), /ends early/);
  assert.match(await playground.faultOf("#rightB"), /polynomial/);
  assert.match(await playground.faultOf("#imLow"), /column 1/);
  assert.notEqual(await playground.faultOf("#tolerance"), null);
  assert.match(await playground.faultOf("#extra"), /unknown field "cuont"/);
  for (const sound of ["#a", "#rightA", "#reLow", "#imHigh", "#parameters .name"]) assert.equal(await playground.faultOf(sound), null);
  await playground.screenshot("faults");
});

pageTest("faults that the page finds itself", async (playground) => {
  await playground.open("#hydrogen");
  await playground.fill("#unit", "parsec");
  assert.match(await playground.faultOf("#unit"), /positive number/);
  await playground.fill("#r", '{"x": [0, 1');
  assert.match(await playground.faultOf("#r"), /JSON/);
  await playground.fill("#parameters .name >> nth=0", "ell");
  assert.match(await playground.faultOf("#parameters .entry:last-child .name"), /twice/);

  await playground.open("#problem=%7B%22interval%22%3A%5B0");
  assert.match(await playground.text("#refusal"), /link is damaged/);
});

pageTest("a server that is gone or a gateway's error page gets a plain message", async (playground) => {
  const { page } = playground;
  await playground.open("#blank");
  await page.route("**/eigenvalues", (route) => route.abort(), { times: 1 });
  await playground.fill("#q", "1");
  assert.match(await playground.text("#refusal"), /cannot be reached/);
  await page.route("**/eigenvalues", (route) => route.fulfill({ status: 502, contentType: "text/html", body: MARKUP }), { times: 1 });
  await playground.fill("#q", "2");
  assert.match(await playground.text("#refusal"), /status 502/);
  await assertNoMarkup(playground);
  await playground.fill("#q", "3");
  assertClose((await playground.rows())[0].re, 4);
});

pageTest("markup in a formula or a link stays text", async (playground) => {
  const { page } = playground;
  await playground.open("#blank");
  await playground.fill("#q", MARKUP);
  assert.match(await playground.text(".fault code"), /<b id="made">/);
  await assertNoMarkup(playground);

  const named = { [MARKUP]: MARKUP };
  await playground.open(linkTo(
    {
      interval: [MARKUP, 1],
      parameters: { [MARKUP]: 1 },
      functions: { ...named, t: { x: [0, 1], y: [0, 1], interpolation: MARKUP } },
      p: MARKUP,
      left: MARKUP,
      right: { u: MARKUP },
      interfaces: [{ x: MARKUP, matrix: [[MARKUP, 0], [0, 1]] }],
      ...named,
    },
    { sliders: { [MARKUP]: [0, 2] }, view: { unit: MARKUP, sweep: MARKUP, first: MARKUP, layout: MARKUP } },
  ));
  assert.equal(await page.inputValue("#p"), MARKUP);
  assert.equal(await page.inputValue("#parameters .name"), MARKUP);
  assert.equal(await playground.text('[name="sweep"] option'), MARKUP);
  assert.match(await playground.faultOf("#extra"), /<b id=/);
  await assertNoMarkup(playground);

  // The service repeats a table's headers, and a gateway could change its MathML.
  await page.route("**/describe", async (route) => {
    const description = await (await route.fetch()).json();
    await route.fulfill({ json: { ...description, equations: ['<math><img xmlns="http://www.w3.org/1999/xhtml" src="x"/></math>'] } });
  });
  await playground.open(linkTo({ interval: [0, 1], functions: { f: { csv: "z\t<b>T</b>\n0\t1\n1\t2" } }, q: "f" }));
  assert.match(await playground.text(".file .caption"), /<b>T<\/b>/);
  assert.match(await playground.reading(), /<img /);
  await assertNoMarkup(playground);

  await playground.open(`#${MARKUP}`);
  assert.match(await playground.text("#refusal"), /link is damaged/);
  await assertNoMarkup(playground);
});
