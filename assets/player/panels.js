// The words and the controls round the disc.

import { byId, element, svg, swatch, write } from "./elements.js";
import { shortCount } from "./names.js";
import { SHADE } from "./picture.js";
import { Recording } from "./recording.js";

/** @typedef {import("./player.js").Player} Player */

const MOST_BUTTONS = 6; // more states than this are offered as a list

/** What the panels show. @type {unknown[]} */
let refreshed = [];

/** Fill in what stays the same for a scenario.
 * @param {Player} player @param {() => void} changed */
export function introduce(player, changed) {
  const { scenario, world } = player;
  write("title", scenario.title);
  write("description", scenario.description);
  write("recording", world ? "" : `A recording of the real run: ${scenario.why}`);
  byId("schematic").hidden = !scenario.schematic;

  const legend = scenario.legend.map(([name, meaning, shapes]) => {
    const sample = svg(["svg", { viewBox: "-1 -1 2 2" }], ...shapes.map((shape) => svg(shape)));
    return element("li", {}, sample, element("b", {}, name), meaning);
  });
  if (!world) {
    legend.push(
      element("li", {}, swatch(SHADE), element("b", {}, "Shaded"), "Not in the recording"),
    );
  }
  byId("legend").replaceChildren(...legend);

  for (const link of byId("files").querySelectorAll("a")) URL.revokeObjectURL(link.href);
  const links = scenario.files.map(([download, text]) => {
    const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
    return element("a", { href, download }, `Download ${download}`);
  });
  byId("files").replaceChildren(...links);

  /** @param {number | null} brush */
  const take = (brush) => {
    player.brush = brush;
    changed();
  };
  const { states } = player.rules.automaton;
  const brushes = [
    element("button", { value: "null", onclick: () => take(null) }, "Move"),
    "Paint",
  ];
  if (states.length > MOST_BUTTONS) {
    const options = states.map(({ name }, value) => element("option", { value }, name));
    const list = element(
      "select",
      { ariaLabel: "Paint" },
      element("option", { value: "null" }),
      ...options,
    );
    list.onchange = () => take(JSON.parse(/** @type {HTMLSelectElement} */ (list).value));
    brushes.push(list);
  } else {
    states.forEach(({ name, colour }, value) => {
      const properties = { value, ariaLabel: `Paint ${name}`, onclick: () => take(value) };
      brushes.push(element("button", properties, swatch(colour), name));
    });
  }
  byId("brushes").replaceChildren(...brushes);
  byId("brushes").hidden = !world;
}

/** Bring the rest up to date.
 * @param {Player} player @param {[boolean, boolean]} others whether scenarios come before and after */
export function refresh(player, others) {
  const { run, shot, place, tour, world } = player;
  // Most frames only move the camera, and touching the document costs more than drawing does.
  const { goal, edited, message, guided, running, speed, brush } = player;
  /** @type {unknown[]} */
  const facts = [player, shot, run.step, goal, world?.population, edited, player.values];
  facts.push(place, message, guided, running, speed, brush);
  if (facts.every((fact, k) => fact === refreshed[k])) return;
  refreshed = facts;
  const own = player.edited ? "You have changed the cells, so this run is yours." : "";
  const count = `The population is ${shortCount(BigInt(world?.population ?? 0))}.`;
  write("heading", shot?.heading ?? "");
  write("words", shot?.caption ?? (own || "The guided run is over, and the rules go on."));
  write("message", player.message || (own && shot ? own : ""));
  write("values", player.values || (shot || world?.track.size ? "" : count));
  byId("caption").classList.toggle("passing", !shot?.notable);
  write("place", `${place + 1} of ${tour.marks.length}`);
  const last = place === tour.marks.length - 1;
  write("next", last && others[1] ? "Next scenario" : "Next");
  byId("next").ariaDisabled = String(last && !others[1]);
  byId("previous").ariaDisabled = String(!place && !others[0]);
  byId("guide").ariaPressed = String(player.guided);
  byId("play").ariaLabel = player.running ? "Pause" : "Run";
  byId("restart").classList.toggle("urged", player.edited);
  write("speed", `×${player.speed}`);
  for (const button of byId("brushes").querySelectorAll("button")) {
    button.ariaPressed = String(button.value === String(player.brush));
  }
  for (const list of byId("brushes").querySelectorAll("select")) list.value = String(player.brush);
  byId("disc").classList.toggle("painting", player.brush !== null);

  const [step, timeline] = [shortCount(run.step), byId("timeline")];
  if (document.activeElement !== byId("step") || !running) byId("step").value = step;
  const recorded = run instanceof Recording;
  timeline.max = String(recorded ? run.steps.length - 1 : Math.min(Number(player.furthest), 1e300));
  timeline.value = String(recorded ? run.index : Math.min(Number(player.goal), 1e300));
  timeline.ariaValueText = `Step ${step}`;
}

/** The step at which the timeline's thumb stands.
 * @param {Player} player */
export function stepOnTimeline({ run }) {
  const value = Math.round(Number(byId("timeline").value));
  return run instanceof Recording ? run.steps[value] : BigInt(value);
}
