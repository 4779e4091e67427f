"""Which symbol stands for a kind of part: that of the paper's part which does the same.

>>> shape_of(paper_kit().kinds["fork"])
SymbolChoice(name='fork', ports={'left': 'left', 'in': 'in', 'right': 'right'})
"""

from collections.abc import Mapping
from functools import lru_cache
from itertools import permutations
from typing import NamedTuple

from pentagrid.railway.kit import SIX_KINDS, PartKind, paper_kit

#: The shape of a kind that does what none of the six does.
OTHER = "part"
#: What the part of each shape does, in words that hold under any kit.
PURPOSES = {
    "fixed-switch": "Joins two tracks into one.",
    "fork": "Makes two locomotives of one.",
    "doubler": "Makes a simple locomotive double.",
    "selector": "Sends simple locomotives one way, and double ones the other.",
    "controller": "Lets locomotives through, or stops them. A signal flips which.",
    "sensor": "Once it has been set, reports the next locomotive that passes.",
}


class SymbolChoice(NamedTuple):
    """The name of a symbol, and what that symbol calls each port of the kind."""

    name: str
    ports: Mapping[str, str]


@lru_cache(maxsize=256)
def shape_of(kind: PartKind) -> SymbolChoice:
    """A kind's symbol, by what it does: its times, cells and order of ports do not count."""
    names = _own_names(kind)
    if kind.name in SIX_KINDS:
        return SymbolChoice(kind.name, names)
    for model in paper_kit().kinds.values():
        if len(model.ports) != len(names):
            continue
        for order in permutations(_own_names(model)):
            ports = dict(zip(names, order, strict=True))
            if _behaviour(kind, ports) == _behaviour(model, _own_names(model)):
                return SymbolChoice(model.name, ports)
    return SymbolChoice(OTHER, {name: str(k) for k, name in enumerate(names)})


def _own_names(kind: PartKind) -> dict[str, str]:
    return {port.name: port.name for port in kind.ports}


def _behaviour(kind: PartKind, names: Mapping[str, str]) -> object:
    """What a kind does at each entry, for each size and colour, with its ports under `names`."""
    return {
        (names[p.entry], p.double, p.red): (p.red_after, {(names[e[0]], e[1]) for e in p.exits})
        for p in kind.passages
    }
