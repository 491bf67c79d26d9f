/** @file A list of rows of fields that the user can add to and remove from. */

import { find, findAll, findControls, onClick } from "../dom.js";

/** @typedef {(texts: Texts, place: number) => string} Locator gives a row's JSON pointer */

export class Rows {
  #list;
  #template;
  #addButton;
  #locate;

  /**
   * @param {string} noun the page has #nouns, #noun-row and #add-noun
   * @param {Locator} locate
   */
  constructor(noun, locate) {
    this.#list = find(`#${noun}s`, HTMLElement);
    this.#template = find(`#${noun}-row`, HTMLTemplateElement);
    this.#addButton = find(`#add-${noun}`, HTMLButtonElement);
    this.#locate = locate;
    this.#addButton.addEventListener("click", () => this.add({}, "input"));
  }

  get elements() {
    return findAll(".entry", this.#list);
  }

  /** @param {Texts[]} rows */
  write(rows) {
    this.#list.replaceChildren(...rows.map((texts) => this.#make(texts)));
  }

  /** Returns the rows' texts, and marks each row with the pointer that a fault in it would have. */
  read() {
    return this.elements.map((row, place) => {
      const texts = readRow(row);
      row.dataset.pointer = this.#locate(texts, place);
      for (const field of findAll("[data-below]", row)) field.dataset.pointer = row.dataset.pointer + field.dataset.below;
      return texts;
    });
  }

  /**
   * @param {Texts} texts
   * @param {string} focus selects the control that takes the focus
   * @param {HTMLElement} [replaced] the row whose place it takes
   */
  add(texts, focus, replaced) {
    const row = this.#make(texts);
    if (replaced) replaced.replaceWith(row);
    else this.#list.append(row);
    this.#changed();
    find(focus, HTMLElement, row).focus();
  }

  /** @param {Texts} texts */
  #make(texts) {
    const row = find(".entry", HTMLElement, document.importNode(this.#template.content, true));
    for (const field of findControls("[data-part]", row)) writeField(field, texts[field.dataset.part ?? ""] ?? "");
    onClick(".remove", () => {
      row.remove();
      this.#addButton.focus();
      this.#changed();
    }, row);
    return row;
  }

  #changed() {
    this.#list.dispatchEvent(new Event("input", { bubbles: true }));
  }
}

/**
 * @param {HTMLElement} row
 * @returns {Texts}
 */
export function readRow(row) {
  return Object.fromEntries(findControls("[data-part]", row).map((field) => [field.dataset.part, isBox(field) && !field.checked ? "" : field.value]));
}

/**
 * @param {Element} field
 * @returns {field is HTMLInputElement & {type: "checkbox"}}
 */
function isBox(field) {
  return field instanceof HTMLInputElement && field.type === "checkbox";
}

/**
 * @param {HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement} field a box is ticked by its own value
 * @param {string} text
 */
function writeField(field, text) {
  if (isBox(field)) field.checked = text === field.value;
  else field.value = text;
}
