/** @file Makes MathML elements. Strings only ever become text nodes. */

/**
 * @param {string} tag
 * @param {(Node | string)[]} children
 */
export function node(tag, ...children) {
  const made = document.createElementNS("http://www.w3.org/1998/Math/MathML", tag);
  made.append(...children);
  return made;
}

/** @type {(...children: Node[]) => MathMLElement} */
export const row = (...children) => node("mrow", ...children);

/** @type {(name: string) => MathMLElement} */
export const mi = (name) => node("mi", name);

/** @type {(symbol: string) => MathMLElement} */
export const mo = (symbol) => node("mo", symbol);

/** @type {(digits: string) => MathMLElement} */
export const mn = (digits) => node("mn", digits);

/**
 * Keeps the spaces at the ends, which MathML would drop.
 * @param {string} words
 */
export function text(words) {
  return node("mtext", words.replaceAll(" ", "\u00a0"));
}

export function thinSpace() {
  const space = node("mspace");
  space.setAttribute("width", "0.17em");
  return space;
}

/**
 * Sets brackets, which grow only around what is tall: the first larger size is too large for a power.
 * @param {string} open
 * @param {Element} inner
 * @param {string} close
 */
export function fence(open, inner, close) {
  const tall = inner.matches("mfrac, mtable") || inner.querySelector("mfrac, mtable") !== null;
  const [before, after] = [open, close].map((symbol) => {
    const bracket = mo(symbol);
    bracket.setAttribute("stretchy", String(tall));
    bracket.setAttribute("lspace", "0");
    bracket.setAttribute("rspace", "0");
    return bracket;
  });
  return row(before, inner, after);
}

/** @type {(...children: Node[]) => MathMLElement} */
export const parenthesised = (...children) => fence("(", row(...children), ")");

/** @param {Node[][]} rows */
export function table(rows) {
  return node("mtable", ...rows.map((cells) => node("mtr", ...cells.map((cell) => node("mtd", cell)))));
}
