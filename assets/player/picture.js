// What is drawn of a run: the cells' colours, the overlays and the marks.

import { imageOf } from "./camera.js";
import { cellName, fromHex } from "./names.js";

/** @typedef {import("./disc.js").Disc} Disc */
/** @typedef {import("./disc.js").Tile} Tile */
/** @typedef {import("./player.js").Player} Player */

/** Cells that a recording does not hold. */
export const SHADE = "#b6bcc8";
const LEAST_MARKED = 6; // pixels; narrower cells get no dart and no note
const HEAD = 17; // pixels; the length of an arrow's head
const DETAIL = 16; // pixels; arrows and branches are left out of narrower cells

/** The colour of text that is legible on a fill.
 * @param {string} fill */
export function inkOn(fill) {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(fill.slice(at, at + 2), 16));
  return 0.299 * red + 0.587 * green + 0.114 * blue > 140 ? "#1e2638" : "#ffffff";
}

/** Draw what a player's camera sees.
 * @param {Disc} disc @param {Player} player */
export function drawPicture(disc, player) {
  const { run, look, scenario } = player;
  disc.look(player.camera);
  const states = disc.tiles.map((tile) => run.state(tile.site.cell));
  const ways = disc.tiles.map((tile) => scenario.ways[run.track.get(tile.site.cell) ?? -1]);
  const fills = fillsOf(disc, player, states, ways);
  // Whichever is the more common is the ground, and need not be filled cell by cell.
  const isShaded = states.filter((state) => state === null).length > states.length / 2;
  disc.paint(fills, isShaded ? SHADE : player.rules.automaton.states[0].colour, scenario.palette);
  drawOverlays(disc, player, states, ways, fills);
  drawLines(disc, look, scenario.palette);
  drawChosen(disc, player);
  drawProbes(disc, scenario);
  for (const [hex, text, colour] of look.notes) drawNote(disc, tileAt(disc, hex), text, colour);
}

/** @param {Disc} disc @param {string} hex */
const tileAt = (disc, hex) => disc.tileOf(fromHex(hex));

/** The colour of each tile.
 * @param {Disc} disc @param {Player} player @param {(number | null)[]} states of the tiles
 * @param {(Data.Way | undefined)[]} ways across the tiles */
function fillsOf(disc, { look, plane, rules, scenario: { palette } }, states, ways) {
  const colours = rules.automaton.states.map((state) => state.colour);
  const tintsTrack = look.overlays.includes("track");
  const tintsSectors = look.overlays.includes("sectors");
  return states.map((state, k) => {
    if (state === null) return SHADE;
    if (state !== 0) return colours[state];
    if (tintsTrack && ways[k]) return palette.track;
    const sector = tintsSectors ? plane.sector(disc.tiles[k].site.cell) : 0;
    return sector ? palette.sectors[sector - 1] : colours[0];
  });
}

/** What the overlays put on each cell: darts, branches, rings, names and arrows.
 * @param {Disc} disc @param {Player} player @param {(number | null)[]} states
 * @param {(Data.Way | undefined)[]} ways @param {string[]} fills */
function drawOverlays(disc, player, states, ways, fills) {
  const { look, scenario } = player;
  const { palette } = scenario;
  const shown = new Set(look.overlays);
  const named = shown.has("names");
  const labelled = new Set(look.notes.map(([hex]) => fromHex(hex)));
  for (const [, hex] of scenario.probes) labelled.add(fromHex(hex));
  disc.tiles.forEach((tile, k) => {
    if (tile.size < LEAST_MARKED) return;
    const { cell } = tile.site;
    const way = ways[k];
    const hasDart = way && states[k] === scenario.locomotive && look.darts;
    if (hasDart) {
      disc.place(tile, named || labelled.has(cell) ? way.aside : way.dart);
      disc.fill(inkOn(fills[k]));
    }
    if (tile.size < DETAIL) return;
    if (shown.has("sectors") && cell) branch(disc, tile, palette.tree, named);
    if (shown.has("unlisted") && player.outcomeAt(cell)?.words === "") {
      ring(disc, tile, palette.unlisted, 2);
    }
    if (named) writeName(disc, tile, inkOn(fills[k]));
    else if (way && !hasDart && shown.has("track")) {
      for (const arrow of way.arrows) {
        disc.place(tile, arrow);
        disc.fill(palette.arrow);
      }
    }
  });
}

/** The outlines of parts, and a shot's rings and arrows.
 * @param {Disc} disc @param {Data.Look} look @param {Data.Scenario["palette"]} palette */
function drawLines(disc, look, palette) {
  for (const [hex, glyph] of look.outlines) {
    const tile = tileAt(disc, hex);
    if (tile) disc.place(tile, glyph);
    disc.stroke(palette.part, 2);
  }
  for (const [hex, colour, weight] of look.rings) ring(disc, tileAt(disc, hex), colour, weight);
  for (const [start, end, colour] of look.links) {
    link(disc, tileAt(disc, start), tileAt(disc, end), colour);
  }
}

/** A ring round the chosen cell, and the numbers of its neighbours.
 * @param {Disc} disc @param {Player} player */
function drawChosen(disc, { chosen, plane, rules, scenario: { palette } }) {
  if (chosen === null) return;
  ring(disc, disc.tileOf(chosen), palette.accent, 4);
  plane.facing(chosen, rules.width).cells.forEach((cell, k) => {
    const tile = disc.tileOf(cell);
    if (!tile || tile.size < 14) return;
    const [x, y] = disc.middleOf(tile);
    const size = Math.min(0.04 * tile.size + 9, 15);
    const lift = tile.size > 60 ? Math.max(0.15 * tile.size, 1.7 * size) : 0; // above any note
    disc.label(String(k + 1), [x, y - lift], size, "#ffffff", palette.accent);
  });
}

/** An exercise's probes, each with a ring and its name.
 * @param {Disc} disc @param {Data.Scenario} scenario */
function drawProbes(disc, { probes, palette }) {
  for (const [name, hex] of probes) {
    const tile = tileAt(disc, hex);
    ring(disc, tile, palette.accent, 4);
    drawNote(disc, tile, name, palette.accent);
  }
}

/** @param {Disc} disc @param {Tile | undefined} tile @param {string} text @param {string} colour */
function drawNote(disc, tile, text, colour) {
  if (!tile || tile.size < LEAST_MARKED) return;
  const size = Math.min(Math.max(0.16 * tile.size, 11), 15);
  disc.label(text, disc.middleOf(tile), size, inkOn(colour), colour);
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
  const from = imageOf(start.frame, 0, 0);
  const to = imageOf(end.frame, 0, 0);
  const way = imageOf([1, 0, -from[0], -from[1]], ...to);
  const far = Math.hypot(...way);
  /** The point of the line at some hyperbolic distance before the end, or after the start.
   * @param {number} gap */
  const at = (gap) => {
    const part = Math.tanh((gap < 0 ? Math.atanh(far) : 0) + gap / 2) / far;
    return imageOf([1, 0, ...from], way[0] * part, way[1] * part);
  };
  const tail = at(0.3);
  const tip = at(-0.3);
  // The head begins at the neck, which is moved back from the tip until the head is long enough.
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
