// One scenario being played: its run, its clock and its camera. It knows nothing of the document.

import { imageOf, Plane } from "./camera.js";
import { fromHex } from "./names.js";
import { Recording } from "./recording.js";
import { Rules } from "./rules.js";
import { Tour } from "./tour.js";
import { World } from "./world.js";

const PACE = 2.5; // steps a second, at speed 1
const SLICE = 10; // milliseconds of stepping in a frame
const WAIT = 200; // and for a command, after which frames finish the work
const ENDED = "The recording ends here.";

export class Player {
  running = false;
  /** Whether the guided run has the clock and the camera. */
  guided = true;
  speed = 1;
  reducedMotion = false;
  /** @type {bigint | null} */ selected = null;
  /** The state that a pointer paints, if it does not move the disc. @type {number | null} */
  brush = null;
  /** What the reader should be told. */
  message = "";
  /** How often the camera has jumped, for whoever fades from one picture to the next. */
  cuts = 0;
  /** Seconds into the guided run. */
  #time = 0;
  /** The time at which it pauses. */
  #until = Infinity;
  /** The part of a step that is due. */
  #owed = 0;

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
    this.following = scenario.follow;
    /** The step that the run is on its way to. */
    this.goal = 0n;
    this.furthest = this.tour.last.step;
  }

  get edited() {
    return Boolean(this.world?.edits.size);
  }

  /** The shot whose words are true now, if any. A stop's stay, since they may ask for changes. */
  get shot() {
    const { shot } = this.key;
    const told = this.run.step >= this.tour.keys[0].step && this.run.step <= this.tour.last.step;
    return shot.stop || (told && !this.edited) ? shot : null;
  }

  get look() {
    const { look } = this.key;
    return this.shot ? look : { ...look, rings: [], notes: [], links: [], numbered: null };
  }

  /** The cell whose neighbours are numbered and whose rule is shown: the reader's, or a stop's. */
  get chosen() {
    const { numbered } = this.look;
    return this.selected ?? (numbered === null ? null : fromHex(numbered));
  }

  /** Whether a frame would change anything. */
  get busy() {
    return this.running || this.run.step !== this.goal;
  }

  /** The states of a cell and its neighbours; null if a recording lacks one.
   * @param {bigint} cell */
  seenFrom(cell) {
    const cells = [cell, ...this.plane.facing(cell, this.rules.width).cells];
    const seen = cells.map((one) => this.run.state(one));
    return seen.includes(null) ? null : /** @type {number[]} */ (seen);
  }

  /** @param {bigint} cell */
  outcomeAt(cell) {
    const seen = this.rules.known && this.seenFrom(cell);
    return seen ? this.rules.outcome(seen) : null;
  }

  toggle() {
    [this.running, this.goal, this.#until, this.message] = [
      !this.running,
      this.run.step,
      Infinity,
      "",
    ];
    if (!this.running) return;
    if (this.run.atRest && this.run.step >= this.tour.last.step && !this.edited) {
      if (!this.guided || this.#time >= this.tour.last.time) this.#direct(0);
    } else if (this.edited || this.#time >= this.tour.last.time) this.guided = false;
    else if (this.guided && this.run.step > this.tour.at(this.#time + 1, true).step) {
      this.guided = false; // the reader has stepped on, and the guide would go back
    }
  }

  /** Pause, and go to a step, for at most so many milliseconds now.
   * @param {bigint} step */
  seek(step, patience = WAIT) {
    [this.running, this.message, this.goal] = [false, "", step];
    this.#work(patience);
    this.#keepUp();
  }

  /** Forget the reader's changes, and go back to the start of the guided run. */
  restart() {
    this.#forget();
    this.running = false;
    this.#direct(0);
  }

  /** Give the camera back to the guided run, at this step. */
  resume() {
    const { time } = this.key;
    this.#forget();
    this.#direct(this.key === this.tour.last ? 0 : time);
    this.running = true;
  }

  /** Which of the tour's marks was passed last. */
  get place() {
    return this.tour.marks.findLastIndex((mark) => mark.time <= this.key.time);
  }

  /** Go to one of the tour's marks, and say whether there is such a one.
   * @param {number} place @param {boolean} plays whether a stop glides there and takes its steps */
  show(place, plays) {
    const mark = this.tour.marks[place];
    if (!mark) return false;
    this.#forget();
    this.#direct((plays && mark.shot.stop ? mark : this.tour.settled(mark)).time);
    if (plays && mark.shot.stop && !this.running) {
      const end = this.tour.settled(
        this.tour.keys.findLast((key) => key.shot === mark.shot) ?? mark,
      );
      [this.running, this.#until] = [end.time > mark.time, end.time];
    }
    return true;
  }

  /** Take the camera from the guided run.
   * @param {import("./camera.js").Camera} camera */
  steer(camera) {
    if (this.guided && this.key.shot.stop) this.running = false; // the reader looks round
    [this.camera, this.guided, this.following] = [camera, false, false];
  }

  home() {
    this.steer(this.tour.at(this.key.time, false).camera);
    this.following = this.scenario.follow;
    this.cuts++;
  }

  /** @param {bigint} cell @param {number} state */
  set(cell, state) {
    if (!this.world) throw new Error(`This is a recording, so its cells cannot be changed.`);
    this.world.set(cell, state);
    [this.guided, this.goal, this.message] = [false, this.world.step, ""];
  }

  /** Let some time pass.
   * @param {number} seconds @param {import("./disc.js").Disc} disc what was last in sight */
  tick(seconds, disc) {
    if (this.running && this.run.step === this.goal) {
      if (this.guided) {
        const end = Math.min(this.#until, this.tour.last.time);
        this.#direct(Math.min(this.#time + seconds * this.speed, end), true);
        this.running &&= this.#time < end;
        if (!this.world && this.key === this.tour.last) this.message = ENDED;
        return;
      }
      this.#owed += seconds * PACE * this.speed;
      this.goal = this.run.after(this.goal, Math.floor(this.#owed));
      this.#owed %= 1;
      if (this.run.atRest) {
        [this.running, this.goal] = [false, this.run.step];
        this.message = this.world ? "Nothing moves any more." : ENDED;
      }
    }
    if (this.run.step !== this.goal) {
      this.#work(SLICE);
      if (!(this.guided && this.running)) this.#keepUp();
    }
    if (this.following && !this.guided && this.world) this.#follow(seconds, disc, this.world);
  }

  #forget() {
    if (this.edited) this.world?.reset();
    if (this.#until < Infinity) [this.running, this.#until] = [false, Infinity];
    [this.message, this.selected, this.following] = ["", null, this.scenario.follow];
  }

  /** Show the guided run as it is so many seconds in.
   * @param {number} time */
  #direct(time, playing = false) {
    const { key, step, camera } = this.tour.at(time, this.reducedMotion);
    const passed = this.tour.keys.filter((one) => one.time >= this.key.time && one.time < key.time);
    if (!playing || passed.some((one) => !one.move)) this.cuts++;
    [this.#time, this.key, this.camera, this.guided] = [time, key, camera, true];
    // After the reader's steps the guide waits, and does not run backwards.
    if (!playing || step > this.run.step || passed.some((one) => one.step > step)) this.goal = step;
    this.#work(playing ? SLICE : WAIT);
  }

  /** @param {number} patience */
  #work(patience) {
    try {
      if (this.run.seek(this.goal, performance.now() + patience)) this.goal = this.run.step;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      [this.running, this.goal, this.message] = [false, this.run.step, error.message];
    }
    if (this.run.step > this.furthest) this.furthest = this.run.step;
  }

  /** Bring the captions to the present step, and the camera if it has to be there. */
  #keepUp() {
    if (this.edited && this.key.shot.stop) return;
    const before = this.key;
    this.key = this.tour.keyFor(this.goal, before);
    this.#time = this.key.time;
    if (this.goal >= this.tour.last.step && this.goal !== before.step && !this.key.shot.stop) {
      [this.key, this.#time] = [this.tour.last, this.tour.last.time];
      this.guided &&= !this.following;
    }
    const { camera } = this.tour.at(this.#time, false);
    const lost = this.run.state(this.camera.cell) === null;
    if (lost || (this.guided && this.key.view !== before.view)) {
      this.camera = camera;
      this.cuts++;
    }
  }

  /** Draw the camera towards the nearest cell that has just come alive.
   * @param {number} seconds @param {import("./disc.js").Disc} disc @param {World} world */
  #follow(seconds, disc, world) {
    const born = new Set(world.changed.filter((cell) => world.state(cell)));
    const near = disc.tiles.filter((tile) => born.has(tile.site.cell));
    if (!near.length) {
      for (const cell of [...born].slice(0, 1))
        this.camera = this.plane.camera(cell, 0, this.camera.zoom);
      return;
    }
    const [x, y] = imageOf(near.reduce((a, b) => (b.size > a.size ? b : a)).frame, 0, 0);
    const far = 2 * Math.atanh(Math.hypot(x, y));
    const pull = 1 - Math.exp(-3 * Math.max(1, this.speed) * seconds);
    const share = this.reducedMotion || !this.running ? Number(far > 2) : pull;
    const scale = (share * far) / (Math.hypot(x, y) || 1);
    if (scale) this.camera = this.plane.panned(this.camera, x * scale, y * scale);
  }

  /** The counters or the registers, read from the colours of cells. */
  get values() {
    if (this.run instanceof Recording) return this.run.frame.values;
    const texts = (this.scenario.listed?.counters ?? []).map(([name, bits]) => {
      const digits = bits.map(([hex, one]) => Number(this.run.state(fromHex(hex)) === one));
      return `${name} = ${BigInt(`0b0${digits.reverse().join("")}`)}`;
    });
    return texts.join(", ");
  }
}
