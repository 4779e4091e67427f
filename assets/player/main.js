// The web player. Begin reading here, and then in player.js, which holds all that a scenario does.
//
//   the plane      tiling, camera, names
//   cells in time  rules, world (stepped), recording (not), judge
//   playing        player, tour, follower
//   drawing        disc, picture, schematic, rule_panel, listing
//   the document   book, chapter, views, caption, controls, about, address, elements
//   the reader     commands, keys, gestures, embedding, scripting
//
// This module joins the reader's events to the book, and draws frames while something changes.

import { Book, reducedMotion } from "./book.js";
import { COMMANDS, chooseBrush, freeKeys } from "./commands.js";
import { SPEEDS, stepOnTimeline } from "./controls.js";
import { byId, element } from "./elements.js";
import { behaveAsGuest, isFramed } from "./embedding.js";
import { Gestures } from "./gestures.js";
import { isNeededBy, keyName } from "./keys.js";
import { parseCount } from "./names.js";
import { scriptingOf } from "./scripting.js";

const AT_REST = 300; // milliseconds of quiet before the address is written
const LONGEST_FRAME = 0.25; // seconds; a tab that was hidden goes on from where it was

byId("speed").append(...SPEEDS.map((value) => element("option", { value }, `×${value}`)));
const book = new Book();
const gestures = new Gestures(book, redraw);
let frameIsAsked = false;
let lastFrame = 0;
let addressTimer = 0;

/** Ask for a frame, after the reader has done something.
 * @param {boolean} all whether more than the camera may have changed */
function redraw(all = true) {
  if (all) book.chapter.invalidate();
  if (frameIsAsked) return;
  frameIsAsked = true;
  lastFrame = performance.now();
  requestAnimationFrame(frame);
}

/** @param {number} now */
function frame(now) {
  const { player, chapter } = book;
  const { camera } = player;
  frameIsAsked = false;
  chapter.tick(Math.min(Math.max(now - lastFrame, 0) / 1000, LONGEST_FRAME));
  draw();
  if (player.mode !== "waiting" || player.camera !== camera) redraw(false);
  lastFrame = now;
}

function draw() {
  book.chapter.draw();
  book.update();
  // A browser may keep every address in its history, so only places of rest are written.
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => {
    if (book.player.mode === "waiting" && !gestures.down.size) book.writeAddress();
  }, AT_REST);
}

/** Act on an element's events, and then draw what changed.
 * @param {string} id @param {string} kind @param {(target: HTMLInputElement) => void} act */
function on(id, kind, act) {
  byId(id).addEventListener(kind, (event) => {
    act(/** @type {HTMLInputElement} */ (event.target));
    redraw();
  });
}

function listenToButtons() {
  for (const { button, words, keys, act } of COMMANDS) {
    if (!button) continue;
    on(button, "click", () => act(book, ""));
    byId(button).title = keys.length ? `${words} (${keys[0]})` : words;
    if (!byId(button).textContent?.trim()) byId(button).setAttribute("aria-label", words);
  }
  byId("play").removeAttribute("aria-label"); // its word comes and goes with the mode
  on("tabs", "click", ({ value }) => {
    if (value) book.chapter.views.chosen = /** @type {Data.ViewName} */ (value);
  });
  on("brushes", "click", (target) => {
    const button = target.closest("button");
    if (button) chooseBrush(book, Number(button.value));
  });
}

function listenToBoxes() {
  on("brushes", "change", ({ value }) => chooseBrush(book, Number(value)));
  on("list", "change", ({ value }) => book.turnToChapter(Number(value)));
  on("speed", "change", ({ value }) => {
    book.player.speed = Number(value);
  });
  on("timeline", "input", () => book.player.seek(stepOnTimeline(book.player)));
  on("step", "change", ({ value }) => {
    try {
      if (value) book.player.seek(parseCount(value));
    } catch (error) {
      book.player.message = `${/** @type {Error} */ (error).message}.`;
    }
    freeKeys();
  });
  on("step", "focus", (box) => box.select());
  on("step", "blur", () => {}); // it shows the true step again

  // A list that was picked from with a pointer has no more use for the keys.
  let usesPointer = false;
  for (const kind of ["pointerdown", "keydown"]) {
    addEventListener(kind, () => {
      usesPointer = kind === "pointerdown";
    });
  }
  addEventListener("change", ({ target }) => {
    if (usesPointer && target instanceof HTMLSelectElement) freeKeys();
  });
}

function listenToKeys() {
  for (const { words, keys } of COMMANDS.filter((command) => command.keys.length)) {
    const shown = keys.length > 3 ? [keys[0], "…", keys.at(-1)] : keys;
    byId("keys").append(element("dt", {}, shown.join(" ")), element("dd", {}, words));
  }
  /** The command for a key, which the browser then leaves alone.
   * @param {KeyboardEvent} event */
  const claim = (event) => {
    const key = keyName(event);
    if (isNeededBy(/** @type {Element} */ (event.target), key)) return;
    const command = COMMANDS.find(({ keys }) => keys.includes(key));
    if (command) event.preventDefault();
    return command;
  };
  addEventListener("keydown", (event) => {
    const command = claim(event);
    if (!command || (event.repeat && command.button === "play")) return;
    command.act(book, keyName(event));
    redraw();
  });
  addEventListener("keyup", claim); // or Space would also press the button that has the focus
}

function listenToBrowser() {
  addEventListener("hashchange", () => {
    book.openAddress();
    redraw();
  });
  addEventListener("beforeunload", (event) => {
    if (book.hasPainting) event.preventDefault(); // the browser then asks before it leaves
  });
  reducedMotion.addEventListener("change", () => {
    book.player.reducedMotion = reducedMotion.matches;
  });
  // A frame that loads hidden gets its size only when it is shown.
  const sizes = new ResizeObserver(() => {
    book.chapter.rule.resized();
    redraw();
  });
  for (const id of ["disc", "rule", "rule-now"]) sizes.observe(byId(id));
  if (isFramed) behaveAsGuest();
}

listenToButtons();
listenToBoxes();
listenToKeys();
listenToBrowser();
window.pentagrid = scriptingOf(book, () => {
  redraw();
  draw();
});
draw();
performance.mark("first picture");
