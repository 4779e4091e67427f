"""How the window words the actions that a scenario's texts name.

>>> in_window("{do:run} to go on.")
'Press Space to go on.'
"""

from pentagrid.scenario.wording import Wording, worded

WINDOW_WORDING: Wording = {
    "run": "press Space",
    "next": "press Next",
    "step": "press the Right key",
    "step-back": "press the Left key",
    "drag": "drag the disc",
    "inspect": "click any cell",
    "paint": "press E",
    "build": "press Build",
    "check": "press Check",
    "population": "press U",
    "scenarios": "open Scenarios",
}


def in_window(text: str) -> str:
    """A description, a hint or a stop's text, as the window shows it."""
    return worded(text, WINDOW_WORDING)
