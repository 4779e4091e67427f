// The view About: the description, the legend, and the scenario's files.

import { byId, element, svg, swatch, write } from "./elements.js";
import { isFramed } from "./embedding.js";
import { SHADE } from "./picture.js";

/** @param {Data.Scenario} scenario */
export function describe(scenario) {
  write("description", scenario.description);
  write("recording", scenario.why && `This is a recording of the real run: ${scenario.why}`);
  byId("legend").replaceChildren(...legendOf(scenario));
  byId("opening").hidden = !scenario.command;
  write("command", scenario.command);
  for (const link of byId("files").querySelectorAll("a")) URL.revokeObjectURL(link.href);
  byId("files").replaceChildren(...scenario.files.map(offerOf));
  byId("about").scrollTop = 0;
}

/** @param {Data.Scenario} scenario */
function legendOf({ legend, recorded, probes, palette }) {
  /** @param {Element} sample @param {string} name @param {string} meaning */
  const entry = (sample, name, meaning) =>
    element("li", {}, sample, element("b", {}, name), meaning);
  const entries = legend.map(([name, meaning, shapes]) => {
    const sample = svg(["svg", { viewBox: "-1 -1 2 2" }], ...shapes.map((shape) => svg(shape)));
    return entry(sample, name, meaning);
  });
  if (probes.length) entries.push(entry(swatch(palette.accent), "Probe", "A cell that is watched"));
  if (recorded) entries.push(entry(swatch(SHADE), "Shaded", "Not in the recording"));
  return entries;
}

/** A link that downloads a file. A frame may forbid that and cannot tell, so there it also shows
 * the text.
 * @param {[string, string]} file its name and its text */
function offerOf([name, text]) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  const link = element("a", { href, download: name }, `Download ${name}`);
  const offer = element("div", {}, link);
  if (!isFramed) return offer;
  const advice = `If nothing was saved, this frame forbids it. Copy this text into ${name}:`;
  const copy = element("textarea", { readOnly: true, value: text, title: name });
  link.onclick = () => offer.replaceChildren(link, element("p", {}, advice), copy);
  return offer;
}
