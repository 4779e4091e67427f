// The disc, the schematic, the program, the rule and About take turns in one place. A stop
// chooses one as it begins, and the reader may choose another. With room, the disc is always seen.

import { byId } from "./elements.js";

/** player.css has the same size. */
export const roomy = matchMedia(
  "(min-width: 1000px) and (min-height: 620px) and (min-aspect-ratio: 1/1)",
);

export class Views {
  /** @type {Data.ViewName} */ chosen = "disc";
  /** The stop that has had its say. @type {Data.Shot | null} */ #stop = null;

  /** @param {Data.Scenario} scenario */
  constructor({ schematics, listing }) {
    /** @type {Data.ViewName[]} */ this.offered = ["disc"];
    if (schematics.length) this.offered.push("schematic");
    if (listing.length) this.offered.push("program");
    this.offered.push("rule", "about");
  }

  /** The view in the shared place. Where the disc has its own, the most telling other one. */
  get shared() {
    if (this.chosen !== "disc" || !roomy.matches) return this.chosen;
    /** @type {Data.ViewName[]} */ const telling = ["program", "schematic"];
    return telling.find((name) => this.offered.includes(name)) ?? "about";
  }

  /** Choose the view after the present one. */
  turn() {
    this.chosen = this.offered[(this.offered.indexOf(this.shared) + 1) % this.offered.length];
    if (this.chosen === "disc" && roomy.matches) this.chosen = this.offered[1];
  }

  /** Show the rule, if that does not hide the disc. */
  offerRule() {
    if (roomy.matches) this.chosen = "rule";
  }

  /** Let a stop choose, if it has not just done so.
   * @param {Data.Shot} shot */
  heed(shot) {
    if (!shot.stop || shot === this.#stop) return;
    this.#stop = shot;
    this.chosen = this.offered.includes(shot.show) ? shot.show : "disc";
  }

  /** Put what the guided run is showing back in sight. */
  restore() {
    this.#stop = null;
    if (this.chosen === "about" || this.chosen === "rule") this.chosen = "disc";
  }

  /** Show the chosen view, and press its tab. */
  update() {
    const { shared } = this;
    for (const tab of byId("tabs").querySelectorAll("button")) {
      tab.hidden = !this.offered.some((name) => name === tab.value);
      tab.setAttribute("aria-pressed", String(tab.value === shared));
    }
    for (const pane of document.querySelectorAll("[data-view]")) {
      const name = pane.getAttribute("data-view");
      pane.classList.toggle("unseen", name !== shared && !(name === "disc" && roomy.matches));
    }
  }
}
