// Pointers on the disc: drag, pinch, wheel, touch and paint.

import { canvasById } from "./elements.js";
import { engage, isEngaged } from "./embedding.js";

/** @typedef {{clientX: number, clientY: number}} Spot */

const SLIP = 6; // pixels that a touch may move and still be one
const SLOW = 6; // milliseconds of script for a picture, past which a drag gets rough ones
const BRUSH_STRIDE = 3; // pixels between the points of a stroke that are painted

/** @type {(a: Spot, b: Spot) => number} */
const gapBetween = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);

/** The spot that lies a share of the way from one to another.
 * @type {(a: Spot, b: Spot, share?: number) => Spot} */
const between = (a, b, share = 0.5) => ({
  clientX: a.clientX + (b.clientX - a.clientX) * share,
  clientY: a.clientY + (b.clientY - a.clientY) * share,
});

export class Gestures {
  /** Where each pointer that is down was last. @type {Map<number, Spot>} */
  down = new Map();
  /** Whether the present gesture is more than a touch. */
  #moved = false;

  /** @param {import("./book.js").Book} book
   * @param {(all: boolean) => void} redraw is told whether more than the camera has changed */
  constructor(book, redraw) {
    const canvas = canvasById("disc");
    this.book = book;
    this.redraw = redraw;
    canvas.addEventListener("pointerdown", (event) => this.#press(event));
    canvas.addEventListener("pointermove", (event) => this.#move(event));
    canvas.addEventListener("pointerup", (event) => this.#release(event, true));
    canvas.addEventListener("pointercancel", (event) => this.#release(event, false));
    canvas.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
  }

  /** @param {PointerEvent} event */
  #press(event) {
    if (event.button) return;
    this.book.chapter.disc.canvas.setPointerCapture(event.pointerId);
    this.down.set(event.pointerId, event);
    this.#moved = this.down.size > 1;
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const before = this.down.get(event.pointerId);
    if (!before || (!this.#moved && gapBetween(before, event) < SLIP)) return;
    this.#moved = true;
    if (event.pointerType === "mouse") engage(true); // its drag could not have been a scroll
    if (!isEngaged()) return;
    const { player, disc } = this.book.chapter;
    const [, other] = [...this.down].find(([id]) => id !== event.pointerId) ?? [];
    const paints = !other && player.brush !== null;
    disc.rough = disc.cost > SLOW && !paints;
    if (other) this.#pinch(before, event, other);
    else if (paints) this.#paint(before, event);
    else
      player.steer(player.plane.dragged(player.camera, disc.pointAt(before), disc.pointAt(event)));
    this.down.set(event.pointerId, event);
    this.redraw(paints);
  }

  /** @param {PointerEvent} event @param {boolean} lifted rather than taken over by the browser */
  #release(event, lifted) {
    const { player, disc } = this.book.chapter;
    const isTouch = this.down.delete(event.pointerId) && lifted && !this.#moved;
    if (isTouch && !isEngaged()) engage(true);
    else if (isTouch) this.#touch(event);
    // A finger that is left after a pinch must not paint.
    if (player.brush !== null) this.down.clear();
    disc.rough = false;
    this.redraw(true);
  }

  /** @param {WheelEvent} event */
  #wheel(event) {
    // A pinch on a touchpad comes as small turns with Ctrl.
    if (!isEngaged() && !event.ctrlKey) return;
    event.preventDefault();
    const { player, disc } = this.book.chapter;
    const pixels = event.deltaY * (event.deltaMode ? 16 : 1);
    const factor = Math.exp(-pixels * (event.ctrlKey ? 0.01 : 0.002));
    if (player.cameraMoves) player.magnify(factor);
    else player.steer(player.plane.zoomed(player.camera, factor, disc.pointAt(event)));
    this.redraw(true);
  }

  /** One finger has moved while another stays.
   * @param {Spot} before @param {Spot} now @param {Spot} other */
  #pinch(before, now, other) {
    const { player, disc } = this.book.chapter;
    const { plane } = player;
    const factor = gapBetween(now, other) / Math.max(1, gapBetween(before, other));
    // While one finger paints, two are the only way to move the disc.
    if (player.cameraMoves && player.brush === null) return player.magnify(factor);
    const from = disc.pointAt(between(before, other));
    const to = disc.pointAt(between(now, other));
    player.steer(plane.zoomed(plane.dragged(player.camera, from, to), factor, to));
  }

  /** Paint the cell that is touched, or else show its rule.
   * @param {Spot} spot */
  #touch(spot) {
    const { player, views } = this.book.chapter;
    if (player.brush !== null) return this.#paint(spot, spot);
    player.selected = this.#cellAt(spot);
    if (player.selected !== null) views.chosen = "rule";
  }

  /** Paint the cells along a stroke.
   * @param {Spot} from @param {Spot} to */
  #paint(from, to) {
    const { player } = this.book;
    const strides = Math.ceil(gapBetween(from, to) / BRUSH_STRIDE) || 1;
    const cells = new Set(
      Array.from({ length: strides + 1 }, (_, k) => this.#cellAt(between(from, to, k / strides))),
    );
    for (const cell of cells) {
      if (cell !== null && player.brush !== null) player.paint(cell, player.brush);
    }
  }

  /** @param {Spot} spot */
  #cellAt(spot) {
    const { player, disc } = this.book.chapter;
    return player.plane.cellAt(player.camera, disc.pointAt(spot));
  }
}
