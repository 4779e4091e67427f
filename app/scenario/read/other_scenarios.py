"""What a file takes from others: the kinds and circuits of those in `use`, and its automaton.

`use` names files or bundled scenarios. A bundled scenario also brings the rules that its kinds
need, and one whose kind has its own name, such as `direct-crossing`, need not even be listed.
"""

import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, TypeAlias

from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.errors import PentagridError
from pentagrid.scenario import catalogue
from pentagrid.scenario.read.automata import read_automaton
from pentagrid.scenario.read.kinds import kit_under, read_kinds
from pentagrid.scenario.read.kits import read_kit_key
from pentagrid.scenario.read.library import Library, bundled_kind_names
from pentagrid.text.fields import Field, entries_of, items_of
from pentagrid.text.names import fold
from pentagrid.text.other_files import OtherFiles
from pentagrid.text.reading import read_text

MAX_USED = 64

_Top: TypeAlias = Mapping[str, Field]
#: Checks a file's format, and gives its top table.
_TopReader: TypeAlias = Callable[[Field], _Top]


class _File(NamedTuple):
    top: _Top
    #: The real paths of the files that it uses.
    uses: list[str]
    #: If it is a bundled scenario, the place that asks for it.
    asked_at: Field | None = None


def read_library(
    top: _Top,
    path: Path | None,
    automaton: CellularAutomaton,
    others: OtherFiles,
    top_of: _TopReader,
) -> Library:
    """The kinds and circuits of the file at `path`, with those of the files that it uses.

    `top` is its top table, and `top_of` gives that of another file. Kinds are run under the rules
    of `automaton`.
    """
    files = _UsedFiles(top, path, others, top_of).files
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


def read_scenario_automaton(
    top: _Top, path: Path | None, others: OtherFiles, top_of: _TopReader, underived: bool = False
) -> CellularAutomaton:
    """A file's automaton: its kit's, with the rules that bundled kinds need, and then its own.

    The arguments are those of `read_library`, and `underived` that of `read_automaton`.
    """
    kit = read_kit_key(top, path, others)
    base = kit
    for file in _UsedFiles(top, path, others, top_of).files.values():
        if not file.asked_at or "kinds" not in file.top:
            continue
        drawn_for = read_kit_key(file.top, None, others)
        if drawn_for.track != kit.track:
            raise file.asked_at.error(
                f"its cells are drawn for the kit {drawn_for.name}, and this file's is {kit.name}"
            )
        if "automaton" in file.top:
            base = replace(kit, automaton=read_automaton(file.top["automaton"], None, kit=base))
    if "automaton" not in top:
        return base.automaton
    adds_to_kit = "kit" in top or base is not kit
    folder = path.parent if path else None
    return read_automaton(
        top["automaton"], folder, others, underived, base if adds_to_kit else None
    )


class _UsedFiles:
    """A file and all that it uses, at any depth. Each is read once."""

    def __init__(
        self, top: _Top, path: Path | None, others: OtherFiles, top_of: _TopReader
    ) -> None:
        self._others = others
        self._top_of = top_of
        #: By their real paths. Each comes after those that it uses, so the file itself is last.
        self.files: dict[str, _File] = {}
        self._visit(_File(top, []), path, {os.path.realpath(path): path.name} if path else {"": ""})
        self._add_bundled_kinds()

    def _visit(self, file: _File, path: Path | None, way: dict[str, str]) -> None:
        """`way` has the real path and the name of each file from the first down to this one."""
        for item in items_of(file.top, "use"):
            other, text, is_bundled = self._find(item, path)
            real = os.path.realpath(other)
            file.uses.append(real)
            if real in way:
                circle = [*way.values()][[*way].index(real) :]
                raise item.error(f"a file cannot use itself: {' > '.join([*circle, other.name])}")
            if real in self.files:
                continue
            if len(self.files) + len(way) > MAX_USED:
                raise item.too_large(f"a scenario uses at most {MAX_USED} files")
            top = self._top_of(Field.parse(text, other.stem if is_bundled else str(other)))
            used = _File(top, [], item if is_bundled else None)
            self._visit(used, other, {**way, real: other.name})
        self.files[next(reversed(way))] = file

    def _find(self, item: Field, path: Path | None) -> tuple[Path, str, bool]:
        """The file that an item of `use` names, its text, and whether it is bundled."""
        bundled = catalogue.files().get(fold(item.text()))
        if bundled and bundled.suffix != ".toml":
            raise item.error("this is a program, which has no kinds or circuits to use")
        if bundled:
            return bundled, read_text(bundled), True
        file = (path.parent if path else Path()) / os.path.expanduser(item.text())
        try:
            text = self._others.read(file)
        except PentagridError as error:
            raise item.error(str(error)) from None
        if text is None:
            raise item.error(f"there is no file {file}")
        return file, text, False

    def _add_bundled_kinds(self) -> None:
        """Use each bundled scenario whose kind some part names, unless a file defines that name."""
        tops = [file.top for file in self.files.values()]
        named = {fold(str(kind.value)): kind for top in tops for kind in _kinds_named(top)}
        for top in tops:
            for name in (*entries_of(top, "kinds"), *entries_of(top, "circuits")):
                named.pop(fold(name), None)
        for name in bundled_kind_names(named):
            file = catalogue.files()[name]
            top = self._top_of(Field.parse(read_text(file), name))
            self.files = {os.path.realpath(file): _File(top, [], named[name]), **self.files}


def _kinds_named(top: _Top) -> Iterator[Field]:
    """Where each part of a file, and of the circuits that it defines, says what it is."""
    circuits = [circuit.keywords() for circuit in entries_of(top, "circuits").values()]
    for table in (top, *circuits):
        for part in entries_of(table, "parts").values():
            yield part.keywords().get("kind", part) if isinstance(part.value, dict) else part
