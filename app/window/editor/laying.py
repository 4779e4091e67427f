"""Laying a document's wires in a thread, showing the result, and then looking it over."""

import time
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from pentagrid.errors import PentagridError
from pentagrid.scenario.read.loading import Loaded
from pentagrid.window.model.window_model import WindowModel

if TYPE_CHECKING:
    from pentagrid.scenario.edit.document import Document

_PAUSE = 0.1  # seconds in which the edit is drawn, with no thread to compete with
_WATCHED = 2_000  # steps


class Findings(NamedTuple):
    """Each fault or race as its part and its message, and the steps that were watched."""

    faults: list[tuple[str, str]]
    steps: int


class Laying:
    """The search for the wires' cells. If the text has changed by its end, another begins."""

    def __init__(self, model: WindowModel) -> None:
        self._model = model
        self.busy = False
        #: Gives the member that the disc is to show when it has caught up.
        self.focus: Callable[[], str] = str
        self._then_run = False
        #: Those for the scenario on show, once `check` has ended.
        self.findings: Findings | None = None
        self._checked: object = None
        self._text = ""

    def show_edits(self) -> None:
        """Show the document: at once, or if it is behind its text, when that has been laid."""
        model = self._model
        document = model.file.document
        if not document.behind:
            model.show_edits()
            return
        model.playback.pause()
        model.file.edited()
        if not self.busy:
            self.busy = True
            model.jobs.start(partial(self._lay, document), partial(self._laid, document))

    def run_later(self) -> None:
        """Have the scene run as soon as it is laid."""
        self._then_run = True

    def fly(self) -> None:
        """Glide the disc to the `focus`, or else to the first part."""
        parts = self._model.scenario.railway.netlist.parts
        focus = self.focus()
        inside = (part for part in parts if focus in (part, part.partition("/")[0]))
        if part := next(inside, None) or next(iter(parts), None):
            self._model.fly_to_part(part)

    def check(self) -> None:
        """Look for faults and races, unless that has been done for the cells on show."""

        def done(job: Future[Findings]) -> None:
            found = job.result()
            if self._checked is railway:
                self.findings = found

        railway = self._model.scenario.railway
        if self._checked is not railway and not self.busy:
            self._checked = railway
            self.findings = None
            self._model.jobs.start(partial(_findings, self._model.file.document.loaded), done)

    def _lay(self, document: "Document") -> tuple[str, Loaded]:
        time.sleep(_PAUSE)
        self._text = document.text
        return document.lay(self._text)

    def _laid(self, document: "Document", job: Future[tuple[str, Loaded]]) -> None:
        model = self._model
        self.busy = False
        edits = model.file.edits
        if edits is not document or (document.behind and self._text != document.text):
            if edits and edits.behind:
                self.show_edits()
            return
        if document.behind:  # or else an edit on the disc has laid it meanwhile
            if error := job.exception():
                document.undo()
                self._then_run = False
                model.file.caught_up(laid=False)
                self.show_edits()
                refusal = PentagridError(f"That could not be laid, and has been undone: {error}")
                raise refusal if isinstance(error, PentagridError) else error
            document.take(*job.result())
        running = model.playback.running or self._then_run
        self._then_run = False
        said = model.notices.message, model.notices.is_error
        model.show_edits()
        model.notices.say(*said)
        self.fly()
        if running:
            model.playback.toggle()
        model.file.caught_up()


def _findings(loaded: Loaded) -> Findings:
    from pentagrid.scenario.checks.check import check

    report = check(loaded.scenario, _WATCHED)
    faults = [(fault.part or "", fault.message) for fault in (*report.disturbed, *report.doubles)]
    return Findings(faults + [race[:2] for race in loaded.built.races()], report.steps)
