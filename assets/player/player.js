// One scenario being played: its cells, its time and its camera. It knows nothing of the document.
//
// Two words say what it is doing. The `mode` says what moves time:
//   waiting   nothing
//   showing   the guided run plays one stop, and then waits
//   touring   the guided run plays on from shot to shot
//   running   the rules step at an even pace
//   jumping   the rules step as fast as they can, until they reach `goal`
// The `viewpoint` says what moves the camera: the guide, the reader, or the follower.
// It shows or tours only while the guide has the camera and nothing is painted. At other times the
// guided run stays at the key where the reader left it, which is where Return goes.

import { Plane } from "./camera.js";
import { followed } from "./follower.js";
import { judged } from "./judge.js";
import { fromHex } from "./names.js";
import { Recording } from "./recording.js";
import { Rules } from "./rules.js";
import { Tour } from "./tour.js";
import { World } from "./world.js";

/** @typedef {import("./camera.js").Camera} Camera */

const PACE = 2.5; // steps a second, at speed 1
const SLICE = 10; // milliseconds of stepping in a frame
const WAIT = 200; // milliseconds of stepping for a command, after which frames finish the work

export class Player {
  /** @type {"waiting" | "showing" | "touring" | "running" | "jumping"} */
  mode = "waiting";
  /** @type {"guide" | "reader" | "follower"} */
  viewpoint = "guide";
  /** How much the reader has zoomed the guide's camera. */
  magnification = 1;
  speed = 1;
  reducedMotion = false;
  /** The cell that the reader has touched. @type {bigint | null} */
  selected = null;
  /** The state that a pointer paints, if it does not move the disc. @type {number | null} */
  brush = null;
  /** What the reader should be told about the last thing done. */
  message = "";
  /** How often the camera has jumped, for whoever fades from one picture to the next. */
  cuts = 0;
  /** The step that the run is on its way to. */
  goal = 0n;
  /** Seconds into the guided run. */
  #time = 0;
  /** The part of a step that is due. */
  #owed = 0;
  /** The stop whose result has come about. It stays if the reader then steps back or paints.
   * @type {Data.Shot | null} */
  #concluded = null;
  /** @type {import("./judge.js").Verdict | null} */
  #verdict = null;

  /** @param {Data.Scenario} scenario @param {Data.Automaton} automaton */
  constructor(scenario, automaton) {
    this.scenario = scenario;
    this.plane = new Plane(automaton.p, automaton.q);
    this.rules = new Rules(automaton);
    /** The cells, if they are really stepped. */
    this.world = scenario.listed ? new World(this.plane, this.rules, scenario.listed) : null;
    this.run =
      this.world ?? new Recording(this.plane, /** @type {Data.Recorded} */ (scenario.recorded));
    this.tour = new Tour(this.plane, scenario.tour);
    this.key = this.tour.keys[0];
    this.camera = this.tour.at(0, true).camera;
    /** The end of the timeline. */
    this.furthest = this.tour.latestStep;
  }

  // What is so now

  get painted() {
    return Boolean(this.world?.edits.size);
  }

  get hasTracks() {
    return this.scenario.locomotive !== null && this.run.track.size > 0;
  }

  /** Which of the tour's marks was passed last. */
  get place() {
    return this.tour.marks.findLastIndex((mark) => mark.time <= this.key.time);
  }

  /** Whether the present step is one of those that the guided run's shot speaks of. */
  get inShot() {
    const { step } = this.run;
    const isGuided = this.mode === "showing" || this.mode === "touring";
    return isGuided || Boolean(this.scenario.exercise) || this.tour.spans(this.key.shot, step);
  }

  /** The shot whose words are shown, if any. A stop's stay, since they may ask for changes. */
  get shot() {
    const { shot } = this.key;
    return shot.stop || (this.inShot && !this.painted) ? shot : null;
  }

  /** The words that a stop adds once its steps have been taken. */
  get result() {
    return this.key.shot === this.#concluded ? this.key.shot.result : "";
  }

  /** The overlays, and the shot's annotations for as long as they are true. */
  get look() {
    const { look } = this.key;
    if (this.shot && this.inShot) return look;
    return { ...look, rings: [], notes: [], links: [], numbered: this.shot && look.numbered };
  }

  /** The cell whose neighbours are numbered and whose rule is shown: the reader's, or a stop's. */
  get chosen() {
    const { numbered } = this.look;
    return this.selected ?? (numbered === null ? null : fromHex(numbered));
  }

  /** Whether Return would change anything. */
  get astray() {
    if (this.viewpoint === "reader" || this.magnification !== 1) return true;
    if (this.viewpoint === "follower") return this.key.shot.stop || !this.scenario.follow;
    return this.key.shot.stop && !this.inShot && !this.painted;
  }

