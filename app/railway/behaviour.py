"""What a part does, found by running it under the rules with a straight track at each port."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pentagrid.automaton.rules.ruleset import RuleSet
from pentagrid.automaton.states import BLUE, RED, State
from pentagrid.automaton.stepping.world import World
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell, short_name
from pentagrid.railway.track import Port, ray

_LEAD = 3  # turns of the track at each port
_SPARE_STEPS = 32  # that a passage may take, besides four for each cell of the part's track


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


class Trial:
    """A part with these `cells` at rest, between straight tracks."""

    def __init__(
        self,
        cells: Mapping[Cell, State],
        track: Sequence[Cell],
        ports: Sequence[Port],
        colour_cell: Cell | None,
        rules: RuleSet,
    ) -> None:
        self._ports = ports
        self._colour_cell = colour_cell
        self._own = {*cells, *track}
        self._inner = self._own - {port.outermost for port in ports}
        self._most_steps = _SPARE_STEPS + 4 * len(track)
        self._leads = {port: ray(port.joint, port.is_entry, _LEAD) for port in ports}
        self._idle = {cell: BLUE for lead in self._leads.values() for cell in lead.milestones}
        self._idle.update(cells)
        self._red = colour_cell is not None and cells[colour_cell] == RED
        self._world = World(self._idle, rules)
        if self._world.run(1):
            cell = short_name(min(self._world.last_changed()))
            raise MisbehaviourError(
                f"it is not at rest{' when red' * self._red}: with no locomotive at any entry, "
                f"{cell} changes at step 1"
            )

    def passage(self, entry: Port, double: bool) -> Passage:
        """Send a locomotive in; at step 0 it is on the entry's first cell.

        Raises MisbehaviourError with the entry, the step and the cell.
        """
        world = self._world
        start = self._leads[entry].cells[-2 - double : -1]
        ways_out = {
            c for port, lead in self._leads.items() if not port.is_entry for c in lead.cells
        }
        # A locomotive is a leak if it backs out of an entry.
        allowed = (self._own | ways_out) - {port.outermost for port in self._ports if port.is_entry}

        def refusal(what: str, cell: Cell, how: str) -> MisbehaviourError:
            return MisbehaviourError(
                f"it {what}: after a locomotive enters by '{entry.name}'{' when red' * self._red}, "
                f"at step {len(frames) - 1} the cell {short_name(cell)} {how}"
            )

        world.restore(dict.fromkeys(start, RED))
        frames = [world.cells()]
        unlisted = set[Cell]()
        while world.run(1):
            unlisted.update(cell for cell in self._inner if world.rule(cell) is None)
            frames.append(world.cells())
            stray = world.changes().keys() - allowed - {*start[len(frames) - 1 :]}
            if behind := stray.intersection(start):
                raise refusal("jams", min(behind), "still holds it")
            if stray:
                raise refusal("leaks", min(stray), "changes, and is on no way through the part")
            if len(frames) > self._most_steps or frames[-1] in frames[-9:-1]:
                raise refusal("does not come to rest", min(world.last_changed()), "still changes")
        for cell, state in sorted(world.changes().items()):
            if cell != self._colour_cell or state not in (BLUE, RED):
                raise refusal("jams", cell, "is left in another state than it began with")
        exits: list[Exit] = []
        for port in (port for port in self._ports if not port.is_entry):
            middle, beyond = (
                "".join("R" if cell in frame else "." for frame in frames)
                for cell in (port.cells[1], port.outermost)
            )
            if "RRR" in middle or beyond[1:] != middle[:-1]:
                del frames[middle.find("R") + 2 :]
                raise refusal("jams", port.cells[1], f"does not pass it on by '{port.name}'")
            fronts = (k for k in range(len(middle)) if middle.startswith(".R", k))
            exits += (Exit(port.name, middle.startswith("RR", k + 1), k) for k in fronts)
        own = [{c: frame[c] for c in frame if c in self._own} for frame in frames]
        while len(own) > 2 and own[-1] == own[-2]:
            own.pop()
        red = self._colour_cell is not None and own[-1][self._colour_cell] == RED
        found = tuple(exits), red, len(own) - 2, tuple(own), frozenset(unlisted)
        return Passage(entry.name, double, self._red, *found)
