// The schematic, as Python laid it out. Its colours and locomotives are read from the cells.

import { svg } from "./elements.js";
import { fromHex } from "./names.js";
import { RED } from "./picture.js";
import { Recording } from "./recording.js";

const [LEAST_SCALE, MOST_SCALE] = [0.6, 1.5];

export class Schematic {
  #live = svg(["g", {}]);
  #shown = "";

  /** @param {HTMLElement} box @param {Data.Schematic} plan */
  constructor(box, plan) {
    const [width, height] = plan.size;
    this.box = box;
    this.plan = plan;
    this.lamps = plan.lamps.map(([hex, blue, red]) => ({ cell: fromHex(hex), blue, red }));
    const size = { viewBox: `0 0 ${width} ${height}`, "aria-hidden": "true" };
    this.whole = svg(["svg", size], ...this.#drawn(plan.still), this.#live);
    this.whole.style.minWidth = `${LEAST_SCALE * width}px`;
    this.whole.style.minHeight = `${LEAST_SCALE * height}px`;
    this.whole.style.maxWidth = `${MOST_SCALE * width}px`;
    box.replaceChildren(this.whole);
  }

  /** @param {import("./player.js").Player} player */
  update({ run, shot }) {
    const { shapes, dots } = run instanceof Recording ? run.frame : this.#readFrom(run);
    const all = [...shapes, ...(shot?.shapes ?? [])];
    if (this.#shown === `${all} ${dots}`) return;
    this.#shown = `${all} ${dots}`;
    const locomotives = dots.map(([x, y]) =>
      svg(["g", { transform: `translate(${x} ${y})` }], ...this.#drawn(this.plan.locomotive)),
    );
    this.#live.replaceChildren(...this.#drawn(all), ...locomotives);
    if (locomotives.length === 1) this.#bringIntoSight(locomotives[0]);
  }

  /** @param {import("./world.js").World} world */
  #readFrom(world) {
    const lit = this.lamps.flatMap(({ cell, blue, red }) =>
      world.state(cell) === RED ? red : blue,
    );
    const ranked = [...lit, ...this.plan.steady].sort((a, b) => a[0] - b[0]);
    const dots = [...world.track.keys()].flatMap((cell, k) => {
      const at = this.plan.dots[k];
      return at && world.state(cell) === RED ? [at] : [];
    });
    return { shapes: ranked.map(([, shape]) => shape), dots };
  }

  /** @param {number[]} shapes */
  #drawn(shapes) {
    return shapes.map((number) => svg(this.plan.shapes[number]));
  }

  /** A large diagram scrolls within its box, and the page stays where it is.
   * @param {SVGElement} dot */
  #bringIntoSight(dot) {
    const [at, box] = [dot.getBoundingClientRect(), this.box.getBoundingClientRect()];
    if (at.top < box.top || at.bottom > box.bottom)
      this.box.scrollTop += at.y - box.y - box.height / 2;
    if (at.left < box.left || at.right > box.right)
      this.box.scrollLeft += at.x - box.x - box.width / 2;
  }
}
