// Cells that are really stepped under the rules. A step costs the cells that change: each change is
// told to the cell's neighbours, and only those are looked up again. Going back replays from a
// checkpoint, and a run that has come round skips whole periods.

import { fromHex } from "./names.js";

/** @typedef {Map<bigint, number>} Cells */
/** @typedef {{step: bigint, cells: Cells}} Checkpoint */

const MOST_CHECKPOINTS = 24;
const LONGEST_STEP = 5000; // milliseconds

const outgrown = () =>
  new RangeError("The pattern has outgrown this page. Pentagrid itself can take it further.");

/** A cell's share in the hash of all the cells. It is linear in the state, so a change adds to it.
 * @type {(cell: bigint, state: number) => number} */
const hashOf = (cell, state) => Math.imul(Number(cell % 1_000_000_007n) ** 1.5 % 2 ** 31, state);

/** @type {(byState: Data.ByState) => Cells} */
const cellsOf = (byState) =>
  new Map(byState.flatMap(([state, cells]) => cells.map((hex) => [fromHex(hex), state])));

export class World {
  step = 0n;
  /** The cells that changed in the latest step. @type {bigint[]} */
  changed = [];
  /** The reader's changes, by the step at which they were made. @type {Map<bigint, Cells>} */
  edits = new Map();
  /** The scenario's own. @type {Map<bigint, Cells>} */
  #painted;
  /** Those not in the ground state. @type {Cells} */
  #cells = new Map();
  /** What each cell near those sees. @type {Map<bigint, Uint8Array>} */
  #seen = new Map();
  /** The cells whose neighbourhoods have changed since they were looked up. @type {Set<bigint>} */
  #stirred = new Set();
  /** The cells whose changes `#seen` does not have yet. @type {Set<bigint>} */
  #untold = new Set();
  /** @type {Checkpoint[]} */ #checkpoints;
  /** How many cells have been looked up since the last checkpoint. */
  #work = 0;
  #hash = 0;
  /** An earlier moment, to tell that the run has come round (Brent's method).
   * @type {Checkpoint & {hash: number, wait: bigint} | null} */
  #mark = null;

  /** @param {import("./tiling.js").Tiling} tiling @param {import("./rules.js").Rules} rules
   * @param {Data.Listed} listed */
  constructor(tiling, rules, listed) {
    this.tiling = tiling;
    this.rules = rules;
    this.listed = listed;
    /** The way across each cell of a track. */
    this.track = new Map(listed.track.map(([hex, way]) => [fromHex(hex), way]));
    this.#painted = new Map(listed.painted.map(([hex, cells]) => [fromHex(hex), cellsOf(cells)]));
    this.#checkpoints = [{ step: 0n, cells: cellsOf(listed.cells) }];
    this.#restore(this.#checkpoints[0]);
  }

  /** @param {bigint} cell @returns {number | null} */
  state(cell) {
    return this.#cells.get(cell) ?? 0;
  }

  get population() {
    return this.#cells.size;
  }

  /** Whether nothing will change again. It is known once a step has changed nothing. */
  get atRest() {
    return !this.#untold.size && !this.#stirred.size && this.#nextEdit() === undefined;
  }

  /** Whether the reader has painted at a step after this one. */
  get hasLaterEdits() {
    return [...this.edits.keys()].some((step) => step > this.step);
  }

  /** Another world at step 0, with the same painting. */
  restarted() {
    const other = new World(this.tiling, this.rules, this.listed);
    other.edits = this.edits;
    other.#applyEdits();
    return other;
  }

  /** The step so many after another, or before it.
   * @param {bigint} from @param {number | bigint} count */
  after(from, count) {
    const step = from + BigInt(count);
    return step < 0n ? 0n : step;
  }

  /** Go towards a step until a time, and say whether it is there. Throws a RangeError if the
   * pattern outgrows the page, and then stays at its last whole step.
   * @param {bigint} goal @param {number} deadline */
  seek(goal, deadline) {
    const latest = this.#checkpoints.findLast((checkpoint) => checkpoint.step <= goal);
    if (latest && (goal < this.step || latest.step > this.step)) this.#restore(latest);
    while (this.step < goal) {
      if (this.atRest) this.step = goal;
      else this.#advance(goal);
      if (performance.now() > deadline) break;
    }
    return this.step === goal;
  }

  /** Change a cell at the present step. Changes made at later steps are dropped.
   * @param {bigint} cell @param {number} state */
  set(cell, state) {
    if (state === this.state(cell)) return;
    this.edits = new Map([...this.edits].filter(([step]) => step <= this.step));
    this.edits.set(this.step, (this.edits.get(this.step) ?? new Map()).set(cell, state));
    this.#checkpoints = this.#checkpoints.filter(({ step }) => !step || step < this.step);
    this.#mark = null;
    this.#put(cell, state);
  }

  /** Forget the reader's changes, and go back to step 0. */
  reset() {
    this.edits.clear();
    this.#checkpoints.length = 1;
    this.#restore(this.#checkpoints[0]);
  }

