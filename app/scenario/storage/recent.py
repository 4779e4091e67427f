"""The files that were last opened or saved. The list is a convenience, so it never fails."""

import json
import os
from contextlib import suppress
from pathlib import Path

from pentagrid.errors import PentagridError
from pentagrid.text.user_folders import user_folder
from pentagrid.text.writing import write_text

MOST_RECENT = 10


def files() -> list[Path]:
    """Those of them that are still there, the latest first."""
    return [Path(name) for name in _names() if os.path.isfile(name)]


def note(path: Path) -> None:
    """Put a file at the head of the list."""
    names = [str(path), *(name for name in _names() if name != str(path))]
    with suppress(OSError, PentagridError):
        _list_file().parent.mkdir(parents=True, exist_ok=True)
        write_text(_list_file(), json.dumps(names[:MOST_RECENT]))


def _list_file() -> Path:
    return user_folder("state") / "recent.json"


def _names() -> list[str]:
    try:
        names = json.loads(_list_file().read_bytes())
    except (OSError, ValueError, RecursionError):
        return []
    return [name for name in names if isinstance(name, str)] if isinstance(names, list) else []
