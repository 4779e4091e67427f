"""States, and the paper's three. They are plain integers, the digits of a neighbourhood's code."""

from collections.abc import Mapping, Sequence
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


def letters_of(names: Sequence[str]) -> list[str]:
    """The initials of states if those tell them apart, and otherwise their numbers."""
    letters = [name[0].upper() for name in names]
    if len({*letters}) < len(names) or any(letter.isdigit() for letter in letters):
        return list(map(str, range(len(names))))
    return letters


def named_states(
    names: Sequence[str], colours: Mapping[State, Rgb], gradient: tuple[Rgb, Rgb] | None = None
) -> tuple[NamedState, ...]:
    """States with their letters. Those with no colour are white, and then along a gradient."""
    first, last = gradient or ((31, 78, 156), (240, 140, 30))
    usual = (mix(first, last, k / max(len(names) - 2, 1)) for k in range(len(names) - 1))
    filled = [colours.get(k, colour) for k, colour in enumerate([(255, 255, 255), *usual])]
    return tuple(map(NamedState, names, letters_of(names), filled))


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
