/** @file Lists the gallery as links, and tells the story of the entry that is open. */

import { element, find, findAll } from "../dom.js";
import { GROUPS } from "../problem/gallery.js";

const list = find("#gallery", HTMLElement);

list.append(...GROUPS.map(({ title, entries }) => element("div", {},
  element("span", {}, title),
  ...entries.map((entry) => element("a", { href: `#${entry.id}` }, entry.title)))));

list.addEventListener("click", ({ target }) => target instanceof HTMLAnchorElement && list.hidePopover());

/** @param {import("../problem/gallery.js").Entry} [entry] none for a problem of the user's own */
export function showEntry(entry) {
  const story = entry ? [element("strong", {}, `${entry.title}. `), entry.story] : [];
  find("#story", HTMLElement).replaceChildren(...story);
  document.title = `${entry?.title ?? "Playground"} · spps`;
  for (const link of findAll("a", list)) link.ariaCurrent = link.getAttribute("href") === `#${entry?.id}` ? "true" : null;
}
