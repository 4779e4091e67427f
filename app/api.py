"""Opening scenarios, and the Python API that `import pentagrid` gives.

>>> automaton = load("doubler")
>>> automaton.step(8)
>>> automaton.state("0(0)")
'red'
"""

import operator
import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from pentagrid.automaton.execution_table import Entry, ExecutionTable
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import CENTRE, Cell
from pentagrid.geometry.numerals import short_count
from pentagrid.geometry.tiling import PENTAGRID, Tiling
from pentagrid.scenario import catalogue
from pentagrid.scenario.compute import Computation
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.read.loading import load_scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.text.reading import read_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def open_scenario(
    source: str, settings: Mapping[str, int] | None = None, rule: str = "", construction: str = ""
) -> Scenario:
    """A bundled name, a scenario file, or a program with the starting values of its registers.

    `rule` replaces a scenario's own, and `construction` says how a program is built.
    """
    file, name, path = catalogue.locate(source)
    text = read_text(file)
    if catalogue.is_program(file):
        from pentagrid.scenario.read.programs import load_program

        if not rule:
            return load_program(text, name, dict(settings or {}), path, construction)
        from pentagrid.scenario.edit.rule_choice import papers_automaton

        automaton = papers_automaton(rule, name)
        program = load_program(text, name, dict(settings or {}), path, construction)
        return replace(program, automaton=automaton)
    if settings or construction:
        what = "registers to set" if settings else "a construction"
        raise PentagridError(f"{name}: only a program (.rm) has {what}")
    if not rule:
        return load_scenario(text, name, path)
    from pentagrid.scenario.edit.rule_choice import load_under

    return load_under(rule, text, name, path)


def load(
    source: str | os.PathLike[str], /, **registers: int | str | os.PathLike[str]
) -> "Automaton":
    """A bundled scenario or a file, at step 0. A program takes the values of its registers.

    `rule` and `construction`, if they are not numbers, are the commands' options of those names.
    """
    options = {
        name: os.fspath(value)
        for name, value in registers.items()
        if name in ("rule", "construction") and isinstance(value, str | os.PathLike)
    }
    settings = {name: _count(n, name) for name, n in registers.items() if name not in options}
    scenario = open_scenario(os.fspath(source), settings, **options)
    for caution in scenario.caution.splitlines():
        warnings.warn(caution, stacklevel=2)
    return Automaton(scenario)


def bundled() -> list[str]:
    """The names of the bundled scenarios and programs."""
    return [entry.name for entry in catalogue.bundled()]


def neighbours(cell: str) -> list[str]:
    """The paper's neighbours 1 to 10 of a cell: across its sides, then across its vertices."""
    return list(map(PENTAGRID.cell_name, PENTAGRID.neighbours(_cell(cell, PENTAGRID))))


class Pass(NamedTuple):
    """A step at which a probe's cell turns red, or with no railway leaves the ground state."""

    step: int
    probe: str
    cell: str


