"""The key `use`: other scenario files, whose kinds and circuits a file may use as its own."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.errors import PentagridError
from pentagrid.scenario.read.kinds import kit_under, read_kinds
from pentagrid.scenario.read.kits import read_kit_key
from pentagrid.scenario.read.library import Library
from pentagrid.text.fields import Field, entries_of, items_of
from pentagrid.text.names import fold
from pentagrid.text.other_files import OtherFiles

MAX_USED = 64


class _File(NamedTuple):
    top: Mapping[str, Field]
    #: The real paths of the files that it uses.
    uses: list[str]


def read_library(
    top: Mapping[str, Field],
    path: Path | None,
    automaton: CellularAutomaton,
    others: OtherFiles,
    top_of: Callable[[Field], Mapping[str, Field]],
) -> Library:
    """A file's kinds and circuits, with those of the files that it uses, at any depth.

    `top_of` checks a file's format and gives its top table. Each file is read once.
    """
    files: dict[str, _File] = {}  # each after those that it uses

    def visit(top: Mapping[str, Field], path: Path | None, way: dict[str, str]) -> None:
        uses = []
        for item in items_of(top, "use"):
            file = (path.parent if path else Path()) / os.path.expanduser(item.text())
            try:
                text = others.read(file)
            except PentagridError as error:
                raise item.error(str(error)) from None
            if text is None:
                raise item.error(f"there is no file {file}")
            real = os.path.realpath(file)
            uses.append(real)
            if real in way:
                circle = [*way.values()][[*way].index(real) :]
                raise item.error(f"a file cannot use itself: {' > '.join([*circle, file.name])}")
            if real not in files:
                if len(files) + len(way) > MAX_USED:
                    raise item.too_large(f"a scenario uses at most {MAX_USED} files")
                visit(top_of(Field.parse(text, str(file))), file, {**way, real: file.name})
        files[next(reversed(way))] = _File(top, uses)

    visit(top, path, {os.path.realpath(path): path.name} if path else {"": ""})
    kinds: dict[str, Field] = {}
    for file in files.values():
        for name, entry in entries_of(file.top, "kinds").items():
            first = kinds.setdefault(fold(name), entry)
            if first.value != entry.value:
                raise entry.error(f"{first.source} has another kind of this name")
    kit = kit_under(read_kit_key(top, path, others), automaton, bool(kinds))
    kit = read_kinds(kinds, kit, automaton)
    libraries: dict[str, Library] = {}
    for real, file in files.items():
        used = [libraries[other] for other in file.uses]
        library = libraries[real] = Library(entries_of(file.top, "circuits"), kit, used)
    return library
