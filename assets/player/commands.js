// What the buttons and the keys do. The keys are the window's.

import { SPEEDS } from "./controls.js";
import { byId } from "./elements.js";
import { engage } from "./embedding.js";

/** @typedef {import("./book.js").Book} Book */
/** `button` is the id of the one that does it, if any. `act` is told which of the keys it was.
 * @typedef {{button?: string, words: string, keys: string[],
 *   act: (book: Book, key: string) => void}} Command */

const PAN = 0.5; // a hyperbolic distance
const TURN = 9; // degrees
const ZOOM = 1.25;
/** @type {Record<string, [number, number]>} */
const HEADINGS = {
  "Shift+Left": [-1, 0],
  "Shift+Right": [1, 0],
  "Shift+Up": [0, 1],
  "Shift+Down": [0, -1],
};

export const keysDialog = /** @type {HTMLDialogElement} */ (document.querySelector("dialog"));

/** Take the keys from a list or a box that has them. */
export function freeKeys() {
  /** @type {HTMLElement | null} */ (document.activeElement)?.blur();
  byId("disc").focus({ preventScroll: true });
}

/** @param {Book} book @param {number | null} state to paint, or null to stop painting */
export function chooseBrush({ player, chapter }, state) {
  player.takeBrush(state);
  if (state === null) return;
  if (byId("stage").classList.contains("unseen")) chapter.views.chosen = "disc";
  engage(true);
}

/** @param {Book} book */
function togglePainting(book) {
  const { brush, painted, scenario } = book.player;
  const first = scenario.paints.find((state) => state !== 0) ?? scenario.paints[0] ?? null;
  book.player.message = "";
  chooseBrush(book, brush === null ? first : null);
  const isFirstTime = brush === null && !painted && !scenario.exercise;
  if (isFirstTime) book.player.message = "Touch cells to paint. Reset undoes it.";
}

/** @param {Book} book */
function nextBrush(book) {
  const { brush, scenario } = book.player;
  chooseBrush(book, scenario.paints[scenario.paints.indexOf(brush ?? -1) + 1] ?? null);
}

/** @param {Book} book @param {number} count of places in the list of speeds */
function changeSpeed({ player }, count) {
  player.speed = SPEEDS[SPEEDS.indexOf(player.speed) + count] ?? player.speed;
}

/** @param {Book} book @param {number} degrees */
function rotate({ player }, degrees) {
  player.steer(player.plane.turned(player.camera, degrees));
}

/** @param {Book} book */
function straighten(book) {
  const [degrees] = book.player.plane.numbersOf(book.player.camera);
  rotate(book, -degrees);
}

/** @param {Book} book @param {string} key */
function pan({ player }, key) {
  const [x, y] = HEADINGS[key].map((part) => (part * PAN) / player.camera.zoom);
  player.steer(player.plane.panned(player.camera, x, y));
}

/** @param {Book} book */
function selectOrPaint({ player, chapter }) {
  player.selected ??= player.camera.cell;
  if (player.brush === null) chapter.views.offerRule();
  else player.paint(player.selected, player.brush);
}

/** @param {Book} book @param {string} key the number of a side */
function selectAcross({ player, chapter }, key) {
  const { plane, camera } = player;
  if (Number(key) > plane.p) return;
  const [cell] = plane.cross(player.selected ?? camera.cell, Number(key) - 1);
  player.selected = cell;
  chapter.views.offerRule();
  // The camera comes along, so that the choice stays in sight.
  if (!plane.nearest(camera.cell, plane.p ** 2).includes(cell)) {
    player.steer(plane.camera(cell, 0, camera.zoom));
    player.cuts++;
  }
}

/** @param {Book} book */
function deselect({ player, chapter }) {
  player.selected = null;
  if (chapter.views.chosen === "rule") chapter.views.chosen = "disc";
}

/** Back out of one thing at a time.
 * @param {Book} book */
