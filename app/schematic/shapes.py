"""Which symbol stands for a kind of part: that of the paper's part which does the same.

>>> shape_of(paper_kit().kinds["fork"])
Shape(name='fork', ports={'left': 'left', 'in': 'in', 'right': 'right'})
"""

from collections.abc import Mapping
from functools import lru_cache
from itertools import permutations
from typing import NamedTuple

from pentagrid.railway.kit import PartKind, paper_kit

#: The shape of a kind that does what none of the six does.
OTHER = "part"


class SymbolChoice(NamedTuple):
    """The name of a symbol, and what that symbol calls each port of the kind."""

    name: str
    ports: Mapping[str, str]


@lru_cache(maxsize=256)
def shape_of(kind: PartKind) -> SymbolChoice:
    """A kind's symbol, by what it does: its times, cells and order of ports do not count."""
    names = _own_names(kind)
    if kind.name in paper_kit().kinds:
        return SymbolChoice(kind.name, names)
    for model in paper_kit().kinds.values():
        for order in permutations(_own_names(model)) if len(model.ports) == len(names) else ():
            ports = dict(zip(names, order, strict=True))
            if _behaviour(kind, ports) == _behaviour(model, _own_names(model)):
                return SymbolChoice(model.name, ports)
    return SymbolChoice(OTHER, {name: str(k) for k, name in enumerate(names)})


def _own_names(kind: PartKind) -> dict[str, str]:
    return {port.name: port.name for port in kind.ports}


def _behaviour(kind: PartKind, names: Mapping[str, str]) -> object:
    return {
        (names[p.entry], p.double, p.red): (p.red_after, {(names[e[0]], e[1]) for e in p.exits})
        for p in kind.passages
    }
