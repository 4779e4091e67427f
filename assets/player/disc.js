// The disc on a canvas. A picture costs the cells in sight.

import { composed, imageOf } from "./camera.js";

/** @typedef {import("./camera.js").Camera} Camera */
/** @typedef {import("./camera.js").Isometry} Isometry */
/** @typedef {import("./camera.js").Point} Point */
/** A cell in sight. `size` is about its width in CSS pixels.
 * @typedef {{site: import("./tiling.js").Site, frame: Isometry, size: number}} Tile */

const SMALLEST = 4; // pixels; narrower cells would lie under the rim
const VEILED = 9; // narrower cells are half hidden by it, so rough shapes will do
const ROUGHER = 2; // times both of those, in a rough picture
const MOST_SIDES = 8_000; // of all the cells in one picture
/** The layers of the rim: each one's share of its depth, and its opacity. */
const VEILS = [
  [1, 0.15],
  [0.55, 0.4],
  [0.3, 1],
];
/** How many searches for cells there have been. Each marks the sites that it has visited. */
let visits = 0;

export class Disc {
  /** The cells in sight, from the middle outward. @type {Tile[]} */
  tiles = [];
  /** CSS pixels to the disc's radius, zoom included. */
  scale = 1;
  width = 1;
  height = 1;
  /** Whether to draw fewer cells at the rim, and more plainly. */
  rough = false;
  /** Milliseconds that the last full picture took. */
  cost = 0;
  #smallest = SMALLEST;
  #veiled = VEILED;

  /** @param {HTMLCanvasElement} canvas @param {import("./camera.js").Plane} plane */
  constructor(canvas, plane) {
    this.canvas = canvas;
    this.plane = plane;
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  }

  /** Clear the canvas, and find what a camera sees.
   * @param {Camera} camera */
  look(camera) {
    this.#clear();
    this.scale = Math.max(1, Math.min(this.width, this.height) / 2 - 4) * camera.zoom;
    this.#findTiles(camera, this.#reach());
  }

