"""The Python API that `import pentagrid` gives.

>>> automaton = load("doubler")
>>> automaton.step(8)
>>> automaton.state("0(0)")
'red'

What only some calls need, such as matplotlib, is imported when they are made.
"""

import operator
import os
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from pentagrid.automaton.stepping.execution_table import Entry, ExecutionTable
from pentagrid.automaton.stepping.simulation import Snapshot
from pentagrid.errors import PentagridError
from pentagrid.geometry.balls import check_radius
from pentagrid.geometry.cells import CENTRE, Cell
from pentagrid.geometry.numerals import short_count
from pentagrid.geometry.tiling import PENTAGRID
from pentagrid.scenario import catalogue
from pentagrid.scenario.cell_names import cell_named
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.opening import open_scenario, open_text
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.studies.compute import Computation
from pentagrid.text.fields import FileError

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from networkx import Graph

    from pentagrid.automaton.patterns.pattern import Pattern
    from pentagrid.automaton.rules.function_rules import RuleFunction
    from pentagrid.scenario.studies.census import Found, Soups

#: Cells with their states, by name or by number; or just the cells that are in state 1.
Cells: TypeAlias = Mapping[str, str | int] | Iterable[str]
FilePath: TypeAlias = str | os.PathLike[str]


def load(source: FilePath | Mapping[str, Any], /, **registers: int | FilePath) -> "Automaton":
    """Open a scenario or a program, at step 0.

    >>> load({"parts": {"f": "fork"}, "locomotives": {"simple": ["f.in"]}}).state("f.in")
    'red'

    :param source: a bundled name; the path of a file; the text of a pattern; or a dictionary with
        the keys of a scenario file, of which `format` may be left out.
    :param registers: the starting values of a program's registers, as in `X=2`. Three names are
        options when their values are not numbers. `rule` replaces the scenario's rule, as in
        `rule="B2/S3"`. `kit` replaces its track and parts, as in `kit="two-states"`. And
        `construction="paper"` builds a program as the paper does.
    """
    options = {
        name: os.fspath(value)
        for name, value in registers.items()
        if name in ("rule", "construction", "kit") and isinstance(value, str | os.PathLike)
    }
    settings = {
        name: _count(value, name) for name, value in registers.items() if name not in options
    }
    if isinstance(source, Mapping):
        if settings or "construction" in options:
            raise PentagridError("a dictionary is no program: it has no registers or construction")
        scenario = _from_dictionary(source, options)
    elif isinstance(source, str | os.PathLike):
        scenario = open_scenario(os.fspath(source), settings, **options)
    else:
        raise PentagridError(f"load takes a name, a path or a dictionary, not {source!r:.60}")
    for caution in scenario.caution.splitlines():
        warnings.warn(caution, stacklevel=2)
    return Automaton(scenario)


def new(
    rule: "FilePath | RuleFunction",
    tiling: str | Sequence[int] | None = None,
    cells: Cells = (),
    *,
    neighbourhood: str | None = None,
    states: int | Sequence[str] | None = None,
) -> "Automaton":
    """Make an automaton that has no file, at step 0.

    :param rule: a Life-like rule such as "B2/S3"; a bundled table's name; the path of a `.rule`
        file; or a function. That is given a cell's state and a tuple of its neighbours' states, as
        numbers, and returns the cell's next state.
    :param tiling: the tiling {p,q}, as in `(7, 3)`. By default it is the table's, or the pentagrid.
    :param cells: the cells to begin with, as for `Automaton.set`.
    :param neighbourhood: "moore" if a cell sees all that touch it, which is the default, or
        "sides" if it sees only those across its sides.
    :param states: for a function, the number of states or their names. The default is two.
    """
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
    """The paper's neighbours 1 to 10 of a cell: across its sides, then across its vertices.

    :param cell: the name of a cell of the pentagrid, such as "2(1)".
    """
    with _as_bad_input():
        around = PENTAGRID.neighbours(PENTAGRID.parse_cell(cell))
    return list(map(PENTAGRID.cell_name, around))


