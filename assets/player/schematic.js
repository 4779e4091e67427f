// The schematic, as Python laid it out. Its colours and locomotives are read from the cells.

import { bringIntoSight, byId, Memory, svg } from "./elements.js";
import { fromHex } from "./names.js";
import { Recording } from "./recording.js";

const LEAST_SCALE = 0.87; // at which its names are nearly 10 pixels high; a larger diagram scrolls
const MOST_SCALE = 1.5;

/** Whether a schematic can be read whole in its place.
 * @param {Data.Scenario["schematics"][number]} plan */
export function fits({ size: [width, height] }) {
  const box = byId("schematic");
  return LEAST_SCALE * width <= box.clientWidth && LEAST_SCALE * height <= box.clientHeight;
}

export class Schematic {
  /** What changes. */
  #live = svg(["g", { id: "schematic-now" }]);
  #shown = new Memory();

  /** @param {Data.Scenario} scenario @param {number} index of one of its schematics */
  constructor(scenario, index) {
    const plan = scenario.schematics[index];
    const [width, height] = plan.size;
    this.plan = plan;
    this.index = index;
    const attributes = { viewBox: `0 0 ${width} ${height}`, "aria-hidden": "true" };
    const whole = svg(["svg", attributes], ...this.#drawn(plan.still), this.#live);
    whole.style.minWidth = `${LEAST_SCALE * width}px`;
    whole.style.minHeight = `${LEAST_SCALE * height}px`;
    whole.style.maxWidth = `${MOST_SCALE * width}px`;
    for (const ink of plan.greys) {
      const lightness = `calc(var(--lightness) + ${ink} * var(--per-ink))`;
      whole.style.setProperty(`--grey${ink}`, `hsl(220, 18%, ${lightness})`);
    }
    byId("schematic").replaceChildren(whole);
  }

  /** @param {import("./player.js").Player} player */
  update({ run, shot, scenario }) {
    const box = byId("schematic");
    const { shapes, dots } =
      run instanceof Recording
        ? run.frame.schematics[this.index]
        : this.#readFrom(run, scenario.locomotive);
    const framed = shot?.frames[this.index] ?? [];
    if (!this.#shown.changed(String(shapes), String(dots), framed[0], box.clientWidth)) return;
    const frames = this.#drawn(framed);
    const locomotives = dots.map(([x, y]) =>
      svg(["g", { transform: `translate(${x} ${y})` }], ...this.#drawn(this.plan.locomotive)),
    );
    this.#live.replaceChildren(...this.#drawn(shapes), ...frames, ...locomotives);
    // The part that the words speak of matters most.
    const watched = frames[0] ?? (locomotives.length === 1 ? locomotives[0] : null);
    if (watched) bringIntoSight(box, watched);
  }

  /** The shapes of the lamps, and the places of the locomotives.
   * @param {import("./world.js").World} world @param {number | null} locomotive its state */
  #readFrom(world, locomotive) {
    const lit = this.plan.lamps.flatMap(({ cell, looks, spoilt }) => {
      const state = world.state(fromHex(cell));
      return looks.find(([shown]) => shown === state)?.[1] ?? spoilt;
    });
    const ranked = [...lit, ...this.plan.steady].sort((a, b) => a[0] - b[0]);
    const dots = [...world.track.keys()].flatMap((cell, k) => {
      const at = this.plan.dots[k];
      return at && world.state(cell) === locomotive ? [at] : [];
    });
    return { shapes: ranked.map(([, shape]) => shape), dots };
  }

  /** @param {number[]} shapes */
  #drawn(shapes) {
    return shapes.map((number) => svg(this.plan.shapes[number]));
  }
}
