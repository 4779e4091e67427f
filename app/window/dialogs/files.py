"""Choosing a file: the entry holds a path, and the list shows its folder."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from pentagrid.scenario.catalogue import SUFFIXES
from pentagrid.window.dialogs.picker import Item, Picker

if TYPE_CHECKING:
    from pentagrid.window.app import App


def choose_to_open(app: "App", folder: Path, chosen: Callable[[Path], object]) -> None:
    """Ask for a scenario or a program."""

    def search(text: str) -> list[Item]:
        folder, name = _split(text)
        return _listing(folder, name, "", SUFFIXES, chosen)

    app.show(Picker(app, "Open a scenario or a program", "A path", search, _inside(folder)))


def choose_to_save(app: "App", suggested: Path, chosen: Callable[[Path], object]) -> None:
    """Ask for a name. It gets the ending of the suggested one if it lacks it."""
    suffix = suggested.suffix

    def search(text: str) -> list[Item]:
        folder, name = _split(text)
        listing = _listing(folder, "", name, (suffix,), chosen)
        if not name:
            return listing
        if os.path.isdir(folder / name):
            return [Item(name, "folder", fill=_inside(folder / name)), *listing]
        name += "" if name.lower().endswith(suffix) else suffix
        return [Item(f"Save as {name}", "save", partial(chosen, folder / name)), *listing]

    text = str(suggested)
    stem = len(text) - len(suggested.name), len(text) - len(suffix)
    app.show(Picker(app, "Save as", "A path", search, text, marked=stem))


def _inside(folder: Path) -> str:
    return os.path.join(folder, "")


def _split(text: str) -> tuple[Path, str]:
    folder, name = os.path.split(os.path.expanduser(text))
    try:
        return Path(os.path.abspath(folder)), name
    except OSError:
        raise ValueError("The current folder has been deleted: write a whole path.") from None


def _listing(
    folder: Path, part: str, kept: str, suffixes: tuple[str, ...], chosen: Callable[[Path], object]
) -> list[Item]:
    """The folders and files whose names hold `part`. Entering a folder keeps the name `kept`."""
    try:
        names = sorted(os.listdir(folder), key=lambda name: (name != part, name.casefold()))
    except OSError as error:
        raise ValueError(f"{folder}: {error.strerror}") from None
    folders, files = [], []
    if folder.parent != folder and part in ("", ".", ".."):
        folders.append(Item("..", "corner-left-up", hint="up", fill=_inside(folder.parent) + kept))
    for name in names:
        if part.casefold() not in name.casefold() or (name[0] == "." and part[:1] != "."):
            continue
        if os.path.isdir(folder / name):
            folders.append(Item(name, "folder", fill=_inside(folder / name) + kept))
        elif name.lower().endswith(suffixes) or name == part:
            files.append(Item(name, "file-text", partial(chosen, folder / name)))
    return files + folders if part else folders + files