class Pass(NamedTuple):
    """A step at which a locomotive comes to a probe, or its cell leaves the ground state."""

    step: int
    probe: str
    cell: str


class Automaton:
    """A scenario at some step. `load` and `new` make one, and it can be pickled.

    Wherever a method takes a cell, that is a name: the cell's own, such as "2(1)"; a port's, such
    as "fork.left", for the port's middle cell; or a part's, for its colour cell if it has one and
    otherwise for its middle cell.
    """

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._tiling = scenario.tiling
        self._simulation = ScenarioRun(scenario)

    # Moving in time.

    def step(self, steps: int = 1) -> None:
        """Go forward.

        :param steps: how far. It may be astronomical, as rest and repetition are skipped.
        """
        self._simulation.advance(_count(steps, "steps"))

    def seek(self, time: int) -> None:
        """Go to any step.

        :param time: the step, which may be earlier or later than the present one.
        """
        self._simulation.seek(_count(time, "time"))

    def passes(self, steps: int) -> list[Pass]:
        """Go forward, and give the probes passed on the way, in order.

        :param steps: how far to go.
        """
        probes = self._scenario.configuration.probes
        return [
            Pass(event.step, event.name, self._tiling.cell_name(probes[event.name]))
            for event in self._simulation.passes(_count(steps, "steps"))
        ]

    def trace(self, cells: Iterable[str], steps: int) -> dict[str, list[Entry]]:
        """Go forward, and give each cell's rule at each step, as the paper's tables do.

        :param cells: the cells to watch. The result has them under their own names.
        :param steps: how many steps to record, beginning with the present one.
        """
        rows = map(self._cell, [cells] if isinstance(cells, str) else cells)
        return ExecutionTable.record(self._simulation, rows, _count(steps, "steps")).by_name()

    def compute(self, limit: int | None = None) -> dict[str, int]:
        """Run a program from step 0 to its halt, and give its registers.

        :param limit: the number of instructions after which to give up, with an error.
        """
        work = Computation(self._scenario)
        self._simulation = work.simulation
        work.finish(_optional_count(limit, "limit"))
        return self.values()

    # Reading the present step.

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
        """The names of the states. The first is the ground state, which nearly all cells have."""
        return [state.name for state in self._scenario.automaton.states]

    @property
    def population(self) -> int | None:
        """How many cells are not in the ground state; None if they have no end."""
        return self._simulation.population()

    def state(self, cell: str) -> str:
        """The name of a cell's state: in the paper's automaton "white", "blue" or "red".

        :param cell: a cell, a part or a port.
        """
        return self.states[self._simulation.state(self._cell(cell))]

    def neighbours(self, cell: str) -> list[str]:
        """The cells that a cell sees, in the order in which the rules list them.

        :param cell: a cell, a part or a port.
        """
        around = self._scenario.automaton.neighbours(self._cell(cell))
        return list(map(self._tiling.cell_name, around))

    def rule(self, cell: str) -> Entry:
        """The number of a cell's rule, or a label such as "B2"; None where no rule is listed.

        :param cell: a cell, a part or a port.
        """
        rule = self._simulation.rule(self._cell(cell))
        return rule.label if rule else None

    def cells(self, radius: int | None = None, around: str | None = None) -> dict[str, str]:
        """The cells that are not in the ground state, each with the name of its state.

        :param radius: take only the cells within so many side-steps of `around`.
        :param around: a cell, a part or a port. The default is 0(0).
        """
        found = self._cells(radius, around)
        states = self.states
        return {self._tiling.cell_name(cell): states[found[cell]] for cell in sorted(found)}

    def graph(self, radius: int, around: str | None = None) -> "Graph[str]":
        """A networkx graph of some cells, which are joined where they share a side.

        A node is a cell's name. It has the name of its `state`; its `pos`, which is (x, y) in the
        unit disc; and its `outline` there, as a shapely polygon. To draw over a picture in these
        coordinates, ask for `figure(coordinates="disc", centre=around)`.

        :param radius: how many side-steps from `around` the cells reach.
        :param around: the cell in the middle of the disc, by default 0(0). Here a part stands for
            its middle cell, as it does for a figure's centre.
        """
        from pentagrid.figures.cell_graph import cell_graph

        centre = CENTRE if around is None else self._cell(around, middle=True)
        return cell_graph(self._simulation, centre, _count(radius, "radius"))

    def locomotives(self) -> list[str]:
        """The cells of the locomotives, wherever they are."""
        return list(map(self._tiling.cell_name, self._simulation.locomotives()))

    def values(self) -> dict[str, int]:
        """The counters or the registers, read from the colours of cells."""
        return self._simulation.readouts()

    # Studying it. These leave it at its step.

    def check(self, steps: int = 1000) -> dict[str, Any]:
        """Look for faults from step 0, and give what `pentagrid check --json` prints.

        Its key "ok" says whether there is no fault, and any goal is met.

        :param steps: how many steps to watch. A jump along plain track counts as one.
        """
        from pentagrid.scenario.checks.findings import findings_of

        return findings_of(self._scenario, _count(steps, "steps")).as_data()

    def census(
        self,
        max_steps: int | None = None,
        max_cells: int | None = None,
        *,
        soups: int | None = None,
        radius: int = 2,
        percent: float = 40,
        seed: int = 1,
        jobs: int = 1,
    ) -> "list[Found] | None":
        """The objects that the present cells settle into; None if they do not.

        An object is a group of cells that comes back to its shape. Each sort of object has a
        `code`, a `kind`, a `period`, a `speed` and a `count`. Its `patterns` are the objects of
        that sort where they lie at its `step`, each with a `place` and, if it glides, a `heading`.

        :param max_steps: give up on what has not settled after so many steps.
        :param max_cells: give up on what grows to more cells.
        :param soups: try so many random soups under the same rule, in place of the present cells.
            Each sort then has the `seed` of the first soup that makes it, and one pattern. Soups
            that do not settle are left out, with a warning.
        :param radius: of each soup, as for `soup`.
        :param percent: of each soup's cells that are live.
        :param seed: of the first soup. The others have the numbers that follow it.
        :param jobs: how many processes try the soups.
        """
        from pentagrid.scenario.studies.census import census_of

        steps = _optional_count(max_steps, "max_steps")
        cells = _optional_count(max_cells, "max_cells")
        if soups is None:
            if (radius, percent, seed, jobs) != (2, 40, 1, 1):
                raise PentagridError("radius, percent, seed and jobs are for soups: add soups=100")
            census = census_of(self._simulation, steps, cells)
            return None if census.unsettled else census.located()
        first = _count(seed, "seed")
        seeds = range(first, first + _count(soups, "soups"))
        census = self._soups(radius, percent).census(seeds, steps, cells, _count(jobs, "jobs"))
        for bound, (count, example) in sorted(census.unsettled.items()):
            text = f"{count:,} of the soups passed max_{bound}; the first has the seed {example}"
            warnings.warn(text, stacklevel=2)
        return census.located()

    def soup(self, seed: int, radius: int = 2, percent: float = 40) -> "Pattern":
        """A random fill of the cells round 0(0), as a pattern. `census` tries these very soups.

        :param seed: the same seed always gives the same soup.
        :param radius: how many side-steps from 0(0) the fill reaches.
        :param percent: the chance, from 0 to 100, that a cell is live.
        """
        from pentagrid.automaton.patterns.pattern import Pattern

        cells = self._soups(radius, percent).soup(_count(seed, "seed"))
        return Pattern.cut(self._scenario.automaton, cells, CENTRE)

    # Changing it.

    def set(self, cells: Cells) -> None:
        """Set cells at the present step. What was set at later steps is dropped.

        :param cells: a dictionary of cells and their states, by name or by number; or a list of
            cells, which get state 1.
        """
        listed = [cells] if isinstance(cells, str) else cells
        states = listed if isinstance(listed, Mapping) else dict.fromkeys(listed, 1)
        self._paint({self._cell(cell): self._state(state) for cell, state in states.items()})

    def set_rule(self, cell: str, state: str | int) -> None:
        """Change one rule of the table, and run again from step 0 to the present step.

        :param cell: the cell whose present neighbourhood the rule is for.
        :param state: what a cell with that neighbourhood becomes, by name or by number.
        """
        from pentagrid.scenario.studies.derive import with_result

        automaton = self._scenario.automaton
        centre = self._cell(cell)
        seen = tuple(map(self._simulation.state, (centre, *automaton.neighbours(centre))))
        scenario = with_result(self._scenario, seen, self._state(state))
        simulation = ScenarioRun(scenario)
        simulation.seek(self.time)
        self._scenario = scenario
        self._simulation = simulation

    def copy(self, radius: int | None = None, around: str | None = None) -> "Pattern":
        """The cells that `cells` would give, as a pattern.

        :param radius: take only the cells within so many side-steps of `around`, or of 0(0).
        :param around: also the pattern's handle. Without it, that is its most crowded cell.
        """
        from pentagrid.automaton.patterns.pattern import Pattern

        cells = frozenset(self._cells(radius, around).items())
        handle = None if around is None else self._cell(around)
        return Pattern.cut(self._scenario.automaton, cells, handle)

    def paste(self, pattern: "Pattern | str", at: str | None = None) -> None:
        """Set the cells of a pattern at the present step.

        :param pattern: a `Pattern`, or any text that `Pattern.parse` reads.
        :param at: the cell for its handle. Without it, the cells are set where they lie.
        """
        from pentagrid.automaton.patterns.pattern import Pattern

        pattern = Pattern.parse(pattern) if isinstance(pattern, str) else pattern
        automaton = self._scenario.automaton
        pattern.suit(automaton)  # before a name of this tiling is read as one of the pattern's
        if at is not None:
            pattern = pattern.moved(self._tiling.cell_name(self._cell(at)))
        self._paint(pattern.suit(automaton))

    # Saving and drawing.

    def save(self, path: FilePath) -> None:
        """Write a scenario that has the present cells at step 0, and needs no other file.

        :param path: the file, whose name should end in `.toml`.
        """
        from pentagrid.scenario.read.patterns import scenario_text
        from pentagrid.text.writing import write_text

        if os.fspath(path).lower().endswith(".rm"):
            raise PentagridError(f"{path}: .rm is for programs; a scenario's name ends in .toml")
        write_text(os.fspath(path), scenario_text(self.copy(), self.title))

    def figure(
        self,
        steps: int | Iterable[int] | None = None,
        *,
        ax: "Axes | None" = None,
        coordinates: str = "page",
        **options: Any,
    ) -> "Figure":
        """Draw with matplotlib, and give the figure.

        :param steps: one step, or several for a strip or a grid. The default is the present one.
        :param ax: the axes to draw into. Without them, a new figure is made.
        :param coordinates: the data coordinates of the axes. With "page" they are points from the
            bottom left. With "disc" they are those of `graph`: the unit disc round the option
            `centre`, or round 0(0).
        :param options: those of `pentagrid figure`, with `_` for `-`, as in `labels=True`.
        """
        from pentagrid.figures.notebook import figure

        shown = self.time if steps is None else steps
        return figure(self._scenario, shown, ax=ax, coordinates=coordinates, **options)

    def save_figure(
        self, path: FilePath, steps: int | Iterable[int] | None = None, **options: Any
    ) -> None:
        """Write the file that `pentagrid figure` would.

        :param path: the file. Its ending picks the format: pdf, svg, eps, png, tex or gif.
        :param steps: one step, or several. The default is the present one.
        :param options: those of the command, with `_` for `-`, as in `width="89mm"`.
        """
        from pentagrid.figures.export import export

        if steps is None and not options.get("slides"):
            steps = self.time
        export(self._scenario, path, {**options, "steps": steps})

    def save_film(self, path: FilePath, **options: Any) -> None:
        """Write the film of the guided run that `pentagrid film` would.

        :param path: the file. Its ending picks the format: gif, webp or mp4.
        :param options: those of the command. The film begins at step 0, unless `start` is given.
        """
        from pentagrid.figures.films.film import record

        record(self._scenario, path, options)

    def save_page(self, path: FilePath, **options: Any) -> None:
        """Write the web page that `pentagrid page` would: one HTML file that plays the scenario.

        :param path: the file, whose name ends in `.html`.
        :param options: those of the command, with `_` for `-`.
        """
        from pentagrid.figures.web.document import save_web_page

        save_web_page(self._scenario, path, options)

    def show(self, height: int = 560, **options: Any) -> object:
        """The page of `save_page` at the present step, as a value that a notebook displays.

        :param height: of the page in the notebook, in pixels.
        :param options: those of `pentagrid page`.
        """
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

    def _soups(self, radius: int, percent: float) -> "Soups":
        from pentagrid.automaton.patterns.soup import MAX_FILL
        from pentagrid.scenario.studies.census import Soups

        radius = _count(radius, "radius")
        check_radius(self._tiling, radius, MAX_FILL)
        if not 0 <= percent <= 100:
            raise PentagridError("percent is from 0 to 100")
        return Soups(self._scenario.automaton, radius, percent)

    def _paint(self, cells: Mapping[Cell, int]) -> None:
        """Figures and films run the scenario afresh, so it has to hold the paint too."""
        self._simulation.paint(cells)
        self._scenario = replace(self._scenario, painted=self._simulation.painted, text="")
        self._simulation.scenario = self._scenario

    def _state(self, name: str | int) -> int:
        with _as_bad_input():
            return self._scenario.automaton.state_named(name)

    def _cell(self, name: str, middle: bool = False) -> Cell:
        with _as_bad_input():
            return cell_named(name, self._scenario, middle)

    def __getstate__(self) -> tuple[Scenario, int, Snapshot]:
        """For pickling. The snapshot spares the copy a run from step 0."""
        return self._scenario, self.time, self._simulation.snapshot()

    def __setstate__(self, state: tuple[Scenario, int, Snapshot]) -> None:
        scenario, step, snapshot = state
        Automaton.__init__(self, scenario)
        self._simulation.resume(step, snapshot)

    def _repr_png_(self) -> bytes:
        from pentagrid.figures.notebook import notebook_png

        return notebook_png(self._scenario, self.time)

    def __repr__(self) -> str:
        return f"<Automaton {self.title!r} at step {short_count(self.time)}>"


def _from_dictionary(keys: Mapping[str, Any], options: Mapping[str, str]) -> Scenario:
    from pentagrid.scenario.read.dictionaries import SOURCE, text_of

    try:
        return open_text(text_of(keys), SOURCE, None, **options)
    except FileError as error:
        # The line is one of a text that the user has never seen; the keys say where it is.
        error.args = (re.sub(rf"{SOURCE}, line \d+", SOURCE, str(error)),)
        raise error from None


@contextmanager
def _as_bad_input() -> Iterator[None]:
    """Turn the ValueError of a name that cannot be read into the API's one kind of error."""
    try:
        yield
    except ValueError as error:
        raise PentagridError(str(error)) from None


def _count(value: Any, what: str) -> int:
    """A plain integer, since numpy's would overflow."""
    number = operator.index(value)
    if number < 0:
        raise PentagridError(f"{what} cannot be negative")
    return number


def _optional_count(value: Any, what: str) -> int | None:
    return None if value is None else _count(value, what)
