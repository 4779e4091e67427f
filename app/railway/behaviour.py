"""What a part does, found by running it under the rules with a straight track at each port."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol

from pentagrid.automaton.rules.ruleset import RuleSet
from pentagrid.automaton.states import BLUE, RED, WHITE, State
from pentagrid.automaton.stepping.world import World
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell, short_name
from pentagrid.railway.track import Port, TrackKind, ray

_LEAD = 3  # turns of the track at each port
_SPARE_STEPS = 32  # that a passage may take, besides four for each cell of the part's track
_LONGEST_PERIOD = 8  # of a repetition that is noticed before the steps run out

_Frame = dict[Cell, State]


class Exit(NamedTuple):
    """A locomotive that leaves by a port, so many steps from middle cell to middle cell."""

    port: str
    double: bool
    steps: int


class Passage(NamedTuple):
    """What comes of a locomotive of one size at one entry, when the part has one colour."""

    entry: str
    double: bool
    red: bool
    exits: tuple[Exit, ...]
    red_after: bool
    #: From the entry's middle cell until the part is at rest.
    steps: int
    #: The non-white cells of the part at each step, from one before the entry's middle cell.
    frames: tuple[Mapping[Cell, State], ...]
    #: Those of its cells that meet a neighbourhood with no rule, and so keep their state.
    unlisted: frozenset[Cell]


class MisbehaviourError(PentagridError):
    """A part jams, leaks or does not come to rest."""


class Drawing(Protocol):
    """What a trial needs to know of a kind of part. `kit.PartKind` explains each member."""

    @property
    def body(self) -> Sequence[Cell]: ...
    @property
    def track(self) -> Sequence[Cell]: ...
    @property
    def ports(self) -> Sequence[Port]: ...
    @property
    def colour_cell(self) -> Cell | None: ...
    @property
    def colour_states(self) -> tuple[State, State]: ...
    @property
    def rules(self) -> RuleSet: ...
    @property
    def track_kind(self) -> TrackKind: ...
    def cells_when(self, red: bool) -> dict[Cell, State]: ...


class Trial:
    """A kind of part at rest in one colour, with a straight track at each port.

    Making it raises MisbehaviourError if the part does not stay at rest.
    """

    def __init__(self, kind: Drawing, red: bool) -> None:
        self._kind = kind
        self._red = red
        self._when = " when in its second colour" if red else ""
        if red and kind.colour_states[1] == RED:
            self._when = " when red"
        self._own = {*kind.body, *kind.track}
        self._leads = {port: ray(port.joint, port.is_entry, _LEAD) for port in kind.ports}
        milestones = map(kind.track_kind.milestones, self._leads.values())
        idle = {cell: BLUE for cells in milestones for cell in cells} | kind.cells_when(red)
        self._world = World(idle, kind.rules)
        if self._world.run(1):
            cell = short_name(min(self._world.last_changed()))
            raise MisbehaviourError(
                f"it is not at rest{self._when}: with no locomotive at any entry, "
                f"{cell} changes at step 1"
            )

    def passage(self, entry: Port, double: bool) -> Passage:
        """Send a locomotive in by `entry`. At step 0 its front is on the entry's first cell.

        Raises MisbehaviourError with the entry, the step and the cell.
        """
        frames, unlisted = self._run(entry, double)
        self._check_restored(entry, len(frames) - 1)
        exits: list[Exit] = []
        for port in self._kind.ports:
            if not port.is_entry:
                exits += self._exits_by(port, entry, frames)
        own = [{cell: frame[cell] for cell in frame if cell in self._own} for frame in frames]
        while len(own) > 2 and own[-1] == own[-2]:
            own.pop()
        colour_cell = self._kind.colour_cell
        second = self._kind.colour_states[1]
        red_after = colour_cell is not None and own[-1].get(colour_cell, WHITE) == second
        steps = len(own) - 2
        return Passage(
            entry.name, double, self._red, tuple(exits), red_after, steps, tuple(own), unlisted
        )

    def _run(self, entry: Port, double: bool) -> tuple[list[_Frame], frozenset[Cell]]:
        """Every step until rest, and the part's cells that met a neighbourhood with no rule."""
        kind = self._kind
        world = self._world
        lead = self._leads[entry].cells
        start = lead[-3:-1] if double else lead[-2:-1]
        allowed = self._may_change()
        inner = self._own - {port.outermost for port in kind.ports}
        most_steps = _SPARE_STEPS + 4 * len(kind.track)
        world.restore(dict.fromkeys(start, kind.track_kind.locomotive))
        frames = [world.cells()]
        unlisted = set[Cell]()
        while world.run(1):
            step = len(frames)
            unlisted.update(cell for cell in inner if world.rule(cell) is None)
            frames.append(world.cells())
            not_yet_left = start[step:]
            stray = world.changes().keys() - allowed - {*not_yet_left}
            if behind := stray.intersection(start):
                raise self._failure("jams", entry, step, min(behind), "still holds it")
            if stray:
                how = "changes, and is on no way through the part"
                raise self._failure("leaks", entry, step, min(stray), how)
            if len(frames) > most_steps or frames[-1] in frames[-1 - _LONGEST_PERIOD : -1]:
                cell = min(world.last_changed())
                raise self._failure("does not come to rest", entry, step, cell, "still changes")
        return frames, frozenset(unlisted)

    def _may_change(self) -> set[Cell]:
        """The part's cells and the tracks out. Backing out of an entry is a leak."""
        cells = set(self._own)
        for port, lead in self._leads.items():
            if not port.is_entry:
                cells.update(lead.cells)
        return cells - {port.outermost for port in self._kind.ports if port.is_entry}

    def _check_restored(self, entry: Port, step: int) -> None:
        """At rest again, nothing but the colour may have changed."""
        for cell, state in sorted(self._world.changes().items()):
            if cell != self._kind.colour_cell or state not in self._kind.colour_states:
                how = "is left in another state than it began with"
                raise self._failure("jams", entry, step, cell, how)

    def _exits_by(self, port: Port, entry: Port, frames: Sequence[_Frame]) -> list[Exit]:
        """The locomotives that leave by one port."""
        middle = _history(port.middle, frames)
        beyond = _history(port.outermost, frames)
        if "xxx" in middle or beyond[1:] != middle[:-1]:
            step = min(middle.find("x") + 1, len(frames) - 1)
            how = f"does not pass it on by '{port.name}'"
            raise self._failure("jams", entry, step, port.middle, how)
        arrivals = (step for step in range(len(middle)) if middle.startswith(".x", step))
        return [Exit(port.name, middle.startswith(".xx", step), step) for step in arrivals]

    def _failure(
        self, what: str, entry: Port, step: int, cell: Cell, how: str
    ) -> MisbehaviourError:
        return MisbehaviourError(
            f"it {what}: after a locomotive enters by '{entry.name}'{self._when}, "
            f"at step {step} the cell {short_name(cell)} {how}"
        )


def _history(cell: Cell, frames: Sequence[_Frame]) -> str:
    """A letter for each step: x while a locomotive is on the track cell, and a dot otherwise."""
    return "".join("x" if cell in frame else "." for frame in frames)
