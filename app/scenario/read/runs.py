"""The `[[run]]` tables of a scenario file: its intended runs.

>>> from pentagrid.scenario.read.loading import load_scenario
>>> text = 'format = 1\\n[[run]]\\nname = "a"\\nstate = "red"\\npath = ["0(0)", "1(1)"]'
>>> load_scenario(text, "a.toml").intent.runs[0].frames
({0: 2}, {1: 2})
"""

from collections.abc import Mapping
from dataclasses import replace

from pentagrid.automaton.deriving.intent import Frame, Intent, Run
from pentagrid.automaton.finite import FiniteConfiguration
from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.read.automata import read_cells, read_state
from pentagrid.scenario.read.depth import check_depth
from pentagrid.scenario.read.other_scenarios import read_scenario_automaton
from pentagrid.text.fields import Field, flag_of
from pentagrid.text.names import fold, quoted, suggestion
from pentagrid.text.other_files import OtherFiles

#: In all the frames of all the runs; an empty frame counts as one.
MAX_CELLS = 200_000

_LIMIT = f"the runs' frames hold at most {MAX_CELLS:,} cells"


def with_runs(scenario: Scenario, top: Mapping[str, Field], others: OtherFiles) -> Scenario:
    """A scenario of still cells, with its runs, and opening on the first."""
    if scenario.has_railway:
        raise top["run"].error("runs are laid over [cells] alone, with no tracks or parts")
    automaton = scenario.automaton
    if "automaton" in top:
        automaton = read_scenario_automaton(
            top, scenario.path, others, Field.keywords, underived=True
        )
    runs: dict[str, Run] = {}
    room = MAX_CELLS
    for item in top["run"].items():
        run = _run(item, automaton, room)
        if runs.setdefault(fold(run.name), run) is not run:
            raise item.error(f"there is already a run {quoted(run.name)}")
        room -= sum(len(frame) or 1 for frame in run.frames)
    intent = Intent(automaton, dict(scenario.configuration.cells().items()), tuple(runs.values()))
    return at_frame(replace(scenario, intent=intent), intent.runs[0].frames[0] if runs else {})


def at_frame(scenario: Scenario, frame: Frame) -> Scenario:
    """A scenario with runs, beginning from a frame laid over its still cells."""
    old = scenario.configuration
    assert scenario.intent and isinstance(old, FiniteConfiguration)
    cells = scenario.intent.cells(frame)
    return replace(scenario, configuration=FiniteConfiguration(cells, old.watched))


def at_run(scenario: Scenario, name: str) -> Scenario:
    """The same scenario, opening on the run of this name."""
    runs = scenario.intent.runs if scenario.intent else ()
    for run in runs:
        if fold(run.name) == fold(name):
            return at_frame(scenario, run.frames[0])
    hint = suggestion(name, [run.name for run in runs])
    raise PentagridError(f"--run: {scenario.source} has no run {quoted(name)}: {hint}")


def _run(item: Field, automaton: CellularAutomaton, room: int) -> Run:
    keys = item.table("name", "path", "state", "length", "closed", "frames")
    name = keys["name"].line(60) if "name" in keys else ""
    if not name:
        raise item.error('a run needs a name, as in name = "left"')
    closed = flag_of(keys, "closed")
    if "frames" in keys:
        frames = _frames(keys, automaton)
        if sum(len(frame) or 1 for frame in frames) > room:
            raise item.too_large(_LIMIT)
        return Run(name, frames, closed)
    if "path" not in keys or "state" not in keys:
        raise item.error("a run needs frames, or a path and the state that moves along it")
    state = read_state(keys["state"], automaton)
    path = _path(keys["path"], closed, automaton)
    length = keys["length"].whole(1, len(path) - 1) if "length" in keys else 1
    if length * len(path) > room:
        raise item.too_large(_LIMIT)
    return Run.along(name, path, state, length, closed)


def _frames(keys: Mapping[str, Field], automaton: CellularAutomaton) -> tuple[Frame, ...]:
    for key in ("path", "state", "length"):
        if key in keys:
            raise keys[key].error("a run has either frames, or a path and a state")
    frames = tuple(read_cells(frame, automaton) for frame in keys["frames"].items())
    if not frames:
        raise keys["frames"].error('expected frames, as in [{ red = ["0(0)"] }, {}]')
    return frames


def _path(listed: Field, closed: bool, automaton: CellularAutomaton) -> list[Cell]:
    """The cells of a path, each a neighbour of the one before, all the way round if `closed`."""
    tiling = automaton.tiling
    places = listed.items()
    path = [check_depth(place.cell(tiling), place, tiling) for place in places]
    if closed and len(path) > 1 and path[0] == path[-1]:
        path.pop()
    if len(path) < 2:
        raise listed.error("a path has two cells or more")
    moves = list(zip(path, path[1:], places[1:], strict=False))
    if closed:
        moves.append((path[-1], path[0], listed))
    for before, cell, place in moves:
        if cell not in automaton.neighbours(before):
            raise place.error(
                f"{tiling.short_name(cell)} is not a neighbour of {tiling.short_name(before)}, "
                "which comes before it"
            )
    return path
