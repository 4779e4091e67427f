// The page's scenarios as the chapters of a book: which one is open, the way from one stop to the
// next, and the browser's history and title.

import { addressOf, goToAddress } from "./address.js";
import { Chapter } from "./chapter.js";
import { byId, element, write } from "./elements.js";
import { isFramed } from "./embedding.js";
import { Player } from "./player.js";

/** @param {string} id of one of the blocks of JSON that Python wrote */
const dataIn = (id) => JSON.parse(byId(id).textContent ?? "");

export const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

export class Book {
  index = 0;
  /** Whether the reader has gone past the last stop, to the credits. */
  finished = false;
  /** @type {Data.Contents} */ #contents = dataIn("contents");
  /** Chapters that were left with painting in them. @type {Map<number, Player>} */
  #painted = new Map();

  constructor() {
    const { chapters } = this.#contents;
    const options = chapters.map(([, title], value) => element("option", { value }, title));
    byId("list").append(...options);
    byId("list").hidden = chapters.length < 2;
    byId("title").hidden = chapters.length > 1;
    /** @type {Chapter} */ this.chapter = this.openAddress();
  }

  get player() {
    return this.chapter.player;
  }

  /** Whether the reader has painted in any chapter. */
  get hasPainting() {
    return this.player.painted || this.#painted.size > 0;
  }

  /** Open what the browser's address names. */
  openAddress() {
    const address = new URLSearchParams(location.hash.slice(1));
    const named = this.#contents.chapters.findIndex(([name]) => name === address.get("scenario"));
    return this.#open(Math.max(0, named), (player) => goToAddress(player, address));
  }

  /** Open another chapter, and play its first stop, or its guided run if it has no stops. The
   * browser's Back then returns to this one.
   * @param {number} index @param {boolean} atEnd whether to play its last stop instead */
  turnToChapter(index, atEnd = false) {
    this.writeAddress();
    this.#open(index, (player) => {
      const { marks } = player.tour;
      if (atEnd) player.turnTo(marks.length - 1, true);
      else if (marks[0].shot.stop) player.turnTo(0, true);
      else {
        goToAddress(player, new URLSearchParams());
        if (player.mode === "waiting") player.toggle();
      }
    });
    // A frame's entries would go into the history of the article round it.
    this.writeAddress(isFramed ? "replaceState" : "pushState");
  }

  /** Go to the next stop or shot, or the previous, and on into other chapters.
   * @param {1 | -1} direction */
  skip(direction) {
    const { player, views } = this.chapter;
    const place = player.place + direction;
    if (this.finished) {
      this.finished = false;
      views.restore();
      if (direction > 0) this.#startAgain();
    } else if (player.tour.marks[place]) {
      if (!this.#mayDropPainting(direction > 0 ? "Next" : "Back")) return;
      views.restore();
      player.turnTo(place, true);
    } else if (this.#contents.chapters[this.index + direction]) {
      this.turnToChapter(this.index + direction, direction < 0);
    } else if (direction > 0) this.#finish();
  }

  /** Bring Back, Next and the count between them up to date. */
  update() {
    const { place, tour } = this.player;
    const isLast = place === tour.marks.length - 1 && !this.#contents.chapters[this.index + 1];
    this.finished &&= isLast && this.chapter.views.chosen === "about";
    write("place", `${place + 1} of ${tour.marks.length}`);
    if (this.finished) write("next", "Again");
    else write("next", isLast ? "Finish" : "Next");
    const isFirst = String(place === 0 && this.index === 0 && !this.finished);
    if (byId("previous").getAttribute("aria-disabled") !== isFirst) {
      byId("previous").setAttribute("aria-disabled", isFirst);
    }
  }

  /** Put where the reader is into the browser's address.
   * @param {"replaceState" | "pushState"} how */
  writeAddress(how = "replaceState") {
    const hash = `#${addressOf(this.player)}`;
    if (hash === location.hash) return;
    try {
      history[how](null, "", hash);
    } catch {
      // A frame that is given its text, as in a notebook, has no address of its own.
    }
  }

  /** @param {number} index
   * @param {(player: Player) => void} begin takes a new player to its place; one that was left with
   *   painting stays as it was */
  #open(index, begin) {
    if (index !== this.index && this.chapter?.player.painted) {
      this.player.pause();
      this.#painted.set(this.index, this.player);
    }
    let player = this.#painted.get(index);
    this.#painted.delete(index);
    if (!player) {
      /** @type {Data.Scenario} */ const scenario = dataIn(`scenario-${index}`);
      player = new Player(scenario, dataIn(`automaton-${scenario.automaton}`));
      player.reducedMotion = reducedMotion.matches;
      begin(player);
    }
    player.speed = this.chapter?.player.speed ?? 1;
    const { title } = player.scenario;
    document.title = [title, this.#contents.title].filter(Boolean).join(" – ");
    write("title", title);
    byId("list").value = String(index);
    this.index = index;
    this.finished = false;
    this.chapter = new Chapter(player);
    return this.chapter;
  }

  /** Whether nothing is painted, or the reader has just been warned. If not, this warns.
   * @param {string} button */
  #mayDropPainting(button) {
    const warning = `This drops your painting. Press ${button} again to go on.`;
    if (!this.player.painted || this.player.message === warning) return true;
    this.player.pause();
    this.player.message = warning;
    return false;
  }

  #finish() {
    this.finished = true;
    this.player.pause();
    this.player.takeBrush(null);
    this.chapter.views.chosen = "about";
    byId("about").scrollTop = byId("credits").offsetTop - 10;
  }

  #startAgain() {
    if (this.index > 0) this.turnToChapter(0);
    else if (this.#mayDropPainting("Again")) this.player.turnTo(0, true);
    else {
      this.finished = true;
      this.chapter.views.chosen = "about";
    }
  }
}
