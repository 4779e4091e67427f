// The guided run as Python planned it: keys in time, between which the camera moves evenly.

import { fromHex } from "./names.js";

const STILL_WITHIN = 2; // with reduced motion, the camera cuts once it is so far behind

export class Tour {
  /** @param {import("./camera.js").Plane} plane @param {Data.Scenario["tour"]} tour */
  constructor(plane, tour) {
    const steps = tour.steps.map(fromHex);
    this.plane = plane;
    this.views = tour.views;
    let [still, behind] = [0, Infinity];
    this.keys = tour.keys.map(([time, step, shot, view, look, move], k) => {
      const [before, goesOn] = [tour.keys[k - 1]?.[5], move?.some(Boolean)];
      behind += before ? Math.hypot(before[0], before[1]) : Infinity;
      const arrives = !goesOn && (tour.shots[shot].stop || shot !== tour.keys[k - 1]?.[2]);
      if (behind > STILL_WITHIN || arrives) [still, behind] = [view, 0];
      return {
        time,
        step: steps[step],
        shot: tour.shots[shot],
        look: tour.looks[look],
        view,
        still,
        move,
      };
    });
    this.last = this.keys[this.keys.length - 1];
    /** The first key of each shot that Back and Next go to. */
    this.marks = this.keys.filter(
      (key, k) => !k || (key.shot.notable && key.shot !== this.keys[k - 1].shot),
    );
  }

  /** The key in force so many seconds in, with the step and the camera of that moment.
   * @param {number} time @param {boolean} reduced */
  at(time, reduced) {
    const k = Math.max(
      0,
      this.keys.findLastIndex((key) => key.time <= time),
    );
    const [key, next] = [this.keys[k], this.keys[k + 1]];
    const [hex, ...numbers] = this.views[reduced ? key.still : key.view];
    let camera = this.plane.camera(fromHex(hex), ...numbers);
    let { step } = key;
    if (next && key.move) {
      const done = (time - key.time) / (next.time - key.time);
      if (next.step - step < 100n && next.step > step) {
        step += BigInt(Math.floor(Number(next.step - step) * done));
      }
      if (!reduced && next.view !== key.view) {
        const [x, y, degrees] = key.move.map((whole) => whole * done);
        camera = this.plane.turned(this.plane.panned(camera, x, y), degrees);
        camera.zoom *= (this.views[next.view][2] / camera.zoom) ** done;
      }
    }
    return { key, step, camera };
  }

  /** The key that goes with a step. A stop stays until the step is that of another.
   * @param {bigint} step @param {Tour["last"]} present */
  keyFor(step, present) {
    const own = this.keys.filter((key) => key.shot === present.shot);
    const end = own[own.length - 1].step;
    const passed = this.marks.some((mark) => mark.step > end && mark.step <= step);
    const stays = own[0].step <= step && (step <= end || (present.shot.stop && !passed));
    const keys = stays ? own : this.keys;
    const latest = keys.findLast((key) => key.step <= step) ?? keys[0];
    if (latest.step === present.step && stays) return present;
    return this.settled(keys.find((key) => key.step === latest.step && key.shot.notable) ?? latest);
  }

  /** The first key of the same shot and step at which the camera has stopped.
   * @param {Tour["last"]} key */
  settled(key) {
    const alike = this.keys.filter(({ shot, step }) => shot === key.shot && step === key.step);
    return alike.find(({ view }) => view === alike[alike.length - 1].view) ?? key;
  }
}
