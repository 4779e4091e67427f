"""Laying a document's wires in a thread, showing the result, and then looking it over."""

import time
from functools import partial
from typing import TYPE_CHECKING

from pentagrid.errors import PentagridError
from pentagrid.scenario.model import Scenario
from pentagrid.window.model.state import WindowModel

if TYPE_CHECKING:
    from pentagrid.scenario.check import Report
    from pentagrid.scenario.edit.document import Document
    from pentagrid.scenario.read.loading import Loaded

_PAUSE = 0.1  # seconds in which the edit is drawn, with no thread to compete with
_WATCHED = 2_000  # steps


class Laying:
    """One search at a time. If the text has changed by its end, another begins."""

    def __init__(self, model: WindowModel) -> None:
        self._model, self.busy = model, False
        #: The member that the disc is to show when it has caught up.
        self.focus = ""
        #: Whether the user has asked for it to run then.
        self.then_run = False
        #: The faults and races of the scenario on show, by part, once they have been found.
        self.faults: list[tuple[str, str]] | None = None
        #: The steps in which they were looked for.
        self.watched = 0
        self._checked: object = None

    def show_edits(self) -> None:
        """Show the document: at once, or if it is behind its text, when that has been laid."""
        model = self._model
        if not (document := model.file.document).behind:
            model.show_edits()
            return
        model.playback.pause()
        model.file.edited()
        self._start(document)

    def fly(self) -> None:
        """Glide the disc to the `focus`, or else to the first part."""
        parts = self._model.scenario.railway.netlist.parts
        inside = (part for part in parts if self.focus in (part, part.partition("/")[0]))
        if part := next(inside, None) or next(iter(parts), None):
            self._model.fly_to_part(part)

    def check(self) -> None:
        """Look for faults and races, unless that has been done for the cells on show."""
        scenario, document = self._model.scenario, self._model.file.document
        if self._checked is not scenario.railway and not self.busy:
            self._checked, self.faults = scenario.railway, None
            races = [(race.switch, race.message) for race in document.races()]
            self._model.jobs.start(
                partial(_report, scenario), partial(self._found, scenario, races)
            )

    def _found(
        self, of: Scenario, races: list[tuple[str, str]], report: "Report | Exception"
    ) -> None:
        if isinstance(report, Exception):
            raise report
        if self._checked is of.railway:
            faults = [(one.part or "", one.message) for one in (*report.disturbed, *report.doubles)]
            self.faults, self.watched = faults + races, report.steps

    def _start(self, document: "Document") -> None:
        def work() -> tuple[str, "tuple[str, Loaded] | PentagridError"]:
            time.sleep(_PAUSE)
            text = document.text
            try:
                return text, document.lay(text)
            except PentagridError as error:
                return text, error

        if not self.busy:
            self.busy = True
            self._model.jobs.start(work, partial(self._laid, document))

    def _laid(
        self,
        document: "Document",
        result: "tuple[str, tuple[str, Loaded] | PentagridError] | Exception",
    ) -> None:
        model, self.busy = self._model, False
        if isinstance(result, Exception):
            raise result
        text, laid = result
        if document is not (present := model.file.edits):
            if present and present.behind:
                self._start(model.file.document)
        elif document.behind and text != document.text:
            self._start(document)
        elif document.behind and isinstance(laid, PentagridError):
            document.undo()
            self.show_edits()
            raise PentagridError(f"That could not be laid, and has been undone: {laid}")
        else:
            if document.behind and isinstance(laid, tuple):
                document.take(*laid)
            self._follow()

    def _follow(self) -> None:
        model, notices = self._model, self._model.notices
        running, self.then_run = model.playback.running or self.then_run, False
        said = notices.message, notices.is_error
        model.show_edits()
        notices.say(*said)
        self.fly()
        if running:
            model.playback.toggle()
        model.file.caught_up()


def _report(scenario: Scenario) -> "Report":
    from pentagrid.scenario.check import check

    return check(scenario, _WATCHED)
