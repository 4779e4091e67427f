"""What each kind of part does when nothing is near it, as facts that a placed copy must keep.

    >>> passages("fork").broken(states, unjoined=frozenset()) is None   # states: one for each of .zone
    True

The facts come from running the bare part under the rules, from every entry and in both colours.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import NamedTuple

from pentagrid.automaton.rules import encode, paper_rules
from pentagrid.automaton.states import BLUE, RED, WHITE, State
from pentagrid.automaton.world import World
from pentagrid.geometry.cells import Cell, neighbours, sides
from pentagrid.railway.parts import TAKE_DOUBLE, Part, PartKind, Port, part_kinds
from pentagrid.railway.track import Track

_LONGEST_PASSAGE = 16  # steps: the slowest part, the selector, takes 12


class _Fact(NamedTuple):
    """With `moving` laid over the idle part, `cell` takes the state `after`."""

    cell: Cell
    moving: tuple[tuple[int, State], ...]  # by place in the cell's neighbourhood, itself at 0
    after: State


@dataclass(frozen=True, eq=False)
class Passages:
    """All cells are those of the part as the paper draws it, round `0(0)`."""

    #: The cells whose state can matter to the part.
    zone: tuple[Cell, ...]
    #: The cells, other than its ports' outermost, that are red at some time.
    active: tuple[Cell, ...]
    _facts: tuple[_Fact, ...] = field(repr=False)
    _seen: Mapping[Cell, tuple[int, ...]] = field(repr=False)

    def broken(self, states: bytes, unjoined: frozenset[Cell]) -> Cell | None:
        """A cell that goes wrong when the zone has these states. Remembered, so usually free.

        `unjoined` has the middle cells of the ports with no track, which are not judged.
        """
        return _broken(self, states, unjoined)


@lru_cache(maxsize=4096)
def _broken(kind: Passages, states: bytes, unjoined: frozenset[Cell]) -> Cell | None:
    changes = paper_rules().changes
    for cell, moving, after in kind._facts:
        around = [states[index] for index in kind._seen[cell]]
        for place, state in moving:
            around[place] = state
        if around[0] + changes[encode(around)] != after and cell not in unjoined:
            # A milestone where the bare part has white is harmless as long as it stays one.
            if not (after == WHITE and around[0] == BLUE and not changes[encode(around)]):
                return cell
    return None


@cache
def passages(name: str) -> Passages:
    """The facts for one of the six kinds."""
    kind = part_kinds()[name]
    outermost = {port.cells[0 if port.is_entry else 2] for port in kind.ports}
    own = {*kind.track, *kind.blue, *kind.red}
    around = cache(lambda cell: (cell, *neighbours(cell)))
    facts: dict[_Fact, None] = {}
    active: dict[Cell, None] = {}
    for before, after in _steps(kind):
        red = [cell for cell, state in before.items() if state == RED and cell in own]
        moving = dict.fromkeys(red, RED) | {
            cell: WHITE for cell in kind.blue + kind.red if cell not in before
        }
        moving |= {cell: BLUE for cell in kind.red if before.get(cell) == BLUE}
        if kind.colour_cell is not None:
            moving[kind.colour_cell] = before[kind.colour_cell]
        active |= dict.fromkeys(cell for cell in red if cell not in outermost)
        # Only a red cell, or one that shares a side with a red cell, can change.
        for cell in (other for source in red for other in (source, *sides(source))):
            if cell in own:
                if cell in outermost:
                    continue
            elif not any(source in active for source in sides(cell)):
                continue
            seen = tuple((k, moving[c]) for k, c in enumerate(around(cell)) if c in moving)
            facts[_Fact(cell, seen, after.get(cell, WHITE) if cell in own else WHITE)] = None
    index: dict[Cell, int] = {}
    places = {
        fact.cell: tuple(index.setdefault(cell, len(index)) for cell in around(fact.cell))
        for fact in facts
    }
    return Passages(tuple(index), tuple(active), tuple(facts), places)


def _lead(port: Port) -> Track:
    """A straight track into an entry or out of an exit."""
    if port.is_entry:
        return Track.through(Track((port.cells[1], port.cells[0]), "222").cells[::-1])
    return Track(port.joint, "222")


def _steps(kind: PartKind) -> Iterator[tuple[dict[Cell, State], dict[Cell, State]]]:
    """The non-white cells before and after each step of each way through the part."""
    leads = {port.name: _lead(port) for port in kind.ports}
    milestones = {cell: BLUE for lead in leads.values() for cell in lead.milestones}
    for red in (False, True) if kind.colour_cell is not None else (False,):
        idle = milestones | Part("", kind, red=red).cells
        world = World(idle)
        for port in (port for port in kind.ports if port.is_entry):
            for size in (1, 2) if kind.name in TAKE_DOUBLE else (1,):
                world.restore(dict.fromkeys(leads[port.name].cells[-1 - size : -1], RED))
                before = world.cells()
                for _ in range(_LONGEST_PASSAGE):
                    world.run(1)
                    yield before, (before := world.cells())
