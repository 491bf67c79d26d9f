/** @file Turns the pointer, the wheel and the keys on a plot into zooms, pans and boxes. All places are in pixels. */

import { element } from "../dom.js";

/**
 * @typedef {[x: number, y: number]} Pixel
 *
 * @typedef {object} Target
 * @property {(from: Pixel, to: Pixel, magnification: number) => void} move takes one place to another, and magnifies about it
 * @property {() => void} fit
 * @property {() => boolean} selects whether a plain drag draws a box
 * @property {(from: Pixel, to: Pixel) => void} select
 */

/** A smaller box is a slip of the hand. */
const LEAST_BOX = 6;

/** One notch of a wheel magnifies by e to this power, and a touchpad's pinch by its distance over the second. */
const [MOST_PER_NOTCH, PINCH_DISTANCE] = [0.3, 100];

/** The directions of the arrow keys, and the pixels that each moves. */
const [ARROWS, ARROW_STEP] = [new Map([["ArrowLeft", [1, 0]], ["ArrowRight", [-1, 0]], ["ArrowUp", [0, 1]], ["ArrowDown", [0, -1]]]), 40];

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Target} target
 */
export function followGestures(canvas, target) {
  const band = element("div", { class: "band", hidden: "" });
  canvas.after(band);
  /** @type {Map<number, Pixel>} */
  const pointers = new Map();
  /** @type {Pixel | undefined} The corner at which a box was begun. */
  let corner;

  /** @type {(event: MouseEvent) => Pixel} */
  const pixelOf = ({ clientX, clientY }) => {
    const { left, top } = canvas.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  const dropBox = () => {
    corner = undefined;
    band.hidden = true;
  };

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pixelOf(event));
    dropBox();
    if (pointers.size === 1 && target.selects() && !event.shiftKey) corner = pixelOf(event);
  });
  canvas.addEventListener("pointermove", (event) => {
    const [from, to] = [pointers.get(event.pointerId), pixelOf(event)];
    if (!from) return;
    pointers.set(event.pointerId, to);
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (corner) {
      const [left, top, width, height] = [Math.min(corner[0], to[0]), Math.min(corner[1], to[1]), Math.abs(to[0] - corner[0]), Math.abs(to[1] - corner[1])];
      Object.assign(band.style, { left: `${left}px`, top: `${top}px`, width: `${width}px`, height: `${height}px` });
      band.hidden = false;
    } else if (other) {
      const [before, after] = [from, to].map(([x, y]) => Math.max(Math.hypot(x - other[0], y - other[1]), 1));
      target.move([(from[0] + other[0]) / 2, (from[1] + other[1]) / 2], [(to[0] + other[0]) / 2, (to[1] + other[1]) / 2], after / before);
    } else if (from[0] !== to[0] || from[1] !== to[1]) {
      target.move(from, to, 1);
    }
  });
  canvas.addEventListener("pointerup", (event) => {
    const to = pixelOf(event);
    if (corner?.every((start, k) => Math.abs(to[k] - start) >= LEAST_BOX)) target.select(corner, to);
  });
  canvas.addEventListener("lostpointercapture", ({ pointerId }) => {
    pointers.delete(pointerId);
    dropBox();
  });
  // The plain wheel is left to scroll the page. A touchpad's pinch comes with the control key set.
  canvas.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    target.move(pixelOf(event), pixelOf(event), Math.exp(-Math.sign(event.deltaY) * Math.min(Math.abs(event.deltaY) / PINCH_DISTANCE, MOST_PER_NOTCH)));
  }, { passive: false });
  canvas.addEventListener("dblclick", () => target.fit());
  canvas.addEventListener("keydown", (event) => {
    const direction = ARROWS.get(event.key);
    if (event.key === "Escape") {
      pointers.clear();
      dropBox();
    }
    if (!direction || event.altKey || event.metaKey) return;
    event.preventDefault();
    target.move([0, 0], [ARROW_STEP * direction[0], ARROW_STEP * direction[1]], 1);
  });
}
