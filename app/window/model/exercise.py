"""The exercise on show: its hints, its judgement, and what follows when it is solved."""

from functools import partial

from pentagrid.errors import PentagridError
from pentagrid.picture.style import Note
from pentagrid.scenario import catalogue
from pentagrid.scenario.checks.judge import Judgement, judge
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.opening import open_scenario
from pentagrid.scenario.storage import solutions
from pentagrid.window.model.jobs import Job
from pentagrid.window.model.window_model import WindowModel


def probe_notes(model: WindowModel) -> list[Note]:
    """In an exercise, the name of each probe on its cell, since the task speaks of them."""
    scenario = model.scenario
    if not scenario.goal or not scenario.goal.passes:
        return []
    probes = scenario.configuration.probes
    return [Note(cell, name, model.palette.ink) for name, cell in probes.items()]


def _judgement_of(scenario: Scenario, bundled_name: str) -> Judgement:
    """A bundled exercise is marked against its original, which is of the paper's kit."""
    is_marked = bundled_name and scenario.automaton.is_paper
    return judge(scenario, open_scenario(bundled_name) if is_marked else None)


class Exercise:
    """The user's progress with the goal of the scenario on show."""

    def __init__(self, model: WindowModel) -> None:
        self._model = model
        self._judging = Job(model.jobs)
        #: The text that is being judged or has been, and what came of it.
        self._judged_text: str | None = None
        self._judgement: Judgement | None = None
        self._hints_given: dict[tuple[str, ...], int] = {}  # how many, of each goal's hints
        #: Whether the user has asked for a hint since they last asked for a judgement.
        self.hint_is_latest = False
        model.on_load.append(self._scene_changed)

    @property
    def judgement(self) -> Judgement | None:
        """The judgement of the scenario as it is now, if it has had one."""
        return self._judgement if self._model.file.is_laid else None

    @property
    def checking(self) -> bool:
        """Whether a judgement is being worked out."""
        return self._judging.busy

    @property
    def hints(self) -> tuple[str, ...]:
        """All the goal's hints."""
        goal = self._model.scenario.goal
        return goal.hints if goal else ()

    @property
    def hints_given(self) -> tuple[str, ...]:
        """The hints that the user has asked for."""
        return self.hints[: self._hints_given.get(self.hints, 0)]

    @property
    def bundled_name(self) -> str:
        """The exercise's name, unless it is a file of the user's."""
        scenario = self._model.scenario
        is_bundled = not scenario.path and scenario.source in catalogue.files()
        return scenario.source if is_bundled else ""

    def hint(self) -> None:
        """Give one more hint."""
        self._hints_given[self.hints] = len(self.hints_given) + 1
        self.hint_is_latest = True

    def check(self) -> None:
        """Judge the scenario, as soon as its edits are laid."""
        self.hint_is_latest = False
        self._model.file.when_laid(self._judge)

    def show_difference(self) -> None:
        """Go to the step of the first difference, or run the program on the case that it fails."""
        model = self._model
        judgement = self.judgement
        if judgement and judgement.inputs is not None:
            model.file.lay_program(judgement.inputs, model.scenario.construction)
        elif judgement and judgement.step is not None:
            model.playback.seek(judgement.step)

    def restore_solution(self) -> None:
        """Bring back the solution that was kept, as an edit that can be undone."""
        self._model.file.replace_text(solutions.kept(self.bundled_name), self.check)

    def _scene_changed(self, kept_view: bool) -> None:
        if self._model.scenario.text != self._judged_text:
            self._judging.cancel()
            self._judged_text = None
            self._judgement = None

    def _judge(self) -> None:
        scenario = self._model.scenario
        if scenario.goal:
            self._judged_text = scenario.text
            self._judgement = None
            self._judging.start(partial(_judgement_of, scenario, self.bundled_name), self._judged)

    def _judged(self, judgement: Judgement) -> None:
        self._judgement = judgement
        if judgement.met and self._model.file.is_laid:
            self._model.playback.seek(0)
            self._model.guide.start()
            self._keep()

    def _keep(self) -> None:
        """Keep a bundled exercise's solution. A file of the user's is left for them to save."""
        file = self._model.file
        if not self.bundled_name:
            if file.unsaved:
                self._model.notices.say("Solved. Save the file to keep your solution.")
            return
        try:
            solutions.keep(self.bundled_name, file.document.text)
        except PentagridError as error:
            raise PentagridError(f"Your solution could not be kept, so save it. {error}") from None
        file.document.count_as_saved()
        self._model.notices.say("Solved. Your solution is kept.")
