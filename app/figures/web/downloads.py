"""The files that a page offers its reader, which open as the scenario that the page plays.

The scenario's own file goes whole. The files that it names are not the author's publication, so
each is written afresh under a neutral name, with only what the scenario needs of it: no comment,
no title, no unused circuit and no path.

>>> from pentagrid.scenario.opening import open_scenario
>>> text = downloads_of(open_scenario("add", {"X": 7}))["add.rm"]
>>> [line for line in text.splitlines() if line.startswith("set")]
['set X = 7', 'set Y = 3']
"""

import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

import tomlkit

from pentagrid.automaton.rules.by_name import is_built_in
from pentagrid.automaton.rules.rule_file import read_rule
from pentagrid.automaton.rules.table_writer import rule_text
from pentagrid.machine.program import parse
from pentagrid.machine.syntax import read_line, without_block_comments
from pentagrid.scenario import catalogue
from pentagrid.scenario.edit.toml_draft import TomlDraft
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.read.kits import is_bundled_kit
from pentagrid.text.fields import Field, entries_of, items_of
from pentagrid.text.names import fold, keyword
from pentagrid.text.statements import KeyPath

_Table = Mapping[str, Field]

#: A table's comment, but for a rule's number, which is read.
_TABLE_COMMENT = re.compile(r"(# rule \d+)\b.*|#.*")
_RULE_SECTION = re.compile(r"^\s*@RULE.*?(?=^\s*@|\Z)", re.DOTALL | re.IGNORECASE | re.MULTILINE)


def downloads_of(scenario: Scenario) -> dict[str, str]:
    """The text of each file by its name, the scenario's own first. Python's scenarios have none."""
    if not scenario.text:
        return {}
    name = Path(scenario.source).name or "scenario"
    if not Path(name).suffix:
        name += ".rm" if scenario.listing else ".toml"
    code, toml = _program_as_run(scenario) if scenario.listing else ("", scenario.text)
    others = _OtherFiles(scenario, _fit_to_publish(scenario, toml), Path(name).stem)
    return {name: code + others.renamed_in_own_file(), **others.written}


def listing_of(scenario: Scenario) -> list[str]:
    """A program's lines, in which each `set` gives the value that the run really starts with."""
    lines = list(scenario.listing)
    values = _settings(scenario)
    for index, register in _set_lines(scenario):
        if register in values:
            lines[index] = f"set {register} = {values[register]}"
    return lines


def _settings(scenario: Scenario) -> dict[str, int]:
    """The starting values that differ from the program's, by its own names for the registers."""
    if not scenario.settings:
        return {}
    program = parse("\n".join(scenario.listing), scenario.source)
    asked = {program.register_called(name) or name: value for name, value in scenario.settings}
    return {name: value for name, value in asked.items() if value != program.registers[name]}


def _set_lines(scenario: Scenario) -> Iterator[tuple[int, str]]:
    """The index of each `set` line, and its register as the program first spells it."""
    code = "\n".join(scenario.listing)
    for index, line in enumerate(without_block_comments(code).split("\n")):
        said = read_line(line)
        if said.operation == "set" and said.register:
            yield index, parse(code, "").register_called(said.register) or said.register


def _program_as_run(scenario: Scenario) -> tuple[str, str]:
    """A program's code with the values that the run starts with, and the TOML that follows it."""
    code, tables = catalogue.split_tables(scenario.text)
    values = _settings(scenario)
    if not values:
        return code, tables
    lines = listing_of(scenario)
    already_set = {register for _, register in _set_lines(scenario)}
    added = [f"set {name} = {value}" for name, value in values.items() if name not in already_set]
    first = scenario.instructions[0].line - 1
    lines[first:first] = added
    draft = TomlDraft(tables)
    draft.delete(("stop",))  # they are at the steps of the run with the old values
    return "\n".join(lines) + "\n", draft.text if tables else ""


def _fit_to_publish(scenario: Scenario, toml: str) -> str:
    """A scenario's TOML without a `next` that is a path, or a description of some other run."""
    top = Field.parse(toml, "").keywords()
    unwanted = []
    if "next" in top and fold(top["next"].text()) not in catalogue.files():
        unwanted.append(top["next"])
    if "description" in top and (scenario.rule or scenario.kit_option):
        unwanted.append(top["description"])
    draft = TomlDraft(toml)
    for field in unwanted:
        draft.delete(field.path)
    return draft.text if unwanted else toml


