// The guided run as Python planned it. It is a list of keys: moments, each with a time, a step,
// a shot and a camera. Between two keys the camera moves evenly.

import { fromHex } from "./names.js";

/** @typedef {{time: number, step: bigint, shot: Data.Shot, look: Data.Look, view: number,
 *   still: number, move: Data.Move | null}} Key `still` is its view under reduced motion. */

const STILL_WITHIN = 2; // with reduced motion, the camera cuts once it is so far behind
const MOST_STEPS_BETWEEN = 100n; // more steps from one key to the next are jumped

export class Tour {
  /** @type {Map<Data.Shot, Key[]>} */ #byShot = new Map();

  /** @param {import("./camera.js").Plane} plane @param {Data.Tour} tour */
  constructor(plane, tour) {
    this.plane = plane;
    this.views = tour.views;
    this.keys = keysOf(tour);
    this.last = this.keys[this.keys.length - 1];
    /** Stops may go back in time, so this need not be the last key's. */
    this.latestStep = this.last.step;
    for (const key of this.keys) {
      if (key.step > this.latestStep) this.latestStep = key.step;
      if (!this.#byShot.has(key.shot)) this.#byShot.set(key.shot, []);
      this.keysIn(key.shot).push(key);
    }
    /** The first key of each shot that Back and Next go to. */
    this.marks = [...this.#byShot.values()]
      .map((keys) => keys[0])
      .filter((key, k) => k === 0 || key.shot.notable);
  }

  /** @param {Data.Shot} shot */
  keysIn(shot) {
    return this.#byShot.get(shot) ?? [];
  }

  /** The key at which a shot has taken all its steps, and its camera has stopped.
   * @param {Data.Shot} shot */
  endOf(shot) {
    const keys = this.keysIn(shot);
    return this.settled(keys[keys.length - 1]);
  }

  /** Whether a step is one of a shot's.
   * @param {Data.Shot} shot @param {bigint} step */
  spans(shot, step) {
    const keys = this.keysIn(shot);
    return keys[0].step <= step && step <= keys[keys.length - 1].step;
  }

  /** The key in force so many seconds in, with the step and the camera of that moment.
   * @param {number} time @param {boolean} reducedMotion */
  at(time, reducedMotion) {
    const passed = this.keys.findLastIndex((key) => key.time <= time);
    const index = Math.max(0, passed);
    const key = this.keys[index];
    const next = this.keys[index + 1];
    const [hex, ...numbers] = this.views[reducedMotion ? key.still : key.view];
    let camera = this.plane.camera(fromHex(hex), ...numbers);
    let step = key.step;
    if (!next || !key.move) return { key, step, camera };

    const done = (time - key.time) / (next.time - key.time);
    if (step < next.step && next.step - step < MOST_STEPS_BETWEEN) {
      step += BigInt(Math.floor(Number(next.step - step) * done));
    }
    if (!reducedMotion && next.view !== key.view) {
      const [x, y, degrees] = key.move.map((whole) => whole * done);
      const [, , nextZoom] = this.views[next.view];
      camera = this.plane.turned(this.plane.panned(camera, x, y), degrees);
      camera.zoom *= (nextZoom / camera.zoom) ** done;
    }
    return { key, step, camera };
  }

  /** The key that goes with a step. The present stop stays until the step is that of another.
   * @param {bigint} step @param {Data.Shot} present */
  keyFor(step, present) {
    const own = this.keysIn(present);
    const end = own[own.length - 1].step;
    const reachesAnother = this.marks.some((mark) => end < mark.step && mark.step <= step);
    const stopStays = present.stop && own[0].step <= step && !reachesAnother;
    if (stopStays || this.spans(present, step)) return this.keyWithin(present, step);
    const latest = this.keys.findLast((key) => key.step <= step) ?? this.keys[0];
    const notable = this.keys.find((key) => key.step === latest.step && key.shot.notable);
    return this.settled(notable ?? latest);
  }

  /** The key of a shot that is nearest to a step.
   * @param {Data.Shot} shot @param {bigint} step */
  keyWithin(shot, step) {
    const keys = this.keysIn(shot);
    return this.settled(keys.findLast((key) => key.step <= step) ?? keys[0]);
  }

  /** The first key of the same shot and step at which the camera has stopped.
   * @param {Key} key */
  settled(key) {
    const alike = this.keysIn(key.shot).filter(({ step }) => step === key.step);
    const finalView = alike[alike.length - 1].view;
    return alike.find(({ view }) => view === finalView) ?? key;
  }
}

/** The keys, with what their numbers stand for.
 * @param {Data.Tour} tour */
function keysOf(tour) {
  const steps = tour.steps.map(fromHex);
  /** @type {Key[]} */ const keys = [];
  let still = 0;
  let behind = 0;
  for (const [time, step, shotNumber, view, look, move] of tour.keys) {
    const shot = tour.shots[shotNumber];
    const before = keys.at(-1);
    behind += before?.move ? Math.hypot(before.move[0], before.move[1]) : Infinity;
    const arrives = !move?.some(Boolean) && (shot.stop || shot !== before?.shot);
    if (behind > STILL_WITHIN || arrives) {
      still = view;
      behind = 0;
    }
    keys.push({ time, step: steps[step], shot, look: tour.looks[look], view, still, move });
  }
  return keys;
}
