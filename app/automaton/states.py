"""States, and the paper's three. They are plain integers, the digits of a neighbourhood's code."""

from typing import NamedTuple, TypeAlias

State: TypeAlias = int
Rgb: TypeAlias = tuple[int, int, int]

MAX_STATES = 256


class NamedState(NamedTuple):
    """What a state is called in files, its letter in rules, and its colour."""

    name: str
    letter: str
    colour: Rgb


def mix(first: Rgb, last: Rgb, along: float) -> Rgb:
    """The colour some way, from 0 to 1, between two."""
    red, green, blue = (round(a + (b - a) * along) for a, b in zip(first, last, strict=True))
    return red, green, blue


WHITE: State = 0
BLUE: State = 1
RED: State = 2

PAPER_STATES = (
    NamedState("white", "W", (255, 255, 255)),
    NamedState("blue", "B", (44, 104, 214)),
    NamedState("red", "R", (230, 49, 56)),
)
LETTERS = "".join(state.letter for state in PAPER_STATES)
STATE_NAMES = tuple(state.name for state in PAPER_STATES)
