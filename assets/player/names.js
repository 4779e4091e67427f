// Cells and counts as text, as Python writes them.

/** @typedef {import("./tiling.js").Tiling} Tiling */

const MOST_DIGITS = 100_000;
const MOST_TURNS = 20_000;
const TURNS_SHOWN = 7;

/** @param {Tiling} tiling */
const hasSectors = (tiling) => tiling.isPentagrid || (tiling.p === 7 && tiling.q === 3);

/** A cell or a step as the page's data holds it.
 * @param {string} hex */
export const fromHex = (hex) => BigInt(`0x${hex}`);

/** The cell called `n(s)`, or at the end of a walk such as `@3.2.1`.
 * @param {Tiling} tiling @param {string} name */
export function parseCell(tiling, name) {
  const text = String(name).trim();
  const refused = new RangeError(`“${text.slice(0, 40)}” is not a cell of this tiling`);
  if (text === "@") return 0n;
  if (/^@\d+(\.\d+)*$/.test(text)) {
    const [side, ...turns] = text.slice(1).split(".").map(Number);
    const { p } = tiling;
    if (side < 1 || side > p || turns.length >= MOST_TURNS || turns.some((turn) => turn >= p)) {
      throw refused;
    }
    let [cell, back] = tiling.cross(0n, side - 1);
    for (const turn of turns) [cell, back] = tiling.cross(cell, back + turn);
    return cell;
  }
  const match = /^(\d+)\s*\(\s*(\d+)\s*\)$/.exec(text);
  if (!match || !hasSectors(tiling) || text.length > MOST_DIGITS) throw refused;
  const node = BigInt(match[1]);
  const sector = BigInt(match[2]);
  if (!node && !sector) return 0n;
  if (!node || sector < 1 || sector > tiling.p) throw refused;
  if (tiling.isPentagrid) return 5n * (node - 1n) + sector;
  const level = tiling.levelOf(7n * node);
  return level.first + (sector - 1n) * level.cells + node - 1n - level.first / 7n;
}

/** A cell's name; if `brief`, a long one loses a part.
 * @param {Tiling} tiling @param {bigint} cell */
export function cellName(tiling, cell, brief = false) {
  if (hasSectors(tiling)) {
    let node = (cell + 4n) / 5n;
    if (cell && !tiling.isPentagrid) {
      const level = tiling.levelOf(cell);
      node = level.first / 7n + 1n + ((cell - level.first) % level.cells);
    }
    const name = `${node}(${tiling.sector(cell)})`;
    return brief && name.length > 15 ? `${name.slice(0, 3)}…${name.slice(-8)}` : name;
  }
  const turns = [];
  let at = cell;
  while (at && !(brief && turns.length === TURNS_SHOWN)) {
    const [father, side] = tiling.cross(at, 0);
    turns.push(father ? side : side + 1);
    at = father;
  }
  return (at ? "@…" : "@") + turns.reverse().join(".");
}

/** A count for the screen: `12,345`, or `1.23e45` from a million million on.
 * @param {bigint} count */
export function shortCount(count) {
  const digits = String(count);
  if (digits.length <= 12) return digits.replace(/\B(?=(\d{3})+$)/g, ",");
  const [lead, carry] = Number(`0.${digits.slice(0, 9)}`)
    .toExponential(2)
    .split("e");
  return `${lead}e${digits.length + Number(carry)}`;
}

/** A whole number from 0 up, of any size, such as `12`, `1,000` or `1e30`.
 * @param {number | bigint | string} count */
export function parseCount(count) {
  const text = String(count).replace(/[,_\s]/g, "");
  const [, whole, part = "", power = "0"] =
    /^(\d+)(?:\.(\d+))?(?:e\+?(\d{1,5}))?$/i.exec(text) ?? [];
  if (!whole || part.length > Number(power)) {
    throw new RangeError(`“${text.slice(0, 40)}” is not a step: write a whole number from 0 up`);
  }
  return BigInt(whole + part.padEnd(Number(power), "0"));
}
