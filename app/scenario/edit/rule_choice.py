"""Changing which rule a scenario's text names.

>>> print(with_rule("format = 1", "a.toml", "B2/S3"), end="")
format = 1
<BLANKLINE>
[automaton]
rule = "B2/S3"
"""

import os
from contextlib import suppress
from pathlib import Path

from pentagrid.automaton.named import is_built_in
from pentagrid.scenario.edit.draft import TomlDraft
from pentagrid.text.fields import Field
from pentagrid.text.names import keyword


def with_rule(text: str, source: str, rule: str) -> str:
    """The text under another rule. A file's name is taken from the working directory."""
    top = Field.parse(text, source).entries()
    if not top or not isinstance(_entry(top, "automaton", {}), dict):
        return text  # the loader says what is wrong with it
    if not is_built_in(rule) and (os.path.lexists(os.path.expanduser(rule)) or "." in rule):
        rule = os.path.abspath(os.path.expanduser(rule))
    draft = TomlDraft(text)
    draft.set(("automaton", "rule"), rule)
    return draft.text


def moved(text: str, old: Path | None, new: Path | None) -> str:
    """The text of the file `old`, naming the same rule file from `new`, or from anywhere."""
    table = _entry(Field.parse(text, "").entries(), "automaton", {})
    rule = _entry(Field(table, (), "", "").entries(), "rule", None)
    if not isinstance(rule, str) or is_built_in(rule) or (old and new and old.parent == new.parent):
        return text
    file = ((old.parent if old else Path()) / os.path.expanduser(rule)).absolute()
    with suppress(ValueError):
        file = file.relative_to(new.parent) if new else file
    draft = TomlDraft(text)
    draft.set(("automaton", "rule"), file.as_posix())
    return draft.text


def _entry(table: dict[str, Field], key: str, default: object) -> object:
    return next((field.value for name, field in table.items() if keyword(name) == key), default)
