"""The unlisted neighbourhoods that the paper's tracks and parts need to keep their state.

>>> next(iter(reserved().values()))
'ring 2, counter-clockwise, idle'

The file has all that railways on rings can meet, which takes seconds to work out. After those
comes a sample of what tracks that curl meet besides.
"""

from functools import cache
from importlib.resources import files

from pentagrid.automaton.rules.transition import Seen
from pentagrid.automaton.states import LETTERS


@cache
def reserved() -> dict[Seen, str]:
    """One rotation of each such neighbourhood, with the track or the part that first meets it."""
    text = files("pentagrid.assets").joinpath("reserved.txt").read_text(encoding="utf-8")
    found = {}
    for line in text.splitlines():
        if line and not line.startswith("#"):
            own, sides, vertices, where = line.split(maxsplit=3)
            found[tuple(map(LETTERS.index, own + sides + vertices))] = where
    return found
