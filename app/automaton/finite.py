"""A configuration given cell by cell, and stepped under the rules throughout.

    >>> from pentagrid.automaton.rules.definition import paper_automaton
    >>> FiniteConfiguration({0: 1}).start(paper_automaton()).at_rest
    True

Where few cells change, a `World` steps it; where many do, `dense` does. Once a few cells have
settled into objects, those are moved to any later step without stepping.
"""

from collections.abc import Hashable, Mapping
from concurrent.futures import Future, wait
from threading import Lock, Thread
from typing import NamedTuple, cast
from weakref import ref

from pentagrid.automaton.patterns.objects import Object
from pentagrid.automaton.patterns.settling import MAX_SURVEYED_CELLS, settler
from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.rules.ruleset import RuleSet
from pentagrid.automaton.states import State
from pentagrid.automaton.stepping import dense
from pentagrid.automaton.stepping.cell_states import CellStates
from pentagrid.automaton.stepping.motion import (
    PROBE,
    Abilities,
    Happenings,
    Leap,
    Motion,
    Region,
    Watch,
)
from pentagrid.automaton.stepping.world import World
from pentagrid.errors import TooLargeError
from pentagrid.geometry.cells import Cell

#: Levels from the centre. A cell's name, and so the cost of a step, grows with its level.
MAX_TRAVEL = 15_000
# Work is counted in pairs of a cell and one of its neighbours.
_FEW = 600  # pairs: arrays cost as much as this just to set up
_SLOW = 30_000  # pairs, from which a step is worth a thread
_SHORT = 64  # steps that are not worth a leap, or a new search for objects
_THREAD = Lock()  # held while a step is worked out in a thread, since each may take much memory


class Probe(NamedTuple):
    """A watched cell. It is passed when it takes `state`; with None, when it leaves the ground."""

    cell: Cell
    state: State | None = None

    def is_passed(self, before: State, after: State) -> bool:
        """Whether this change of its cell is a pass."""
        if before == after:
            return False
        return before == 0 if self.state is None else after == self.state


class FiniteConfiguration:
    """Some cells, with the ground state everywhere else."""

    def __init__(
        self, cells: Mapping[Cell, State], probes: Mapping[str, Probe] | None = None
    ) -> None:
        self._cells = CellStates.of(cells)
        self.watched = probes or {}
        self.probes = {name: probe.cell for name, probe in self.watched.items()}

    def cells(self) -> Mapping[Cell, State]:
        """The cells that are not in the ground state."""
        return self._cells

    def population(self) -> int:
        """How many cells are not in the ground state."""
        return len(self._cells)

    def near(self, centre: Cell, radius: int) -> Region:
        """All the cells, whatever the region, since that costs nothing."""
        return Region(self._cells)

    def start(self, automaton: CellularAutomaton) -> "FiniteMotion":
        """Set the cells in motion."""
        return FiniteMotion(self, automaton.rules)


