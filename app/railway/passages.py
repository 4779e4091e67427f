"""What a track cell, and each cell of a part, must do as a locomotive goes through.

    >>> from pentagrid.railway.kit import paper_kit
    >>> 2 in demands(paper_kit().kinds["doubler"]).active   # 1(2), a milestone that blinks
    True

A part's facts are read from its kind's passages, so that they can be tried among other pieces.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

from pentagrid.automaton.rules.paper import paper_rules
from pentagrid.automaton.rules.ruleset import RuleSet
from pentagrid.automaton.states import BLUE, WHITE, State
from pentagrid.geometry.cells import Cell, neighbours, sides
from pentagrid.railway.kit import PartKind


def changeable(rules: RuleSet, lit: Cell) -> tuple[Cell, ...]:
    """The neighbours that a locomotive's cell can change. The paper's rules act across sides."""
    return sides(lit) if rules is paper_rules() else neighbours(lit)


def _next_state(
    rules: RuleSet, locomotive: State, states: Iterable[State], places: Iterable[int]
) -> State:
    """The next state of a cell, given its eleven states and the places of a locomotive in them."""
    around = list(states)
    for place in places:
        if place >= 0:
            around[place] = locomotive
    return around[0] + rules.changes[rules.encode(around)]


@cache
def carries(
    rules: RuleSet,
    locomotive: State,
    states: bytes,
    line: tuple[int, ...],
    double: bool,
    last: bool,
) -> bool:
    """Whether a track cell has the state `locomotive` just while a locomotive is on it.

    `line` has the places, in its neighbourhood, of the track from two cells back to two on.
    """
    if last:  # at an open end a locomotive need only vanish, here or one cell sooner
        return WHITE in (
            _next_state(rules, locomotive, states, line[1:2]),
            _next_state(rules, locomotive, states, line[2:3]),
        )
    for size in (1, 2) if double else (1,):
        for rear in range(len(line) + 1 - size):
            is_lit = _next_state(rules, locomotive, states, line[rear : rear + size]) == locomotive
            # The cell is at place 2, and the locomotive moves on by one place.
            if is_lit != (rear < 2 <= rear + size):
                return False
    return True


@cache
def stands_by(
    rules: RuleSet, locomotive: State, states: bytes, line: tuple[int, ...], double: bool
) -> bool:
    """Whether a cell beside a track keeps its state while a locomotive passes.

    `line` has the places of the track cell that it shares a side with, between its neighbours.
    """
    passing = (line[1:2], line[:2], line[1:]) if double else (line[1:2],)
    return all(_next_state(rules, locomotive, states, red) == states[0] for red in passing)


class _Fact(NamedTuple):
    """With `moving` laid over the idle part, `cell` takes the state `after`."""

    cell: Cell
    #: Where in the zone the cell and its ten neighbours are.
    seen: tuple[int, ...]
    #: By place among those eleven.
    moving: tuple[tuple[int, State], ...]
    after: State

    def holds(self, rules: RuleSet, states: Sequence[State]) -> bool:
        around = [states[index] for index in self.seen]
        for place, state in self.moving:
            around[place] = state
        change = rules.changes[rules.encode(around)]
        # A milestone where the bare part has white is harmless as long as it stays one.
        harmless = self.after == WHITE and around[0] == BLUE and not change
        return harmless or around[0] + change == self.after


@dataclass(frozen=True, eq=False)
class Demands:
    """What one kind of part needs of the cells round it, where it is drawn round `0(0)`."""

    kind: PartKind
    #: The cells whose state can matter to the part.
    zone: tuple[Cell, ...] = field(repr=False)
    #: The cells, other than its ports' outermost, that a locomotive enters or that blink.
    active: tuple[Cell, ...] = field(repr=False)
    facts: tuple[_Fact, ...] = field(repr=False)

    def broken(self, states: bytes, unjoined: frozenset[Cell]) -> Cell | None:
        """A cell that goes wrong when the zone has these states. Remembered, so usually free.

        `unjoined` has the middle cells of the ports with no track, which are not judged.
        """
        return _broken(self, states, unjoined)

    @cached_property
    def jamming(self) -> tuple[Cell, ...]:
        """The white cells where one milestone would jam the part between its ports."""
        idle = self.kind.cells
        states = [idle.get(cell, WHITE) for cell in self.zone]
        middles = {port.cells[1] for port in self.kind.ports}
        jamming = set()
        for fact in (fact for fact in self.facts if fact.cell not in middles):
            for index in fact.seen:
                if states[index] == WHITE and index not in jamming:
                    states[index] = BLUE
                    if not fact.holds(self.kind.rules, states):
                        jamming.add(index)
                    states[index] = WHITE
        near = {c for cell in self.active for c in neighbours(cell)}
        return tuple(self.zone[index] for index in sorted(jamming) if self.zone[index] in near)


@lru_cache(maxsize=4096)
def _broken(needs: Demands, states: bytes, unjoined: frozenset[Cell]) -> Cell | None:
    judged = (fact for fact in needs.facts if fact.cell not in unjoined)
    return next((fact.cell for fact in judged if not fact.holds(needs.kind.rules, states)), None)


@lru_cache(maxsize=256)
def demands(kind: PartKind) -> Demands:
    """What a kind of part needs of the cells round it, read from its passages."""
    outermost = {port.outermost for port in kind.ports}
    own = {*kind.track, *kind.body}
    beyond = {cell for tip in outermost for cell in sides(tip)}
    around = cache(lambda cell: (cell, *neighbours(cell)))
    zone: dict[Cell, int] = {}
    facts: dict[_Fact, None] = {}
    active: dict[Cell, None] = {}
    for passage in kind.passages:
        for before, after in pairwise((*passage.frames, passage.frames[-1])):
            moving, stirred = _moment(kind, before)
            active |= dict.fromkeys(cell for cell in moving if cell not in outermost)
            if kind.colour_cell is not None:
                moving[kind.colour_cell] = before.get(kind.colour_cell, WHITE)
            for cell in stirred:
                # Beyond a port, a cell that touches the part only at a vertex may be a track's.
                reach = sides(cell) if cell in beyond else changeable(kind.rules, cell)
                beside = cell in own or not active.keys().isdisjoint(reach)
                if beside and cell not in outermost:
                    seen = tuple(zone.setdefault(other, len(zone)) for other in around(cell))
                    laid = tuple((k, moving[c]) for k, c in enumerate(around(cell)) if c in moving)
                    facts[_Fact(cell, seen, laid, after.get(cell, WHITE))] = None
    return Demands(kind, tuple(zone), tuple(active), tuple(facts))


def _moment(kind: PartKind, frame: Mapping[Cell, State]) -> tuple[dict[Cell, State], list[Cell]]:
    """At one step of a passage: the cells that can cause a change, and those that may change."""
    is_blue = kind.track_kind.is_locomotive_blue
    lit = {
        cell: state
        for cell, state in frame.items()
        if state != kind.cells.get(cell) or (state == kind.track_kind.locomotive and not is_blue)
    }
    blinking = [cell for cell in kind.cells if cell not in frame]
    # With no state of its own for the locomotive, a missing milestone stirs as much as it does.
    causes = [*lit, *blinking] if is_blue else lit
    stirred = [other for cell in causes for other in (cell, *changeable(kind.rules, cell))]
    return lit | dict.fromkeys(blinking, WHITE), blinking + stirred
