"""The colours of a picture.

>>> mix(PALETTES["greyscale"].states[0], (0, 0, 0), 0.2)
(204, 204, 204)
"""

from dataclasses import dataclass, replace
from functools import lru_cache
from math import dist
from typing import TypeAlias

from pentagrid.automaton.states import PAPER_STATES, NamedState, Rgb, mix

Colour: TypeAlias = Rgb

PAPER: Colour = (255, 255, 255)
#: How much of a palette's `unlisted` is mixed into a cell that no rule covers.
UNLISTED_TINT = 0.22
_APART = 70  # the least distance between two colours that are told apart at a glance
# Okabe and Ito's colours, after our own blue and orange.
_DISTINCT = (
    *((0, 84, 158), (244, 146, 0), (0, 158, 115), (240, 228, 66)),
    *((204, 121, 167), (86, 180, 233), (213, 94, 0), (20, 24, 32)),
)


@dataclass(frozen=True)
class Palette:
    """`states` has a colour for each state: white, blue and red, until it is `suited`."""

    name: str
    states: tuple[Colour, ...]
    #: The sides of cells, and what the cells too small to draw blend into.
    line: Colour
    rim: Colour
    #: Text on light cells.
    ink: Colour
    #: White cells of a track, and the arrows on them.
    track: Colour
    arrow: Colour
    #: White cells of each sector, and the branches of the tree.
    sectors: tuple[Colour, Colour, Colour, Colour, Colour]
    tree: Colour
    #: The outlines and names of parts.
    part: Colour
    unlisted: Colour
    highlight: Colour
    #: The chosen cell and the numbers of its neighbours.
    accent: Colour

    @property
    def blank(self) -> Colour:
        """What lies beyond a chosen depth: a blank, not a crowd of cells too small to see."""
        return mix(self.states[0], self.rim, 0.2)

    def suited(self, states: tuple[NamedState, ...]) -> "Palette":
        """A copy with a colour for each of some states. Only "paper" keeps their own colours.

        A live state that looks like the ground is shaded, and a highlight that looks like a state
        is replaced.
        """
        return self if states == PAPER_STATES else _suited(self, states)

    def sector_tones(self, p: int) -> list[Colour]:
        """A colour for each of p sectors. The last lies beside the first, and differs from it."""
        tones = [self.sectors[k % 5] for k in range(p)]
        if tones[-1] == tones[0]:
            tones[-1] = self.sectors[1]
        return tones

    def ink_on(self, fill: Colour) -> Colour:
        """The colour of text that is legible on a fill."""
        red, green, blue = fill
        return self.ink if 0.299 * red + 0.587 * green + 0.114 * blue > 140 else PAPER


@lru_cache(maxsize=8)
def _suited(palette: Palette, states: tuple[NamedState, ...]) -> Palette:
    others = range(len(states) - 1)
    if palette.name == "greyscale":
        colours = (PAPER, *(_grey(20 + 200 * k // len(others)) for k in others))
    elif palette.name == "colour-blind":
        colours = (PAPER, *(_DISTINCT[k % len(_DISTINCT)] for k in others))
    else:
        colours = tuple(state.colour for state in states)
    ground = colours[0]
    ink = palette.ink_on(colours[0])
    live = [mix(one, ink, 0.3) if dist(one, ground) < _APART else one for one in colours[1:]]
    spare = (_grey(110), _grey(170)) if palette.name == "greyscale" else _DISTINCT[::-1]
    highlight = _unlike((ground, *live), (palette.highlight, *spare))
    accent = _unlike((ground, *live), (palette.accent, *(c for c in spare if c != highlight)))
    return replace(palette, states=(ground, *live), highlight=highlight, accent=accent)


def _unlike(taken: tuple[Colour, ...], choices: tuple[Colour, ...]) -> Colour:
    """The first choice that can be told from all that are taken, or else the least like them."""
    return max(choices, key=lambda choice: min(_APART, *(dist(choice, one) for one in taken)))


def _grey(level: int) -> Colour:
    return level, level, level


PALETTES = {
    palette.name: palette
    for palette in (
        Palette(
            "paper",
            states=(PAPER, (44, 104, 214), (230, 49, 56)),
            line=(132, 146, 174),
            rim=(168, 180, 204),
            ink=(30, 38, 56),
            track=(255, 243, 205),
            arrow=(242, 198, 104),
            sectors=(
                (255, 232, 226),
                (226, 245, 222),
                (238, 230, 252),
                (220, 242, 247),
                (240, 238, 228),
            ),
            tree=(96, 108, 134),
            part=(112, 58, 178),
            unlisted=(214, 51, 160),
            highlight=(245, 140, 20),
            accent=(0, 140, 122),
        ),
        Palette(
            "greyscale",
            states=(PAPER, _grey(150), _grey(20)),
            line=_grey(96),
            rim=_grey(168),
            ink=_grey(0),
            track=_grey(236),
            arrow=_grey(188),
            sectors=(_grey(250), _grey(222), _grey(244), _grey(214), _grey(230)),
            tree=_grey(70),
            part=_grey(40),
            unlisted=_grey(70),
            highlight=_grey(0),
            accent=_grey(50),
        ),
        # Dark blue and orange differ in lightness as well as along the blue-yellow axis.
        Palette(
            "colour-blind",
            states=(PAPER, (0, 84, 158), (244, 146, 0)),
            line=(132, 142, 158),
            rim=(170, 180, 194),
            ink=(20, 24, 32),
            track=(222, 239, 250),
            arrow=(134, 192, 232),
            sectors=(
                (255, 246, 208),
                (232, 232, 236),
                (255, 232, 208),
                (246, 248, 255),
                (216, 222, 246),
            ),
            tree=(84, 92, 106),
            part=(36, 36, 44),
            unlisted=(190, 88, 150),
            highlight=(0, 0, 0),
            accent=(0, 128, 94),
        ),
    )
}
