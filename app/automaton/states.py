"""States, and the paper's three. They are plain integers, the digits of a neighbourhood's code."""

from typing import NamedTuple, TypeAlias

State: TypeAlias = int


class NamedState(NamedTuple):
    """What a state is called in files, its letter in rules, and its colour."""

    name: str
    letter: str
    colour: tuple[int, int, int]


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
