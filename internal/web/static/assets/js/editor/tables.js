/** @file Takes a table that is dropped, pasted or opened. Its text goes to the service, which alone reads it. */

import { element, find, findAll, onClick, quietButton } from "../dom.js";
import { brief, counted } from "../numbers.js";
import { looksLikeTable, textOf } from "../problem/tabletext.js";
import { toText } from "../problem/spread.js";
import { editFields, functions, readDraft } from "./form.js";
import { undefinedName } from "./remedies.js";
import { readRow } from "./rows.js";

/** In bytes. A text area with more makes the page crawl. */
const LARGEST_FILE = 8 << 20;

const chooser = find("#table-file", HTMLInputElement);
const status = find("#shared", HTMLElement);

/**
 * Makes a function of a table. In the row of a function it takes that one's place, and in the field of p, q or r it
 * becomes that coefficient. Elsewhere it gets the name that the equation lacks, if there is one.
 * @param {string} csv
 * @param {EventTarget | null} target
 */
function addTable(csv, target) {
  const row = functions.elements.find((candidate) => target instanceof Node && candidate.contains(target));
  const coefficient = target instanceof HTMLElement && ["p", "q", "r"].includes(target.id) ? target.id : undefined;
  const lacking = coefficient ? undefined : findAll("main .fault").map(({ textContent }) => undefinedName(textContent)).find(Boolean);
  const before = row ? readRow(row) : {};
  const name = before.name?.trim() || lacking || freeName();
  // A new file of the same kind keeps the choices that were made for the last.
  functions.add({ ...before, name, value: "", csv }, ".name", row);
  if (coefficient) editFields({ [coefficient]: name });
}

function freeName() {
  const { parameters, functions: rows } = readDraft();
  const taken = [...parameters, ...rows].map(({ name }) => name.trim());
  const names = Array.from({ length: taken.length + 1 }, (_, k) => `table${k + 1}`);
  return names.filter((name) => !taken.includes(name))[0];
}

/**
 * @param {File[]} files
 * @param {EventTarget | null} target
 */
async function addFiles(files, target) {
  for (const file of files) {
    const bytes = file.size <= LARGEST_FILE ? await file.arrayBuffer().catch(() => undefined) : undefined;
    const text = bytes && textOf(new Uint8Array(bytes));
    if (text) addTable(text, files.length === 1 ? target : null);
    else status.textContent = `Not opened: ${file.name} is no text of up to ${LARGEST_FILE >> 20} MiB; save the table as CSV.`;
  }
}

onClick("#add-table", () => chooser.click());
chooser.addEventListener("change", () => {
  void addFiles([...(chooser.files ?? [])], null);
  chooser.value = "";
});

addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});
addEventListener("dragleave", () => document.body.classList.remove("dropping"));

/**
 * Cells of a spreadsheet come as text and as a picture, so the text goes first.
 * @param {Event} event
 * @param {DataTransfer | null} data
 */
function receive(event, data) {
  const [text, files] = [data?.getData("text/plain") ?? "", [...(data?.files ?? [])]];
  const editing = event.target instanceof Element && event.target.closest('dialog, [data-part="csv"]');
  if (looksLikeTable(text) && !editing) addTable(text, event.target);
  else if (files.length > 0 && (text === "" || event.type === "drop")) void addFiles(files, event.target);
  else return;
  event.preventDefault();
}

addEventListener("drop", (event) => {
  document.body.classList.remove("dropping");
  receive(event, event.dataTransfer);
});
addEventListener("paste", (event) => receive(event, event.clipboardData));

/** Shows the fields of a table in the rows that hold one, and that of a formula in the others. */
export function showTableFields() {
  for (const row of functions.elements) {
    const isTable = readRow(row).csv !== "";
    find(".file", HTMLElement, row).hidden = !isTable;
    find('[data-part="value"]', HTMLElement, row).hidden = isTable;
  }
}

/**
 * Says under each table what the service found in it.
 * @param {Description} description
 */
export function showTablesRead({ definitions, variable }) {
  const { a, b } = readDraft().fields;
  for (const [place, row] of functions.elements.entries()) {
    const { name } = readRow(row);
    const [note, headers] = [find(".caption", HTMLElement, row), find("datalist", HTMLElement, row)];
    const file = definitions.findLast((definition) => definition.name === name.trim())?.file;
    if (!file) continue;
    const named = file.headers.filter(Boolean);
    headers.id = `headers-${place}`;
    headers.replaceChildren(...named.map((value) => element("option", { value })));
    for (const choice of findAll('[data-part="x"], [data-part="y"]', row)) choice.setAttribute("list", headers.id);

    const columns = named.length > 0 ? ` Its columns are ${named.join(", ")}.` : "";
    note.replaceChildren(`${counted(file.rows, "row")}, with ${variable} from ${brief(file.x[0])} to ${brief(file.x[1])}.${columns}`);
    const [from, to] = file.x.map(toText);
    if (from === a && to === b) continue;
    note.append(quietButton("Use as the interval", () => editFields({ a: from, b: to })));
  }
}
