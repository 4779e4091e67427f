"""Each part in each of its tiles, from each entry and in each colour, with any tracks on it.

>>> [job.exits for job in JOBS["selector"]]
[{'simple': False}, {'double': False}]

A cell near a tile sees at most four cells along each of its lines. So a line's first five digits
are all that matters of it, and the layout gives it only a few. A tile is run with each of those,
with open ends, and as the stepper runs it, lifting each locomotive out at its gate. It must do its
job and come to rest, in the same way, cell for cell, in all of them.
"""

from collections.abc import Callable, Iterator, Mapping
from itertools import combinations, pairwise
from typing import NamedTuple, TypeAlias

from pentagrid.automaton.states import BLUE, WHITE, State
from pentagrid.geometry.cells import CENTRE, Cell
from pentagrid.geometry.chart import Chart
from pentagrid.geometry.rings import Address
from pentagrid.layout.rings.cases.recording import CaseFailedError, RecordingRules, within
from pentagrid.layout.rings.cases.tracks import CORNERS, SIGHT, wrong_state
from pentagrid.layout.rings.lines import zigzag
from pentagrid.layout.rings.tiles import GATE, HOOK, STEPPED, Tile, tile_for
from pentagrid.railway.kit import Kit
from pentagrid.railway.track import Port, Track

#: How many of a line's digits, from its tile on, a cell near that tile can tell.
DIGITS_SEEN = 2 * SIGHT + 1
#: A locomotive is on the cells that are stepped with a tile from so many steps before its gate.
BEFORE_GATE = STEPPED - 1 - GATE

_BEYOND_MOUTH = STEPPED - 2  # cells of a line that are stepped with its tile
_OUTERMOST = 2  # the place, on a port's path, of the port's outermost cell
_PREFIX = b"\0" + HOOK  # a cell to hang from, with room for a long line that leads to it
_MOST_STEPS = 400


class PartJob(NamedTuple):
    """What a part is for: what must come of a locomotive at an entry. Red is its second colour."""

    entry: str
    double: bool
    red: bool
    #: The exits that a locomotive leaves by, and whether it is then double.
    exits: Mapping[str, bool]
    red_after: bool

    def __str__(self) -> str:
        return f"a {'double' if self.double else 'simple'} locomotive at '{self.entry}'"


def _colourless(entry: str, double: bool, exits: Mapping[str, bool]) -> PartJob:
    return PartJob(entry, double, False, exits, False)


#: The six parts as the paper describes them. Nothing here is found by running them.
JOBS = {
    "fixed-switch": [
        _colourless(entry, double, {"out": double})
        for entry in ("left", "right")
        for double in (False, True)
    ],
    "fork": [_colourless("in", False, {"left": False, "right": False})],
    "doubler": [_colourless("in", False, {"out": True})],
    "selector": [
        _colourless("in", False, {"simple": False}),
        _colourless("in", True, {"double": False}),
    ],
    "controller": [
        PartJob("in", False, red=False, exits={"out": False}, red_after=False),
        PartJob("in", False, red=True, exits={}, red_after=True),
        PartJob("signal", False, red=False, exits={}, red_after=True),
        PartJob("signal", False, red=True, exits={}, red_after=False),
    ],
    "sensor": [
        PartJob("in", False, red=False, exits={"out": False}, red_after=False),
        PartJob("in", False, red=True, exits={"out": False, "changed": False}, red_after=False),
        PartJob("set", False, red=False, exits={}, red_after=True),
        PartJob("set", False, red=True, exits={}, red_after=True),
    ],
}


class JobTiming(NamedTuple):
    """How long a job takes in one tile, in steps from the locomotive on the entry's gate."""

    #: Until a locomotive is on the gate of each exit.
    exits: Mapping[str, int]
    #: Until all that is stepped with the tile is at rest.
    busy: int


#: By the name of a kind and the place of a job among its `JOBS`: the timing in each of its tiles.
Timings: TypeAlias = Mapping[tuple[str, int], list[JobTiming]]


class TileResults(NamedTuple):
    """How many tiles and runs there were, and how long the jobs take."""

    tiles: int
    runs: int
    timings: Timings