  /** An exercise's verdict, once the run has come to the step that decides it. */
  get verdict() {
    return this.#verdict && this.run.step >= this.#verdict.step ? this.#verdict : null;
  }

  /** The counters or the registers, read from the colours of cells. */
  get values() {
    if (this.run instanceof Recording) return this.run.frame.values;
    const texts = (this.scenario.listed?.counters ?? []).map(([name, bits]) => {
      const digits = bits.map(([hex, ...states]) =>
        states.indexOf(this.run.state(fromHex(hex)) ?? -1),
      );
      const value = digits.includes(-1) ? "?" : BigInt(`0b0${digits.reverse().join("")}`);
      return `${name} = ${value}`;
    });
    return texts.join(", ");
  }

  /** The states of a cell and its neighbours; null if a recording lacks one.
   * @param {bigint} cell */
  seenFrom(cell) {
    const cells = [cell, ...this.plane.facing(cell, this.rules.width).cells];
    const seen = cells.map((one) => this.run.state(one));
    return seen.includes(null) ? null : /** @type {number[]} */ (seen);
  }

  /** What the rules make of a cell; null if the page cannot tell.
   * @param {bigint} cell */
  outcomeAt(cell) {
    const seen = this.rules.known && this.seenFrom(cell);
    return seen ? this.rules.outcome(seen) : null;
  }

  // Time

  /** Run if it waits, and otherwise wait. */
  toggle() {
    if (this.mode === "waiting") this.#start();
    else this.pause();
  }

  pause() {
    const wasJumping = this.mode === "jumping";
    this.mode = "waiting";
    this.goal = this.run.step;
    this.message = "";
    if (wasJumping) this.#keepUp(true);
  }

  /** Go to a step and wait there. The guided run turns to that step's stop.
   * @param {bigint} step @param {number} patience milliseconds, after which frames go on with it */
  seek(step, patience = WAIT) {
    this.#goTo(step, patience);
    this.#keepUp(true);
    if (!this.world && this.run.step !== step) this.message = "That step is not in the recording.";
  }

  /** Go so many steps on or back, and wait there. A stop of live cells stays.
   * @param {number | bigint} count */
  stepBy(count) {
    this.#goTo(this.run.after(this.run.step, count), WAIT);
    this.#keepUp(!this.world);
  }

  /** Drop the painting and start again: at the same stop, if that is where the reader painted. */
  reset() {
    const place = this.painted && this.key.shot.stop ? this.place : 0;
    this.pause();
    this.turnTo(place, false);
    if (!this.key.shot.stop) this.#direct(0);
    this.furthest = this.tour.latestStep;
  }

  /** Let some time pass.
   * @param {number} seconds @param {import("./disc.js").Disc} disc what was last in sight */
  tick(seconds, disc) {
    if (this.run.step !== this.goal) this.#work(SLICE);
    else if (this.mode === "running") this.#runOn(seconds);
    else if (this.mode === "showing" || this.mode === "touring") this.#guideOn(seconds);
    if (this.viewpoint === "follower") this.#follow(seconds, disc);
  }

  // The guided run

  /** Go to one of the tour's marks, if there is such a one. Any painting is dropped.
   * @param {number} place @param {boolean} plays whether a stop glides there and takes its steps */
  turnTo(place, plays) {
    const mark = this.tour.marks[place];
    if (!mark) return;
    if (this.painted) this.world?.reset();
    this.#verdict = null;
    this.#concluded = null;
    this.message = "";
    this.selected = null;
    this.brush = null;
    const { stop } = mark.shot;
    if (stop || this.astray) this.magnification = 1;
    if (stop && plays) this.mode = "showing";
    else if (this.mode !== "touring") this.mode = "waiting";
    this.#direct(this.mode === "showing" ? mark.time : this.tour.settled(mark).time);
  }

