/** @file The playground's modules that need no page. */

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import { brief, splitDigits, supportedDigits } from "../../internal/web/static/assets/js/numbers.js";
import { followModes } from "../../internal/web/static/assets/js/plots/tracks.js";
import { toDraft } from "../../internal/web/static/assets/js/problem/spread.js";
import { looksLikeTable, textOf } from "../../internal/web/static/assets/js/problem/tabletext.js";
import { splitRelations, toProblem } from "../../internal/web/static/assets/js/problem/write.js";
import { solve } from "./harness.js";

const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");

test("every published request passes through the fields unchanged in meaning", async () => {
  const cases = readdirSync(new URL("../../testdata/cases", import.meta.url))
    .flatMap((name) => JSON.parse(read(`../../testdata/cases/${name}`)))
    .filter(({ request, expect }) => request && expect.rows > 0);
  assert.ok(cases.length > 70);
  const blank = Object.fromEntries([...read("../../internal/web/static/playground.html").matchAll(/ name="(\w+)"/g)].map(([, name]) => [name, ""]));
  for (const { name, request } of cases) {
    const draft = toDraft(request);
    for (const field of Object.keys(draft.fields)) assert.ok(field in blank, `${name}: the page has no field ${field}`);
    const sent = toProblem({ ...draft, fields: { ...blank, ...draft.fields } });
    if (!isDeepStrictEqual(sent, request)) assert.deepEqual(await solve(sent), await solve(request), name);
  }
});

test("what the fields cannot hold is still sent", () => {
  const odd = [
    { left: { u: 1, du: 1, pdu: 1 } }, { left: "neumann", coupling: "periodic" }, { range: [0, 1], count: 3 }, { r: 1, w: 2 },
    { q: 1, Q: 2 }, { region: { re: [0, 1] } }, { interfaces: [{ x: 1 }] }, { parameters: [1] }, { form: "other" }, { interval: [1] },
    { equation: ["u'' = v; v'' = u"] }, { left: ["u = 0", 1] }, { right: { like: "x", u: 1 } }, { functions: { f: { csv: "1,2\n3,4", x: "1" } } },
  ];
  for (const fields of odd) {
    const request = { interval: [0, 1], ...fields };
    assert.deepEqual(toProblem(toDraft(request)), request);
  }
});

test("a table keeps its options, and an end its kind", () => {
  const table = { csv: "z;T\n0;1,5\n1;-999\n", x: "z", y: 1, interpolation: "pchip", extend: "constant", decimal: ",", missing: [-999] };
  for (const ends of [{ left: { like: "x^(-1/4)" }, right: "outgoing" }, { left: [], right: ["u = 0", "u' = 0"] }]) {
    const request = { interval: [0, 1], functions: { T: table, U: { csv: "0 1\n1 2", missing: [] } }, ...ends };
    const draft = toDraft(request);
    assert.deepEqual([draft.fields.extra, draft.functions[0].csv], [undefined, table.csv]);
    assert.deepEqual(toProblem(draft), request);
  }
  assert.deepEqual(splitRelations("u'' +\n  v = 0\n-v'' = u; w = 0;\n"), ["u'' +\n  v = 0", "-v'' = u", "w = 0"]);
});

test("pasted cells are told from a formula, and a file's bytes become its text", () => {
  for (const text of ["0\t1\r\n1\t2\r\n", "z (m);T\n0,5;1\n1,5;-2", '"a","b"\n"0","1"\n"1",".5"', " 0.0  1.0D-3\n 1.0 -2.0D-3"]) assert.ok(looksLikeTable(text), text);
  for (const text of ["1, 2", "2*u'' + 3 v\n2 -3*v'' = u", '{"x": [\n0, 1,\n2, 3]}', "x < 1 ? 2 :\nx < 2 ? 3 : 4"]) assert.ok(!looksLikeTable(text), text);
  const text = "z,°C\n0,1";
  const wide = Buffer.from(`\ufeff${text}`, "utf16le");
  for (const bytes of [Buffer.from(`\ufeff${text}`), Buffer.from(text, "latin1"), wide, wide.subarray(2), Buffer.from(wide).swap16()]) assert.equal(textOf(bytes), text);
  assert.equal(textOf(Buffer.from("PK\x03\x04\x14\0\x06\0")), undefined);
});

test("a part of a complex value is rounded to the digits that its error supports", () => {
  const written = (value, error) => Object.values(supportedDigits(value, error)).join("");
  assert.deepEqual([[0.23752648882047, 4.5e-12], [-1234.5678, 0.002], [1.2346e-20, 2e-24], [3e-13, 2e-13], [-1e-13, 2e-13]].map((pair) => written(...pair)),
    ["0.23752648882", "-1234.57", "1.235e-20", "3e-13", "0"]);
});

test("digits are in doubt from the place of the error", () => {
  assert.deepEqual(splitDigits(-12.5, 3e-4), { sure: "-12.500", doubtful: "00000000000", exponent: "" });
  assert.deepEqual(splitDigits(1.25e-20, 2e-33), { sure: "1.250000000000", doubtful: "000", exponent: "e-20" });
  assert.deepEqual(splitDigits(2e-16, 1e-14), { sure: "", doubtful: "2.000000000000000", exponent: "e-16" });
  assert.deepEqual(splitDigits(1, 0), { sure: "1.000000000000000", doubtful: "", exponent: "" });
  assert.deepEqual([0, 0.1 + 0.2, 1.5e6, -2e-9].map((value) => brief(value)), ["0", "0.3", "1.5e6", "-2e-9"]);
});

test("the types of Chart.js are those of the embedded version", () => {
  const version = JSON.parse(read("package.json")).devDependencies["chart.js"];
  assert.ok(read("../../internal/web/static/assets/lib/versions.txt").includes(`chart.js@${version}\n`));
});

test("a sweep joins each mode with itself in any order", () => {
  // Mode m of a waveguide is born at the cutoff 2, and rises with the width.
  const mode = (m, width) => 4 - 2 * ((m + 1) / width) ** 2;
  const widths = Array.from({ length: 81 }, (_, k) => 1.01 + k / 20);
  for (const order of ["mode", "modulus"]) {
    const steps = widths.map((width) => {
      const values = Array.from({ length: Math.floor(width) }, (_, m) => mode(m, width));
      return (order === "mode" ? values : values.toReversed()).map((re, index) => ({ index, re, im: 0, error: 1e-15 }));
    });
    const expected = [0, 1, 2, 3, 4].map((m) => widths.map((width) => (width > m + 1 ? mode(m, width) : undefined)));
    assert.deepEqual(followModes(steps, order).map((track) => track.map((row) => row?.re)), expected);
  }
});

test("the modes of a system are followed through crossings, and steep curves do not cross", () => {
  const places = Array.from({ length: 21 }, (_, k) => 1 + k / 10);
  for (const modes of [[(x) => x * x, () => 4, (x) => 9 - 2.3 * x], [(x) => x ** -30, (x) => 16 * x ** -30]]) {
    const steps = places.map((x) => modes.map((mode) => mode(x)).sort((a, b) => a - b).map((re, index) => ({ index, re, im: 0, error: 1e-15 })));
    assert.deepEqual(followModes(steps, "ascending", true).map((track) => track.map((row) => row.re)), modes.map((mode) => places.map(mode)));
  }
});
