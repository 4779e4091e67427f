"""Key presses as names such as `ctrl+shift+s`, whatever the keyboard's layout.

A sign is known by the character typed, wherever its key is. A letter is known by what is printed
on its key or, in an alphabet other than Latin, by its place. A digit is known by its place.
"""

import re
import string
import sys

import pygame

#: The way that each arrow key points, with y up.
HEADINGS = {"left": -1, "right": 1, "up": 1j, "down": -1j}

_NAMED = {
    pygame.K_SPACE: "space",
    pygame.K_RETURN: "enter",
    pygame.K_KP_ENTER: "enter",
    pygame.K_ESCAPE: "esc",
    pygame.K_TAB: "tab",
    pygame.K_BACKSPACE: "backspace",
    pygame.K_DELETE: "delete",
    pygame.K_LEFT: "left",
    pygame.K_RIGHT: "right",
    pygame.K_UP: "up",
    pygame.K_DOWN: "down",
    pygame.K_HOME: "home",
    pygame.K_END: "end",
    pygame.K_PAGEUP: "pageup",
    pygame.K_PAGEDOWN: "pagedown",
    pygame.K_KP_PLUS: "+",
    pygame.K_KP_MINUS: "-",
    **{pygame.K_F1 + k: f"f{k + 1}" for k in range(12)},
}
_SIGNS = frozenset("+-=?[]")
_DIGIT_AT = {
    first + k: digit
    for first in (pygame.KSCAN_1, pygame.KSCAN_KP_1)
    for k, digit in enumerate("1234567890")
}
_CHARACTER_AT = {pygame.KSCAN_A + k: letter for k, letter in enumerate(string.ascii_lowercase)} | {
    pygame.KSCAN_LEFTBRACKET: "[",
    pygame.KSCAN_RIGHTBRACKET: "]",
    pygame.KSCAN_COMMA: ",",
    pygame.KSCAN_PERIOD: ".",
}
_KEYPAD_WITHOUT_NUM_LOCK = {
    pygame.K_KP_1: pygame.K_END,
    pygame.K_KP_2: pygame.K_DOWN,
    pygame.K_KP_3: pygame.K_PAGEDOWN,
    pygame.K_KP_4: pygame.K_LEFT,
    pygame.K_KP_5: pygame.K_CLEAR,
    pygame.K_KP_6: pygame.K_RIGHT,
    pygame.K_KP_7: pygame.K_HOME,
    pygame.K_KP_8: pygame.K_UP,
    pygame.K_KP_9: pygame.K_PAGEUP,
    pygame.K_KP_0: pygame.K_INSERT,
    pygame.K_KP_PERIOD: pygame.K_DELETE,
}
_MODIFIER_KEYS = range(pygame.K_LCTRL, pygame.K_RGUI + 1)
_SHOWN = {"pageup": "PgUp", "pagedown": "PgDn", "-": "−"}


def chord_of(event: pygame.Event) -> str:
    """The name of a key press, or "" for one that has none. Command counts as Control."""
    typed = getattr(event, "unicode", "")
    scancode = getattr(event, "scancode", 0)
    mod = getattr(event, "mod", 0)
    ctrl = "ctrl+" if _has_control(event) else ""
    printed = chr(event.key) if 32 < event.key < 127 else ""
    if typed in _SIGNS:
        return ctrl + typed
    if ctrl and printed in _SIGNS and not mod & pygame.KMOD_SHIFT:  # with Control, none is typed
        return ctrl + printed
    if mod & pygame.KMOD_ALT:
        return ""
    name = _NAMED.get(event.key) or _DIGIT_AT.get(scancode)
    name = name or printed or _CHARACTER_AT.get(scancode)
    if not name:
        return ""
    if mod & pygame.KMOD_SHIFT and not name.isdigit() and name not in _SIGNS:
        return f"{ctrl}shift+{name}"
    return ctrl + name


def is_command(event: pygame.Event) -> bool:
    """Whether a key was pressed with Control. X11 may still send its letter as typed text."""
    return _has_control(event) and event.key not in _MODIFIER_KEYS


def _has_control(event: pygame.Event) -> bool:
    mod = getattr(event, "mod", 0)
    # Windows reports AltGr as Control and Alt together.
    return bool(mod & (pygame.KMOD_CTRL | pygame.KMOD_GUI)) and not mod & pygame.KMOD_ALT


def as_usual_key(event: pygame.Event) -> pygame.Event:
    """A key press in which, with Num Lock off, the keypad's 4 has become Left, and so on."""
    num_lock = getattr(event, "mod", 0) & pygame.KMOD_NUM or sys.platform == "darwin"
    if event.key in _KEYPAD_WITHOUT_NUM_LOCK and not num_lock:
        fields = {"key": _KEYPAD_WITHOUT_NUM_LOCK[event.key], "scancode": 0, "unicode": ""}
        return pygame.Event(event.type, event.dict | fields)
    return event


def shown(chord: str) -> str:
    """A key as a menu writes it: `Ctrl+Shift+S`."""
    names = _SHOWN | ({"ctrl": "Cmd"} if sys.platform == "darwin" else {})
    words = re.split(r"\+(?=.)", chord)  # a plus sign at the end is the key itself
    return "+".join(names.get(word, word.capitalize()) for word in words)


def wheel_turns(event: pygame.Event) -> float:
    """How far the wheel turned, with the fractions that a touchpad gives."""
    return max(-20.0, min(20.0, float(getattr(event, "precise_y", event.y))))
