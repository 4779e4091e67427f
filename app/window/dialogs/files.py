"""Choosing a file: the entry holds a path, and the list shows its folder."""

import glob
import os
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

from pentagrid.scenario.catalogue import SUFFIXES
from pentagrid.scenario.storage import recent
from pentagrid.text.pattern_syntax import form_of
from pentagrid.window.dialogs.picker import Picker, PickerItem, matching


def open_dialog(folder: Path, chosen: Callable[[Path | str], object]) -> Picker:
    """Ask for a scenario or a program, or the text of a pattern."""

    def search(text: str) -> list[PickerItem]:
        pasted = text.removeprefix(_inside(folder))
        if form_of(pasted) and not any(_starting(folder, pasted)):
            return [PickerItem("Open this pattern", "clipboard-paste", partial(chosen, pasted))]
        return _listing(*_split(text), "", (*SUFFIXES, ".urm"), chosen)

    return Picker("Open a scenario or a program", "A path", search, _inside(folder))


def recent_dialog(chosen: Callable[[Path], object]) -> Picker:
    """Ask for one of the files that were last opened or saved."""
    items = [
        PickerItem(file.name, "file-text", partial(chosen, file), file.parent.name)
        for file in recent.files()
    ]

    def search(text: str) -> list[PickerItem]:
        if not items:
            raise ValueError("Files of your own are listed here once you open or save them.")
        return matching(items, text)

    return Picker("Open recent", "Type a few letters", search, rows=max(len(items), 2))


def save_dialog(suggested: Path, chosen: Callable[[Path], object]) -> Picker:
    """Ask for a name. It gets the ending of the suggested one if it lacks it."""
    suffix = suggested.suffix

    def search(text: str) -> list[PickerItem]:
        folder, name = _split(text)
        listing = _listing(folder, "", name, (suffix,), chosen)
        if not name:
            return listing
        if os.path.isdir(folder / name):
            return [PickerItem(name, "folder", fill=_inside(folder / name)), *listing]
        if not name.lower().endswith(suffix):
            name += suffix
        return [PickerItem(f"Save as {name}", "save", partial(chosen, folder / name)), *listing]

    text = str(suggested)
    stem = len(text) - len(suggested.name), len(text) - len(suffix)
    return Picker("Save as", "A path", search, text, marked=stem)


def _starting(folder: Path, text: str) -> list[str]:
    """The files whose names begin so. A census names its files by their patterns' codes."""
    return glob.glob(f"{glob.escape(_inside(folder) + text)}*")


def _inside(folder: Path) -> str:
    """A folder's path, with a separator after it."""
    return os.path.join(folder, "")


def _unpasted(text: str) -> str:
    """A path that was pasted may be in quotes, be a URL, or follow the folder that was there."""
    in_quotes = re.search(r"""(?:^|[/\\])(["'])(.+)\1$""", text)
    if in_quotes:
        text = os.path.join(text[: in_quotes.start(1)], in_quotes[2])
    url = re.search(r"file://(/.*)", text)
    if url:
        from urllib.request import url2pathname

        return url2pathname(url[1])
    second_path = re.search(r"(?<=.)[/\\](/.*|[A-Za-z]:\\.*)", text)
    return second_path[1] if second_path else text


def _split(text: str) -> tuple[Path, str]:
    """The folder and the name in what has been typed or pasted."""
    folder, name = os.path.split(os.path.expanduser(_unpasted(text.strip())))
    try:
        return Path(os.path.abspath(folder)), name
    except OSError:
        raise ValueError("The current folder has been deleted: write a whole path.") from None


def _listing(
    folder: Path, part: str, kept: str, suffixes: tuple[str, ...], chosen: Callable[[Path], object]
) -> list[PickerItem]:
    """The folders and files whose names hold `part`. Entering a folder keeps the name `kept`."""
    try:
        names = sorted(os.listdir(folder), key=lambda name: (name != part, name.casefold()))
    except OSError as error:
        raise ValueError(f"{folder}: {error.strerror}") from None
    folders = []
    files = []
    if folder.parent != folder and part in ("", ".", ".."):
        folders.append(
            PickerItem("..", "corner-left-up", hint="up", fill=_inside(folder.parent) + kept)
        )
    for name in names:
        is_hidden = name.startswith(".") and not part.startswith(".")
        if is_hidden or part.casefold() not in name.casefold():
            continue
        if os.path.isdir(folder / name):
            folders.append(PickerItem(name, "folder", fill=_inside(folder / name) + kept))
        elif name.lower().endswith(suffixes) or name == part:
            files.append(PickerItem(name, "file-text", partial(chosen, folder / name)))
    return files + folders if part else folders + files
