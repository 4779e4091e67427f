"""What the next window remembers: the files last opened or saved, and the width of the side.

These are conveniences, so nothing here ever fails.
"""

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
    _write("recent.json", names[:MOST_RECENT])


def side_share() -> float | None:
    """The part of the window's width that the user last gave to its side, if they ever did."""
    share = _read("side.json")
    return share if isinstance(share, float) and 0 < share <= 1 else None


def note_side_share(share: float | None) -> None:
    """Keep the side's part of the width."""
    _write("side.json", share)


def _names() -> list[str]:
    names = _read("recent.json")
    return [name for name in names if isinstance(name, str)] if isinstance(names, list) else []


def _read(name: str) -> object:
    try:
        return json.loads((user_folder("state") / name).read_bytes())
    except (OSError, ValueError, RecursionError):
        return None


def _write(name: str, value: object) -> None:
    with suppress(OSError, PentagridError):
        user_folder("state").mkdir(parents=True, exist_ok=True)
        write_text(user_folder("state") / name, json.dumps(value))
