// What is drawn of a run: the cells' colours, the overlays and the marks.

import { imageOf } from "./camera.js";
import { cellName, fromHex } from "./names.js";

/** @typedef {import("./disc.js").Disc} Disc */
/** @typedef {import("./disc.js").Tile} Tile */
/** @typedef {import("./player.js").Player} Player */

/** Cells that a recording does not hold. */
export const SHADE = "#b6bcc8";
export const RED = 2;
const HEAD = 17; // pixels; the length of an arrow's head
const DETAIL = 16; // pixels; arrows and branches are left out of narrower cells

/** The colour of text that is legible on a fill.
 * @param {string} fill */
export function inkOn(fill) {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(fill.slice(at, at + 2), 16));
  return 0.299 * red + 0.587 * green + 0.114 * blue > 140 ? "#1e2638" : "#ffffff";
}

/** @param {Disc} disc @param {Player} player */
export function drawPicture(disc, player) {
  const { run, look, plane, scenario } = player;
  const { palette } = scenario;
  const colours = player.rules.automaton.states.map((state) => state.colour);
  const shown = new Set(look.overlays);
  disc.look(player.camera);
  const states = disc.tiles.map((tile) => run.state(tile.site.cell));
  const ways = disc.tiles.map((tile) => scenario.ways[run.track.get(tile.site.cell) ?? -1]);
  const [tracks, sectors] = [shown.has("track"), shown.has("sectors")];
  const fills = states.map((state, k) => {
    if (state !== 0) return state === null ? SHADE : colours[state];
    if (tracks && ways[k]) return palette.track;
    return (sectors && palette.sectors[plane.sector(disc.tiles[k].site.cell) - 1]) || colours[0];
  });
  // Whichever is the more common is the ground, and need not be filled cell by cell.
  const shaded = states.filter((state) => state === null).length > states.length / 2;
  disc.paint(fills, shaded ? SHADE : colours[0], palette);

  const named = shown.has("names");
  const noted = new Set(look.notes.map(([hex]) => fromHex(hex)));
  disc.tiles.forEach((tile, k) => {
    const { cell } = tile.site;
    if (tile.size < 6) return;
    const moving = ways[k] && states[k] === RED && shown.has("locomotives");
    if (moving) {
      disc.place(tile, named || noted.has(cell) ? ways[k].aside : ways[k].dart);
      disc.fill(inkOn(fills[k]));
    }
    if (tile.size < DETAIL) return;
    if (sectors && cell) branch(disc, tile, palette.tree, named);
    if (shown.has("unlisted") && player.outcomeAt(cell)?.words === "") {
      ring(disc, tile, palette.unlisted, 2);
    }
    if (named) writeName(disc, tile, inkOn(fills[k]));
    else if (tracks && ways[k] && !moving) {
      for (const arrow of ways[k].arrows) {
        disc.place(tile, arrow);
        disc.fill(palette.arrow);
      }
    }
  });
  drawMarks(disc, player);
}

/** @param {Disc} disc @param {Player} player */
function drawMarks(disc, { look, plane, rules, chosen, scenario: { palette } }) {
  /** @param {string} hex */
  const seen = (hex) => disc.tileOf(fromHex(hex));
  for (const [hex, glyph] of look.outlines) {
    const tile = seen(hex);
    if (tile) disc.place(tile, glyph);
    disc.stroke(palette.part, 2);
  }
  for (const [hex, colour, weight] of look.rings) ring(disc, seen(hex), colour, weight);
  for (const [start, end, colour] of look.links) link(disc, seen(start), seen(end), colour);
  if (chosen !== null) {
    ring(disc, disc.tileOf(chosen), palette.accent, 4);
    plane.facing(chosen, rules.width).cells.forEach((cell, k) => {
      const tile = disc.tileOf(cell);
      if (!tile || tile.size < 14) return;
      const [x, y] = disc.middleOf(tile);
      const size = Math.min(0.04 * tile.size + 9, 15);
      const lift = tile.size > 60 ? Math.max(0.15 * tile.size, 1.7 * size) : 0;
      disc.label(String(k + 1), [x, y - lift], size, "#ffffff", palette.accent);
    });
  }
  for (const [hex, text, colour] of look.notes) {
    const tile = seen(hex);
    if (!tile || tile.size < 6) continue;
    const size = Math.min(Math.max(0.16 * tile.size, 11), 15);
    disc.label(text, disc.middleOf(tile), size, inkOn(colour), colour);
  }
}

