"""Unsaved edits outlive a crash in a file, which the next window offers to open."""

import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from platformdirs import user_state_path

from pentagrid.errors import PentagridError
from pentagrid.railway.files.writing import write_text
from pentagrid.window.screenshot import claim
from pentagrid.window.ui.widgets import Choice

if TYPE_CHECKING:
    from pentagrid.window.app import App


def _folder() -> Path:
    return user_state_path("pentagrid", appauthor=False)


def _note() -> Path:
    """It names the latest recovery file, until that has been offered."""
    return _folder() / "to-offer.txt"


def rescue(app: "App") -> Path | None:
    """Write the unsaved edits, if there are any, to the first folder that takes them."""
    if not app.desk.unsaved:
        return None
    stem = (app.desk.path or Path(app.scenario.source)).stem[:80]
    name = f"{stem}-recovered-{time.strftime('%Y%m%d-%H%M%S')}.toml"
    for folder in (_folder, Path.cwd, lambda: Path(tempfile.gettempdir())):
        try:
            folder().mkdir(parents=True, exist_ok=True)
            with claim(folder() / name) as path:
                write_text(path, app.desk.document.text)
        except (OSError, PentagridError):
            continue
        with suppress(PentagridError):
            write_text(_note(), str(path))
        return path
    return None


def offer(app: "App") -> None:
    """Ask, once, whether to open what the last window left."""
    try:
        path = Path(_note().read_text(encoding="utf-8"))
        _note().unlink()
        if not path.is_file():
            return
    except (OSError, ValueError):
        return
    app.ask(
        "Recovered edits",
        f"Pentagrid last stopped with unsaved edits. They are kept in {path}",
        Choice("Not now", lambda: None),
        Choice("Open them", lambda: app.desk.open(str(path)), primary=True),
    )
