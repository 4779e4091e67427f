"""Changing which rule a scenario's text names.

>>> print(with_rule("format = 1", "a.toml", "B2/S3"), end="")
format = 1
<BLANKLINE>
[automaton]
rule = "B2/S3"
"""

import os
from dataclasses import replace
from pathlib import Path

from pentagrid.automaton.rules.by_name import is_built_in
from pentagrid.errors import PentagridError
from pentagrid.scenario.edit.toml_draft import TomlDraft
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.read.loading import load_scenario
from pentagrid.text.fields import Field, FileError
from pentagrid.text.names import keyword, quoted


def with_rule(text: str, source: str, rule: str) -> str:
    """The text under another rule. A file's name is taken from the working directory."""
    top = Field.parse(text, source).keywords()
    if not top or ("automaton" in top and not isinstance(top["automaton"].value, dict)):
        return text  # the loader says what is wrong with it
    if not is_built_in(rule) and (os.path.lexists(os.path.expanduser(rule)) or "." in rule):
        rule = os.path.abspath(os.path.expanduser(rule))
    draft = TomlDraft(text)
    name_rule(draft, rule)
    return draft.text


def name_rule(draft: TomlDraft, rule: str) -> None:
    """Name a rule, in place of the file's own rule, states and table."""
    draft.set(("automaton", "rule"), rule)
    draft.delete(("automaton", "table"))
    draft.delete(("automaton", "states"))


def load_under(rule: str, text: str, source: str, path: Path | None) -> Scenario:
    """A scenario under the rule of `--rule`. The file is blamed only for its own faults."""
    changed = with_rule(text, source, rule)
    try:
        return replace(load_scenario(changed, source, path), rule=rule)
    except FileError as error:
        if keyword(".".join(map(str, error.path))) in ("automaton", "automaton.rule"):
            raise PentagridError(f"--rule: {error.cause}") from None
        if not error.path:  # a line of the table's file
            raise
        load_scenario(text, source, path)
        where = Field(None, error.path, source, text).place()
        raise PentagridError(
            f"--rule {quoted(rule)} does not suit {where}: {error.cause}"
        ) from None
