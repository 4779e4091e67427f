// Key presses as names such as `Shift+Z`, whatever the keyboard's layout, as in the window.
// A sign is known by the character typed, even with AltGr. A letter is known by what is printed on
// its key or, in an alphabet other than Latin, by its place. A digit is known by its place.

const SIGNS = [..."+-=?[]"];
/** @type {Record<string, string>} */
const SIGN_AT = { BracketLeft: "[", BracketRight: "]" };

/** The name of a key press, or "" if it is for the browser.
 * @param {KeyboardEvent} event */
export function keyName(event) {
  const { key, code, ctrlKey, altKey, metaKey, shiftKey } = event;
  // Windows reports AltGr as Control and Alt together, and a Mac types signs with Alt alone.
  if (SIGNS.includes(key) && !metaKey && (altKey || !ctrlKey)) return key;
  if (ctrlKey || altKey || metaKey) return "";
  const shift = shiftKey ? "Shift+" : "";
  if (key === " ") return "Space";
  if (key.startsWith("Arrow")) return shift + key.replace("Arrow", "");
  if (key.length > 1) return key;
  if (code.startsWith("Digit")) return code.replace("Digit", "");
  if (/[a-z]/i.test(key)) return shift + key.toUpperCase();
  if (/[!-~]/.test(key)) return key;
  return code.startsWith("Key") ? shift + code.replace("Key", "") : (SIGN_AT[code] ?? "");
}

/** Whether the control that has the focus needs a key itself. Space is never a button's.
 * @param {Element} control @param {string} name */
export function isNeededBy(control, name) {
  if (control.closest("dialog")) return true;
  if (control.closest("select, textarea, #step")) return name !== "Escape";
  if (control.closest("button, a")) return name === "Enter";
  const scrolls = control.closest("section");
  return Boolean(scrolls) && ["Left", "Right", "Up", "Down"].includes(name);
}
