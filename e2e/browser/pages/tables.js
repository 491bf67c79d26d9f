/** @file Tables that are dropped, pasted or opened. */

import assert from "node:assert/strict";
import { assertClose, linkTo, pageTest } from "../harness.js";

/** The lowest level of the well |x| is the first zero of Ai′(−λ). */
const AIRY = 1.0187929716474711;

async function drop(playground, selector, name, bytes) {
  const dataTransfer = await playground.page.evaluateHandle((file) => {
    const data = new DataTransfer();
    data.items.add(new File([Uint8Array.from(file.bytes)], file.name));
    return data;
  }, { name, bytes: [...bytes] });
  await playground.page.dispatchEvent(selector, "drop", { dataTransfer });
}

pageTest("a dropped file takes the name that the equation lacks", async (playground) => {
  const { page } = playground;
  await playground.open(linkTo({ equation: "-u'' + V*u = lambda*u", interval: [-30, 30], count: 1 }));
  await drop(playground, "#workspace", "well.xlsx", Buffer.from("PK\x03\x04\x14\0"));
  await page.locator("#shared", { hasText: "well.xlsx is no text" }).waitFor();
  await drop(playground, "#workspace", "well.csv", Buffer.from("\ufeffx (µm);Höhe;V\r\n-20,0;1;20,0\r\n0;1;0\r\n5;1;\r\n20,0;1;20,0\r\n", "utf16le"));
  await page.waitForSelector(".file:not([hidden])");
  await playground.fill('#functions [data-part="y"]', "W");
  assert.match(await playground.faultOf('#functions [data-part="y"]'), /"Höhe", "V"/);
  await playground.fill('#functions [data-part="y"]', "V");

  // The table stops short of the interval, which its plot shows.
  assert.match(await playground.text(".fault"), /extend/);
  assert.equal((await playground.plot("coefficients")).label, "V against x");
  assert.match(await playground.text(".file .caption"), /^3 rows, with x from -20 to 20\. Its columns are x \(µm\), Höhe, V\./);
  await playground.screenshot("short-table");
  await playground.click("Use as the interval");
  assertClose((await playground.rows())[0].re, AIRY);
  assert.match(await playground.text("#warnings"), /rows_skipped/);
  await playground.fill("#b", "inf");
  await playground.click("Extend the table");
  assertClose((await playground.rows())[0].re, AIRY);
});

pageTest("pasted cells become the coefficient, and an opened file another function", async (playground) => {
  const { page } = playground;
  await playground.open(linkTo({ interval: [-20, 20], count: 1 }));
  await page.evaluate(() => navigator.clipboard.writeText("-20\t20\n0\t0\n20\t20\n"));
  await page.focus("#q");
  await playground.press("ControlOrMeta+V");
  assertClose((await playground.rows())[0].re, AIRY);
  assert.equal(await page.inputValue("#q"), "table1");

  await page.setInputFiles("#table-file", { name: "two.txt", mimeType: "text/plain", buffer: Buffer.from("-20 2\n20 2\n") });
  await page.waitForSelector("#functions .entry:nth-child(2)");
  await playground.fill("#r", "table2");
  assertClose((await playground.rows())[0].re, AIRY / 2);
});