class Automaton:
    """A scenario at some step, made by `load`. Cells go by their names, as in "2(1)"."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario, self._tiling = scenario, scenario.tiling
        self._simulation = ScenarioRun(scenario)

    @property
    def title(self) -> str:
        """The scenario's title."""
        return self._scenario.title

    @property
    def time(self) -> int:
        """The present step."""
        return self._simulation.step

    @property
    def at_rest(self) -> bool:
        """Whether no cell will ever change again."""
        return self._simulation.at_rest

    @property
    def states(self) -> list[str]:
        """The names of the states, with the ground state first."""
        return [state.name for state in self._scenario.automaton.states]

    @property
    def population(self) -> int | None:
        """How many cells are not in the ground state; None if they have no end."""
        return self._simulation.population()

    def step(self, steps: int = 1) -> None:
        """Go forward, by any number of steps."""
        self._simulation.advance(_count(steps, "steps"))

    def seek(self, time: int) -> None:
        """Go to any step, earlier or later."""
        self._simulation.seek(_count(time, "time"))

    def passes(self, steps: int) -> list[Pass]:
        """Go forward, and give the probes passed on the way."""
        probes = self._scenario.configuration.probes
        events = self._simulation.passes(_count(steps, "steps"))
        return [Pass(e.step, e.name, self._tiling.cell_name(probes[e.name])) for e in events]

    def trace(self, cells: Iterable[str], steps: int) -> dict[str, list[Entry]]:
        """Go forward, and give each cell's rule at each step, from the present one."""
        rows = map(self._cell, [cells] if isinstance(cells, str) else cells)
        return ExecutionTable.record(self._simulation, rows, _count(steps, "steps")).by_name()

    def compute(self, limit: int | None = None) -> dict[str, int]:
        """Run a program from step 0 to its halt, and give its registers."""
        work = Computation(self._scenario)
        self._simulation = work.simulation
        work.finish(None if limit is None else _count(limit, "limit"))
        return self.values()

    def state(self, cell: str) -> str:
        """The name of a cell's state: in the paper's automaton "white", "blue" or "red"."""
        return self.states[self._simulation.state(self._cell(cell))]

    def neighbours(self, cell: str) -> list[str]:
        """The cells that a cell sees, in the order of the rules."""
        around = self._scenario.automaton.neighbours(self._cell(cell))
        return list(map(self._tiling.cell_name, around))

    def rule(self, cell: str) -> Entry:
        """The rule that applies to a cell, as `trace` gives it, or None where none is listed."""
        rule = self._simulation.rule(self._cell(cell))
        return rule.label if rule else None

    def set_rule(self, cell: str, state: str | int) -> None:
        """Set what a cell's present neighbourhood becomes, and run again to the present step."""
        from pentagrid.scenario.derive import with_result

        automaton, centre = self._scenario.automaton, self._cell(cell)
        seen = tuple(map(self._simulation.state, (centre, *automaton.neighbours(centre))))
        try:
            after = automaton.state_named(state)
        except ValueError as error:
            raise PentagridError(str(error).removeprefix("unknown key, as ")) from None
        simulation = ScenarioRun(scenario := with_result(self._scenario, seen, after))
        simulation.seek(self.time)
        self._scenario, self._simulation = scenario, simulation

    def cells(self, radius: int | None = None, around: str | None = None) -> dict[str, str]:
        """The cells not in the ground state: all, or those within `radius` side-steps of one."""
        if radius is not None:
            centre = CENTRE if around is None else self._cell(around)
            found = self._simulation.cells_within(centre, _count(radius, "radius"))
        elif around is None:
            found = self._simulation.cells()
        else:
            raise PentagridError("`around` needs a radius, as in radius=6")
        states = self.states
        return {self._tiling.cell_name(cell): states[found[cell]] for cell in sorted(found)}

    def locomotives(self) -> list[str]:
        """The cells of the locomotives, wherever they are."""
        return list(map(self._tiling.cell_name, self._simulation.locomotives()))

    def values(self) -> dict[str, int]:
        """The counters or the registers, read from the colours of cells."""
        return self._simulation.readouts()

    def figure(
        self, steps: int | Iterable[int] | None = None, *, ax: "Axes | None" = None, **options: Any
    ) -> "Figure":
        """Draw the present step, or others, into `ax` or a new matplotlib figure."""
        from pentagrid.figures.python import figure

        return figure(self._scenario, self.time if steps is None else steps, ax=ax, **options)

    def save_figure(
        self, path: str | os.PathLike[str], steps: int | Iterable[int] | None = None, **options: Any
    ) -> None:
        """As `pentagrid figure`: the ending of `path` picks the format."""
        from pentagrid.figures.python import save_figure

        if steps is None and not options.get("slides"):
            steps = self.time
        save_figure(self._scenario, os.fspath(path), steps, **options)

    def save_film(self, path: str | os.PathLike[str], **options: Any) -> None:
        """As `pentagrid film`: the guided run, from step 0 or from `start`."""
        from pentagrid.figures.compose import quiet
        from pentagrid.figures.film import record

        record(self._scenario, path, options, quiet)

    def save_page(self, path: str | os.PathLike[str], **options: Any) -> None:
        """As `pentagrid page`: one HTML file that plays the scenario."""
        from pentagrid.figures.web.document import save_web_page

        save_web_page(self._scenario, path, options)

    def show(self, height: int = 560, **options: Any) -> object:
        """That page at the present step, as a value that a notebook displays."""
        from pentagrid.figures.web.document import NotebookPlayer, web_page

        text = web_page([self._scenario], {"start": self.time} | options)
        return NotebookPlayer(text, _count(height, "height"))

    def _cell(self, name: str) -> Cell:
        return _cell(name, self._tiling)

    def _repr_png_(self) -> bytes:
        from pentagrid.figures.python import notebook_png

        return notebook_png(self._scenario, self.time)

    def __repr__(self) -> str:
        return f"<Automaton {self.title!r} at step {short_count(self.time)}>"


def _cell(name: str, tiling: Tiling) -> Cell:
    try:
        return tiling.parse_cell(name)
    except ValueError as error:
        raise PentagridError(str(error)) from None


def _count(value: Any, what: str) -> int:
    """A plain integer, since numpy's would overflow."""
    if (number := operator.index(value)) < 0:
        raise PentagridError(f"{what} cannot be negative")
    return number
