// The page: it opens a scenario, draws frames while something changes, and offers `pentagrid`.

import { addressed, goToAddress, keepInAddress } from "./address.js";
import { commandsWith, keyName } from "./commands.js";
import { Disc } from "./disc.js";
import { byId, element } from "./elements.js";
import { listenToPointers } from "./gestures.js";
import { fromHex, parseCell, parseCount } from "./names.js";
import { introduce, refresh, stepOnTimeline } from "./panels.js";
import { drawPicture } from "./picture.js";
import { Player } from "./player.js";
import { RulePanel } from "./rule_panel.js";
import { Schematic } from "./schematic.js";

const PATIENCE = 10_000; // milliseconds for which `pentagrid.seek` may hold the tab
const SETTLED = 200; // milliseconds of quiet before the address is written

/** @param {string} id */
const dataIn = (id) => JSON.parse(byId(id).textContent ?? "");
/** The scenarios' names and titles. @type {[string, string][]} */
const contents = dataIn("contents");
const [canvas, fading] = document.querySelectorAll("canvas");
const calm = matchMedia("(prefers-reduced-motion: reduce)");
let [frameAsked, lastFrame, addressTimer] = [false, 0, 0];

/** @param {number} index */
function opened(index) {
  /** @type {Data.Scenario} */ const scenario = dataIn(`scenario-${index}`);
  const player = new Player(scenario, dataIn(`automaton-${scenario.automaton}`));
  player.reducedMotion = calm.matches;
  player.seek(fromHex(scenario.start), 1000);
  introduce(player, changed);
  byId("list").value = String(index);
  const schematic = scenario.schematic && new Schematic(byId("schematic"), scenario.schematic);
  const [disc, rule] = [new Disc(canvas, player.plane), new RulePanel(player)];
  /** What the canvas shows. @type {unknown[]} */ const drawn = [];
  return { index, player, disc, rule, schematic, drawn, cuts: player.cuts };
}

function asAddressed() {
  const address = addressed();
  const found = opened(
    Math.max(
      0,
      contents.findIndex(([name]) => name === address.get("scenario")),
    ),
  );
  goToAddress(found.player, address);
  return found;
}

/** Ask for a frame after the reader has done something. */
function changed() {
  present.drawn = [];
  if (!frameAsked) {
    [frameAsked, lastFrame] = [true, performance.now()];
    requestAnimationFrame(frame);
  }
}

/** @param {number} now */
function frame(now) {
  const { player, disc } = present;
  // A tab that was hidden goes on from where it was.
  if (disc.tiles.length) player.tick(Math.min(Math.max(now - lastFrame, 0) / 1000, 0.25), disc);
  const moving = present.drawn[0] !== String(player.camera.frame) && player.following;
  draw();
  [frameAsked, lastFrame] = [player.busy || moving, now];
  if (frameAsked) requestAnimationFrame(frame);
}

function draw() {
  const { player, disc, index } = present;
  const { camera, run, key } = player;
  const picture = [String(camera.frame), camera.cell, camera.zoom, run.step, key];
  if (picture.some((part, k) => part !== present.drawn[k])) {
    if (present.cuts !== player.cuts && !calm.matches && disc.tiles.length) fade();
    [present.drawn, present.cuts] = [picture, player.cuts];
    const began = performance.now();
    drawPicture(disc, player);
    if (!disc.rough) disc.cost = performance.now() - began;
    present.schematic?.update(player);
    present.rule.update(disc);
    if (addressTimer) clearTimeout(addressTimer);
    addressTimer = setTimeout(() => {
      keepInAddress(present.player);
    }, SETTLED);
  }
  refresh(player, [index > 0, index < contents.length - 1]);
}

/** Let the last picture fade away over the next. */
function fade() {
  [fading.width, fading.height] = [canvas.width, canvas.height];
  fading.getContext("2d")?.drawImage(canvas, 0, 0);
  fading.animate({ opacity: [1, 0], visibility: ["visible", "visible"] }, 350);
}

