// The cells of a tiling {p,q} and their adjacency. A cell is the same integer as in Python, and
// geometry/cells.py and geometry/levels.py explain the arithmetic.

/**
 * A cell with its links, which are filled in as they are crossed. `backs` has the number that the
 * cell across each side gives to that side. `visit` is for whoever walks over the cells.
 * @typedef {{cell: bigint, across: Site[], backs: number[], visit: number}} Site
 */
/**
 * One ring of cells. `cells`, `inner` and `outer` count a p-th of it and of its borders.
 * @typedef {{number: number, first: bigint, size: bigint, cells: bigint, inner: bigint,
 *   outer: bigint}} Level
 */

const MOST_SITES = 200_000;
const MOST_LEVELS = 256;

/** @type {(a: bigint, b: bigint) => bigint} */
const modulo = (a, b) => ((a % b) + b) % b;
/** @type {(a: bigint, b: bigint) => bigint} */
const floorDivide = (a, b) => (a < 0n ? (a - b + 1n) / b : a / b);

export class Tiling {
  /** @type {Map<bigint, Site>} */ #sites = new Map();
  /** @type {Map<number, Level>} */ #levels = new Map();
  /** @type {Level} */ #level;
  // The first node of a level of the pentagrid's tree, and its number of nodes.
  #firstNode = 1n;
  #nodes = 1n;

  /** @param {number} p @param {number} q */
  constructor(p, q) {
    this.p = p;
    this.q = q;
    this.isPentagrid = p === 5 && q === 4;
    this.#level = this.#made(1, 1n, BigInt(q - 2));
  }

  /** A cell's site. Hold it only for the present task: all are forgotten when they are many.
   * @param {bigint} cell */
  site(cell) {
    if (this.#sites.size > MOST_SITES) this.#sites = new Map();
    return this.#kept(cell);
  }

  /** The site across a side. It also fills in `site.backs[side]`.
   * @param {Site} site @param {number} side */
  beyond(site, side) {
    if (site.across[side]) return site.across[side];
    const { cell } = site;
    const [other, back] = this.isPentagrid ? this.#inTree(cell, side) : this.#inLevels(cell, side);
    const found = this.#kept(other);
    found.across[back] = site;
    found.backs[back] = side;
    site.backs[side] = back;
    site.across[side] = found;
    return found;
  }

  /** The cell across a side (taken modulo p), and that cell's number for the same side.
   * @param {bigint} cell @param {number} side @returns {[bigint, number]} */
  cross(cell, side) {
    const site = this.site(cell);
    return [this.beyond(site, side % this.p).cell, site.backs[side % this.p]];
  }

  /** The first `width` neighbours, and the place that the cell has among those of each.
   * @param {bigint} cell @param {number} width */
  facing(cell, width) {
    const { p } = this;
    const site = this.site(cell);
    const each = width / p - 1;
    /** @type {bigint[]} */ const cells = [];
    /** @type {number[]} */ const places = [];
    for (let side = 0; side < p; side++) {
      cells.push(this.beyond(site, side).cell);
      places.push(site.backs[side]);
    }
    for (let vertex = 0; vertex < p; vertex++) {
      let other = site.across[(vertex + p - 1) % p];
      let back = site.backs[(vertex + p - 1) % p];
      for (let left = each - 1; left >= 0; left--) {
        const side = (back + p - 1) % p;
        const next = this.beyond(other, side);
        back = other.backs[side];
        other = next;
        cells.push(other.cell);
        places.push(p + back * each + left);
      }
    }
    return { cells, places };
  }

  /** The first `count` cells that a search by sides comes to.
   * @param {bigint} centre @param {number} count */
  nearest(centre, count) {
    const found = new Set([this.site(centre)]);
    for (const site of found) {
      for (let side = 0; side < this.p && found.size < count; side++) {
        found.add(this.beyond(site, side));
      }
    }
    return Array.from(found, (site) => site.cell);
  }

  /** Which of the p equal parts round the centre holds a cell, from 1; 0 for the centre.
   * @param {bigint} cell */
  sector(cell) {
    if (!cell) return 0;
    if (this.isPentagrid) return Number((cell - 1n) % 5n) + 1;
    const level = this.levelOf(cell);
    return Number((cell - level.first) / level.cells) + 1;
  }

  /** The level that holds a cell other than the centre. Costs the way from the last one.
   * @param {bigint} cell */
  levelOf(cell) {
    let level = this.#level;
    while (cell < level.first) level = this.#inside(level);
    while (cell - level.first >= level.size) level = this.#outside(level);
    this.#level = level;
    return level;
  }

  /** @param {bigint} cell */
  #kept(cell) {
    let site = this.#sites.get(cell);
    if (!site) {
      site = { cell, across: Array(this.p), backs: Array(this.p), visit: 0 };
      this.#sites.set(cell, site);
    }
    return site;
  }

