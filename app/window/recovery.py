"""Unsaved edits outlive a crash in a file, which the next window offers to open."""

import sys
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

from pentagrid.errors import PentagridError
from pentagrid.scenario.storage.recovery import folder, recoveries
from pentagrid.text.writing import write_text
from pentagrid.window.ui.widgets import Choice

if TYPE_CHECKING:
    from pentagrid.window.app import App


def rescue(app: "App") -> None:
    """Write the unsaved edits, if there are any, and say where on standard error."""
    if app.desk.unsaved:
        try:
            said = f"your unsaved edits are in {app.desk.document.write_recovery()}"
        except PentagridError as error:
            said = f"{error}\nHere are your unsaved edits:\n\n{app.desk.document.text}"
        print(f"pentagrid: {said}", file=sys.stderr)


def offer(app: "App") -> None:
    """Ask whether to open the latest recovery file, unless that has been asked before."""
    note = folder() / "offered.txt"
    for path in recoveries()[:1]:
        with suppress(OSError):
            if note.read_bytes() == path.name.encode():
                return
        with suppress(PentagridError):
            write_text(note, path.name)
        app.ask(
            "Recovered edits",
            f"Pentagrid stopped with unsaved edits. They are kept in {path}",
            Choice("Not now", lambda: None),
            Choice("Open them", partial(app.desk.open, str(path)), primary=True),
        )
