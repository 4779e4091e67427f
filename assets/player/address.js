// The page's address keeps the scenario, the step and the view.

import { cellName, parseCell, parseCount } from "./names.js";

/** @typedef {import("./player.js").Player} Player */

export const addressed = () => new URLSearchParams(location.hash.slice(1));

/** @param {Player} player */
export function keepInAddress({ scenario, run, place, guided, plane, camera }) {
  let text = `#scenario=${encodeURIComponent(scenario.name)}&step=${run.step}&shot=${place + 1}`;
  if (!guided) {
    const numbers = plane.numbersOf(camera).map((number) => Number(number.toFixed(5)));
    text += `&view=${[cellName(plane, camera.cell), ...numbers]}`;
  }
  try {
    history.replaceState(null, "", text);
  } catch {
    // A frame that is given its text, as in a notebook, has no address of its own.
  }
}

/** @param {Player} player @param {URLSearchParams} address */
export function goToAddress(player, address) {
  const [step, view] = [address.get("step"), address.get("view")];
  player.show(Number(address.get("shot")) - 1, false);
  try {
    if (step) player.seek(parseCount(step), 1000);
    if (!view) return;
    const [name, ...rest] = view.split(",");
    const numbers = rest.map(Number);
    if (!numbers.every(Number.isFinite)) throw new RangeError("its view is not made of numbers");
    player.steer(player.plane.camera(parseCell(player.plane, name), ...numbers));
  } catch (error) {
    player.message = `The address is not understood: ${/** @type {Error} */ (error).message}.`;
  }
}