  /** What `cross` gives, worked out in the pentagrid's tree.
   * @param {bigint} cell @param {number} side @returns {[bigint, number]} */
  #inTree(cell, side) {
    if (!cell) return [BigInt(side + 1), 0];
    const around = this.#treeSides(cell);
    const other = around[side];
    if (side === 0) return [other, other ? this.#treeSides(other).indexOf(cell) : Number(cell) - 1];
    if (side === 4) return [other, 1];
    return [other, side === 1 && around[2] - other !== 5n ? 4 : 0];
  }

  /** The last answer of `#treeSides`, with its cell. @type {[bigint, bigint[]]} */
  #latest = [0n, []];

  /** The five cells beside one of the pentagrid's, from its father on.
   * @param {bigint} cell */
  #treeSides(cell) {
    if (this.#latest[0] === cell) return this.#latest[1];
    const node = (cell + 4n) / 5n;
    const sector = cell + 4n - 5n * node;
    while (node < this.#firstNode) {
      this.#nodes -= this.#firstNode;
      this.#firstNode -= this.#nodes;
    }
    while (node >= this.#firstNode + this.#nodes) {
      this.#firstNode += this.#nodes;
      this.#nodes += this.#firstNode;
    }
    // A first son is floor(n * phi^2), and a ratio of larger Fibonacci numbers has the same floor.
    const next = this.#firstNode + this.#nodes;
    const below = next + this.#nodes;
    const above = next + 2n * below;
    const product = node * above;
    const son = product / below;
    const nephew = son + (product - son * below + above) / below;
    const father = 3n * node + 2n - nephew;
    const up = father ? 5n * father + sector - 4n : 0n;
    const first = 5n * son + sector - 4n;
    const last =
      node + 1n === next ? 5n * next + ((sector + 1n) % 5n) - 4n : 5n * nephew + sector - 4n;
    const before = node === this.#firstNode ? 5n * node + ((sector + 4n) % 5n) - 9n : up - 5n;
    const middle =
      nephew - son === 3n ? [first, first + 5n, first + 10n] : [before, first, first + 5n];
    this.#latest = [cell, [up, ...middle, last]];
    return this.#latest[1];
  }

  /** What `cross` gives, worked out in the rings of any other tiling.
   * @param {bigint} cell @param {number} side @returns {[bigint, number]} */
  #inLevels(cell, side) {
    const [p, q] = [BigInt(this.p), BigInt(this.q)];
    if (!cell) return [1n + BigInt(side) * (q - 2n), 0];
    let level = this.levelOf(cell);
    let index = cell - level.first;
    const { foot, slack, inward, turn } = locate(level, index);
    const way = modulo(BigInt(side) - turn, p);
    let there;
    let back;
    if (way < inward) {
      const edge = foot + inward - 1n - way;
      if (level.number === 1) return [0n, Number(modulo(edge, p))];
      level = this.#inside(level);
      index = (q - 2n) * edge - index - 1n;
      there = locate(level, index);
      back = there.inward + edge - (p - 2n) * index + there.foot;
    } else if (inward < way && way < p - 1n) {
      const edge = (p - 2n) * index - foot + way - inward;
      const rounding = floorDivide(slack - (way - inward) * level.cells, level.outer);
      index = (q - 2n) * edge - index + rounding;
      level = this.#outside(level);
      there = locate(level, index);
      back = there.foot + there.inward - 1n - edge;
    } else {
      index += way === p - 1n ? 1n : -1n;
      there = locate(level, index);
      back = way === p - 1n ? there.inward : p - 1n;
    }
    return [level.first + modulo(index, level.size), Number(modulo(back + there.turn, p))];
  }

  /** @param {Level} level */
  #outside({ number, cells, outer }) {
    const known = this.#levels.get(number + 1);
    return known ?? this.#made(number + 1, outer, BigInt(this.q - 2) * outer - cells);
  }

  /** @param {Level} level */
  #inside({ number, cells, inner }) {
    const known = this.#levels.get(number - 1);
    if (known) return known;
    const fewer = BigInt(this.q - 2) * inner - cells;
    return this.#made(number - 1, BigInt(this.p - 2) * fewer - inner, fewer);
  }

  /** @param {number} number @param {bigint} inner @param {bigint} cells @returns {Level} */
  #made(number, inner, cells) {
    const [p, q] = [BigInt(this.p), BigInt(this.q)];
    const before = (2n * cells - (q - 2n) * (inner + 1n)) / ((p - 2n) * (q - 2n) - 4n);
    const outer = (p - 2n) * cells - inner;
    const level = { number, first: 1n + p * before, size: p * cells, cells, inner, outer };
    if (this.#levels.size >= MOST_LEVELS) this.#levels.clear();
    this.#levels.set(number, level);
    return level;
  }
}

/** A cell's foot, its slack, how many of its sides face inward, and its turn.
 * @param {Level} level @param {bigint} index */
function locate({ inner, cells }, index) {
  const foot = -floorDivide(-index * inner, cells);
  const slack = foot * cells - index * inner;
  if (slack < inner) return { foot, slack, inward: inner - slack <= cells ? 1n : 2n, turn: 0n };
  return { foot, slack, inward: 0n, turn: 2n * slack < cells + inner ? 1n : 0n };
}
