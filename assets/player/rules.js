// An automaton's rules: Life-like, or a table in which the first transition that matches wins.
// automaton/rules/transition.py has the same matching.

/** A cell's state, and then its neighbours'. @typedef {ArrayLike<number> & Iterable<number>} Seen */
/** `words` says which rule it is, and is empty if none is listed.
 * @typedef {{next: number, words: string}} Outcome */

const MOST_REMEMBERED = 200_000;

export class Rules {
  /** @type {Map<string, number>} */ #remembered = new Map();

  /** @param {Data.Automaton} automaton */
  constructor(automaton) {
    this.automaton = automaton;
    /** How many neighbours a cell sees. */
    this.width = automaton.width;
    /** Whether the page has them. */
    this.known = Boolean(automaton.life ?? automaton.table);
  }

  /** The next state of a cell that sees this. Answers are remembered.
   * @param {Seen} seen */
  next(seen) {
    const key = String.fromCharCode.apply(null, /** @type {number[]} */ (seen));
    let next = this.#remembered.get(key);
    if (next === undefined) {
      if (this.#remembered.size > MOST_REMEMBERED) this.#remembered.clear();
      next = this.outcome(Array.from(seen)).next;
      this.#remembered.set(key, next);
    }
    return next;
  }

  /** The next state of a cell that sees this, and the rule that says so.
   * @param {number[]} seen @returns {Outcome} */
  outcome(seen) {
    const { life, table } = this.automaton;
    if (life) {
      const count = seen.filter((state, place) => place && state === 1).length;
      const [next, words] = life[Math.min(seen[0], 2)][count];
      return { next: seen[0] < 2 ? next : (seen[0] + 1) % this.automaton.states.length, words };
    }
    const turns = table?.orders?.map((order) => order.map((place) => seen[place]));
    const variables = table?.variables ?? [];
    for (const [terms, bound, words] of table?.transitions ?? []) {
      if (!allows(variables, terms[0], seen[0])) continue;
      const chosen = turns
        ? inOrder(variables, terms, bound, turns)
        : inAnyOrder(variables, terms, bound, seen);
      const output = terms[seen.length];
      if (chosen) return { next: chosen.get(output) ?? output, words };
    }
    return { next: seen[0], words: "" };
  }

  /** The places of the neighbours that decide: a change to one alone can change the result.
   * @param {number[]} seen */
  deciding(seen) {
    const next = this.next(seen);
    /** @type {(place: number, state: number) => boolean} */
    const differs = (place, state) =>
      this.next(seen.map((s, k) => (k === place ? state : s))) !== next;
    const places = Array.from({ length: this.width }, (_, k) => k + 1);
    return places.filter((place) =>
      this.automaton.states.some((_, state) => differs(place, state)),
    );
  }
}

// A term is a state, or else a variable, as the negative number ~index.

/** @param {number[][]} variables @param {number} term @param {number} state */
function allows(variables, term, state) {
  return term < 0 ? variables[~term].includes(state) : term === state;
}

/** The first choice for the bound variables with which some turn of a neighbourhood matches.
 * @param {number[][]} variables @param {number[]} terms @param {number[]} bound
 * @param {number[][]} turns */
function inOrder(variables, terms, bound, turns) {
  /** @type {number[] | null} */ let best = null;
  for (const turn of turns) {
    const fits = turn.every(
      (state, k) =>
        allows(variables, terms[k], state) &&
        (!bound.includes(terms[k]) || turn[terms.indexOf(terms[k])] === state),
    );
    if (!fits) continue;
    const ranks = bound.map((term) => variables[~term].indexOf(turn[terms.indexOf(term)]));
    const first = ranks.findIndex((rank, k) => rank !== best?.[k]);
    if (!best || ranks[first] < best[first]) best = ranks;
  }
  return best && new Map(best.map((rank, k) => [bound[k], variables[~bound[k]][rank]]));
}

/** The first choice for the bound variables with which the neighbours match in some order.
 * @param {number[][]} variables @param {number[]} terms @param {number[]} bound
 * @param {number[]} seen */
function inAnyOrder(variables, terms, bound, [own, ...around]) {
  /** @type {Map<number, number>} */ const chosen = new Map();
  const others = terms.slice(1, -1);
  /** Choose for the bound variables from number `done` on. @type {(done: number) => boolean} */
  const bind = (done) => {
    const wanted = others.map((term) => chosen.get(term) ?? term);
    if (!canPair(variables, wanted, around)) return false;
    if (done === bound.length) return true;
    const term = bound[done];
    for (const state of term === terms[0] ? [own] : variables[~term]) {
      chosen.set(term, state);
      if (bind(done + 1)) return true;
    }
    chosen.delete(term);
    return false;
  };
  return bind(0) ? chosen : null;
}

/** Whether each term can have a neighbour of its own: a matching, by augmenting paths.
 * @param {number[][]} variables @param {number[]} terms @param {number[]} around */
function canPair(variables, terms, around) {
  /** @type {number[]} */ const takers = [];
  /** @type {(term: number, tried: Set<number>) => boolean} */
  const seat = (term, tried) => {
    let place = around.findIndex((s, k) => !(k in takers) && allows(variables, term, s));
    if (place < 0) {
      place = around.findIndex(
        (s, k) => !tried.has(k) && allows(variables, term, s) && seat(takers[k], tried.add(k)),
      );
    }
    if (place >= 0) takers[place] = term;
    return place >= 0;
  };
  return terms.every((term) => seat(term, new Set()));
}
