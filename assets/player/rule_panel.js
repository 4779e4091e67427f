// The chosen cell's rule, in words and as a picture: the cell among its neighbours, and what it
// becomes.

import { imageOf } from "./camera.js";
import { Disc } from "./disc.js";
import { byId, canvasById, Memory, write } from "./elements.js";
import { cellName } from "./names.js";
import { inkOn, ring } from "./picture.js";

export class RulePanel {
  #shown = new Memory();

  /** @param {import("./player.js").Player} player */
  constructor(player) {
    this.player = player;
    this.now = new Disc(canvasById("rule-now"), player.plane);
    this.next = new Disc(canvasById("rule-next"), player.plane);
  }

  /** Draw it afresh at the next update, since its size has changed. */
  resized() {
    this.#shown.forget();
  }

  /** @param {Disc} disc the large one, whose cell the picture is turned like */
  update(disc) {
    const { chosen, selected, plane, rules, run, mode } = this.player;
    const state = chosen === null ? null : run.state(chosen);
    const seen = chosen === null ? null : this.player.seenFrom(chosen);
    if (!this.#shown.changed(chosen, selected, state, String(seen))) return;
    const outcome = seen && rules.known ? rules.outcome(seen) : null;
    byId("deselect").hidden = selected === null;
    byId("rule-picture").hidden = !outcome;
    byId("rule-words").setAttribute("aria-live", mode === "waiting" ? "polite" : "off");
    write("rule-cell", chosen === null ? "" : `Cell ${cellName(plane, chosen, true)}`);
    if (chosen === null || !seen || !outcome) {
      write("rule-words", this.#whyNoRule(state));
      write("rule-text", "");
      return;
    }
    const deciding = rules.deciding(seen);
    write("rule-words", this.#fate(seen[0], outcome.next, deciding));
    write("rule-text", outcome.words || "No rule is listed, so it keeps its state.");
    const frame = disc.tileOf(chosen)?.frame ?? [1, 0, 0, 0];
    const [degrees] = plane.numbersOf({ cell: chosen, frame, zoom: 1 });
    this.#draw(this.now, degrees, seen, deciding);
    this.#draw(this.next, degrees, [outcome.next], []);
  }

  /** @param {number | null} state the chosen cell's */
  #whyNoRule(state) {
    const { chosen, rules } = this.player;
    if (chosen === null) return "Touch a cell on the disc to see its rule.";
    if (state === null) return "The recording does not hold this cell now.";
    const lacking = rules.known ? "all of its neighbours" : "the rules";
    return `It is ${rules.automaton.states[state].name}. The page does not hold ${lacking}.`;
  }

  /** @param {number} state @param {number} next @param {number[]} deciding neighbours, by number */
  #fate(state, next, deciding) {
    const { automaton, width } = this.player.rules;
    const fate = next === state ? "stays so" : `becomes ${automaton.states[next].name}`;
    const first = `It is ${automaton.states[state].name}, and ${fate}.`;
    if (!deciding.length) return `${first} No change to one neighbour would alter that.`;
    const listed = `neighbour ${deciding.join(", ").replace(/, (\d+)$/, " or $1")}`;
    const which = deciding.length === width ? "any neighbour" : listed;
    return `${first} A change to ${which} could alter that.`;
  }

  /** Draw a cell and as many of its neighbours as have states in `seen`, to fill a canvas.
   * @param {Disc} disc @param {number} degrees @param {number[]} seen @param {number[]} deciding */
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
      if (place && tile.size > 14) {
        disc.label(String(place), disc.middleOf(tile), tile.size > 30 ? 14 : 11, inkOn(colour));
      }
    });
    for (const place of deciding) ring(disc, tiles[place], scenario.palette.highlight, 3);
  }
}
