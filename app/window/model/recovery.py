"""Unsaved edits outlive a crash in a file, which the next window offers to open."""

import sys
from contextlib import suppress
from functools import partial

from pentagrid.errors import PentagridError
from pentagrid.scenario.storage.recovery import folder, recoveries
from pentagrid.text.writing import write_text
from pentagrid.window.model.notices import Question
from pentagrid.window.model.state import WindowModel


def rescue(model: WindowModel) -> None:
    """Write the unsaved edits, if there are any, and say where on standard error."""
    if model.file.unsaved:
        try:
            said = f"your unsaved edits are in {model.file.document.write_recovery()}"
        except PentagridError as error:
            said = f"{error}\nHere are your unsaved edits:\n\n{model.file.document.text}"
        print(f"pentagrid: {said}", file=sys.stderr)


def offer(model: WindowModel) -> None:
    """Ask whether to open the latest recovery file, unless that has been asked before."""
    note = folder() / "offered.txt"
    for path in recoveries()[:1]:
        with suppress(OSError):
            if note.read_bytes() == path.name.encode():
                return
        with suppress(PentagridError):
            write_text(note, path.name)
        text = f"Pentagrid stopped with unsaved edits. They are kept in {path}"
        answers = {"Not now": None, "Open them": partial(model.file.open, path)}
        model.notices.ask(Question("Recovered edits", text, answers, "Open them"))
