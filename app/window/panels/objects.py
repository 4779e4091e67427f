"""The list of a scene's objects."""

from concurrent.futures import Future
from functools import partial

from pentagrid.automaton.patterns.objects import Object
from pentagrid.automaton.patterns.settling import Settler
from pentagrid.automaton.patterns.shapes import Group
from pentagrid.scenario.follower import Target
from pentagrid.scenario.run import ScenarioRun
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Panel
from pentagrid.window.ui.widgets import Choice

#: The most cells among which the panel looks for objects.
MAX_LISTED_CELLS = 1000
_MOST_ROWS = 24
_EVERY = 0.5  # seconds between two looks at a running scene
_FRESH = 32  # steps for which a row is matched with what is followed; each costs time every frame
_ICONS = {"glider": "send", "oscillator": "refresh-cw", "still": "square"}


class ObjectsPanel(Panel):
    """The still lifes, oscillators and gliders, named in a thread. A click follows one."""

    name = "objects"
    title = "Objects"
    icon = "shapes"
    key = "ctrl+j"
    why = "Objects are found in patterns of cells, such as Life's; this scene is a railway."
    _seen: tuple[ScenarioRun, int] | None = None
    _found: tuple[Target, ...] = ()
    _settler: Settler | None = None
    _waited = 0.0
    _working = False
    _note = ""

    def available(self) -> bool:
        return self.model.simulation.can.hold_cells

    def tick(self, seconds: float) -> None:
        run = self.model.simulation
        self._waited = self._waited + seconds
        if self._seen and self._seen[0] is not run:
            self._seen = None
            self._found = ()
            self._note = ""
            self.stale = True
        early = self._seen and self.model.playback.busy and self._waited < _EVERY
        if self._working or early or self._seen == (run, run.step):
            return
        self._seen = (run, run.step)
        self._waited = 0.0
        if len(run.held()) > MAX_LISTED_CELLS:
            self._show((), f"Objects are sought among at most {MAX_LISTED_CELLS:,} cells.")
            return
        # The thread has one of its own, since what it remembers is not for two at a time.
        if not self._settler or self._settler.rules is not run.automaton.rules:
            self._settler = Settler(run.automaton.rules)
        work = partial(_survey, self._settler, frozenset(run.cells().items()))
        self._working = True
        self.model.jobs.start(work, partial(self._take, run, run.step))

    def build(self, form: Form) -> None:
        for k, target in enumerate(self._found[:_MOST_ROWS]):
            assert target.object
            cycle = target.object.cycle
            follow = partial(self._follow, k)
            label = cycle.noun.capitalize() + f", period {cycle.period}" * (cycle.kind != "still")
            detail = f"Speed {cycle.speed:.3g}. " * bool(cycle.speed) + cycle.code
            chosen = partial(self._is_followed, k)
            form.row(Choice(label, follow, _ICONS[cycle.kind], selected=chosen, detail=detail))
        form.gap()
        more = len(self._found) - _MOST_ROWS
        if more > 0:
            form.text(f"There are {more:,} more.")
        form.text(self._note or "Click one to follow it. Arrows at the rim point to the others.")

    def _take(self, run: ScenarioRun, step: int, job: Future[tuple[list[Object], int]]) -> None:
        self._working = False
        objects, rest = job.result()
        if run is self.model.simulation:
            note = f"{rest:,} cell{'s are' if rest > 1 else ' is'} in no object yet." * bool(rest)
            found = tuple(Target.of(one, step) for one in objects)
            self._show(found, note or "There are no live cells." * (not found))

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
        listed = self._found[row : row + 1]
        if not (following.on and following.target and listed):
            return False
        run = self.model.simulation
        there = abs(run.step - listed[0].step) <= _FRESH and listed[0].at(run)
        return bool(there and there.cell == following.target.cell)


def _survey(settler: Settler, cells: Group) -> tuple[list[Object], int]:
    """The objects in an order that lasts while they part, and the number of other cells."""
    objects, rest = settler.survey(cells)

    def order(one: Object) -> tuple[bool, str, float]:
        tiling = settler.rules.tiling
        level, place = tiling.position(one.frame.cell)
        return one.cycle.kind != "glider", one.cycle.code, place / tiling.level_size(level)

    return sorted(objects, key=order), len(rest)
