"""The list of a scene's objects."""

from functools import partial
from typing import NamedTuple

from pentagrid.automaton.patterns.objects import Object
from pentagrid.automaton.patterns.settling import Settler
from pentagrid.automaton.patterns.shapes import Group
from pentagrid.scenario.follower import Target
from pentagrid.text.counts import count_of
from pentagrid.window.model.jobs import Job
from pentagrid.window.model.throttle import Throttle
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.panels.population import PopulationPlot
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Panel
from pentagrid.window.ui.widgets import Choice

#: The most cells among which the panel looks for objects.
MAX_LISTED_CELLS = 1000
_MOST_ROWS = 24
_EVERY = 0.5  # seconds between two looks at a running scene
_FRESH = 32  # steps for which a row is matched with what is followed; each costs time every frame
_ICONS = {"glider": "send", "oscillator": "refresh-cw", "still": "square"}


class _Survey(NamedTuple):
    """The objects among the cells of one step."""

    objects: list[Object]
    #: How many cells are in none of them.
    rest: int
    #: It remembers the shapes that it has met, so it goes on to the next survey.
    settler: Settler


class ObjectsPanel(Panel):
    """The population's plot, and the still lifes, oscillators and gliders. A click follows one."""

    name = "objects"
    title = "Objects"
    icon = "shapes"
    key = "u"
    why = "Objects and the population's plot are for patterns of cells, and this is a railway."

    def __init__(self, model: WindowModel) -> None:
        super().__init__(model)
        self._plot = PopulationPlot(model)
        self._surveying = Job(model.jobs)
        self._throttle = Throttle(_EVERY)
        self._settler: Settler | None = None
        #: The step that was last surveyed.
        self._step: int | None = None
        self._found: tuple[Target, ...] = ()
        self._note = ""
        model.on_load.append(lambda kept_view: self._forget())

    def available(self) -> bool:
        return self.model.simulation.can.hold_cells

    def tick(self, seconds: float) -> None:
        run = self.model.simulation
        wanted = run.step != self._step and not self._surveying.busy
        at_once = self._step is None or not self.model.playback.busy
        if not self._throttle.due(seconds, wanted, at_once):
            return
        self._step = run.step
        if len(run.held()) > MAX_LISTED_CELLS:
            self._show((), f"Objects are sought among at most {MAX_LISTED_CELLS:,} cells.")
            return
        # The job takes the settler and gives it back, so that no two threads ever share one.
        settler = self._settler or Settler(run.automaton.rules)
        self._settler = None
        work = partial(_survey, settler, frozenset(run.cells().items()))
        self._surveying.start(work, partial(self._take, run.step))

    def build(self, form: Form) -> None:
        self._plot.build(form)
        for row, target in enumerate(self._found[:_MOST_ROWS]):
            assert target.object
            form.row(self._choice(row, target.object))
        form.gap()
        more = len(self._found) - _MOST_ROWS
        if more > 0:
            form.text(f"There are {more:,} more.")
        form.text(self._note or "Click one to follow it. Arrows at the rim point to the others.")

    def _choice(self, row: int, found: Object) -> Choice:
        cycle = found.cycle
        label = cycle.noun.capitalize()
        if cycle.kind != "still":
            label += f", period {cycle.period}"
        detail = f"Speed {cycle.speed:.3g}. {cycle.code}" if cycle.speed else cycle.code
        follow = partial(self._follow, row)
        chosen = partial(self._is_followed, row)
        return Choice(label, follow, _ICONS[cycle.kind], selected=chosen, detail=detail)

    def _forget(self) -> None:
        self._surveying.cancel()
        self._step = None
        self._show((), "")
        if self._settler and self._settler.rules is not self.model.scenario.automaton.rules:
            self._settler = None

    def _take(self, step: int, survey: _Survey) -> None:
        self._settler = survey.settler
        note = ""
        if survey.rest:
            note = f"{count_of(survey.rest, 'cell is', 'cells are')} in no object yet."
        elif not survey.objects:
            note = "There are no live cells."
        self._show(tuple(Target.of(one, step) for one in survey.objects), note)

    def _show(self, found: tuple[Target, ...], note: str) -> None:
        def codes(targets: tuple[Target, ...]) -> list[str]:
            return [target.object.cycle.code for target in targets if target.object]

        self.stale |= (codes(found), note) != (codes(self._found), self._note)
        self._found = found
        self._note = note

    def _follow(self, row: int) -> None:
        listed = self._found[row]
        self.model.following.start(listed.at(self.model.simulation) or listed.cell)

    def _is_followed(self, row: int) -> bool:
        following = self.model.following
        if not (following.on and following.target and row < len(self._found)):
            return False
        listed = self._found[row]
        run = self.model.simulation
        there = abs(run.step - listed.step) <= _FRESH and listed.at(run)
        return bool(there and there.cell == following.target.cell)


def _survey(settler: Settler, cells: Group) -> _Survey:
    """Find the objects, in an order that lasts while they part."""
    objects, rest = settler.survey(cells)

    def order(one: Object) -> tuple[bool, str, float]:
        tiling = settler.rules.tiling
        level, place = tiling.position(one.frame.cell)
        return one.cycle.kind != "glider", one.cycle.code, place / tiling.level_size(level)

    return _Survey(sorted(objects, key=order), len(rest), settler)
