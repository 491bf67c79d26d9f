/** @file The API reference. */

import assert from "node:assert/strict";
import { assertClose, pageTest, ROOT, solve } from "../harness.js";

pageTest("the API reference shows the contract, and its example runs", async (playground) => {
  const { page } = playground;
  await playground.open("#blank");
  await page.getByRole("link", { name: "API reference" }).click();
  for (const route of ["/eigenvalues", "/eigenvalues/batch", "/characteristic", "/describe"]) {
    await page.getByText(route, { exact: true }).first().waitFor();
  }
  // It opens on a guide, whose first request has the answer that it quotes.
  const [{ re }] = await solve(JSON.parse(/\{.*\}/s.exec(await page.locator("rapi-doc pre").first().textContent())[0]));
  assertClose(re, Number(/from re = ([\d.]+)/.exec(await page.getByText("has a row for each").textContent())[1]));
  await playground.screenshot("guide");

  await page.locator('[data-action="navigate"]', { hasText: "/eigenvalues" }).first().click();
  await page.getByText("Solve one problem").first().waitFor();
  await playground.screenshot("reference");

  const [response] = await Promise.all([
    page.waitForResponse((candidate) => candidate.request().method() === "POST"),
    page.getByRole("button", { name: /^try$/i }).first().click(),
  ]);
  assert.equal(response.url().split("?")[0], `${ROOT}eigenvalues`);
  assert.equal(response.status(), 200);
  assert.ok((await response.json()).eigenvalues.length > 0);

  await page.getByRole("link", { name: "Playground" }).click();
  await page.waitForURL(ROOT);
  await playground.settled();
});
