"""An exercise: what is wanted, a button that judges it, and hints."""

from concurrent.futures import Future
from functools import partial

from pentagrid.scenario.checks.judge import Judgement, judge
from pentagrid.scenario.goal import Goal
from pentagrid.scenario.model import Scenario
from pentagrid.window.model.wording import in_window
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Panel
from pentagrid.window.ui.theme import ACCENT, TEXT, WARNING
from pentagrid.window.ui.widgets import Choice

_MOST_SHOWN = 24  # passes


class GoalPanel(Panel):
    """The goal, its hints, and a verdict for as long as the judged scenario is on show."""

    name = "goal"
    title = "Goal"
    icon = "target"
    key = "shift+g"
    why = "This scene has no goal. The exercises are among the scenarios."
    _judged: Scenario | None = None
    _verdict: Judgement | None = None
    _asked = False  # for a verdict, which waits until the wires have been laid
    #: The goal whose hints have been asked for, and how many.
    _hinted: tuple[Goal | None, int] = None, 0

    def available(self) -> bool:
        return self.model.scenario.goal is not None

    def opens_with_scenario(self) -> bool:
        return self.available()

    def build(self, form: Form) -> None:
        scenario = self.model.scenario
        goal = scenario.goal or Goal()
        shown = self._hinted[1] if self._hinted[0] == goal else 0
        judged = self._judged is scenario and self.model.file.is_laid
        has_parts = scenario.railway.netlist.parts
        editor = "edit-program" if goal.cases else "wiring" if has_parts else "edit"
        verdict = self._verdict if judged and not self._asked else None
        row = [
            form.action(editor, label="Build", icon=None, selected=None),
            Choice("Wait…" if (judged or self._asked) and not verdict else "Check", self._check),
        ]
        if verdict and verdict.met and scenario.next:
            row.append(Choice("Next exercise", partial(self.model.file.open, scenario.next)))
        elif shown < len(goal.hints):
            row.append(Choice("Hint", partial(self._hint, goal, shown + 1)))
        if verdict and not verdict.met and (verdict.step, verdict.inputs) != (None, None):
            row.append(Choice("Show", partial(self._show, verdict), tip="Go to the difference"))
        # The buttons and what they bring come first, since a short panel shows only a few lines.
        form.buttons(*row)
        if verdict:
            heading, colour = ("Solved.", ACCENT) if verdict.met else ("Not yet.", WARNING)
            form.text(f"{heading} {verdict.message}", colour)
        for number in range(shown, 0, -1):
            form.text(f"Hint {number}. {in_window(goal.hints[number - 1])}")
        form.text(in_window(scenario.description) or scenario.title, TEXT)
        form.heading("Wanted")
        if goal.passes:
            rest = " …" * (len(goal.passes) > _MOST_SHOWN)
            form.text(f"Passes in this order: {', '.join(goal.passes[:_MOST_SHOWN])}{rest}")
        for case in goal.cases:
            given, wanted = (", ".join(f"{n} = {v}" for n, v in some.items()) for some in case)
            form.text(f"{given or 'No input'} gives {wanted}")

    def _hint(self, goal: Goal, count: int) -> None:
        self._hinted = (goal, count)
        self._judged = None
        self.stale = True

    def _check(self) -> None:
        scenario = self.model.scenario
        file = self.model.file
        if not file.is_laid:
            file.lay_program({}, scenario.construction, self._judge)
        else:
            self._asked = self.stale = True

    def tick(self, seconds: float) -> None:
        if self._asked and not ((edits := self.model.file.edits) and edits.behind):
            self._asked = False
            self._judge()

    def _judge(self) -> None:
        scenario = self.model.scenario
        if not scenario.goal or (self._judged is scenario and not self._verdict):
            return

        def done(job: Future[Judgement]) -> None:
            if self._judged is scenario:
                self._judged = None if job.exception() else scenario
                self.stale = True
                self._verdict = job.result()

        self._judged = scenario
        self._verdict = None
        self.stale = True
        self.model.jobs.start(partial(judge, scenario), done)

    def _show(self, verdict: Judgement) -> None:
        """Go to the step of the difference, or run the program on the case that fails."""
        model = self.model
        if verdict.inputs is not None:
            model.file.lay_program(verdict.inputs, model.scenario.construction)
        elif verdict.step is not None:
            model.playback.seek(verdict.step)
