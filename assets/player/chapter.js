// The scenario that is open: its player, and all that shows it in the document.

import { describe } from "./about.js";
import { Caption } from "./caption.js";
import { offerPaints, updateControls } from "./controls.js";
import { Disc } from "./disc.js";
import { canvasById, Memory } from "./elements.js";
import { Listing } from "./listing.js";
import { drawPicture } from "./picture.js";
import { RulePanel } from "./rule_panel.js";
import { fits, Schematic } from "./schematic.js";
import { roomy, Views } from "./views.js";

const FADE = 350; // milliseconds

export class Chapter {
  // Most frames only move the camera, and touching the document costs more than drawing does.
  #picture = new Memory();
  #panels = new Memory();
  #cuts = 0;
  /** @type {Schematic | undefined} */ #schematic;

  /** @param {import("./player.js").Player} player */
  constructor(player) {
    const { scenario, plane } = player;
    this.player = player;
    this.disc = new Disc(canvasById("disc"), plane);
    this.views = new Views(scenario);
    this.caption = new Caption(player);
    this.rule = new RulePanel(player);
    this.listing = new Listing(scenario.listing);
    describe(scenario);
    offerPaints(player);
  }

  /** Have the next `draw` draw everything. */
  invalidate() {
    this.#picture.forget();
    this.#panels.forget();
  }

  /** Draw what has changed. A part that fails is reported, and the others are still drawn. */
  draw() {
    const { player, disc } = this;
    const { camera, run, key, goal, mode, viewpoint, message } = player;
    const seen = [String(camera.frame), camera.cell, camera.zoom, disc.rough];
    const pictureIsOld = this.#picture.changed(...seen, run.step, key);
    const panelsAreOld = this.#panels.changed(run.step, goal, key.shot, mode, viewpoint, message);
    if (panelsAreOld) {
      this.views.heed(key.shot);
      this.#attempt(() => this.views.update());
      this.#attempt(() => this.caption.update());
    }
    if (pictureIsOld) this.#attempt(() => this.#drawDisc());
    if (panelsAreOld) {
      this.#attempt(() => this.#drawSchematic());
      this.#attempt(() => this.listing.update(player));
      this.#attempt(() => this.rule.update(disc));
    }
    if (panelsAreOld || message !== player.message) updateControls(player);
  }

  /** Let some time pass.
   * @param {number} seconds */
  tick(seconds) {
    const { player, disc } = this;
    if (!disc.tiles.length) return;
    this.#attempt(
      () => player.tick(seconds, disc),
      () => player.pause(),
    );
  }

  /** @param {() => void} work @param {() => void} [recover] what to do first if that throws */
  #attempt(work, recover) {
    try {
      work();
    } catch (error) {
      console.error(error);
      recover?.();
      this.player.message = `Part of the page failed in this browser: ${error}`;
    }
  }

  /** The finest one if there is room, and otherwise the one for a phone. */
  #drawSchematic() {
    const { scenario } = this.player;
    if (!scenario.schematics.length) return;
    const finest = scenario.schematics.length - 1;
    const index = roomy.matches || fits(scenario.schematics[finest]) ? finest : 0;
    if (this.#schematic?.index !== index) this.#schematic = new Schematic(scenario, index);
    this.#schematic.update(this.player);
  }

  #drawDisc() {
    const { player, disc } = this;
    if (this.#cuts !== player.cuts && !player.reducedMotion && disc.tiles.length) this.#fade();
    this.#cuts = player.cuts;
    const began = performance.now();
    drawPicture(disc, player);
    if (!disc.rough) disc.cost = performance.now() - began;
  }

  /** Let the last picture fade away over the next. */
  #fade() {
    const { canvas } = this.disc;
    const fading = canvasById("fading");
    if (canvas.closest(".unseen")) return;
    fading.width = canvas.width;
    fading.height = canvas.height;
    fading.getContext("2d")?.drawImage(canvas, 0, 0);
    fading.animate({ opacity: [1, 0], visibility: ["inherit", "inherit"] }, FADE);
  }
}