class FiniteMotion(Motion):
    """The cells as arrays, with a world that runs ahead of them while few change."""

    can = Abilities(hold_cells=True, paint=True, leap=True)
    _world: World | None
    _cells: CellStates | None
    _coming: Future[CellStates] | None
    _still: bool

    def __init__(self, configuration: FiniteConfiguration, rules: RuleSet) -> None:
        self._rules = rules
        self._probes = configuration.watched
        self._start = CellStates.of(configuration.cells())
        self._take(self._start)
        self._objects: tuple[CellStates, list[Object]] | None = None  # and the cells that they are
        self._steps_run = 0
        self._next_survey = 0

    @property
    def at_rest(self) -> bool:
        return self._still

    @property
    def step_effort(self) -> int:
        return 1 + self._world.activity // 2 if self._world else 50 + self._pairs() // 100

    def ready(self) -> bool:
        if self._world or self._still or self._pairs() < _SLOW:
            return True
        self._coming = self._coming or _in_thread(self.held(), self._rules)
        return bool(self._coming and wait([self._coming], timeout=0.002).done)

    def run(self, steps: int) -> tuple[int, Happenings]:
        before = self._probed()
        steps = self._run_world(self._world, steps) if self._world else self._run_arrays()
        self._steps_run += steps
        passes = []
        for (name, probe), old, new in zip(
            self._probes.items(), before, self._probed(), strict=True
        ):
            if probe.is_passed(old, new):
                passes.append((PROBE, name))
        return steps, passes

    def leap(self, steps: int | None, effort: int, watch: Watch) -> Leap:
        """Objects that will never touch go on each by itself."""
        if not steps or self._probes or self._still:
            return Leap(0, 0, 0)
        objects = self._settled()
        if not objects:
            return Leap(0, 0, 0)
        gliders = [one.frame.cell for one in objects if one.cycle.kind == "glider"]
        if gliders:
            room = (MAX_TRAVEL - self._rules.tiling.level(max(gliders))) // 4 - _SHORT
            steps = min(steps, room, _SHORT + 16 * effort // len(gliders))
            if steps < _SHORT:
                return Leap(0, 0, 0)
        objects = [one.later(steps) for one in objects]
        self._take(CellStates.of({cell: state for one in objects for cell, state in one.cells}))
        self._objects = self.held(), objects
        return Leap(steps, len(objects) + steps * len(gliders) // 16, 0)

    def _settled(self) -> list[Object]:
        """All the objects, if there is nothing else. After a failure it looks ever more rarely."""
        if self._objects and self._objects[0] is self._cells:
            return self._objects[1]
        if self._steps_run < self._next_survey:
            return []
        self._next_survey = 2 * self._steps_run + _SHORT
        cells = self.held()
        if len(cells) > MAX_SURVEYED_CELLS:
            return []
        objects = settler(self._rules).settled_now(frozenset(cells.items()))
        if objects:
            self._objects = cells, objects
            self._next_survey = self._steps_run + _SHORT
        return objects

    def paint(self, cells: Mapping[Cell, State]) -> None:
        self._take(self.held().painted(cells))

    def watch_for_repeat(self) -> None:
        if self._world and self._world.last_changed():
            self._world.watch(min(self._world.last_changed()))

    def snapshot(self) -> Hashable:
        return self.held()

    @property
    def snapshot_bytes(self) -> int:
        return self.held().nbytes

    def restore(self, snapshot: Hashable) -> None:
        self._take(cast(CellStates, snapshot))

    def changes(self, around: Cell | None = None, radius: int = 0) -> dict[Cell, State]:
        return self.held().changes_from(self._start)

    def held(self) -> CellStates:
        if self._cells is None:
            assert self._world
            self._cells = self._base.painted(self._world.changes())
        return self._cells

    def _take(self, cells: CellStates, changing: int | None = None) -> None:
        """Go on from these cells, of which about so many change in a step."""
        self._base = cells
        self._cells = cells
        self._coming = None
        changing = len(cells) if changing is None else changing
        sparse = self._pairs() < 50 * _SLOW and not self._is_busy(changing, len(cells))
        self._world = World(dict(cells.items()), self._rules) if sparse else None
        self._still = self._world.at_rest if self._world else False
        if self._world:
            for probe in self._probes.values():
                self._world.watch(probe.cell)

    def _probed(self) -> list[State]:
        """The states of the probes' cells. A run ends at the first change of any."""
        cells = [probe.cell for probe in self._probes.values()]
        return [self._world.state(c) if self._world else self._base.get(c, 0) for c in cells]

    def _is_busy(self, changing: int, population: int) -> bool:
        """Whether arrays are the quicker. They cost a fortieth as much for each cell."""
        return (changing - population / 40) * self._rules.width > _FEW

    def _run_world(self, world: World, steps: int) -> int:
        last = max(world.last_changed(), default=0)
        if last.bit_length() > MAX_TRAVEL // 2 and self._rules.tiling.level(last) > MAX_TRAVEL:
            raise TooLargeError(
                f"the run stops here: cells are {MAX_TRAVEL:,} levels from the centre"
            )
        world.most_spread = world.spread + 4 * _FEW  # so that it returns if it starts to grow
        steps = world.run(steps)
        self._cells = None
        self._still = world.at_rest
        # What a glider has left behind is dropped, too.
        stale = world.spread > 20_000 + 4 * len(self._base) * self._rules.width
        if stale or self._is_busy(world.activity // 2, len(self._base)):
            self._take(self.held(), world.activity)
        return steps

    def _run_arrays(self) -> int:
        before = self.held()
        after = self._coming.result() if self._coming else dense.step(before, self._rules)
        if after == before:
            self._still = True
            return 0
        self._take(after, after.differences(before))
        return 1

    def _pairs(self) -> int:
        return self._base.nbytes // 9 * self._rules.width


def _in_thread(cells: CellStates, rules: RuleSet) -> Future[CellStates] | None:
    """The next step, or None while another is in hand. It is given up once nobody holds it.

    A daemon, unlike a pool's thread, does not keep a closed window's process alive.
    """
    if not _THREAD.acquire(timeout=0.002):
        return None
    coming: Future[CellStates] = Future()
    wanted = ref(coming)

    def work() -> None:
        try:
            after = dense.step(cells, rules, lambda: wanted() is None)
            future = wanted()
            if future:
                future.set_result(after)
        except Exception as error:
            future = wanted()
            if future:
                future.set_exception(error)
        finally:
            _THREAD.release()

    Thread(target=work, daemon=True).start()
    return coming
