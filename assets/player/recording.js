// Cells that cannot be stepped here: those that Python's run had round each shot, at some steps.

import { fromHex } from "./names.js";

export class Recording {
  /** Which of `steps` is the present one. */
  index = 0;
  /** The way across each cell of a track that is held now. @type {Map<bigint, number>} */
  track = new Map();
  /** @type {Map<bigint, number>} */ #held = new Map();
  /** The cells of the places that were shown last. @type {Map<number, bigint[]>} */
  #cells = new Map();

  /** @param {import("./tiling.js").Tiling} tiling @param {Data.Recorded} recorded */
  constructor(tiling, recorded) {
    this.tiling = tiling;
    this.recorded = recorded;
    this.steps = recorded.frames.map((frame) => fromHex(frame.step));
    this.#show(0);
  }

  get step() {
    return this.steps[this.index];
  }

  get frame() {
    return this.recorded.frames[this.index];
  }

  get atRest() {
    return this.index === this.steps.length - 1;
  }

  /** Null for a cell that is not held at this step.
   * @param {bigint} cell */
  state(cell) {
    return this.#held.get(cell) ?? null;
  }

  /** The step so many held steps after another, or before it.
   * @param {bigint} from @param {number | bigint} count */
  after(from, count) {
    const index = this.steps.indexOf(from) + Number(count);
    return this.steps[Math.min(Math.max(index, 0), this.steps.length - 1)];
  }

  /** Go to a step, or to the last one before it that is held.
   * @param {bigint} goal */
  seek(goal) {
    const latest = this.steps.findLastIndex((step) => step <= goal);
    const index = Math.max(0, latest);
    if (index !== this.index) this.#show(index);
    return true;
  }

  /** @param {number} index */
  #show(index) {
    const before = this.#cells;
    this.index = index;
    this.track = new Map();
    this.#held = new Map();
    this.#cells = new Map();
    for (const [number, changes] of this.frame.places) {
      const { centre, states, track } = this.recorded.places[number];
      const cells = before.get(number) ?? this.tiling.nearest(fromHex(centre), this.recorded.held);
      this.#cells.set(number, cells);
      for (const cell of cells) this.#held.set(cell, 0);
      for (const list of [states, changes]) {
        for (let k = 0; k < list.length; k += 2) this.#held.set(cells[list[k]], list[k + 1]);
      }
      for (let k = 0; k < track.length; k += 2) this.track.set(cells[track[k]], track[k + 1]);
    }
  }
}
