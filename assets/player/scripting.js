// `window.pentagrid`, through which other scripts drive the page. docs/page.md describes it.

import { parseCell, parseCount } from "./names.js";

const SCRIPT_PATIENCE = 10_000; // milliseconds for which `seek` may hold the tab

/** @param {import("./book.js").Book} book @param {() => void} drawNow */
export function scriptingOf(book, drawNow) {
  return {
    /** The present step: a number, or a BigInt if it is too large for one. */
    get time() {
      const { step } = book.player.run;
      return step > Number.MAX_SAFE_INTEGER ? step : Number(step);
    },
    /** @param {number | bigint | string} step */
    seek(step) {
      const { player } = book;
      player.seek(parseCount(step), SCRIPT_PATIENCE);
      if (player.mode === "jumping") {
        player.pause();
        player.message = "That step is too far on.";
      }
      drawNow();
    },
    /** Null for a cell that a recording does not hold. @param {string} cell */
    state(cell) {
      const { run, plane, rules } = book.player;
      const state = run.state(parseCell(plane, cell));
      return state === null ? null : rules.automaton.states[state].name;
    },
    /** @param {string} cell @param {string | number} state */
    set(cell, state) {
      const { player } = book;
      player.paint(parseCell(player.plane, cell), stateNamed(player.rules.automaton, state));
      drawNow();
    },
  };
}

/** @param {Data.Automaton} automaton @param {string | number} wanted a number, a name or a letter */
function stateNamed({ states }, wanted) {
  /** @param {string | number} name */
  const fold = (name) =>
    String(name)
      .trim()
      .toLowerCase()
      .replace(/[\s_]+/g, "-");
  const numbers = states.map((_, number) => String(number));
  const names = states.map((state) => state.name);
  const letters = states.map((state) => state.letter);
  for (const spellings of [numbers, names, letters]) {
    const state = spellings.map(fold).indexOf(fold(wanted));
    if (state >= 0) return state;
  }
  throw new RangeError(`no state is called “${wanted}”: choose from ${names.join(", ")}`);
}
