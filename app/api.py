"""Opening scenarios, and the Python API that `import pentagrid` gives."""

import os
from collections.abc import Mapping
from pathlib import Path

from pentagrid.errors import PentagridError
from pentagrid.railway.files import catalogue
from pentagrid.railway.files.loading import load_scenario
from pentagrid.railway.files.names import closest, fold
from pentagrid.railway.files.text import read_text
from pentagrid.railway.scenario import Scenario


def open_scenario(source: str, settings: Mapping[str, int] | None = None) -> Scenario:
    """A bundled name, a scenario file, or a program with the starting values of its registers."""
    file, path = _locate(source)
    text = read_text(file)
    name = source if path else file.stem
    if file.suffix.lower() == ".rm":
        from pentagrid.machine.load import load_program

        return load_program(text, name, dict(settings or {}), path)
    if settings:
        raise PentagridError(f"{name}: only a program (.rm) has registers to set")
    return load_scenario(text, name, path)


def _locate(source: str) -> tuple[Path, Path | None]:
    """The file to read, and the same again if it is the user's. A bundled name comes first."""
    bundled = catalogue.files()
    if fold(source) in bundled:
        return bundled[fold(source)], None
    path = Path(os.path.expanduser(source))
    if source and os.path.lexists(path):
        return path, path.absolute()
    # A bundled program goes by its file's name as well.
    if fold(source) in (names := {file.name: file for file in bundled.values()}):
        return names[fold(source)], None
    try:
        beside = [f.name for f in path.parent.iterdir() if f.suffix.lower() in catalogue.SUFFIXES]
    except (OSError, ValueError):
        beside = []
    known = [] if len(path.parts) > 1 else list(bundled)
    close = closest(path.name, known + beside)
    if close is None:
        hint = "'pentagrid list' shows the bundled ones"
    else:
        hint = f"did you mean '{close if close in known else path.with_name(close)}'?"
    raise PentagridError(f"{source}: there is no such file or bundled scenario: {hint}")
