"""The Python API that `import pentagrid` gives.

>>> automaton = load("doubler")
>>> automaton.step(8)
>>> automaton.state("0(0)")
'red'
"""

import operator
import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from pentagrid.automaton.stepping.execution_table import Entry, ExecutionTable
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import CENTRE, Cell
from pentagrid.geometry.numerals import short_count
from pentagrid.geometry.tiling import PENTAGRID, Tiling
from pentagrid.scenario import catalogue
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.opening import open_scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.studies.compute import Computation

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from pentagrid.automaton.patterns.pattern import Pattern
    from pentagrid.automaton.rules.function_rules import RuleFunction
    from pentagrid.scenario.studies.census import Found

#: Cells with their states, by name or by number; or just the cells that are in state 1.
Cells: TypeAlias = Mapping[str, str | int] | Iterable[str]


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


def new(
    rule: "str | os.PathLike[str] | RuleFunction",
    tiling: str | Sequence[int] | None = None,
    cells: Cells = (),
    *,
    neighbourhood: str | None = None,
    states: int | Sequence[str] | None = None,
) -> "Automaton":
    """An automaton with no file. Only a function is given `states`: their number or names."""
    from pentagrid.automaton.finite import FiniteConfiguration
    from pentagrid.automaton.rules.function_rules import automaton_given

    automaton = automaton_given(rule, tiling, neighbourhood, states)
    made = Automaton(Scenario(FiniteConfiguration({}), automaton=automaton))
    made.set(cells)
    return made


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
    """A scenario at some step, made by `load` or `new`. Cells go by their names, as in "2(1)"."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._tiling = scenario.tiling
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
        from pentagrid.scenario.studies.derive import with_result

        automaton = self._scenario.automaton
        centre = self._cell(cell)
        seen = tuple(map(self._simulation.state, (centre, *automaton.neighbours(centre))))
        scenario = with_result(self._scenario, seen, self._state(state))
        simulation = ScenarioRun(scenario)
        simulation.seek(self.time)
        self._scenario = scenario
        self._simulation = simulation

    def cells(self, radius: int | None = None, around: str | None = None) -> dict[str, str]:
        """The cells not in the ground state: all, or those within `radius` side-steps of one."""
        found = self._cells(radius, around)
        states = self.states
        return {self._tiling.cell_name(cell): states[found[cell]] for cell in sorted(found)}

    def locomotives(self) -> list[str]:
        """The cells of the locomotives, wherever they are."""
        return list(map(self._tiling.cell_name, self._simulation.locomotives()))

    def values(self) -> dict[str, int]:
        """The counters or the registers, read from the colours of cells."""
        return self._simulation.readouts()

    def set(self, cells: Cells) -> None:
        """Set cells at the present step. What was set at later steps is dropped."""
        listed = [cells] if isinstance(cells, str) else cells
        states = listed if isinstance(listed, Mapping) else dict.fromkeys(listed, 1)
        self._paint({self._cell(cell): self._state(state) for cell, state in states.items()})

    def copy(self, radius: int | None = None, around: str | None = None) -> "Pattern":
        """What `cells` would give, as a pattern, held by `around` or else where it is thickest."""
        from pentagrid.automaton.patterns.pattern import Pattern

        cells = frozenset(self._cells(radius, around).items())
        return Pattern.cut(
            self._scenario.automaton, cells, None if around is None else self._cell(around)
        )

    def paste(self, pattern: "Pattern | str", at: str | None = None) -> None:
        """Set the cells of a pattern or of its text: where they lie, or with its handle `at`."""
        from pentagrid.automaton.patterns.pattern import Pattern

        pattern = Pattern.parse(pattern) if isinstance(pattern, str) else pattern
        automaton = self._scenario.automaton
        pattern.suit(automaton)
        self._paint((pattern if at is None else pattern.moved(at)).suit(automaton))

    def census(
        self, max_steps: int | None = None, max_cells: int | None = None
    ) -> "list[Found] | None":
        """The objects that the present cells settle into; None if they do not within the bounds."""
        from pentagrid.scenario.studies.census import census_of

        steps, cells = (n and _count(n, "a bound") for n in (max_steps, max_cells))
        census = census_of(self._simulation, steps, cells)
        return None if census.unsettled else census.objects

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a scenario that has the present cells at step 0, and needs no other file."""
        from pentagrid.scenario.read.patterns import scenario_text
        from pentagrid.text.writing import write_text

        if os.fspath(path).lower().endswith(".rm"):
            raise PentagridError(f"{path}: .rm is for programs; a scenario's name ends in .toml")
        write_text(os.fspath(path), scenario_text(self.copy(), self.title))

    def figure(
        self, steps: int | Iterable[int] | None = None, *, ax: "Axes | None" = None, **options: Any
    ) -> "Figure":
        """Draw the present step, or others, into `ax` or a new matplotlib figure."""
        from pentagrid.figures.notebook import figure

        return figure(self._scenario, self.time if steps is None else steps, ax=ax, **options)

    def save_figure(
        self, path: str | os.PathLike[str], steps: int | Iterable[int] | None = None, **options: Any
    ) -> None:
        """As `pentagrid figure`: the ending of `path` picks the format."""
        from pentagrid.figures.notebook import save_figure

        if steps is None and not options.get("slides"):
            steps = self.time
        save_figure(self._scenario, os.fspath(path), steps, **options)

    def save_film(self, path: str | os.PathLike[str], **options: Any) -> None:
        """As `pentagrid film`: the guided run, from step 0 or from `start`."""
        from pentagrid.figures.disc.compose import quiet
        from pentagrid.figures.films.film import record

        record(self._scenario, path, options, quiet)

    def save_page(self, path: str | os.PathLike[str], **options: Any) -> None:
        """As `pentagrid page`: one HTML file that plays the scenario."""
        from pentagrid.figures.web.document import save_web_page

        save_web_page(self._scenario, path, options)

    def show(self, height: int = 560, **options: Any) -> object:
        """The page of `save_page` at the present step, as a value that a notebook displays."""
        from pentagrid.figures.web.document import NotebookPlayer, web_page

        text = web_page([self._scenario], {"start": self.time} | options)
        return NotebookPlayer(text, _count(height, "height"))

    def _cells(self, radius: int | None, around: str | None) -> dict[Cell, int]:
        if radius is not None:
            centre = CENTRE if around is None else self._cell(around)
            return self._simulation.cells_within(centre, _count(radius, "radius"))
        if around is not None:
            raise PentagridError("`around` needs a radius, as in radius=6")
        return self._simulation.cells()

    def _paint(self, cells: Mapping[Cell, int]) -> None:
        """Figures and films run the scenario afresh, so it has to hold the paint too."""
        self._simulation.paint(cells)
        self._scenario = replace(self._scenario, painted=self._simulation.painted, text="")
        self._simulation.scenario = self._scenario

    def _state(self, name: str | int) -> int:
        try:
            return self._scenario.automaton.state_named(name)
        except ValueError as error:
            raise PentagridError(str(error)) from None

    def _cell(self, name: str) -> Cell:
        return _cell(name, self._tiling)

    def _repr_png_(self) -> bytes:
        from pentagrid.figures.notebook import notebook_png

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
    number = operator.index(value)
    if number < 0:
        raise PentagridError(f"{what} cannot be negative")
    return number
