"""Choosing a file: the entry holds a path, and the list shows its folder."""

import glob
import os
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

from pentagrid.scenario.catalogue import SUFFIXES
from pentagrid.text.pattern_syntax import form_of
from pentagrid.window.dialogs.picker import Picker, PickerItem


def open_dialog(folder: Path, chosen: Callable[[Path | str], object]) -> Picker:
    """Ask for a scenario or a program, or the text of a pattern."""

    def search(text: str) -> list[PickerItem]:
        pasted = text.removeprefix(_inside(folder))
        if form_of(pasted) and not any(_starting(folder, pasted)):
            return [PickerItem("Open this pattern", "clipboard-paste", partial(chosen, pasted))]
        return _listing(*_split(text), "", SUFFIXES, chosen)

    return Picker("Open a scenario or a program", "A path", search, _inside(folder))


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
        name += "" if name.lower().endswith(suffix) else suffix
        return [PickerItem(f"Save as {name}", "save", partial(chosen, folder / name)), *listing]

    text = str(suggested)
    stem = len(text) - len(suggested.name), len(text) - len(suffix)
    return Picker("Save as", "A path", search, text, marked=stem)


def _starting(folder: Path, text: str) -> list[str]:
    """The files whose names begin so. A census names its files by their patterns' codes."""
    return glob.glob(f"{glob.escape(_inside(folder) + text)}*")


def _inside(folder: Path) -> str:
    return os.path.join(folder, "")


def _split(text: str) -> tuple[Path, str]:
    """A path that was pasted may be in quotes, be a URL, or follow the folder that was there."""
    text = text.strip()
    if pasted := re.search(r"""(?:^|[/\\])(["'])(.+)\1$""", text):
        text = os.path.join(text[: pasted.start(1)], pasted[2])
    if url := re.search(r"file://(/.*)", text):
        from urllib.request import url2pathname

        text = url2pathname(url[1])
    elif pasted := re.search(r"(?<=.)[/\\](/.*|[A-Za-z]:\\.*)", text):
        text = pasted[1]
    folder, name = os.path.split(os.path.expanduser(text))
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
        if part.casefold() not in name.casefold() or (name[0] == "." and part[:1] != "."):
            continue
        if os.path.isdir(folder / name):
            folders.append(PickerItem(name, "folder", fill=_inside(folder / name) + kept))
        elif name.lower().endswith(suffixes) or name == part:
            files.append(PickerItem(name, "file-text", partial(chosen, folder / name)))
    return files + folders if part else folders + files