  /** Size the canvas, with its origin in the middle, and wipe it. */
  #clear() {
    const { canvas, pen } = this;
    this.width = canvas.clientWidth || 1;
    this.height = canvas.clientHeight || 1;
    const ratio = Math.min(devicePixelRatio, 2);
    const across = Math.round(this.width * ratio);
    const down = Math.round(this.height * ratio);
    if (canvas.width !== across) canvas.width = across;
    if (canvas.height !== down) canvas.height = down;
    pen.setTransform(ratio, 0, 0, ratio, across / 2, down / 2);
    pen.clearRect(-this.width, -this.height, 2 * this.width, 2 * this.height);
    pen.beginPath();
    pen.lineJoin = "round";
  }

  /** How far out cells are drawn, as the most that |a|² of a cell's frame may be. That is
   * 1 / (1 - r²) for a cell at radius r, and grows as the area within that distance does. */
  #reach() {
    const { plane } = this;
    const widest = plane.width * this.scale;
    const crowded = 1 + (MOST_SIDES * plane.area) / (4 * Math.PI * plane.p);
    const times = this.rough ? ROUGHER : 1;
    this.#veiled = VEILED * times;
    const most = Math.min(widest / (SMALLEST * times), crowded / times);
    this.#smallest = widest / most;
    const corner = Math.hypot(this.width, this.height) / 2 / this.scale;
    if (corner >= 1) return most;
    return Math.min(most, Math.cosh(Math.atanh(corner) + plane.circumradius / 2) ** 2);
  }

  /** Search by sides from the camera's cell, as far as `#reach` says.
   * @param {Camera} camera @param {number} most */
  #findTiles(camera, most) {
    const { plane } = this;
    const widest = plane.width * this.scale;
    const first = plane.site(camera.cell);
    const [a, b] = camera.frame;
    first.visit = ++visits;
    this.tiles = [{ site: first, frame: camera.frame, size: widest / (a * a + b * b) }];
    for (const { site, frame } of this.tiles) {
      for (let side = 0; side < plane.p; side++) {
        if (site.across[side]?.visit === visits) continue;
        // Half of a composition tells the neighbour's size, before the cost of finding it.
        const step = plane.crossings[side][0];
        const x = frame[0] * step[0] - frame[1] * step[1] + frame[2] * step[2] + frame[3] * step[3];
        const y = frame[0] * step[1] + frame[1] * step[0] + frame[3] * step[2] - frame[2] * step[3];
        if (x * x + y * y > most) continue;
        const other = plane.beyond(site, side);
        if (other.visit === visits) continue;
        other.visit = visits;
        const there = composed(frame, plane.crossings[side][site.backs[side]]);
        this.tiles.push({ site: other, frame: there, size: widest / (x * x + y * y) });
      }
    }
  }

  /** @param {bigint} cell */
  tileOf(cell) {
    return this.tiles.find((tile) => tile.site.cell === cell);
  }

  /** The point of the disc under a pointer.
   * @param {{clientX: number, clientY: number}} pointer @returns {Point} */
  pointAt({ clientX, clientY }) {
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    return [(clientX - left - width / 2) / this.scale, (top + height / 2 - clientY) / this.scale];
  }

  /** Where on the canvas a cell looks to have its middle. A large cell's centre is not there.
   * @param {Tile} tile @returns {Point} */
  middleOf({ frame }) {
    const [x, y] = imageOf(frame, 0, 0);
    const inner = this.plane.inradius ** 2;
    const scale = (this.scale * (1 - inner)) / (1 - inner * (x * x + y * y));
    return [x * scale, -y * scale];
  }

  /** Add a cell's sides to the path; if `outward`, only those that no nearer cell would add.
   * @param {Tile} tile */
  trace({ frame, size }, outward = false) {
    const { pen, scale } = this;
    const { vertices } = this.plane;
    let from = imageOf(frame, ...vertices[vertices.length - 1]);
    let joined = false;
    for (const vertex of vertices) {
      const to = imageOf(frame, vertex[0], vertex[1]);
      const wanted = !outward || from[0] * to[1] - from[1] * to[0] > -1e-12;
      if (wanted && !joined) pen.moveTo(from[0] * scale, -from[1] * scale);
      if (wanted && size < this.#veiled) pen.lineTo(to[0] * scale, -to[1] * scale);
      else if (wanted) this.geodesic(from, to, size > 60);
      joined = wanted;
      from = to;
    }
  }

  /** Go on along a straight line of the hyperbolic plane, as one cubic curve or two.
   * @param {Point} from @param {Point} to */
  geodesic(from, to, inHalves = false) {
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    // The angle from the chord to the line.
    const along = 1 - from[0] * to[0] - from[1] * to[1];
    const across = from[0] * to[1] - from[1] * to[0];
    const length = Math.sqrt(along * along + across * across);
    const [cos, sin] = [along / length, across / length];
    if (inHalves) {
      const bulge = sin / (1 + cos) / 2;
      /** @type {Point} */
      const half = [from[0] + dx / 2 - dy * bulge, from[1] + dy / 2 + dx * bulge];
      this.geodesic(from, half);
      this.geodesic(half, to);
      return;
    }
    const { scale } = this;
    // The chord, shortened to the length of the curve's handles.
    const x = dx / (1.5 + 1.5 * cos);
    const y = dy / (1.5 + 1.5 * cos);
    this.pen.bezierCurveTo(
      (from[0] + x * cos - y * sin) * scale,
      -(from[1] + y * cos + x * sin) * scale,
      (to[0] - x * cos - y * sin) * scale,
      -(to[1] - y * cos + x * sin) * scale,
      to[0] * scale,
      -to[1] * scale,
    );
  }

  /** Add a polygon in a cell's own frame to the path.
   * @param {Tile} tile @param {Data.Glyph} glyph */
  place({ frame }, glyph) {
    for (let k = 0; k < glyph.length; k += 2) {
      const [x, y] = imageOf(frame, glyph[k], glyph[k + 1]);
      this.pen[k ? "lineTo" : "moveTo"](x * this.scale, -y * this.scale);
    }
    this.pen.closePath();
  }

  /** @param {string} colour */
  fill(colour) {
    this.pen.fillStyle = colour;
    this.pen.fill();
    this.pen.beginPath();
  }

  /** @param {string} colour @param {number} width */
  stroke(colour, width) {
    Object.assign(this.pen, { strokeStyle: colour, lineWidth: width });
    this.pen.stroke();
    this.pen.beginPath();
  }

  /** Draw the cells, their sides and the rim.
   * @param {string[]} fills one for each tile @param {string} ground
   * @param {Data.Scenario["palette"]} palette */
  paint(fills, ground, palette) {
    const { pen, scale, tiles } = this;
    pen.beginPath();
    pen.arc(0, 0, scale, 0, 2 * Math.PI);
    this.fill(ground);
    // A path for each cell is much quicker to fill than one that is spread over the disc.
    tiles.forEach((tile, k) => {
      if (fills[k] === ground) return;
      if (tile.size < VEILED && this.plane.circumradius < 1) {
        const [x, y] = this.middleOf(tile);
        const side = 0.8 * tile.size;
        pen.fillStyle = fills[k];
        pen.fillRect(x - side / 2, y - side / 2, side, side);
      } else {
        this.trace(tile);
        this.fill(fills[k]);
      }
    });
    // Lines of one device pixel are drawn by a quicker method than wider ones.
    const hairline = 1 / Math.min(devicePixelRatio, 2);
    for (const tile of tiles) this.trace(tile, true);
    this.stroke(palette.line, hairline);
    // A veil thickens as the cells shrink, and hides those that are too small to draw.
    const depth = Math.min((2.2 * this.#smallest) / this.plane.width, scale / 4);
    for (const [share, opacity] of this.rough ? VEILS.slice(-1) : VEILS) {
      pen.globalAlpha = opacity;
      pen.arc(0, 0, scale - (share * depth) / 2 + 0.5, 0, 2 * Math.PI);
      this.stroke(palette.rim, share * depth + 1);
    }
  }

  /** Text centred on a point, on a rounded box if `backing` gives that a colour.
   * @param {string} text @param {Point} at @param {number} size @param {string} colour */
  label(text, [x, y], size, colour, backing = "") {
    const { pen } = this;
    const font = `${Math.round(size)}px system-ui, sans-serif`;
    Object.assign(pen, { font, textAlign: "center", textBaseline: "middle" });
    if (backing) {
      const height = 1.5 * size;
      const width = Math.max(height, pen.measureText(text).width + 0.9 * size);
      const spare = Math.max(0, this.width - width) / 2;
      if (Math.abs(x) < this.width / 2) x = Math.min(Math.max(x, -spare), spare);
      const toEnd = (width - height) / 2;
      pen.arc(x + toEnd, y, height / 2, -Math.PI / 2, Math.PI / 2);
      pen.arc(x - toEnd, y, height / 2, Math.PI / 2, -Math.PI / 2);
      this.fill(backing);
    }
    pen.fillStyle = colour;
    pen.fillText(text, x, y + 0.06 * size);
  }
}
