/** @file Links that were copied from the release. Its gallery's ids are compared as the gallery is opened. */

import assert from "node:assert/strict";
import { pageTest } from "../harness.js";
import { assertAsSaved, SAVED } from "../saved/compare.js";

pageTest("a link from the release opens whole", async (playground, t) => {
  const links = SAVED.filter(({ fragment }) => fragment.startsWith("#problem="));
  assert.ok(links.length > 0);
  for (const link of links) {
    await t.test(link.name, async () => {
      await playground.open(link.fragment);
      await assertAsSaved(playground, link);
    });
  }
});