  /** The next step at which cells are painted, if any. */
  #nextEdit() {
    const later = [...this.#painted.keys(), ...this.edits.keys()].filter(
      (step) => step > this.step,
    );
    return later.sort((a, b) => Number(a - b)).at(0);
  }

  #applyEdits() {
    for (const edits of [this.#painted, this.edits]) {
      for (const [cell, state] of edits.get(this.step) ?? []) {
        this.#put(cell, state);
        this.#mark = null;
      }
    }
  }

  /** @param {bigint} cell @param {number} state */
  #put(cell, state) {
    const old = this.#cells.get(cell) ?? 0;
    if (old === state) return;
    if (state) this.#cells.set(cell, state);
    else this.#cells.delete(cell);
    this.#untold.add(cell);
    this.#hash = (this.#hash + hashOf(cell, state - old)) | 0;
  }

  /** @param {Checkpoint} checkpoint */
  #restore({ step, cells }) {
    for (const cell of this.#cells.keys()) if (!cells.has(cell)) this.#put(cell, 0);
    for (const [cell, state] of cells) this.#put(cell, state);
    if (this.#untold.size > cells.size) {
      this.#seen.clear();
      this.#stirred.clear();
      this.#untold = new Set(cells.keys());
    }
    this.step = step;
    this.changed = [];
    this.#mark = null;
    this.#work = 0;
    this.#applyEdits();
  }

  /** Let a cell know the state at one place of its neighbourhood.
   * @param {bigint} cell @param {number} place @param {number} state */
  #tell(cell, place, state) {
    let seen = this.#seen.get(cell);
    if (!seen) {
      seen = new Uint8Array(1 + this.rules.width);
      this.#seen.set(cell, seen);
    }
    seen[place] = state;
    this.#stirred.add(cell);
  }

  /** One step, and then as many whole periods as fit before `goal`.
   * @param {bigint} goal */
  #advance(goal) {
    const size = Math.max(this.#cells.size, this.#untold.size / 2) * this.rules.width;
    if (size > this.listed.room) throw outgrown();
    const deadline = performance.now() + LONGEST_STEP;
    this.#tellNeighbours();
    const changes = this.#changesDue(deadline);
    for (const cell of this.#stirred) {
      if (!this.#seen.get(cell)?.some(Boolean)) this.#seen.delete(cell);
    }
    for (const [cell, state] of changes) this.#put(cell, state);
    this.changed = [...changes.keys()];
    this.#work += this.#stirred.size;
    this.#stirred.clear();
    this.step++;
    this.#applyEdits();
    this.#skipPeriods(goal);
    this.#keepCheckpoint();
  }

  #tellNeighbours() {
    const { width } = this.rules;
    for (const cell of this.#untold) {
      const state = this.#cells.get(cell) ?? 0;
      const { cells, places } = this.tiling.facing(cell, width);
      this.#tell(cell, 0, state);
      for (let k = 0; k < width; k++) this.#tell(cells[k], 1 + places[k], state);
    }
    this.#untold.clear();
  }

  /** The stirred cells that the rules change, with their next states.
   * @param {number} deadline */
  #changesDue(deadline) {
    /** @type {Cells} */ const changes = new Map();
    let looked = 0;
    for (const cell of this.#stirred) {
      const seen = /** @type {Uint8Array} */ (this.#seen.get(cell));
      const next = this.rules.next(seen);
      if (next !== seen[0]) changes.set(cell, next);
      if (++looked % 16 === 0 && performance.now() > deadline) throw outgrown();
    }
    return changes;
  }

  /** If the cells are as they were at the mark, skip periods, but never past a painting.
   * @param {bigint} goal */
  #skipPeriods(goal) {
    const mark = this.#mark;
    const cells = this.#cells;
    const alike = mark?.hash === this.#hash && mark.cells.size === cells.size;
    if (alike && [...cells].every(([cell, state]) => mark.cells.get(cell) === state)) {
      const edit = this.#nextEdit();
      const way = (edit !== undefined && edit <= goal ? edit - 1n : goal) - this.step;
      this.step += way - (way % (this.step - mark.step));
      mark.step = this.step;
    } else if (!mark || this.step - mark.step >= mark.wait) {
      const wait = mark ? 2n * mark.wait : 16n;
      this.#mark = { step: this.step, cells: new Map(cells), hash: this.#hash, wait };
    }
  }

  /** Keep one if replaying would cost more than copying. They thin out, so memory is bounded. */
  #keepCheckpoint() {
    const kept = this.#checkpoints;
    if (this.#work < 4 * this.#cells.size + 2000 || this.step <= kept[kept.length - 1].step) return;
    this.#work = 0;
    kept.push({ step: this.step, cells: new Map(this.#cells) });
    if (kept.length > MOST_CHECKPOINTS) this.#checkpoints = kept.filter((_, k) => k % 2 === 0);
  }
}
