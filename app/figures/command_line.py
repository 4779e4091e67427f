"""The command line that makes an export, as the export dialog shows it."""

import os
import re
import shlex
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from pentagrid.figures.options.table import flag
from pentagrid.geometry.numerals import to_digits
from pentagrid.scenario.model import Scenario

#: Options as they would be typed: a switch, a word or several.
Typed: TypeAlias = Mapping[str, bool | str | Sequence[str]]


def command_line(verb: str, source: str, scenario: Scenario, given: Typed, path: str) -> str:
    """`pentagrid VERB SOURCE ... -o PATH`, quoted for this system's shell.

    The options are those with which the `scenario` was opened, and then those `given`.
    """
    words = ["pentagrid", verb, _as_file(source)]
    if scenario.settings:
        words += ["--set", *(f"{name}={to_digits(value)}" for name, value in scenario.settings)]
    opened_with = {
        "rule": scenario.rule,
        "construction": scenario.construction,
        "kit": scenario.kit_option,
    }
    for name, value in {**opened_with, **given}.items():
        if value:
            words += _words_for(name, value)
    words += ["-o", _as_file(path)]
    return " ".join(map(for_powershell, words)) if os.name == "nt" else shlex.join(words)


def _as_file(name: str) -> str:
    """A file's name in a form that cannot be taken for a flag."""
    return os.path.join(os.curdir, name) if name.startswith("-") else name


def _words_for(name: str, value: bool | str | Sequence[str]) -> list[str]:
    if isinstance(value, bool):
        return [flag(name)]
    if not isinstance(value, str):
        return [flag(name), *value]
    looks_like_a_flag = value.startswith("-") and name != "rotation"
    return [f"{flag(name)}={value}"] if looks_like_a_flag else [flag(name), value]


def for_powershell(word: str) -> str:
    """A word in the quotes that PowerShell needs, and if possible in those that cmd.exe takes."""
    is_plain = re.fullmatch(r"[\w/\\:=.+-]+", word)
    # PowerShell splits the like of -a.b, and works out the like of 1e30 and 2kb.
    is_misread = re.match(r"-[^-].*\.|[0-9.]+(e|[kmgtp]b)", word)
    if is_plain and not is_misread:
        return word
    if set(word).isdisjoint('$`"“”„%'):
        return f'"{word}"'
    return "'" + re.sub("['‘’‚‛]", r"\g<0>\g<0>", word) + "'"
