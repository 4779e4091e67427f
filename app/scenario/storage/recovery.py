"""Where unsaved edits go when the application fails."""

import os
import tempfile
import time
from pathlib import Path

import platformdirs

from pentagrid.errors import PentagridError
from pentagrid.text.writing import plain_stem, write_text


def folder() -> Path:
    """The folder of recovery files. It may not exist yet."""
    return platformdirs.user_state_path("pentagrid", appauthor=False) / "recovery"


def recoveries() -> list[Path]:
    """The recovery files, newest first."""
    try:
        return sorted(folder().glob("*.toml"), key=os.path.getmtime, reverse=True)
    except OSError:
        return []


def write(source: str, text: str) -> Path:
    """A new recovery file; in the temporary folder if its own cannot be written."""
    stem = plain_stem(source)
    file = f"{stem}-{time.strftime('%Y%m%d-%H%M%S')}-{os.urandom(3).hex()}.toml"
    try:
        folder().mkdir(parents=True, exist_ok=True)
        write_text(path := folder() / file, text)
    except (OSError, PentagridError):
        write_text(path := Path(tempfile.gettempdir()) / file, text)
    return path
