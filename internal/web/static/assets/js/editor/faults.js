/** @file Shows each fault of a refusal beside the field that its pointer names. */

import { element, find, findAll, findControls, isControl, quietButton } from "../dom.js";
import { counted } from "../numbers.js";
import { splitRelations } from "../problem/write.js";
import { offerRemedies } from "./remedies.js";

/** The characters quoted on each side of a fault's column. */
const CONTEXT = 18;

const banner = find("#refusal", HTMLElement);
const extra = find("#extra", HTMLTextAreaElement);

export function clearFaults() {
  banner.hidden = true;
  for (const message of findAll("main :is(.fault, .remedies)")) message.remove();
  for (const field of findAll("main [aria-invalid]")) {
    field.removeAttribute("aria-invalid");
    field.removeAttribute("aria-describedby");
  }
}

/** @param {import("../service.js").Refusal} refusal */
export function showFaults({ message, faults }) {
  clearFaults();
  const unplaced = faults.length > 0 ? [] : [message];
  for (const [number, fault] of faults.entries()) {
    const [spelt, owner] = [`${fault.pointer}: ${fault.detail}`, ownerOf(fault.pointer)];
    if (isExtra(fault.pointer)) place({ ...fault, detail: spelt }, extra, `fault-${number}`);
    else if (owner) place(fault, owner, `fault-${number}`);
    else unplaced.push(spelt);
  }
  const placed = findAll("main .fault").length;
  if (placed > 0) unplaced.unshift(`see ${counted(placed, "message")} beside the fields`);
  banner.textContent = `Not solved: ${unplaced.join("; ")}.`;
  if (placed > 0) banner.append(quietButton("Show", () => find("main .fault", HTMLElement).scrollIntoView({ block: "center" })));
  banner.hidden = false;
}

/**
 * Tells whether a pointer leads into the field of free JSON, whose keys override the other fields.
 * @param {string} pointer
 */
function isExtra(pointer) {
  try {
    return Object.hasOwn(JSON.parse(extra.value), pointer.split("/")[1].replaceAll("~1", "/").replaceAll("~0", "~"));
  } catch {
    return false;
  }
}

/**
 * Returns the shown element with the longest pointer that leads to the given one.
 * @param {string} pointer
 */
function ownerOf(pointer) {
  const candidates = findAll("[data-pointer]").filter((candidate) => !candidate.closest("[hidden]"));
  for (let path = pointer; path !== ""; path = path.slice(0, Math.max(path.lastIndexOf("/"), 0))) {
    // A row's pointer holds a name, which may have spaces; other elements list theirs with spaces between.
    const owner = candidates.findLast(({ dataset: { pointer: own = "" } }) => own === path || own.split(" ").includes(path));
    if (owner) return owner;
  }
  return undefined;
}

/**
 * @param {Fault} fault
 * @param {HTMLElement} owner a field, or a row or a group of them
 * @param {string} id
 */
function place({ pointer, detail }, owner, id) {
  const inside = findControls('input:not([type="range"], [type="checkbox"], .limit), textarea, select', owner).filter((field) => !field.closest("[hidden]"));
  const column = /^column (\d+)/.exec(detail)?.[1];
  // A column can only be one of a formula, and not of the name or the menu beside it.
  const fields = isControl(owner) ? [owner] : inside.filter((field) => !column || (field.dataset.part !== "name" && field.localName !== "select"));
  const message = element("p", { id, class: "fault" }, detail);
  if (column && fields.length === 1 && !fields[0].value.trim().startsWith('{"')) {
    const relation = /^\/(?:equation|left|right)(?:\/(\d+))?$/.exec(pointer);
    const formula = relation ? splitRelations(fields[0].value)[Number(relation[1] ?? 0)] : fields[0].value.trim();
    message.prepend(quote(formula ?? "", Number(column)));
  }
  (owner.closest(".row") ?? owner).append(message, ...offerRemedies({ pointer, detail }));
  for (const field of fields) {
    field.setAttribute("aria-invalid", "true");
    field.setAttribute("aria-describedby", `${field.getAttribute("aria-describedby") ?? ""} ${id}`.trim());
  }
  for (const fold of findAll("details")) {
    if (fold.contains(owner)) fold.setAttribute("open", "");
  }
}

/**
 * Quotes a formula around a column, which counts characters from 1.
 * @param {string} formula
 * @param {number} column
 */
function quote(formula, column) {
  const characters = [...formula];
  const [from, to] = [Math.max(column - 1 - CONTEXT, 0), column + CONTEXT];
  return element("code", { "aria-hidden": "true" },
    (from > 0 ? "…" : "") + characters.slice(from, column - 1).join(""),
    element("mark", {}, characters[column - 1] ?? " "),
    characters.slice(column, to).join("") + (to < characters.length ? "…" : ""));
}