/** A line round a cell, thinner on a small one so that its colour still shows.
 * @param {Disc} disc @param {Tile | undefined} tile @param {string} colour @param {number} weight */
export function ring(disc, tile, colour, weight) {
  if (!tile) return;
  disc.trace(tile);
  disc.pen.closePath();
  disc.stroke(colour, Math.max(1, Math.min(weight, tile.size / 12)));
}

/** The tree's branch from a cell to its father, stopping short of their names if they have them.
 * @param {Disc} disc @param {Tile} tile @param {string} colour @param {boolean} named */
function branch(disc, { frame, size }, colour, named) {
  const [x, y] = disc.plane.centres[0];
  const whole = Math.hypot(x, y);
  const [from, to] = (named ? [0.2, 0.8] : [0, 1]).map((share) => {
    const part = Math.tanh(share * Math.atanh(whole)) / whole;
    return imageOf(frame, x * part, y * part);
  });
  disc.pen.moveTo(from[0] * disc.scale, -from[1] * disc.scale);
  disc.geodesic(from, to);
  disc.stroke(colour, size > 60 ? 1.8 : 1);
}

/** A cell's name, if it can be both legible and inside the cell.
 * @param {Disc} disc @param {Tile} tile @param {string} colour */
function writeName(disc, tile, colour) {
  const name = cellName(disc.plane, tile.site.cell, true);
  const size = Math.min((1.2 * tile.size) / name.length, 0.07 * tile.size + 8, 45);
  if (size >= 9) disc.label(name, disc.middleOf(tile), size, colour);
}

/** An arrow between two cells, with a pale edge so that it shows on any colour.
 * @param {Disc} disc @param {Tile | undefined} start @param {Tile | undefined} end
 * @param {string} colour */
function link(disc, start, end, colour) {
  if (!start || !end || start === end) return;
  const [from, to] = [imageOf(start.frame, 0, 0), imageOf(end.frame, 0, 0)];
  const way = imageOf([1, 0, -from[0], -from[1]], ...to);
  const far = Math.hypot(...way);
  /** The point of the line at some hyperbolic distance before the end, or after the start.
   * @param {number} gap */
  const at = (gap) => {
    const part = Math.tanh((gap < 0 ? Math.atanh(far) : 0) + gap / 2) / far;
    return imageOf([1, 0, ...from], way[0] * part, way[1] * part);
  };
  const [tail, tip] = [at(0.3), at(-0.3)];
  let neck = tip;
  for (let gap = 0.3; gap < 2 * Math.atanh(far) - 0.3; gap += 0.02) {
    neck = at(-gap);
    if (Math.hypot(tip[0] - neck[0], tip[1] - neck[1]) * disc.scale > HEAD) break;
  }
  const [dx, dy] = [0.45 * (tip[0] - neck[0]), 0.45 * (tip[1] - neck[1])];
  const corners = [...tip, neck[0] - dy, neck[1] + dx, neck[0] + dy, neck[1] - dx];
  for (const [ink, edge] of /** @type {const} */ ([
    ["#ffffff", 3],
    [colour, 0.1],
  ])) {
    disc.pen.moveTo(tail[0] * disc.scale, -tail[1] * disc.scale);
    disc.geodesic(tail, neck, true);
    disc.stroke(ink, 3 + edge);
    disc.place({ ...start, frame: [1, 0, 0, 0] }, corners);
    disc.pen.fillStyle = ink;
    disc.pen.fill();
    disc.stroke(ink, edge);
  }
}
