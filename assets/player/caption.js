// The words beside the disc: a shot's caption, an exercise's hints and verdict, and the counters.

import { bringIntoSight, byId, element, write } from "./elements.js";
import { shortCount } from "./names.js";
import { Recording } from "./recording.js";

/** @typedef {import("./player.js").Player} Player */

const PAINTED = "You have changed the cells, so this run is yours. Reset undoes your painting.";
const LOOKING_ROUND = "You have the camera. Return goes back to the guided run.";
const TOUR_OVER = "The guided run is over.";
const INVITATION = "Press Run to watch.";
const BEFORE_TOUR = "The guided run begins at a later step.";
const LONG_VERDICT =
  "Not yet. After “probe”, a locomotive should reach “probe”, but “probe” is reached instead, at step 9.";
const MOST_RESERVED = 4; // of the longest captions, for which room is kept

export class Caption {
  /** The number of the latest hint that was asked for, from 1; 0 for none. */
  #hint = 0;
  /** The verdict that the hint has replaced. Any other hides the hint while it lasts.
   * @type {object | null} */
  #replaced = null;
  /** The scenario's description, if it stands in for a first shot that names no part. Such words
   * as "Hurrying along" would tell a newcomer nothing. */
  #description;

  /** @param {Player} player */
  constructor(player) {
    const { exercise, notice, description, tour } = player.scenario;
    const [first] = tour.shots;
    this.player = player;
    this.#description = first.stop || first.heading ? "" : description;
    byId("exercise").hidden = !exercise;
    byId("hint").hidden = !exercise?.hints.length;
    write("notice", notice);
    this.#reserveRoom();
  }

  /** Show an exercise's next hint, and after the last the first. */
  nextHint() {
    const count = this.player.scenario.exercise?.hints.length;
    if (!count) return;
    this.#hint = (this.#hint % count) + 1;
    this.#replaced = this.player.verdict;
  }

  /** Show the verdict again, if a hint has replaced it. */
  restoreVerdict() {
    this.#replaced = null;
  }

  update() {
    const { player } = this;
    const { shot } = player;
    const verdict = player.verdict === this.#replaced ? null : player.verdict;
    const words = this.#introduction || (shot?.caption ?? this.#unguidedWords());
    const result = verdict?.words ?? this.#remark();
    const isNewShot = byId("words").textContent !== words;
    const isNewResult = result && byId("result").textContent !== result;
    write("heading", shot?.heading ?? "");
    write("words", words);
    write("result", result);
    write("line", this.#presentLine());
    write("values", player.values || this.#population());
    byId("result").classList.toggle("failed", verdict?.met === false);
    const matters = this.#introduction || (shot?.notable && player.inShot);
    byId("caption").classList.toggle("passing", !matters);
    if (isNewShot) byId("caption").scrollTop = 0;
    else if (isNewResult) bringIntoSight(byId("caption"), byId("result"));
  }

  /** The description, while the reader waits at the very start; otherwise "". */
  get #introduction() {
    const { shot, mode, run, tour } = this.player;
    const [first] = tour.keys;
    const isAtStart = shot === first.shot && run.step === first.step && mode === "waiting";
    return isAtStart ? this.#description : "";
  }

  /** What follows the words, if no verdict does. */
  #remark() {
    if (this.#hint) return this.#hintText(this.#hint);
    return this.#introduction ? INVITATION : this.player.result;
  }

  /** What is said at a step that no shot speaks of. */
  #unguidedWords() {
    const { painted, run, tour } = this.player;
    if (painted) return PAINTED;
    if (run.step > tour.last.step) return TOUR_OVER;
    return run.step < tour.keys[0].step ? BEFORE_TOUR : LOOKING_ROUND;
  }

  /** @param {number} number from 1 */
  #hintText(number) {
    const hints = this.player.scenario.exercise?.hints ?? [];
    return `Hint ${number} of ${hints.length}: ${hints[number - 1]}`;
  }

  /** The line that a program is carrying out, since captions cite it. */
  #presentLine() {
    const { run, scenario } = this.player;
    const line = run instanceof Recording ? run.frame.line : null;
    const text = line && scenario.listing[line - 1];
    return text ? `Line ${line}  ${text.trim().replace(/\s+/g, " ")}` : "";
  }

  #population() {
    const { shot, world, hasTracks } = this.player;
    if (shot || !world || hasTracks) return "";
    return `The population is ${shortCount(BigInt(world.population))}.`;
  }

  /** Lay unseen copies of the longest captions under the real one. Its box then has one height
   * for the whole scenario, and the disc above it never moves. */
  #reserveRoom() {
    const { tour, exercise, notice, listing } = this.player.scenario;
    const hints = exercise?.hints.map((_, k) => this.#hintText(k + 1)) ?? [];
    const captions = tour.shots.flatMap(({ heading, caption, result }) =>
      (exercise ? [...hints, LONG_VERDICT] : [result]).map((last) => [heading, caption, last]),
    );
    captions.sort((a, b) => b.join("").length - a.join("").length);
    const reserved = [...captions.slice(0, MOST_RESERVED), ["", PAINTED, "The population"]];
    if (this.#description) reserved.push(["", this.#description, INVITATION]);
    const copies = reserved.map(([heading, ...paragraphs]) =>
      element(
        "div",
        { className: exercise ? "exercise" : "" },
        element("h2", {}, heading),
        ...[...paragraphs, notice].map((text) => element("p", {}, text)),
        element("p", { className: "values" }, this.player.values),
        element("p", { className: "code" }, listing.length ? "Line" : ""),
      ),
    );
    byId("longest").replaceChildren(...copies);
  }
}
