"""The tools that set cells under any automaton: the brush and the random fill."""

from collections.abc import Mapping
from contextlib import suppress

from pentagrid.automaton.patterns.soup import MAX_FILL, random_fill, soup_states
from pentagrid.automaton.states import State
from pentagrid.errors import PentagridError
from pentagrid.geometry.balls import check_radius
from pentagrid.geometry.cells import Cell
from pentagrid.picture.style import Tint
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.window.editor.tool import InSight, Preview, Tool
from pentagrid.window.model.window_model import WindowModel

_MOST_SWATCHES = 24
_REPLAY_EFFORT = 2_000


def paints_allowed(scenario: Scenario) -> tuple[State, ...]:
    """The states that an exercise is painted with; none if the scenario is no such exercise."""
    if not scenario.goal:
        return ()
    from pentagrid.scenario.checks.judge import paints_of

    return paints_of(scenario)


class PaintTool(Tool):
    """Sets cells. A stroke is shown as it goes, and becomes one edit when it ends."""

    name = "Paint"
    icon = "paintbrush"
    key = "b"
    label = "Paint cells"
    advice = "Click or drag to set cells, whatever lies beneath. The right button moves the plane."
    rewinds = False
    #: The cells of the drag in hand, in order.
    _stroke: Mapping[Cell, None] = {}

    def serves(self) -> bool:
        return True

    def refresh(self) -> None:
        scenario = self.model.scenario
        states = scenario.automaton.states
        ground, *others = states
        offered = [*others[:_MOST_SWATCHES], ground]
        allowed = [states[number] for number in paints_allowed(scenario)]
        if allowed:
            offered = [state for state in offered if state in allowed]
        self.options = {state.name: state.name.capitalize() for state in offered}
        if self.option not in self.options:
            self.option = offered[0].name

    @property
    def progress(self) -> object:
        return len(self._stroke) or None

    def let_go(self) -> None:
        self._stroke = {}

    def preview(self, cell: Cell) -> Preview:
        automaton = self.model.scenario.automaton
        colour = self.palette.states[automaton.state_named(self.option)]
        annotations = (*self.tints(self._stroke, colour, 1.0), Tint(cell, colour, 0.45))
        return Preview(f"Paint {automaton.tiling.short_name(cell)} {self.option}.", annotations)

    def press(self, cell: Cell) -> bool:
        self._stroke = {cell: None}
        return True

    def drag(self, cell: Cell) -> None:
        if self._stroke:
            self._stroke = {**self._stroke, cell: None}

    def release(self) -> None:
        cells = self._stroke
        self._stroke = {}
        if not cells:
            return
        step = self.model.simulation.step
        painted = dict.fromkeys(cells, self.model.scenario.automaton.state_named(self.option))
        self.model.paint(painted)
        if step and self.model.scenario.has_railway:
            self._return_to(step, painted)

    def _return_to(self, step: int, painted: Mapping[Cell, State]) -> None:
        """A railway's paint goes on at step 0. Go back to `step`, if it is still there by then."""
        run = ScenarioRun(self.model.scenario)
        with suppress(PentagridError):  # the paint has made the run fail on the way
            run.advance(step, _REPLAY_EFFORT)
        if run.step == step and all(run.state(cell) == painted[cell] for cell in painted):
            self.model.playback.seek(step)
        else:
            self.model.notices.say("A railway is painted at step 0.")


class FillTool(Tool):
    """Fills a ball at random. The same seed, size and cell always give the same fill."""

    name = "Fill"
    icon = "dices"
    key = "n"
    label = "Fill at random"
    advice = "Click to fill the cells within so many side-steps. The seed then goes up by one."
    options: Mapping[str, str] = {str(radius): str(radius) for radius in range(1, 7)}
    #: These two are kept as they are typed.
    seed = "1"
    percent = "40"

    def __init__(self, model: WindowModel, in_sight: InSight) -> None:
        super().__init__(model, in_sight)
        self.option = "2"

    def serves(self) -> bool:
        return self.model.simulation.can.hold_cells

    def preview(self, cell: Cell) -> Preview:
        try:
            cells = self._fill(cell)
        except PentagridError as error:
            return Preview(str(error), refused=True)
        on = [cell for cell, state in cells.items() if state]
        annotations = self.tints(on, self.palette.states[1], 0.35)
        return Preview(f"Fill {len(cells):,} cells, {len(on):,} of them live.", tuple(annotations))

    def click(self, cell: Cell) -> None:
        self.model.paint(self._fill(cell))
        self.seed = str(int(self.seed) + 1)

    def _fill(self, centre: Cell) -> dict[Cell, int]:
        automaton = self.model.scenario.automaton
        seed = self.seed
        percent = self.percent
        if not (seed.isdecimal() and percent.isdecimal() and int(percent[:9]) <= 100):
            raise PentagridError("The seed is a whole number, and the per cent one up to 100.")
        check_radius(automaton.tiling, int(self.option), MAX_FILL)
        ball = automaton.tiling.ball(centre, int(self.option))
        return random_fill(ball, soup_states(automaton.rules), int(percent) / 100, int(seed))
