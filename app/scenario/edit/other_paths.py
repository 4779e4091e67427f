"""Keeping the paths in a file right when the file goes to another folder.

>>> print(moved('next = "b.toml"', Path("talk/a.toml").absolute(), Path("a.toml").absolute()))
next = "talk/b.toml"
<BLANKLINE>
"""

import os
from pathlib import Path

from pentagrid.automaton.rules.by_name import is_built_in
from pentagrid.scenario import catalogue
from pentagrid.scenario.edit.toml_draft import TomlDraft
from pentagrid.scenario.read.kits import is_bundled_kit
from pentagrid.text.fields import Field, FileError, items_of
from pentagrid.text.names import fold


def moved(text: str, old: Path | None, new: Path | None, is_program: bool = False) -> str:
    """The text of the file `old`, changed so that it names the same files from the file `new`.

    With no `old`, its paths start at the working directory. With no `new`, they become absolute.
    """
    if old and new and old.parent == new.parent:
        return text
    code, tables = catalogue.split_tables(text) if is_program else ("", text)
    try:
        names = [(field.path, field.text()) for field in _paths_in(tables)]
    except FileError:  # a program is saved with its errors
        return text
    if not names:
        return text
    draft = TomlDraft(tables)
    folder = old.parent if old else Path()
    for keys, name in names:
        file = (folder / os.path.expanduser(name)).absolute()
        if old and new and not os.path.isabs(os.path.expanduser(name)):
            file = _seen_from(new.parent, file)
        elif new and file.is_relative_to(new.parent):
            file = file.relative_to(new.parent)
        written = file.as_posix()
        looks_bundled = fold(written) in catalogue.files() or is_bundled_kit(written)
        draft.set(keys, f"./{written}" if looks_bundled else written)
    return code + draft.text


def _seen_from(folder: Path, file: Path) -> Path:
    """The way from a folder to a file. It is absolute if they share no more than the root."""
    start = folder.resolve()  # `..` leaves a linked folder by its real parent
    end = file.parent.resolve() / file.name
    if start.parts[:2] != end.parts[:2]:
        return file
    return Path(os.path.relpath(end, start))


def _paths_in(text: str) -> list[Field]:
    """The values that name a file of the user's: in `use`, `next`, `kit` and the `rule`."""
    top = Field.parse(text, "").keywords()
    scenarios = [*items_of(top, "use"), *items_of(top, "next")]
    paths = [
        name for name in scenarios if name.text() and fold(name.text()) not in catalogue.files()
    ]
    rule = top["automaton"].keywords().get("rule") if "automaton" in top else None
    if rule and not (is_built_in(rule.text()) or is_bundled_kit(rule.text())):
        paths.append(rule)
    if "kit" in top and not is_bundled_kit(top["kit"].text()):
        paths.append(top["kit"])
    return paths