class _OtherFiles:
    """Writes what a scenario needs of each file that its `toml` names, at any depth.

    The names of the new files begin with `stem`.
    """

    def __init__(self, scenario: Scenario, toml: str, stem: str) -> None:
        self._scenario = scenario
        self._toml = toml
        self._stem = stem
        self._top = Field.parse(toml, scenario.source).keywords()
        self._folder = scenario.path.parent if scenario.path else Path()
        # Both are by real path.
        self._texts = {os.path.realpath(path): text for path, text in scenario.other_files.items()}
        self._names: dict[str, str] = {}
        self._needed = self._needed_kinds()
        #: The text of each new file, by its name.
        self.written: dict[str, str] = {}

    def renamed_in_own_file(self) -> str:
        """The scenario's own TOML, naming the new files in place of the author's."""
        references = list(self._references(self._top, self._folder))
        draft = TomlDraft(self._toml)
        for field, name in references:
            draft.set(field.path, name)
        return draft.text if references else self._toml

    def _file_named(self, field: Field, folder: Path) -> tuple[Path, str] | None:
        """The path and the text of the author's file that a value names; None if it is bundled."""
        path = folder / os.path.expanduser(field.text())
        text = self._texts.get(os.path.realpath(path))
        return None if text is None else (path, text)

    def _used(self, top: _Table, folder: Path, seen: set[str]) -> Iterator[_Table]:
        """The top table of each file that is used, at any depth."""
        for item in items_of(top, "use"):
            found = self._file_named(item, folder)
            if found and os.path.realpath(found[0]) not in seen:
                path, text = found
                seen.add(os.path.realpath(path))
                other = Field.parse(text, path.name).keywords()
                yield other
                yield from self._used(other, path.parent, seen)

    def _needed_kinds(self) -> set[str]:
        """The folded names of the kinds and circuits that the scenario's own file leads to."""
        needed = set(_kinds_in(self._top))
        for circuit in entries_of(self._top, "circuits").values():
            needed.update(_kinds_in(circuit.keywords()))
        if self._scenario.goal:
            needed.update(self._scenario.goal.kinds)
        circuits = [
            (fold(name), set(_kinds_in(circuit.keywords())))
            for top in self._used(self._top, self._folder, set())
            for name, circuit in entries_of(top, "circuits").items()
        ]
        while True:
            inner = {kind for name, kinds in circuits if name in needed for kind in kinds}
            if inner <= needed:
                return needed
            needed |= inner

    def _references(self, top: _Table, folder: Path) -> Iterator[tuple[Field, str]]:
        """Each value in a file that names one of the author's files, and that one's new name."""
        named = [(item, "parts") for item in items_of(top, "use")]
        if "kit" in top and not is_bundled_kit(top["kit"].text()):
            named.append((top["kit"], "kit"))
        rule = top["automaton"].keywords().get("rule") if "automaton" in top else None
        if rule and not is_built_in(rule.text()):
            named.append((rule, "rules"))
        for field, role in named:
            found = self._file_named(field, folder)
            if found:
                yield field, self._write(*found, role)

    def _write(self, path: Path, text: str, role: str) -> str:
        """Write a file afresh, unless that has been done, and give its new name."""
        real = os.path.realpath(path)
        if real not in self._names:
            ending = "rule" if role == "rules" else "toml"
            name = f"{self._stem}-{role}-{len(self._names) + 1}.{ending}"
            self._names[real] = name
            if role == "rules":
                self.written[name] = self._table_text(text, name)
            else:
                self.written[name] = self._toml_text(text, path.parent, is_kit=role == "kit")
        return self._names[real]

    def _table_text(self, text: str, name: str) -> str:
        automaton = read_rule(text, name, None, self._scenario.tiling)
        return _without_comments(rule_text(replace(automaton, name=Path(name).stem, note="")))

    def _toml_text(self, text: str, folder: Path, is_kit: bool) -> str:
        """All of a kit but its words; or of a used file, the kinds and circuits that are needed."""
        top = Field.parse(text, "").keywords()
        if is_kit:
            kept = {key: top[key] for key in top if key not in ("title", "description")}
        else:
            kept = self._needed_of(top)
        renamed = {field.path: name for field, name in self._references(kept, folder)}
        return tomlkit.dumps({key: _plain(field, renamed) for key, field in kept.items()})

    def _needed_of(self, top: _Table) -> dict[str, Field]:
        kept = {key: top[key] for key in ("format", "use") if key in top}
        for key in ("kinds", "circuits"):
            entries = entries_of(top, key)
            needed = {name: entries[name].value for name in entries if fold(name) in self._needed}
            if needed:
                kept[key] = Field(needed, top[key].path, "", "")
        return kept


def _kinds_in(table: _Table) -> Iterator[str]:
    """The folded kind of each of a table's `parts`."""
    for entry in entries_of(table, "parts").values():
        kind = entry.keywords()["kind"] if isinstance(entry.value, dict) else entry
        yield fold(kind.text())


def _plain(field: Field, renamed: Mapping[KeyPath, str]) -> object:
    """A value for writing, with files under their new names, and no comments in its rules."""
    if field.path in renamed:
        return renamed[field.path]
    if isinstance(field.value, dict):
        return {key: _plain(field.child(key, value), renamed) for key, value in field.value.items()}
    if isinstance(field.value, list):
        return [_plain(item, renamed) for item in field.items()]
    if [keyword(str(key)) for key in field.path] == ["automaton", "table"]:
        table = _without_comments(_RULE_SECTION.sub("", field.text()))
        return tomlkit.string(table, multiline=True)
    return field.value


def _without_comments(table: str) -> str:
    lines = _TABLE_COMMENT.sub(r"\1", table).splitlines()
    return "".join(f"{line.rstrip()}\n" for line in lines if line.strip())
