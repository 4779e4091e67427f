// A program's numbered lines, with the one that is being carried out.

import { bringIntoSight, byId, element } from "./elements.js";
import { Recording } from "./recording.js";

export class Listing {
  /** @type {Element | undefined} */ #present;

  /** @param {string[]} lines */
  constructor(lines) {
    this.items = lines.map((line, k) => element("li", { value: k + 1 }, line));
    byId("lines").replaceChildren(...this.items);
  }

  /** @param {import("./player.js").Player} player */
  update({ run }) {
    const line = run instanceof Recording ? run.frame.line : null;
    const item = line ? this.items[line - 1] : undefined;
    if (item === this.#present) return;
    this.#present?.removeAttribute("aria-current");
    this.#present = item;
    if (!item) return;
    item.setAttribute("aria-current", "step");
    bringIntoSight(byId("program"), item);
  }
}
