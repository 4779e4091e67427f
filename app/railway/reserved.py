"""The unlisted neighbourhoods that the paper's tracks and parts need to keep their state.

>>> next(iter(reserved().values())).startswith("the track")
True
"""

from functools import cache
from importlib.resources import files

from pentagrid.automaton.rules.transition import Seen
from pentagrid.automaton.states import LETTERS


@cache
def reserved() -> dict[Seen, str]:
    """One rotation of each, with the track or the part that meets it."""
    text = files("pentagrid.assets").joinpath("reserved.txt").read_text(encoding="utf-8")
    rows = (line.split(maxsplit=3) for line in text.splitlines() if not line.startswith("#"))
    return {tuple(map(LETTERS.index, "".join(row[:3]))): row[3] for row in rows}
