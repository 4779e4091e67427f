// Pointers on the disc: drag, pinch, wheel, touch and paint.

/** @typedef {{clientX: number, clientY: number}} Spot */

const SLIP = 6; // pixels that a touch may move and still be one
const SLOW = 6; // milliseconds of script for a picture, past which a drag gets rough ones
const BRUSH_STRIDE = 3; // pixels between the points of a stroke that are painted

/** @param {HTMLCanvasElement} canvas
 * @param {() => {player: import("./player.js").Player, disc: import("./disc.js").Disc}} present
 * @param {() => void} changed */
export function listenToPointers(canvas, present, changed) {
  /** @type {Map<number, Spot>} */ const down = new Map();
  let moved = false;
  /** @type {(a: Spot, b: Spot) => number} */
  const gap = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
  /** @type {(a: Spot, b: Spot, share?: number) => Spot} */
  const between = (a, b, share = 0.5) => ({
    clientX: a.clientX + (b.clientX - a.clientX) * share,
    clientY: a.clientY + (b.clientY - a.clientY) * share,
  });

  /** Paint the cells along a stroke, or choose the one that is touched.
   * @param {Spot} from @param {Spot} to */
  function touch(from, to) {
    const { player, disc } = present();
    const strides = Math.ceil(gap(from, to) / BRUSH_STRIDE) || 1;
    for (let k = 0; k <= strides; k++) {
      const cell = player.plane.cellAt(player.camera, disc.pointAt(between(from, to, k / strides)));
      if (player.brush === null) player.selected = cell;
      else if (cell !== null) player.set(cell, player.brush);
    }
  }

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    canvas.setPointerCapture(event.pointerId);
    moved = down.set(event.pointerId, event).size > 1;
  });
  canvas.addEventListener("pointermove", (event) => {
    const before = down.get(event.pointerId);
    if (!before || (!moved && gap(before, event) < SLIP)) return;
    const { player, disc } = present();
    const { plane } = player;
    const other = [...down].find(([id]) => id !== event.pointerId)?.[1];
    disc.rough = disc.cost > SLOW && (other !== undefined || player.brush === null);
    if (other) {
      const [from, to] = [
        disc.pointAt(between(before, other)),
        disc.pointAt(between(event, other)),
      ];
      const factor = gap(event, other) / Math.max(1, gap(before, other));
      player.steer(plane.zoomed(plane.dragged(player.camera, from, to), factor, to));
    } else if (player.brush === null) {
      player.steer(plane.dragged(player.camera, disc.pointAt(before), disc.pointAt(event)));
    } else touch(before, event);
    down.set(event.pointerId, event);
    moved = true;
    changed();
  });
  canvas.addEventListener("pointerup", (event) => {
    if (down.delete(event.pointerId) && !moved) touch(event, event);
    // A finger that is left after a pinch must not paint.
    if (present().player.brush !== null) down.clear();
    present().disc.rough = false;
    changed();
  });
  canvas.addEventListener("pointercancel", (event) => {
    down.delete(event.pointerId);
    present().disc.rough = false;
    changed();
  });
  canvas.addEventListener(
    "wheel",
    (event) => {
      const { player, disc } = present();
      // A pinch on a touchpad comes as small turns with Ctrl.
      const turns = event.deltaY * (event.deltaMode ? 16 : 1) * (event.ctrlKey ? 0.01 : 0.002);
      player.steer(player.plane.zoomed(player.camera, Math.exp(-turns), disc.pointAt(event)));
      event.preventDefault();
      changed();
    },
    { passive: false },
  );
}
