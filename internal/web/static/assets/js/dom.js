/** @file Finds and makes elements. Strings only ever become text nodes, never markup. */

/**
 * Returns the element that the page is known to hold.
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} [root]
 * @returns {T}
 */
export function find(selector, type, root = document) {
  const found = root.querySelector(selector);
  if (!(found instanceof type)) throw new Error(`the page has no ${type.name} at ${selector}`);
  return found;
}

/**
 * @param {string} selector
 * @param {ParentNode} [root]
 */
export function findAll(selector, root = document) {
  return [...root.querySelectorAll(selector)].filter((found) => found instanceof HTMLElement);
}

/**
 * Returns the inputs, text areas and menus that match.
 * @param {string} selector
 * @param {ParentNode} [root]
 */
export function findControls(selector, root = document) {
  return findAll(selector, root).filter(isControl);
}

/** @param {unknown} node */
export function isControl(node) {
  return node instanceof HTMLInputElement || node instanceof HTMLTextAreaElement || node instanceof HTMLSelectElement;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} [attributes]
 * @param {(Node | string)[]} children
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/**
 * Makes a button that does not draw the eye.
 * @param {string} text
 * @param {() => void} action
 * @param {Record<string, string>} [attributes]
 */
export function quietButton(text, action, attributes = {}) {
  const button = element("button", { type: "button", class: "quiet", ...attributes }, text);
  button.addEventListener("click", action);
  return button;
}

/**
 * @param {string} selector a button's
 * @param {() => void} action
 * @param {ParentNode} [root]
 */
export function onClick(selector, action, root = document) {
  find(selector, HTMLButtonElement, root).addEventListener("click", action);
}
