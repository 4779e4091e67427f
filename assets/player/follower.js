// Keeping what moves in the middle of the disc, once the guided run no longer does.

import { imageOf } from "./camera.js";

const STRAYED = 2; // the distance past which a camera that may not glide cuts

/** The camera, moved towards the nearest cell in sight that has just come alive. If none is in
 * sight, it cuts to one elsewhere, provided that it `mayCut`.
 * @param {import("./camera.js").Camera} camera
 * @param {import("./disc.js").Disc} disc as it was last drawn
 * @param {import("./world.js").World} world
 * @param {number | null} share of the way to go now; null if it may not glide
 * @param {boolean} mayCut */
export function followed(camera, { plane, tiles }, world, share, mayCut) {
  const born = new Set(world.changed.filter((cell) => world.state(cell)));
  const inSight = tiles.filter((tile) => born.has(tile.site.cell));
  if (!inSight.length) {
    const [cell] = born;
    return mayCut && born.size ? plane.camera(cell, 0, camera.zoom) : camera;
  }
  const nearest = inSight.reduce((a, b) => (b.size > a.size ? b : a));
  const [x, y] = imageOf(nearest.frame, 0, 0);
  const radius = Math.hypot(x, y);
  const distance = 2 * Math.atanh(radius);
  const moved = distance * (share ?? Number(distance > STRAYED));
  return moved ? plane.panned(camera, (x * moved) / radius, (y * moved) / radius) : camera;
}
