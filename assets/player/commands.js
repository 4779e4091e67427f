// What the buttons and the keys do. The keys are the window's.

import { byId } from "./elements.js";

/** @typedef {import("./player.js").Player} Player */
/** @typedef {(player: Player, key: string) => void} Deed */

const [PAN, TURN, ZOOM] = [0.5, 9, 1.25];
const HEADINGS = { Left: [-1, 0], Right: [1, 0], Up: [0, 1], Down: [0, -1] };

/** @type {(factor: number) => Deed} */
const pace = (factor) => (player) =>
  (player.speed = Math.min(Math.max(player.speed * factor, 0.25), 256));
/** @type {(factor: number) => Deed} */
const zoom = (factor) => (player) => player.steer(player.plane.zoomed(player.camera, factor));
/** @type {(degrees: number) => Deed} */
const turn = (degrees) => (player) => player.steer(player.plane.turned(player.camera, degrees));

/** @type {Deed} */
function pan(player, key) {
  const way = /** @type {keyof HEADINGS} */ (key.replace("Shift+", ""));
  const [x, y] = HEADINGS[way].map((part) => (part * PAN) / player.camera.zoom);
  player.steer(player.plane.panned(player.camera, x, y));
}

/** @type {Deed} */
function straighten(player) {
  player.steer(player.plane.turned(player.camera, -player.plane.numbersOf(player.camera)[0]));
}

/** @type {Deed} */
function enter(player) {
  player.selected ??= player.camera.cell;
  if (player.brush !== null) player.set(player.selected, player.brush);
}

/** @type {Deed} */
function cross(player, key) {
  const { plane, camera } = player;
  if (Number(key) > plane.p) return;
  const from = player.selected ?? camera.cell;
  const [cell] = plane.cross(from, Number(key) - 1);
  player.selected = cell;
  // The camera comes along, so that the choice stays in sight.
  if (!plane.nearest(camera.cell, plane.p ** 2).includes(cell)) {
    player.steer(plane.camera(cell, 0, camera.zoom));
    player.cuts++;
  }
}

/** @type {Deed} */
function nextBrush(player) {
  const next = (player.brush ?? -1) + 1;
  player.brush = player.world && next < player.rules.automaton.states.length ? next : null;
}

/** Each has its button's id or none, its words, its keys, and what it does.
 * @param {(count: number) => void} skip goes by stops, and on to other scenarios
 * @returns {[string, string, string[], Deed][]} */
export const commandsWith = (skip) => [
  ["play", "Run or pause", ["Space"], (player) => player.toggle()],
  ["forward", "Step forward", ["Right"], (player) => player.seek(player.run.after(player.goal, 1))],
  ["back", "Step back", ["Left"], (player) => player.seek(player.run.after(player.goal, -1))],
  ["restart", "Reset: undo your changes, and start again", ["R"], (player) => player.restart()],
  ["", "Jump to a step", ["J"], () => byId("step").select()],
  ["", "Jump to the last step seen", ["End"], (player) => player.seek(player.furthest)],
  ["faster", "Faster", ["+", "="], pace(2)],
  ["slower", "Slower", ["-"], pace(0.5)],
  ["guide", "Resume the guided run", ["Y"], (player) => player.resume()],
  ["next", "Next stop or shot", ["PageDown"], () => skip(1)],
  ["previous", "Previous stop or shot", ["PageUp"], () => skip(-1)],
  ["", "Move", Object.keys(HEADINGS).map((way) => `Shift+${way}`), pan],
  ["zoom-in", "Zoom in", ["Z"], zoom(ZOOM)],
  ["zoom-out", "Zoom out", ["Shift+Z"], zoom(1 / ZOOM)],
  ["", "Rotate anticlockwise", ["[", "Q"], turn(TURN)],
  ["", "Rotate clockwise", ["]", "W"], turn(-TURN)],
  ["", "Straighten", ["0"], straighten],
  ["home", "Home", ["H", "Home"], (player) => player.home()],
  [
    "",
    "Follow what moves",
    ["F"],
    (player) => Object.assign(player, { guided: false, following: true }),
  ],
  ["", "Select the middle cell; with a brush, paint the selected one", ["Enter"], enter],
  ["", "Select the cell across a side", [..."123456789"], cross],
  ["deselect", "Deselect", ["Escape"], (player) => Object.assign(player, { selected: null })],
  ["", "Take the next colour to paint, or none", ["E"], nextBrush],
  ["", "List the scenarios", ["B"], () => byId("list").focus()],
  ["help", "Show the keys", ["F1", "?"], () => document.querySelector("dialog")?.showModal()],
];

/** A key's name as the commands have it; empty if the focused control or the browser needs it.
 * @param {KeyboardEvent} event */
export function keyName(event) {
  const name = event.key === " " ? "Space" : event.key.replace("Arrow", "");
  const target = /** @type {Element} */ (event.target);
  const needed =
    target.closest("dialog, select, #step") ||
    (target.closest("button, a, summary") && (name === "Space" || name === "Enter")) ||
    (target.closest("#schematic") && name in HEADINGS);
  if (needed || event.ctrlKey || event.metaKey || event.altKey) return "";
  const isLetter = /^[a-z]$/i.test(name);
  const shift = event.shiftKey && (isLetter || name in HEADINGS) ? "Shift+" : "";
  return shift + (isLetter ? name.toUpperCase() : name);
}
