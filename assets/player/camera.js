// The shape of a cell, and the camera: a cell, and the small isometry that says where it is seen.
// The camera is handed on from cell to cell, so its floats are as exact anywhere as at the centre.

import { Tiling } from "./tiling.js";

/** A point of the unit disc, with y up. @typedef {[number, number]} Point */
/** z -> (az + b) / (b̄z + ā), as the parts of a and of b. @typedef {number[]} Isometry */
/** @typedef {{cell: bigint, frame: Isometry, zoom: number}} Camera */

const LEAST_ZOOM = 0.5;
const MOST_ZOOM = 8;
const DRAG_RADIUS = 0.99; // a pointer further out counts as being here
const DEGREE = Math.PI / 180;

/** The isometry that does `n` and then `m`. @type {(m: Isometry, n: Isometry) => Isometry} */
export const composed = (m, n) => [
  m[0] * n[0] - m[1] * n[1] + m[2] * n[2] + m[3] * n[3],
  m[0] * n[1] + m[1] * n[0] + m[3] * n[2] - m[2] * n[3],
  m[0] * n[2] - m[1] * n[3] + m[2] * n[0] + m[3] * n[1],
  m[0] * n[3] + m[1] * n[2] + m[3] * n[0] - m[2] * n[1],
];
/** @type {(m: Isometry) => Isometry} */
export const inverse = (m) => [m[0], -m[1], -m[2], -m[3]];
/** @type {(angle: number) => Isometry} */
const rotation = (angle) => [Math.cos(angle / 2), Math.sin(angle / 2), 0, 0];
/** @type {(length: number, angle: number) => Point} */
const polar = (length, angle) => [length * Math.cos(angle), length * Math.sin(angle)];

/** The slide along a diameter that takes the middle to a point.
 * @param {number} x @param {number} y @returns {Isometry} */
export function translation(x, y) {
  const a = 1 / Math.sqrt(1 - x * x - y * y);
  return [a, 0, a * x, a * y];
}

/** Where an isometry takes a point.
 * @param {Isometry} m @param {number} x @param {number} y @returns {Point} */
export function imageOf(m, x, y) {
  const topX = m[0] * x - m[1] * y + m[2];
  const topY = m[0] * y + m[1] * x + m[3];
  const lowX = m[2] * x + m[3] * y + m[0];
  const lowY = m[2] * y - m[3] * x - m[1];
  const low = lowX * lowX + lowY * lowY;
  return [(topX * lowX + topY * lowY) / low, (topY * lowX - topX * lowY) / low];
}

/** The point, drawn in to a radius if it lies beyond it.
 * @param {Point} point @param {number} radius @returns {Point} */
function within([x, y], radius) {
  const shrink = Math.min(1, radius / Math.hypot(x, y));
  return [x * shrink, y * shrink];
}

/** A tiling with the shape of its cells, and the moves of a camera on it. */
export class Plane extends Tiling {
  /** @param {number} p @param {number} q */
  constructor(p, q) {
    super(p, q);
    const stride = 2 * Math.acosh(Math.cos(Math.PI / q) / Math.sin(Math.PI / p));
    const angles = Array.from({ length: p }, (_, side) => (90 + (180 + 360 * side) / p) * DEGREE);
    this.circumradius = Math.acosh(1 / (Math.tan(Math.PI / p) * Math.tan(Math.PI / q)));
    /** A cell whose centre is at radius r is about width * (1 - r²) across. */
    this.width = (Math.sinh(stride / 2) + Math.sinh(this.circumradius)) / 2;
    this.stretch = Math.cosh(stride / 2);
    this.inradius = Math.tanh(stride / 4);
    this.area = Math.PI * (p - 2 - (2 * p) / q);
    this.vertices = angles.map((at) => polar(Math.tanh(this.circumradius / 2), at - Math.PI / p));
    this.centres = angles.map((at) => polar(Math.tanh(stride / 2), at));
    /** By side, and by the other cell's number for it: from that cell's frame to this one's. */
    this.crossings = angles.map((at, side) =>
      angles.map((back) =>
        composed(translation(...this.centres[side]), rotation(at + Math.PI - back)),
      ),
    );
  }