  /** Go back to where the reader left the guided run, and wait. Painting and its step stay. */
  returnToGuide() {
    const { shot } = this.key;
    const { step } = this.run;
    const isPastTour = !shot.stop && this.key === this.tour.last && step > this.key.step;
    const keepsStep = this.painted || isPastTour || this.inShot;
    this.mode = "waiting";
    this.message = "";
    this.magnification = 1;
    this.viewpoint = "guide";
    if (this.inShot && !this.painted) this.key = this.tour.keyWithin(shot, step);
    else this.key = this.tour.settled(this.key);
    this.#time = this.key.time;
    this.#takeGuidesCamera(this.tour.at(this.#time, false).camera);
    this.cuts++;
    this.#goTo(keepsStep ? step : this.key.step, WAIT);
    if (isPastTour && this.#wouldFollow) this.viewpoint = "follower";
  }

  // The camera

  /** Give the camera to the reader. The guided run waits for the reader's return.
   * @param {Camera} camera */
  steer(camera) {
    if (this.mode === "showing" || this.mode === "touring") this.pause();
    this.camera = camera;
    this.viewpoint = "reader";
  }

  /** Keep what moves in the middle. A recording has only the guide's camera for that. */
  follow() {
    if (!this.world) return this.returnToGuide();
    if (this.mode === "showing" || this.mode === "touring") this.mode = "running";
    this.viewpoint = "follower";
  }

  /** Whether the camera goes by itself, so that zooming must not take it over. */
  get cameraMoves() {
    if (this.viewpoint !== "guide") return this.viewpoint === "follower";
    return this.mode === "showing" || this.mode === "touring" || this.#wouldFollow;
  }

  /** Zoom about the middle, and leave the camera with whoever has it.
   * @param {number} factor */
  magnify(factor) {
    const camera = this.plane.zoomed(this.camera, factor);
    if (this.viewpoint === "guide") this.magnification *= camera.zoom / this.camera.zoom;
    this.camera = camera;
  }

  // Painting

  /** Take a state to paint, or null to stop painting. The camera then keeps still.
   * @param {number | null} state */
  takeBrush(state) {
    this.brush = state;
    if (state !== null) this.#prepareToPaint();
  }

  /** Change a cell at the present step; in an exercise, at the start, which is what is judged.
   * @param {bigint} cell @param {number} state */
  paint(cell, state) {
    if (!this.world) throw new Error("This is a recording, so its cells cannot be changed.");
    this.#prepareToPaint();
    this.world.set(cell, state);
    this.#verdict = null;
  }

  /** Go to the step that decides an exercise. */
  check() {
    const verdict = this.#judge();
    if (verdict) this.#goTo(verdict.step, WAIT);
  }

  // How it is done

  /** Whether the camera should follow, when the rules run on from here. A painted railway is not
   * followed: the reader wants to see what becomes of the place that was painted. */
  get #wouldFollow() {
    const { shot } = this.key;
    const follows = shot.stop ? shot.follows : this.scenario.follow;
    return follows && !this.#isPaintedRailway;
  }

