"""The user's solutions of the bundled exercises, kept among their own files without a question."""

import os
from pathlib import Path

from pentagrid.errors import PentagridError
from pentagrid.scenario import catalogue
from pentagrid.text.reading import read_text
from pentagrid.text.user_folders import user_folder
from pentagrid.text.writing import write_text


def file_of(name: str) -> Path:
    """Where the solution of a bundled exercise is kept, whether or not there is one yet."""
    return user_folder("state") / "solutions" / catalogue.files()[name].name


def is_solved(name: str) -> bool:
    """Whether this is the name of a bundled exercise that the user has solved."""
    return name in catalogue.files() and os.path.isfile(file_of(name))


def keep(name: str, text: str) -> None:
    """Keep a text as the solution of a bundled exercise, in place of any earlier one."""
    file = file_of(name)
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise PentagridError(f"{file.parent}: {error.strerror or error}") from None
    write_text(file, text)


def kept(name: str) -> str:
    """The text of the solution that was kept for a bundled exercise."""
    return read_text(file_of(name))
