// The controls round the disc: time, the paints, and the message.

import { byId, element, swatch, write } from "./elements.js";
import { shortCount } from "./names.js";
import { Recording } from "./recording.js";

/** @typedef {import("./player.js").Player} Player */

export const SPEEDS = [0.25, 0.5, 1, 2, 4, 8, 16, 32, 64, 128, 256];
const MOST_BUTTONS = 4; // more states than this are offered as a list
const LONGEST_TIMELINE = 1e300; // a slider holds a float

/** Make a button for each state that may be painted, or a list of them.
 * @param {Player} player */
export function offerPaints({ scenario, rules }) {
  const paints = scenario.paints.map((value) => ({ value, ...rules.automaton.states[value] }));
  if (paints.length > MOST_BUTTONS) {
    const options = paints.map(({ value, name }) => element("option", { value }, name));
    byId("brushes").replaceChildren(element("select", { title: "Colour" }, ...options));
  } else {
    const buttons = paints.map(({ value, name, colour }) =>
      element("button", { value }, swatch(colour), name),
    );
    byId("brushes").replaceChildren(...buttons);
  }
  byId("paint").hidden = !paints.length;
  byId("recorded").hidden = !scenario.recorded;
}

/** @param {Player} player */
export function updateControls(player) {
  updatePaints(player);
  updateTime(player);
  byId("return").hidden = !player.astray;
  write("message", player.message || standingMessage(player));
}

/** The step at which the timeline's thumb stands.
 * @param {Player} player */
export function stepOnTimeline({ run }) {
  const value = Math.round(Number(byId("timeline").value));
  return run instanceof Recording ? run.steps[value] : BigInt(value);
}

/** @param {Player} player */
function updatePaints({ brush }) {
  const isPainting = brush !== null;
  document.body.classList.toggle("painting", isPainting);
  byId("brushes").hidden = !isPainting;
  write("paint", isPainting ? "Done" : "Paint");
  for (const button of byId("brushes").querySelectorAll("button")) {
    button.setAttribute("aria-pressed", String(button.value === String(brush)));
  }
  for (const list of byId("brushes").querySelectorAll("select")) list.value = String(brush);
}

/** @param {Player} player */
function updateTime({ mode, run, goal, furthest, painted, speed }) {
  const halt = mode === "jumping" ? "Stop" : "Pause";
  write("play-word", mode === "waiting" ? "Run" : halt);
  byId("play").classList.toggle("going", mode !== "waiting");
  byId("restart").classList.toggle("urged", painted);
  byId("speed").value = String(speed);

  const step = shortCount(run.step);
  if (document.activeElement !== byId("step")) byId("step").value = step;
  const timeline = byId("timeline");
  if (run instanceof Recording) {
    timeline.max = String(run.steps.length - 1);
    timeline.value = String(run.index);
  } else {
    timeline.max = String(Math.min(Number(furthest), LONGEST_TIMELINE));
    timeline.value = String(Math.min(Number(goal), LONGEST_TIMELINE));
  }
  timeline.setAttribute("aria-valuetext", `Step ${step}`);
}

/** What the reader should know for as long as it is so.
 * @param {Player} player */
function standingMessage({ mode, goal, brush, world }) {
  if (mode === "jumping") return `On the way to step ${shortCount(goal)}. Stop gives up.`;
  const wouldDrop = brush !== null && world?.hasLaterEdits;
  return wouldDrop ? "Painting now drops what you painted at later steps." : "";
}