  get #isPaintedRailway() {
    return this.painted && this.hasTracks;
  }

  /** Hold the camera still, and show the step that painting will change. */
  #prepareToPaint() {
    if (this.mode !== "running") this.pause();
    if (this.viewpoint === "follower") this.viewpoint = "guide";
    this.message = "";
    if (this.scenario.exercise && this.run.step) {
      this.#goTo(0n, Infinity);
      this.message = "Back at step 0, to paint the start.";
    }
  }

  /** Leave the mode "waiting" for the one that suits where the reader is. */
  #start() {
    const { shot } = this.key;
    const { step } = this.run;
    this.message = "";
    if (this.#isOver) this.#rewind();
    const isGuided = !this.world || (this.viewpoint === "guide" && !this.painted);
    const hasStepsLeft = this.inShot && step < this.tour.endOf(shot).step;
    if (isGuided && shot.stop && hasStepsLeft) {
      this.mode = "showing";
      // The pause in which its text is read is left out.
      this.#direct(this.tour.keysIn(shot).findLast((key) => key.step <= step)?.time ?? 0, true);
    } else if (!this.world || (isGuided && !shot.stop && this.#time < this.tour.last.time)) {
      this.mode = "touring";
      if (shot.stop) this.#time = this.tour.keysIn(shot).at(-1)?.time ?? 0;
    } else {
      this.mode = "running";
      if (this.viewpoint === "guide" && this.#wouldFollow) this.viewpoint = "follower";
    }
  }

  /** Whether there is nothing left to watch, so that Run should start again. */
  get #isOver() {
    if (this.scenario.exercise) return this.run.atRest || this.#verdict?.step === this.run.step;
    if (this.painted || (this.world && this.key.shot.stop)) return false;
    const hasWordsLeft = this.viewpoint === "guide" && this.#time < this.tour.last.time;
    return this.run.atRest && this.run.step >= this.tour.last.step && !hasWordsLeft;
  }

  #rewind() {
    if (this.scenario.exercise) this.#goTo(0n, Infinity);
    else this.#direct(0);
  }

  /** @param {number} seconds */
  #guideOn(seconds) {
    const end = this.mode === "showing" ? this.tour.endOf(this.key.shot) : this.tour.last;
    const time = Math.min(this.#time + seconds * this.speed, Math.max(end.time, this.#time));
    this.#direct(time, true);
    if (time < end.time) return;
    if (this.mode === "touring" && !this.world) this.message = "The recording ends here.";
    this.mode = this.run.step === this.goal ? "waiting" : "jumping";
  }

  /** @param {number} seconds */
  #runOn(seconds) {
    if (this.run.atRest) {
      this.mode = "waiting";
      this.message = "Nothing moves any more.";
      return;
    }
    this.#owed += seconds * PACE * this.speed;
    this.goal = this.run.after(this.goal, Math.floor(this.#owed));
    this.#owed %= 1;
    const decided = this.#judge()?.step ?? -1n;
    if (this.run.step < decided && decided <= this.goal) this.#goTo(decided, SLICE);
    else this.#work(SLICE);
  }

  /** @param {number} seconds @param {import("./disc.js").Disc} disc */
  #follow(seconds, disc) {
    if (!this.world) return;
    const glides = this.mode === "running" && !this.reducedMotion;
    const share = glides ? 1 - Math.exp(-3 * Math.max(1, this.speed) * seconds) : null;
    this.camera = followed(this.camera, disc, this.world, share, !this.#isPaintedRailway);
  }

  /** The verdict on the cells as they are painted, if this is an exercise. */
  #judge() {
    const { exercise, probes } = this.scenario;
    if (!exercise || !this.world) return null;
    this.#verdict ??= judged(this.world.restarted(), probes, exercise.passes);
    return this.#verdict;
  }

  /** Show the guided run as it is so many seconds in.
   * @param {number} time @param {boolean} playing whether it has played there, and not jumped */
  #direct(time, playing = false) {
    const { key, step, camera } = this.tour.at(time, this.reducedMotion);
    const passed = this.tour.keys.filter((one) => this.key.time <= one.time && one.time < key.time);
    if (!playing || passed.some((one) => !one.move)) this.cuts++;
    const isNewStop = key.shot.stop && key.shot !== this.key.shot;
    this.#time = time;
    this.key = key;
    this.viewpoint = "guide";
    this.#takeGuidesCamera(camera);
    // If the reader has stepped ahead, the guide catches up. Only a new stop may go back in time.
    if (!playing || step > this.run.step || isNewStop) this.goal = step;
    this.#work(playing ? SLICE : WAIT);
  }

  /** @param {Camera} camera */
  #takeGuidesCamera(camera) {
    this.camera = this.plane.zoomed(camera, this.magnification);
  }

  /** @param {bigint} step @param {number} patience */
  #goTo(step, patience) {
    this.mode = "waiting";
    this.message = "";
    this.goal = step;
    if (step) this.#judge();
    this.#work(patience);
  }

  /** Step towards the goal, for at most so many milliseconds.
   * @param {number} patience */
  #work(patience) {
    try {
      if (this.run.seek(this.goal, performance.now() + patience)) this.goal = this.run.step;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.pause();
      this.message = error.message;
    }
    const { step } = this.run;
    if (this.mode === "waiting" || this.mode === "jumping") {
      this.mode = step === this.goal ? "waiting" : "jumping";
    }
    if (step > this.furthest) this.furthest = step;
    this.#conclude();
  }

  #conclude() {
    const { shot } = this.key;
    const isDone = shot.result && !this.painted && this.run.step >= this.tour.endOf(shot).step;
    if (isDone) this.#concluded = shot;
  }

  /** Bring the guided run to the step that the reader has chosen, if it still has the camera.
   * @param {boolean} leavesStop whether the present stop may give way to another */
  #keepUp(leavesStop) {
    const isLost = this.run.state(this.camera.cell) === null; // a recording holds no cells here
    const followsPastTour = this.viewpoint === "follower" && !this.astray;
    if (this.painted || !(this.viewpoint === "guide" || isLost || followsPastTour)) return;
    const before = this.key;
    const { shot } = before;
    const isPastTour = !shot.stop && this.goal > this.tour.last.step;
    if (isPastTour) this.key = this.tour.last;
    else if (shot.stop && !leavesStop) this.key = this.tour.keyWithin(shot, this.goal);
    else this.key = this.tour.keyFor(this.goal, shot);
    this.#time = this.key.time;
    this.#conclude();
    if (isPastTour && this.world && this.#wouldFollow) {
      this.viewpoint = "follower";
    } else if (this.key.view !== before.view || this.viewpoint !== "guide" || isLost) {
      this.viewpoint = "guide";
      this.#takeGuidesCamera(this.tour.at(this.#time, false).camera);
      this.cuts++;
    }
  }
}
