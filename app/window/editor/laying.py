"""What the schematic's editor does while its edits are laid, and after."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from pentagrid.scenario.read.loading import Loaded
from pentagrid.scenario.run import ScenarioRun
from pentagrid.window.model.jobs import Job
from pentagrid.window.model.window_model import WindowModel

_WATCHED = 2_000  # steps


class FaultsSeen(NamedTuple):
    """Each fault or race as its part and its message, and the steps that were watched."""

    faults: list[tuple[str, str]]
    steps: int


class Laying:
    """Shows an edit of wires once it is laid, and then looks the cells over for faults."""

    def __init__(self, model: WindowModel) -> None:
        self._model = model
        #: Gives the name of the part or circuit that the disc is to show when it has caught up.
        self.focus: Callable[[], str] = str
        #: Those for the scenario on show, once `check` has ended.
        self.findings: FaultsSeen | None = None
        self._checked: object = None
        self._checking = Job(model.jobs)

    @property
    def busy(self) -> bool:
        """Whether there are edits whose cells are not laid yet."""
        return not self._model.file.is_laid

    def show_edits(self) -> None:
        """Show the document: at once, or if it is behind its text, when that has been laid."""
        model = self._model
        if not self.busy:
            model.show_edits()
            return
        model.notices.say("")
        self._checking.cancel()
        self._checked = None
        laid = partial(self._laid, model.simulation, model.playback.running)
        model.playback.pause()
        model.file.edited()
        model.file.when_laid(laid)

    def run_later(self) -> None:
        """Have the scene run as soon as it is laid."""
        self._model.file.when_laid(self._play)

    def fly(self) -> None:
        """Glide the disc to the `focus`, or else to the first part."""
        parts = self._model.scenario.railway.netlist.parts
        focus = self.focus()
        inside = (part for part in parts if f"{part}/".startswith(f"{focus}/"))
        part = next(inside, None) or next(iter(parts), None)
        if part:
            self._model.fly_to_part(part)

    def check(self) -> None:
        """Look for faults and races, unless that has been done for the cells on show."""
        railway = self._model.scenario.railway
        if self._checked is not railway and not self.busy:
            self._checked = railway
            self.findings = None
            work = partial(_findings, self._model.file.document.loader())
            self._checking.start(work, partial(setattr, self, "findings"))

    def _laid(self, run: ScenarioRun, was_running: bool) -> None:
        """Show where the cells have changed. If only boxes have moved, the same run goes on."""
        if self._model.simulation is not run:
            self._model.camera.set_mode(None)
            self.fly()
        elif was_running:
            self._play()

    def _play(self) -> None:
        if not self._model.playback.running:
            self._model.playback.toggle()


def _findings(load: Callable[[], Loaded]) -> FaultsSeen:
    from pentagrid.scenario.checks.check import check

    loaded = load()
    report = check(loaded.scenario, _WATCHED)
    faults = [(fault.part or "", fault.message) for fault in (*report.disturbed, *report.doubles)]
    return FaultsSeen(faults + [race[:2] for race in loaded.built.races()], report.steps)