function backOut(book) {
  const { player } = book;
  if (document.activeElement?.closest("select, textarea, #step")) {
    byId("step").value = ""; // what was typed is not wanted
    freeKeys();
  } else if (player.mode === "jumping") player.pause();
  else if (player.brush !== null) player.takeBrush(null);
  else deselect(book);
}

/** @param {Book} book */
function reset({ player, chapter }) {
  player.reset();
  chapter.views.restore();
}

/** @param {Book} book */
function returnToGuide({ player, chapter }) {
  player.returnToGuide();
  if (player.brush === null) chapter.views.restore();
}

/** @param {Book} book */
function check({ player, chapter }) {
  chapter.caption.restoreVerdict();
  player.check();
}

function typeStep() {
  byId("step").focus({ preventScroll: true });
  byId("step").select();
}

/** @type {Command[]} */
export const COMMANDS = [
  { button: "play", words: "Run or pause", keys: ["Space"], act: ({ player }) => player.toggle() },
  { button: "forward", words: "Step", keys: ["Right"], act: ({ player }) => player.stepBy(1) },
  { button: "back", words: "Step back", keys: ["Left"], act: ({ player }) => player.stepBy(-1) },
  { button: "restart", words: "Undo your painting, and start again", keys: ["R"], act: reset },
  { words: "Jump to a step", keys: ["J"], act: typeStep },
  {
    words: "Jump to the last step seen",
    keys: ["End"],
    act: ({ player }) => player.seek(player.furthest),
  },
  { words: "Faster", keys: ["+", "="], act: (book) => changeSpeed(book, 1) },
  { words: "Slower", keys: ["-"], act: (book) => changeSpeed(book, -1) },
  { button: "next", words: "Next stop", keys: ["PageDown"], act: (book) => book.skip(1) },
  { button: "previous", words: "Previous stop", keys: ["PageUp"], act: (book) => book.skip(-1) },
  {
    button: "return",
    words: "Return to where you left the guided run",
    keys: ["Y", "H", "Home"],
    act: returnToGuide,
  },
  { words: "Move", keys: Object.keys(HEADINGS), act: pan },
  { button: "zoom-in", words: "Zoom in", keys: ["Z"], act: ({ player }) => player.magnify(ZOOM) },
  {
    button: "zoom-out",
    words: "Zoom out",
    keys: ["Shift+Z"],
    act: ({ player }) => player.magnify(1 / ZOOM),
  },
  { words: "Rotate anticlockwise", keys: ["[", "Q"], act: (book) => rotate(book, TURN) },
  { words: "Rotate clockwise", keys: ["]", "W"], act: (book) => rotate(book, -TURN) },
  { words: "Straighten", keys: ["0"], act: straighten },
  { words: "Follow what moves", keys: ["F"], act: ({ player }) => player.follow() },
  { words: "Show the next view", keys: ["V"], act: ({ chapter }) => chapter.views.turn() },
  {
    words: "Select the middle cell, or paint the selected one",
    keys: ["Enter"],
    act: selectOrPaint,
  },
  { words: "Select the cell across a side", keys: [..."123456789"], act: selectAcross },
  { words: "Take the next colour to paint, or none", keys: ["E"], act: nextBrush },
  { words: "Leave a box, stop a jump, stop painting, or deselect", keys: ["Escape"], act: backOut },
  {
    words: "List the scenarios",
    keys: ["B"],
    act: () => byId("list").focus({ preventScroll: true }),
  },
  { button: "help", words: "Show the keys", keys: ["F1", "?"], act: () => keysDialog.showModal() },
  { button: "close-keys", words: "Close", keys: [], act: () => keysDialog.close() },
  { button: "deselect", words: "Deselect", keys: [], act: deselect },
  { button: "paint", words: "Paint cells", keys: [], act: togglePainting },
  {
    button: "hint",
    words: "Show a hint",
    keys: [],
    act: ({ chapter }) => chapter.caption.nextHint(),
  },
  { button: "check", words: "Judge your painting", keys: [], act: check },
];
