"""An exercise: its task, a button that judges it, what was wanted beside what happened, hints."""

from collections.abc import Callable, Sequence
from functools import partial

import pygame

from pentagrid.scenario.checks.judge import Comparison, asked_for, paints_of
from pentagrid.scenario.storage import solutions
from pentagrid.window.model.exercise import Exercise
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.model.wording import in_window
from pentagrid.window.ui.actions import Action
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Panel
from pentagrid.window.ui.theme import ACCENT, MUTED, TEXT, WARNING, put
from pentagrid.window.ui.widgets import Choice

_MOST_ROWS = 12  # of the comparison
_ROOMY = 200  # logical pixels, in which a task leaves room for a verdict and some rows
_COLOURS = {True: ACCENT, False: WARNING, None: MUTED}  # by whether a row agrees


class GoalPanel(Panel):
    """It stands at the foot of the side, so that the task stays in sight under any editor."""

    name = "goal"
    title = "Goal"
    icon = "target"
    slot = "foot"
    why = "This scenario has no goal. The exercises are among the scenarios."

    def __init__(self, model: WindowModel) -> None:
        super().__init__(model)
        self.exercise = Exercise(model)

    def available(self) -> bool:
        return self.model.scenario.goal is not None

    def opens_with_scenario(self) -> bool:
        return self.available() and not self.model.scenario.stops  # their caption needs its place

    def check_action(self, show: Callable[[str], object]) -> Action:
        """Its main button as a command. `show` opens a panel."""

        def check() -> None:
            show(self.name)
            self.exercise.check()

        title = "Check the exercise"
        return Action("check", title, check, enabled=self.available, in_menu=False, why=self.why)

    def contents(self) -> object:
        exercise = self.exercise
        return exercise.judgement, exercise.checking, exercise.hints_given, exercise.hint_is_latest

    def build(self, form: Form) -> None:
        """What was last asked for comes first, as there may be room for no more."""
        self._build_buttons(form)
        sections = [self._build_task, self._build_judgement, self._build_hints]
        if self.exercise.hint_is_latest:
            sections = [self._build_task, self._build_hints, self._build_judgement]
        elif self.exercise.judgement and form.room < form.theme.px(_ROOMY):
            sections = [partial(self._build_judgement, most=1), self._build_task, self._build_hints]
        for build in sections:
            build(form)

    def _build_task(self, form: Form) -> None:
        scenario = self.model.scenario
        form.text(in_window(scenario.description) or scenario.title, TEXT)

    def _build_hints(self, form: Form) -> None:
        hints = list(enumerate(self.exercise.hints_given, 1))
        for number, hint in reversed(hints):
            form.text(f"Hint {number}. {in_window(hint)}", ACCENT)

    def _build_judgement(self, form: Form, most: int = _MOST_ROWS) -> None:
        """What is wanted, in at `most` so many rows; and once it is judged, what happened."""
        judgement = self.exercise.judgement
        rows = asked_for(self.model.scenario)
        if judgement:
            heading = "Solved." if judgement.met else "Not yet."
            form.text(f"{heading} {judgement.message}", _COLOURS[judgement.met])
            rows = judgement.compared or rows
        self._build_comparison(form, rows, most)

    def _build_buttons(self, form: Form) -> None:
        """Four buttons, which keep their places. The last is the main one."""
        exercise = self.exercise
        scenario = self.model.scenario
        judgement = exercise.judgement
        build = form.action(self._editor(), label="Build", icon=None)
        hint = Choice(
            "Hint",
            exercise.hint,
            enabled=lambda: exercise.hints_given != exercise.hints,
            why="There are no more hints.",
        )
        if not judgement and solutions.is_solved(exercise.bundled_name):
            third = Choice("My solution", exercise.restore_solution, tip="Bring back your solution")
        else:
            third = Choice(
                "Show",
                exercise.show_difference,
                tip="Go to the first difference",
                enabled=lambda: bool(judgement and not judgement.met and judgement.compared),
                why="Check first: this shows where the run differs from the goal.",
            )
        main = Choice("Checking…" if exercise.checking else "Check", exercise.check, primary=True)
        if judgement and judgement.met and scenario.next:
            main = Choice(
                "Next exercise", partial(self.model.file.open, scenario.next), primary=True
            )
        form.buttons(build, hint, third, main)

    def _editor(self) -> str:
        """The name of the command that opens the editor for this exercise."""
        scenario = self.model.scenario
        if scenario.listing:
            return "edit-program"
        return "edit" if paints_of(scenario) else "wiring"

    def _build_comparison(self, form: Form, rows: Sequence[Comparison], most: int) -> None:
        """As many rows as there is room for, with the first difference among them."""
        line = form.theme.line_height()
        count = min(max(form.room // line - 1, 1), most, len(rows))
        wrong = next((k for k, row in enumerate(rows) if row.agrees is False), 0)
        first = max(0, wrong + 1 - count)
        paint = partial(self._paint_comparison, rows, range(first, first + count))
        form.draw(form.take((count + 1) * line), paint)

    def _paint_comparison(
        self, rows: Sequence[Comparison], shown: range, surface: pygame.Surface
    ) -> None:
        theme = self.theme
        left = theme.px(28)
        width = (surface.width - left) // 2
        wanted = "Wanted" if len(shown) == len(rows) else f"Wanted ({len(rows)} in all)"
        put(surface, theme.text(wanted, MUTED, "bold"), topleft=(left, 0))
        if any(row.happened for row in rows):
            put(surface, theme.text("Happened", MUTED, "bold"), topleft=(left + width, 0))
        for line, index in enumerate(shown, 1):
            row = rows[index]
            y = line * theme.line_height()
            happened = theme.text(row.happened, _COLOURS[row.agrees], width=width)
            put(surface, theme.text(str(index + 1), MUTED), topleft=(0, y))
            put(surface, theme.text(row.wanted, TEXT, width=width - theme.px(8)), topleft=(left, y))
            put(surface, happened, topleft=(left + width, y))
