// Finding and making elements. Text only ever goes in as text.

/** An element of player.html. Its type is an input's, so that controls can be asked for `value`.
 * @param {string} id */
export const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @param {string} id */
export const canvasById = (id) => /** @type {HTMLCanvasElement} */ (document.getElementById(id));

/** A new HTML element.
 * @param {string} tag @param {object} properties @param {(Node | string)[]} children */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** A new SVG element.
 * @param {Data.Shape} shape @param {Node[]} children */
export function svg([tag, attributes, text], ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...(text ? [text] : children));
  return made;
}

/** Set an element's text. Only a change touches the document, so a screen reader hears it once.
 * @param {string} id @param {string} text */
export function write(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

/** A small square of a colour.
 * @param {string} colour */
export function swatch(colour) {
  const made = element("span", { className: "swatch" });
  made.style.background = colour;
  return made;
}

/** Scroll a box so that something in it is in sight. Unlike `scrollIntoView`, this never scrolls
 * an article round the page.
 * @param {Element} box @param {Element} inner */
export function bringIntoSight(box, inner) {
  const outside = box.getBoundingClientRect();
  const inside = inner.getBoundingClientRect();
  if (inside.top < outside.top || inside.bottom > outside.bottom) {
    box.scrollTop += (inside.top + inside.bottom - outside.top - outside.bottom) / 2;
  }
  if (inside.left < outside.left || inside.right > outside.right) {
    box.scrollLeft += (inside.left + inside.right - outside.left - outside.right) / 2;
  }
}

/** Remembers some values, to tell whether what is drawn from them is out of date. */
export class Memory {
  /** @type {unknown[]} */ #values = [];

  /** Whether these differ from the values given last time.
   * @param {unknown[]} values */
  changed(...values) {
    const differ = values.some((value, k) => value !== this.#values[k]);
    this.#values = values;
    return differ;
  }

  forget() {
    this.#values = [];
  }
}
