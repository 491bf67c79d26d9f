/** @file What is copied is run, what is downloaded is read, and links are followed. */

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { readFile } from "node:fs/promises";
import { promisify } from "node:util";
import { assertClose, linkTo, pageTest, ROOT } from "../harness.js";

async function run(program, script) {
  return (await promisify(execFile)(program, ["-c", script], { timeout: 60_000 })).stdout;
}

async function downloaded(playground, button) {
  const [download] = await Promise.all([playground.page.waitForEvent("download"), playground.click(button)]);
  return readFile(await download.path());
}

function parseCSV(content) {
  const [names, ...lines] = content.toString().trimEnd().split("\n").map((line) => line.split(","));
  return lines.map((cells) => Object.fromEntries(names.map((name, k) => [name, Number(cells[k])])));
}

pageTest("the curl command and the Python program give the page's answer", async (playground) => {
  await playground.open(linkTo({ interval: [0, "π"], parameters: { a: 1e-3 }, q: "x < 9 ? 2000*a : 0", count: 2, eigenfunctions: true }));
  assertClose((await playground.rows())[1].re, 6);
  assertClose(JSON.parse(await run("sh", await playground.copied("Copy as curl"))).eigenvalues[1].re, 6);
  assert.match(await run(process.env.PYTHON ?? "python3", await playground.copied("Copy as Python")), /^1 +1 +6(\.0+)? /m);

  // The shell must pass on quotes and dollars as they are.
  await playground.fill("#q", "u' + '$HOME'");
  const passed = await run("sh", `curl() { printf %s "$3"; }; ${await playground.copied("Copy as curl")}`);
  assert.equal(JSON.parse(passed).q, "u' + '$HOME'");
});

pageTest("downloads", async (playground) => {
  await playground.open("#hydrogen");
  const levels = parseCSV(await downloaded(playground, "Download the eigenvalues as CSV"));
  assert.equal(levels.length, 3);
  for (const { index, re } of levels) assertClose(re, -0.5 / (index + 2) ** 2);

  const curves = parseCSV(await downloaded(playground, "Download the sweep as CSV"));
  assert.equal(curves.length, 3 * 5);
  for (const { index, ell, re } of curves) assertClose(re, -0.5 / (index + ell + 1) ** 2, 1e-11);

  const picture = await downloaded(playground, "Save the eigenfunctions as PNG");
  assert.equal(picture.toString("latin1", 1, 4), "PNG");
  assert.equal(Math.floor(picture.readUInt32BE(16) / 2), await playground.page.$eval("#modes canvas", ({ width }) => width));
});

pageTest("a link restores the problem, the sliders and the view", async (playground) => {
  const { page } = playground;
  const controls = () => page.$$eval("main :is(input, select, textarea)", (all) => all.map(({ value }) => value));
  await playground.open("#layered-wall");
  const original = await controls();
  await playground.fill('[data-part="high"] >> nth=0', "0.5");
  await playground.fill("#r", "x < 0.2 ? 1e6 : 5e4 + 100 % 7");
  await playground.choose("sweep", "h");
  await playground.choose("quantity", "flux");
  const [edited, rows] = [await controls(), await playground.rows()];
  const link = await playground.copied("Copy link");
  assert.ok(link.startsWith(`${ROOT}#`));
  await page.waitForFunction((wanted) => location.href === wanted, link);

  await playground.navigating(() => page.goBack());
  assert.deepEqual(await controls(), original);
  await page.goto("about:blank");
  await playground.open(link.slice(ROOT.length));
  assert.deepEqual(await controls(), edited);
  assert.deepEqual(await playground.rows(), rows);
});

pageTest("a request can be pasted, and text can be copied without a clipboard", async (playground) => {
  const { page } = playground;
  await playground.open("#blank");
  await playground.click("Edit as JSON");
  await page.fill("#request-text", "[1");
  await playground.click("Load");
  assert.match(await playground.text("#request-fault"), /not JSON/);
  await page.fill("#request-text", '{"Interval": [0, 3], "w": {"x": [0, 2, 3], "y": [1, 4, 4], "interpolation": "step"}}');
  await playground.navigating(() => playground.click("Load"));
  assertClose((await playground.rows())[0].re, (Math.PI / 4) ** 2);
  assert.match(await playground.text("#equation"), /a\stable\sof\s3\srows/);

  await page.evaluate(() => Object.defineProperty(navigator, "clipboard", { value: undefined }));
  await playground.click("Copy as curl");
  await page.waitForSelector("#copy-dialog[open]");
  assert.match(await page.inputValue("#copy-text"), /^curl .*"step"/s);
});