  /** Looking at a point in a cell's frame, turned by degrees counter-clockwise.
   * @param {bigint} cell @returns {Camera} */
  camera(cell, degrees = 0, zoom = 1, x = 0, y = 0) {
    const frame = inverse(translation(...within([x, y], 1 - 1e-9)));
    return this.zoomed(this.moved({ cell, frame, zoom }, rotation(degrees * DEGREE)), 1);
  }

  /** A camera's degrees, zoom, x and y, as the method `camera` takes them.
   * @param {Camera} camera */
  numbersOf({ frame, zoom }) {
    return [(2 * Math.atan2(frame[1], frame[0])) / DEGREE, zoom, ...imageOf(inverse(frame), 0, 0)];
  }

  /** The camera that sees the present picture moved so.
   * @param {Camera} camera @param {Isometry} move @returns {Camera} */
  moved(camera, move) {
    let { cell } = camera;
    let frame = composed(move, camera.frame);
    for (;;) {
      const [x, y] = imageOf(inverse(frame), 0, 0);
      const gaps = this.centres.map((centre) => Math.hypot(x - centre[0], y - centre[1]));
      const side = gaps.indexOf(Math.min(...gaps));
      // The slack stops rounding from passing a point on a side back and forth.
      if (!(gaps[side] * this.stretch < Math.hypot(x, y) - 1e-9)) break;
      const [other, back] = this.cross(cell, side);
      cell = other;
      frame = composed(frame, this.crossings[side][back]);
    }
    // Rounding errors would otherwise add up, until the frame was no isometry.
    const mend = Math.hypot(1, frame[2], frame[3]) / Math.hypot(frame[0], frame[1]);
    return {
      cell,
      frame: [frame[0] * mend, frame[1] * mend, frame[2], frame[3]],
      zoom: camera.zoom,
    };
  }

  /** The eye moved by a hyperbolic distance in some direction.
   * @param {Camera} camera @param {number} x @param {number} y */
  panned(camera, x, y) {
    const half = Math.hypot(x, y) / 2;
    return this.moved(camera, [Math.cosh(half), 0, ...polar(-Math.sinh(half), Math.atan2(y, x))]);
  }

  /** @param {Camera} camera @param {number} degrees */
  turned(camera, degrees) {
    return this.moved(camera, rotation(degrees * DEGREE));
  }

  /** What was seen at one point is now seen at another, and has not been turned.
   * @param {Camera} camera @param {Point} from @param {Point} to */
  dragged(camera, from, to) {
    const start = within(from, DRAG_RADIUS);
    const end = within(to, DRAG_RADIUS);
    const near = Math.hypot(...start) ** 2;
    const far = Math.hypot(...end) ** 2;
    const [x, y] = [0, 1].map(
      (k) => (end[k] * (1 - near) - start[k] * (1 - far)) / (1 - near * far),
    );
    return this.moved(camera, translation(x, y));
  }

  /** Magnified, within the limits. What is at `about` stays put, unless it is at the rim.
   * @param {Camera} camera @param {number} factor @param {Point} about @returns {Camera} */
  zoomed(camera, factor, about = [0, 0]) {
    const zoom = Math.min(Math.max(camera.zoom * factor, LEAST_ZOOM), MOST_ZOOM);
    const shrink = camera.zoom / zoom;
    if (Math.hypot(...about) * Math.max(1, shrink) > DRAG_RADIUS) return { ...camera, zoom };
    return this.dragged({ ...camera, zoom }, about, [about[0] * shrink, about[1] * shrink]);
  }

  /** The cell seen at a point, or null on the rim and outside it.
   * @param {Camera} camera @param {Point} point */
  cellAt(camera, [x, y]) {
    return Math.hypot(x, y) < 1 - 1e-9 ? this.moved(camera, translation(-x, -y)).cell : null;
  }
}
