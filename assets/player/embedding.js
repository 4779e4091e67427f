// Being a good guest in an article. In a frame, the wheel and a finger scroll the article until
// the reader has engaged with the disc, by a touch or a click. That lasts until the reader leaves.

import { byId } from "./elements.js";

export const isFramed = window.self !== window.top;

export const isEngaged = () => !byId("disc").classList.contains("unengaged");

/** @param {boolean} engaged whether the disc takes the wheel and fingers */
export function engage(engaged) {
  byId("disc").classList.toggle("unengaged", !engaged);
  byId("invitation").hidden = engaged;
}

/** Begin unengaged, and be so again when the reader clicks elsewhere or scrolls away. */
export function behaveAsGuest() {
  engage(false);
  addEventListener("blur", () => engage(false));
  /** @param {IntersectionObserverEntry[]} entries */
  const letGoIfOutOfSight = (entries) => {
    if (entries.some((entry) => !entry.isIntersecting)) engage(false);
  };
  new IntersectionObserver(letGoIfOutOfSight).observe(byId("disc"));
}
