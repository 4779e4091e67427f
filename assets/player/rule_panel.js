// The chosen cell's rule as a picture: the cell among its neighbours, and what it becomes.

import { imageOf } from "./camera.js";
import { Disc } from "./disc.js";
import { byId, write } from "./elements.js";
import { cellName } from "./names.js";
import { inkOn, ring } from "./picture.js";

export class RulePanel {
  #shown = "";

  /** @param {import("./player.js").Player} player */
  constructor(player) {
    this.player = player;
    this.discs = ["rule-now", "rule-next"].map(
      (id) =>
        new Disc(/** @type {HTMLCanvasElement} */ (document.getElementById(id)), player.plane),
    );
  }

  /** @param {Disc} disc the large one, whose cell the picture is turned like */
  update(disc) {
    const { chosen, plane, rules, run, running } = this.player;
    byId("rule").toggleAttribute("hidden", chosen === null);
    byId("deselect").toggleAttribute("hidden", this.player.selected === null);
    if (chosen === null) return;
    const seen = this.player.seenFrom(chosen);
    const shown = `${chosen} ${run.state(chosen)} ${seen}`;
    if (this.#shown === shown) return;
    this.#shown = shown;
    const { states } = rules.automaton;
    const outcome = this.player.outcomeAt(chosen);
    const state = run.state(chosen);
    byId("rule-words").ariaLive = running ? "off" : "polite";
    byId("rule-picture").hidden = !outcome;
    write("rule-cell", `Cell ${cellName(plane, chosen, true)}`);
    if (!seen || !outcome) {
      const lacking = rules.known ? "all of its neighbours" : "the rules";
      const words = `It is ${states[state ?? 0].name}. The page does not hold ${lacking}.`;
      write("rule-words", state === null ? "The recording does not hold this cell now." : words);
      return write("rule-text", "");
    }
    const deciding = rules.deciding(seen);
    const fate = outcome.next === seen[0] ? "stays so" : `becomes ${states[outcome.next].name}`;
    const some = `neighbour ${deciding.join(", ").replace(/, (\d+)$/, " or $1")}`;
    const why = deciding.length
      ? `A change to ${deciding.length === rules.width ? "any neighbour" : some} could alter that.`
      : "No change to one neighbour would alter that.";
    write("rule-words", `It is ${states[seen[0]].name}, and ${fate}. ${why}`);
    write("rule-text", outcome.words || "No rule is listed, so it keeps its state.");
    const frame = disc.tileOf(chosen)?.frame ?? [1, 0, 0, 0];
    const [degrees] = plane.numbersOf({ cell: chosen, frame, zoom: 1 });
    this.#draw(this.discs[0], degrees, seen, deciding);
    this.#draw(this.discs[1], degrees, [outcome.next], []);
  }

  /** @param {Disc} disc @param {number} degrees @param {number[]} seen @param {number[]} deciding */
  #draw(disc, degrees, seen, deciding) {
    const { plane, rules, scenario } = this.player;
    const cells = [0n, ...plane.facing(0n, rules.width).cells];
    disc.look(plane.camera(0n, degrees));
    const tiles = seen.map((_, place) => disc.tileOf(cells[place]));
    const corners = tiles.flatMap((tile) =>
      plane.vertices.map((at) => (tile ? imageOf(tile.frame, ...at) : at)),
    );
    disc.scale /= Math.max(...corners.map((at) => Math.hypot(...at)));
    tiles.forEach((tile, place) => {
      if (!tile) return;
      const { colour } = rules.automaton.states[seen[place]];
      disc.trace(tile);
      disc.fill(colour);
      ring(disc, tile, scenario.palette.line, 1);
      if (place && tile.size > 14)
        disc.label(String(place), disc.middleOf(tile), 11, inkOn(colour));
    });
    for (const place of deciding) ring(disc, tiles[place], scenario.palette.highlight, 3);
  }
}