def check_tiles(
    kit: Kit, rules: RecordingRules, report: Callable[[str], object] = lambda case: None
) -> TileResults:
    """Run every job in every tile of a `kit`, calling `report` with the name of each tile.

    Raises CaseFailedError at the first cell that goes wrong.
    """
    timings: dict[tuple[str, int], list[JobTiming]] = {}
    tiles = [tile_for(name, port.name, kit) for name in JOBS for port in kit.kinds[name].ports]
    runs = 0
    rules.group = "tiles"
    for tile in tiles:
        report(name_of(tile))
        settings = list(_settings(kit, tile))
        for number, job in enumerate(JOBS[tile.kind.name]):
            first, *others = (_TileRun(setting, job, rules) for setting in settings)
            for other in others:
                other.compare_with(first)
            timings.setdefault((tile.kind.name, number), []).append(first.timing())
            runs += len(settings)
    return TileResults(len(tiles), runs, timings)


def name_of(tile: Tile) -> str:
    """What a tile is called in messages."""
    return f"the {tile.kind.name} hung by '{tile.hung_by.name}'"


def line_starts(clearance: int) -> list[Address]:
    """The first digits that a line can have beyond a tile's mouth, unless it is open.

    It zigzags, and may turn a corner `clearance` + 1 rings out or further.
    """
    lines = (
        zigzag(b"", rings) + corner
        for rings in range(DIGITS_SEEN, clearance - 2, -1)
        for corner in CORNERS
    )
    return list(dict.fromkeys([zigzag(b"", DIGITS_SEEN), *(line[:DIGITS_SEEN] for line in lines)]))


class _Setting:
    """A tile with a track at each port. `paths` has each port's cells, outward."""

    def __init__(
        self, kit: Kit, tile: Tile, paths: Mapping[str, tuple[Cell, ...]], words: str
    ) -> None:
        self.kit = kit
        self.tile = tile
        self.paths = paths
        self.name = f"{name_of(tile)}, {words}"
        #: Whether a locomotive is lifted out when it reaches the gate of an exit.
        self.lifts = False
        self.milestones: dict[Cell, State] = {}
        for port in tile.kind.ports:
            cells = paths[port.name][1:]
            track = Track.through(cells[::-1] if port.is_entry else cells)
            self.milestones |= dict.fromkeys(kit.milestones(track), BLUE)
        #: The colours in which it has been seen to be still.
        self.still_when: set[bool] = set()

    def idle(self, red: bool) -> dict[Cell, State]:
        """The non-white cells at rest."""
        return self.milestones | self.tile.kind.cells_when(red)

    def gate(self, port: Port) -> int:
        """The place of a port's gate on its path."""
        return self.paths[port.name].index(self.tile.behind_gate(port, 0))


def _settings(kit: Kit, tile: Tile) -> Iterator[_Setting]:
    """The tile with each sort of line at all its ports. The first has long lines."""
    chart = Chart()
    to_kind = tile.placement(_PREFIX, chart).inverse()

    def cells(addresses: list[Address]) -> tuple[Cell, ...]:
        return tuple(to_kind.map(map(chart.cell, addresses)))

    _check_extent(tile, cells([_PREFIX + address for address in tile.footprint]))
    inward = cells([_PREFIX[:length] for length in range(len(_PREFIX), 1, -1)])
    for start in line_starts(kit.track.clearance):
        # Each line ends as an open one does, so its end meets nothing new.
        digits = start + zigzag(b"", _BEYOND_MOUTH)
        paths = {tile.hung_by.name: tile.paths[tile.hung_by.name] + inward}
        for port, mouth in tile.mouths.items():
            line = [_PREFIX + mouth + digits[:length] for length in range(1, len(digits) + 1)]
            paths[port] = tile.paths[port][:-_BEYOND_MOUTH] + cells(line)
        yield _Setting(
            kit, tile, paths, f"with tracks whose addresses go on {''.join(map(str, start))}"
        )
    yield _Setting(kit, tile, tile.paths, "with open ends")
    as_stepped = _Setting(kit, tile, tile.paths, "lifted out at the gates")
    as_stepped.lifts = True
    yield as_stepped


