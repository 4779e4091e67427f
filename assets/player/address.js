// The page's address keeps the scenario, the step, the stop and the camera.

import { cellName, fromHex, parseCell, parseCount } from "./names.js";

/** @typedef {import("./player.js").Player} Player */

const OPENING_PATIENCE = 1000; // milliseconds of stepping before the first picture

/** @param {number} number */
const rounded = (number) => Number(number.toFixed(5));

/** What follows the `#` in the address of where a player is.
 * @param {Player} player */
export function addressOf({ scenario, run, place, viewpoint, magnification, plane, camera }) {
  const parts = [`scenario=${encodeURIComponent(scenario.name)}`, `step=${run.step}`];
  parts.push(`shot=${place + 1}`);
  if (viewpoint !== "guide") {
    parts.push(`view=${[cellName(plane, camera.cell), ...plane.numbersOf(camera).map(rounded)]}`);
  } else if (magnification !== 1) parts.push(`zoom=${rounded(magnification)}`);
  if (viewpoint === "follower") parts.push("follow=1");
  return parts.join("&");
}

/** Take a new player to where an address says, or else to its scenario's opening step.
 * @param {Player} player @param {URLSearchParams} address */
export function goToAddress(player, address) {
  const step = address.get("step");
  const view = address.get("view");
  player.seek(fromHex(player.scenario.start), OPENING_PATIENCE);
  player.turnTo(Number(address.get("shot")) - 1, false);
  try {
    // With a stop named, that stop stays, however far the reader had run on from it.
    if (step && address.has("shot") && player.key.shot.stop && player.world) {
      player.stepBy(parseCount(step) - player.run.step);
    } else if (step) player.seek(parseCount(step), OPENING_PATIENCE);
    if (view) player.steer(cameraIn(view, player.plane));
    if (address.has("follow")) player.follow();
    player.magnify(Number(address.get("zoom")) || 1);
  } catch (error) {
    player.message = `The address is not understood: ${/** @type {Error} */ (error).message}.`;
  }
}

/** @param {string} view a cell, the rotation, the zoom and the offset
 * @param {import("./camera.js").Plane} plane */
function cameraIn(view, plane) {
  const [name, ...rest] = view.split(",");
  const numbers = rest.map(Number);
  if (!numbers.every(Number.isFinite)) throw new RangeError("its view is not made of numbers");
  return plane.camera(parseCell(plane, name), ...numbers);
}
