"""What the user is told and asked."""

import traceback
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

from pentagrid.errors import PentagridError


class Question(NamedTuple):
    """A question, and what each answer does. An `urgent` one closes the dialogs that are open."""

    title: str
    text: str
    answers: Mapping[str, Callable[[], object] | None]
    default: str
    urgent: bool = False


class NameRequest(NamedTuple):
    """A request for the name to save a file under."""

    suggested: Path
    chosen: Callable[[Path], object]


class Notices:
    """One message, and the questions that wait for a dialog.

    A message goes after time enough to read it. An error stays until it is dismissed.
    """

    def __init__(self) -> None:
        self.message = ""
        self.is_error = False
        self.asked: list[Question | NameRequest] = []
        #: The errors that were our fault, by their messages.
        self.faults: dict[str, Exception] = {}
        self._left = 0.0

    def say(self, text: str, error: bool = False) -> None:
        """Show a message in place of the last one; an empty one clears it."""
        self.message = text
        self.is_error = error and bool(text)
        self._left = 2.5 + len(text) / 20

    def ask(self, question: Question | NameRequest) -> None:
        """Have a question put. The user may leave it unanswered."""
        self.asked.append(question)

    def report(self, error: Exception) -> None:
        """Make an error a message. One that is not the user's is also printed, once."""
        if isinstance(error, PentagridError):
            self.say(str(error), error=True)
            return
        cause = f"{type(error).__name__}: {error}"
        if cause not in self.faults:
            self.faults[cause] = error
            traceback.print_exception(error)
        self.say(f"That went wrong inside Pentagrid, and was not done. {cause}", error=True)

    def attempt(self, *works: Callable[[], object]) -> None:
        """Do each work, and `report` its error, so that none ends the program."""
        for work in works:
            try:
                work()
            except Exception as error:
                self.report(error)

    def tick(self, seconds: float) -> None:
        """Let a message run out."""
        self._left -= seconds
        if self._left < 0 and not self.is_error:
            self.message = ""