/** @param {number} count */
function skip(count) {
  const { player, index } = present;
  if (player.show(player.place + count, true) || !contents[index + count]) return;
  present = opened(index + count);
  present.player.show(count > 0 ? 0 : present.player.tour.marks.length - 1, true);
}

/** Listen to an element, and then draw what changed.
 * @param {string} id @param {string} kind @param {(player: Player) => unknown} deed */
function on(id, kind, deed) {
  byId(id).addEventListener(kind, () => {
    deed(present.player);
    changed();
  });
}

const commands = commandsWith(skip);
for (const [id, words, keys, deed] of commands) {
  const shown = keys.length > 3 ? [keys[0], "…", keys[keys.length - 1]] : keys;
  byId("keys").append(element("dt", {}, shown.join(" ")), element("dd", {}, words));
  if (!id) continue;
  on(id, "click", (player) => deed(player, ""));
  byId(id).title = `${words} (${keys[0]})`;
  if (!byId(id).textContent?.trim()) byId(id).ariaLabel = words;
}
addEventListener("keydown", (event) => {
  const key = keyName(event);
  const command = commands.find(([, , keys]) => keys.includes(key));
  if (!command) return;
  event.preventDefault();
  command[3](present.player, key);
  changed();
});
byId("list").append(...contents.map(([, title], value) => element("option", { value }, title)));
byId("list").hidden = contents.length < 2;
on("list", "change", () => (present = opened(Number(byId("list").value))));
on("timeline", "input", (player) => player.seek(stepOnTimeline(player)));
on("step", "change", (player) => {
  try {
    player.seek(parseCount(byId("step").value));
  } catch (error) {
    player.message = `${/** @type {Error} */ (error).message}.`;
  }
  canvas.focus();
});

let present = asAddressed();
listenToPointers(canvas, () => present, changed);
addEventListener("hashchange", () => {
  present = asAddressed();
  changed();
});
calm.addEventListener("change", () => (present.player.reducedMotion = calm.matches));
new ResizeObserver(changed).observe(canvas);
draw();
performance.mark("first picture");

/** @param {string | number} wanted a name, a letter or a number */
function stateNamed(wanted) {
  /** @param {string | number} name */
  const fold = (name) =>
    String(name)
      .trim()
      .toLowerCase()
      .replace(/[\s_]+/g, "-");
  const { states } = present.player.rules.automaton;
  for (const names of [states.keys(), states.map((s) => s.name), states.map((s) => s.letter)]) {
    const state = Array.from(/** @type {Iterable<string | number>} */ (names), fold).indexOf(
      fold(wanted),
    );
    if (state >= 0) return state;
  }
  throw new RangeError(
    `no state is called “${wanted}”: choose from ${states.map((s) => s.name).join(", ")}`,
  );
}

window.pentagrid = {
  /** The present step: a number, or a BigInt if it is too large for one. */
  get time() {
    const { step } = present.player.run;
    return step > Number.MAX_SAFE_INTEGER ? step : Number(step);
  },
  /** @param {number | bigint | string} step */
  seek(step) {
    const { player } = present;
    const wanted = parseCount(step);
    player.seek(wanted, PATIENCE);
    if (player.run.step !== wanted) {
      player.goal = player.run.step;
      player.message ||= player.world
        ? "That step is too far on."
        : "That step is not in the recording.";
    }
    changed();
    draw();
  },
  /** Null for a cell that a recording does not hold. @param {string} cell */
  state(cell) {
    const { run, plane, rules } = present.player;
    return rules.automaton.states[run.state(parseCell(plane, cell)) ?? -1]?.name ?? null;
  },
  /** @param {string} cell @param {string | number} state */
  set(cell, state) {
    present.player.set(parseCell(present.player.plane, cell), stateNamed(state));
    changed();
  },
};