def _check_extent(tile: Tile, footprint: tuple[Cell, ...]) -> None:
    """Check the facts by which the settings are all that a cell near the tile can see."""

    def failure(cause: str, cell: Cell) -> CaseFailedError:
        return CaseFailedError(name_of(tile), cause, cell, 0, tile.cells)

    if outside := {*tile.kind.body, *tile.kind.track}.difference(footprint):
        raise failure("lies outside the cone of the cell that the tile hangs from", min(outside))
    for address, cell in zip(tile.footprint, footprint, strict=True):
        if len(address) < DIGITS_SEEN:
            raise failure("lies too close to the cell that the tile hangs from", cell)
    # Lines differ only in their last stepped cells. So if no cell sees those of two lines, it is
    # enough to vary all lines alike.
    seeing = [within(SIGHT, path[-SIGHT:]) for path in tile.paths.values()]
    for one, other in combinations(seeing, 2):
        if both := one & other:
            raise failure("sees the far ends of two of the tile's tracks", min(both))


class _TileRun:
    """One job in one setting. Making it runs it, and raises CaseFailedError if it goes wrong."""

    def __init__(self, setting: _Setting, job: PartJob, rules: RecordingRules) -> None:
        self._setting = setting
        self._job = job
        self._rules = rules
        self._kind = setting.tile.kind
        self._entry = self._kind.port(job.entry)
        colour = f" when {setting.kit.colour_name(self._kind.name, job.red)}"
        self._case = f"{setting.name}, {job}{colour if self._kind.has_colour else ''}"
        self._idle = setting.idle(job.red)
        self._cells = dict(self._idle)
        self._start = self._idle
        #: At each step, the cells that differ from the idle tile.
        self._history: list[dict[Cell, State]] = [{}]
        #: The step at which a locomotive reached each exit's gate.
        self._left: dict[str, int] = {}
        is_open = setting.paths is setting.tile.paths
        self._step_at_gate = 0 if is_open else BEFORE_GATE
        self._check_still()
        self._run()
        self._check_outcome()

    def timing(self) -> JobTiming:
        """How long the job took. It needs long lines, on which a locomotive can get clear."""
        stepped = {cell for path in self._setting.tile.paths.values() for cell in path}
        stepped.update(self._kind.body, self._kind.track)
        at_rest = self._history[-1]
        last_busy = max(
            step
            for step, differences in enumerate(self._history)
            if any(differences.get(cell) != at_rest.get(cell) for cell in stepped)
        )
        exits = {port: step - self._step_at_gate for port, step in self._left.items()}
        return JobTiming(exits, last_busy + 1 - self._step_at_gate)

    def compare_with(self, first: "_TileRun") -> None:
        """Check that the part's cells do just as in another setting, from the entry's gate on."""
        own = {*self._kind.body, *self._kind.track}
        for step in range(self._step_at_gate, len(self._history)):
            same_moment = step - self._step_at_gate + first._step_at_gate
            there = first._history[min(same_moment, len(first._history) - 1)]
            here = self._history[step]
            for cell in sorted(own & (here.keys() | there.keys())):
                if here.get(cell) != there.get(cell) and not self._was_lifted(cell, step):
                    raise self._failure(cell, "differs from what it is with other lines", step)

    def _was_lifted(self, cell: Cell, step: int) -> bool:
        """Whether a cell is just behind the gate at which a locomotive is lifted at this step."""
        gates = (port for port, reached in self._left.items() if reached == step)
        behind = (self._setting.tile.behind_gate(self._kind.port(port), 1) for port in gates)
        return self._setting.lifts and cell in behind

    def _failure(self, cell: Cell, cause: str, step: int | None = None) -> CaseFailedError:
        step = len(self._history) - 1 if step is None else step
        return CaseFailedError(self._case, cause, cell, step, self._start)

    def _expect(self, cell: Cell, meant: State) -> None:
        found = self._cells.get(cell, WHITE)
        if found != meant:
            raise self._failure(cell, wrong_state(self._setting.kit, found, meant))

    def _check_still(self) -> None:
        setting = self._setting
        if self._job.red in setting.still_when:
            return
        case = f"{setting.name}, idle"
        for cell, state in self._rules.changes(self._idle, self._idle, case).items():
            cause = wrong_state(setting.kit, state, self._idle.get(cell, WHITE))
            raise CaseFailedError(case, cause, cell, 1, self._idle)
        setting.still_when.add(self._job.red)

    def _run(self) -> None:
        path = self._setting.paths[self._entry.name]
        front = self._setting.gate(self._entry) + self._step_at_gate
        changed = self._locomotive_at(path, front)
        self._start = self._idle | changed
        self._history.clear()
        while changed:
            if len(self._history) > _MOST_STEPS:
                raise self._failure(min(changed), "still changes: the part does not come to rest")
            before = self._history[-1] if self._history else {}
            self._apply(changed)
            self._check_approach(path, front)
            self._check_paths(before)
            lifted = self._note_exits(before)
            changed = self._rules.changes(self._cells, [*changed, *lifted], self._case)
            front -= 1

    def _locomotive_at(self, path: tuple[Cell, ...], front: int) -> dict[Cell, State]:
        """The cells of the incoming locomotive, with its front at a place of its entry's path."""
        places = (front, front + 1) if self._job.double else (front,)
        return {path[place]: self._setting.kit.locomotive for place in places if place >= 0}

    def _apply(self, changes: Mapping[Cell, State]) -> None:
        """Change some cells, as the next step."""
        self._cells.update(changes)
        differences = {**(self._history[-1] if self._history else {}), **changes}
        self._history.append(
            {cell: s for cell, s in differences.items() if s != self._idle.get(cell, WHITE)}
        )

    def _check_approach(self, path: tuple[Cell, ...], front: int) -> None:
        """Up to the middle cell of the entry, the locomotive runs as on plain track."""
        locomotive = self._locomotive_at(path, front)
        if front >= 1:
            for cell in sorted(self._history[-1].keys() | locomotive.keys()):
                self._expect(cell, locomotive.get(cell, self._idle.get(cell, WHITE)))
        for cell in path[_OUTERMOST:]:
            self._expect(cell, locomotive.get(cell, WHITE))

    def _check_paths(self, before: Mapping[Cell, State]) -> None:
        """Outside the part, nothing changes but that locomotives run out along the exits."""
        paths = self._setting.paths
        may_change = {*self._kind.body, *self._kind.track, *paths[self._entry.name]}
        for port in self._kind.ports:
            path = paths[port.name]
            if not port.is_entry:
                may_change.update(path)
                for behind, cell in pairwise(path[_OUTERMOST:-1]):
                    self._expect(cell, before.get(behind, WHITE))
            elif port != self._entry:
                may_change.discard(port.outermost)
        for cell in sorted(self._history[-1].keys() - may_change):
            self._expect(cell, self._idle.get(cell, WHITE))

    def _note_exits(self, before: Mapping[Cell, State]) -> list[Cell]:
        """Note the locomotives that have just reached a gate, and give the cells lifted there."""
        now = self._history[-1]
        lifted = []
        for port in map(self._kind.port, self._kind.exits):
            gate, behind = (self._setting.tile.behind_gate(port, places) for places in (0, 1))
            if gate not in now:
                continue
            if gate in before:
                if behind in now:
                    raise self._failure(behind, "holds a third cell of one locomotive")
                continue
            if port.name in self._left or port.name not in self._job.exits:
                raise self._failure(
                    gate, f"holds a locomotive that should not leave by '{port.name}'"
                )
            self._expect(gate, self._setting.kit.locomotive)
            self._expect(behind, now[gate] if self._job.exits[port.name] else WHITE)
            self._left[port.name] = len(self._history) - 1
            if self._setting.lifts:
                lifted += [cell for cell in (gate, behind) if cell in now]
        for cell in lifted:
            del now[cell]
            self._cells[cell] = WHITE
        return lifted

    def _check_outcome(self) -> None:
        """At rest, the locomotives have left and nothing but the colour has changed."""
        meant = self._setting.idle(self._job.red_after)
        for cell in sorted(self._history[-1].keys() | {self._kind.colour_cell or CENTRE}):
            self._expect(cell, meant.get(cell, WHITE))
        for name in self._job.exits.keys() - self._left.keys():
            cause = f"has seen no locomotive leave by '{name}', and all is at rest"
            raise self._failure(self._kind.port(name).middle, cause)
