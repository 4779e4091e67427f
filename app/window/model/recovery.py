"""Unsaved edits outlive a crash in a file, which later windows offer to open."""

import sys
import time
from functools import partial
from pathlib import Path

from pentagrid.errors import PentagridError
from pentagrid.scenario.storage import recovery
from pentagrid.window.model.notices import Question
from pentagrid.window.model.window_model import WindowModel


def rescue(model: WindowModel) -> None:
    """Write the unsaved edits, if there are any, and say where on standard error."""
    if model.file.unsaved:
        document = model.file.document
        try:
            said = f"your unsaved edits are in {document.write_recovery()}"
        except PentagridError as error:
            said = f"{error}\nHere are your unsaved edits:\n\n{document.text}"
        print(f"pentagrid: {said}", file=sys.stderr)


def offer(model: WindowModel) -> bool:
    """Ask about each recovery file in turn, and say whether there is any.

    One that is neither saved nor deleted is offered again by the next window.
    """
    files = [file for file in recovery.recoveries() if file != model.file.recovered]
    if model.file.path in files:  # it was named on the command line
        model.file.open(model.file.path)
    else:
        _ask(model, files, 0)
    return bool(files)


def _ask(model: WindowModel, files: list[Path], place: int) -> None:
    if place == len(files):
        return
    file = files[place]
    onward = partial(_ask, model, files, place + 1)
    try:
        name = Path(recovery.read(file).source).name
        when = time.strftime("%Y-%m-%d at %H:%M", time.localtime(file.stat().st_mtime))
    except (PentagridError, OSError):
        onward()
        return

    def delete() -> None:
        try:
            file.unlink(missing_ok=True)
        except OSError as error:
            raise PentagridError(f"{file}: cannot be deleted: {error.strerror}") from None
        onward()

    title = "Recovered edits"
    if len(files) > 1:
        title += f", {place + 1} of {len(files)}"
    text = f"Pentagrid stopped with unsaved edits to {name}, made on {when}. They are in {file}"
    later = "Next" if place + 1 < len(files) else "Not now"
    take = partial(model.file.open, file)
    model.notices.ask(
        Question(title, text, {"Delete": delete, later: onward, "Open": take}, "Open")
    )
