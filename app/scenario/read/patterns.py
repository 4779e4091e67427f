"""A scenario made of a pattern, and the text of its file.

>>> print(scenario_text(Pattern.parse("p7q3_00 B2/S34"), "A pair"), end="")
format = 1
title = "A pair"
<BLANKLINE>
[automaton]
tiling = [7, 3]
rule = "B2/S34"
<BLANKLINE>
[cells]
on = ["0(0)", "1(1)"]
"""

import json
from collections.abc import Mapping
from dataclasses import replace
from textwrap import fill

from pentagrid.automaton.definition import CellularAutomaton
from pentagrid.automaton.dmishin import USUAL_RULE
from pentagrid.automaton.life import is_life_like
from pentagrid.automaton.named import automaton_named, built_in_name
from pentagrid.automaton.pattern import Pattern
from pentagrid.automaton.table import RuleTable
from pentagrid.automaton.table_writer import rule_text
from pentagrid.errors import PentagridError
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.read.loading import FORMAT, load_scenario
from pentagrid.text.fields import FileError

_IN_SIGHT = 4  # levels from the centre


def load_pattern(text: str, source: str, rule: str = "") -> Scenario:
    """The scenario of a pattern's text, under `rule` or else its own. It has no file yet."""
    blame, caution = source, ""
    try:
        pattern = Pattern.parse(text)
        if not (rule or pattern.automaton):
            rule = USUAL_RULE
            caution = f"{source}: no rule is named, so it is {rule}: give --rule, or press Ctrl+U"
        if rule:
            blame, own = "--rule", pattern.automaton
            neighbourhood = own.neighbourhood if own and is_life_like(rule) else None
            pattern = replace(
                pattern, automaton=automaton_named(rule, pattern.tiling, neighbourhood)
            )
        blame = source
        made = scenario_text(pattern, source.replace("\\", "/").rpartition("/")[2][:200])
    except FileError:  # it names a line of the rule's file
        raise
    except PentagridError as error:
        raise PentagridError(f"{blame}: {error}") from None
    return replace(load_scenario(made, source), caution=caution)


def scenario_text(pattern: Pattern, title: str, **tables: Mapping[str, object]) -> str:
    """A file that needs no other."""
    assert pattern.automaton
    automaton, tiling = pattern.automaton, pattern.tiling
    if pattern.group and tiling.level(first := min(pattern.group)[0]) > _IN_SIGHT:
        tables = {"view": {"centre": tiling.cell_name(first)}, **tables}
    tables = {"automaton": _rule_keys(automaton), **tables, "cells": cells_by_state(pattern)}
    lines = [f"format = {FORMAT}", _line("title", title)]
    for name, table in tables.items():
        lines += [f"\n[{name}]", *(_line(*entry) for entry in table.items())] if table else []
    return "\n".join(lines) + "\n"


def cells_by_state(pattern: Pattern) -> dict[str, list[str]]:
    """The names of its cells, under those of their states."""
    assert pattern.automaton
    states, lists = pattern.automaton.states, dict[str, list[str]]()
    for cell, state in sorted(pattern.suit(pattern.automaton).items(), key=lambda pair: pair[::-1]):
        lists.setdefault(states[state].name, []).append(pattern.tiling.cell_name(cell))
    return lists


def _rule_keys(automaton: CellularAutomaton) -> dict[str, object]:
    keys: dict[str, object] = {"tiling": [automaton.tiling.p, automaton.tiling.q]}
    if name := built_in_name(automaton):
        sides = {"neighbourhood": "sides"} if automaton.neighbourhood == "sides" else {}
        return keys | {"rule": name} | sides
    if not isinstance(automaton.rules, RuleTable):
        raise PentagridError("a rule that is a Python function cannot be written in a file")
    return keys | {"table": rule_text(automaton)}


def _line(key: str, value: object) -> str:
    """JSON's strings, numbers and lists are TOML's too."""
    key = key if key.isascii() and key.replace("-", "").isalnum() else _written(key)
    if isinstance(value, str) and "\n" in value:
        return (
            f'{key} = """\n' + "\n".join(_written(row)[1:-1] for row in value.split("\n")) + '"""'
        )
    if isinstance(value, list) and len(rows := _written(value)) > 80:
        indented = fill(rows[1:-1], 96, break_long_words=False).replace("\n", "\n    ")
        return f"{key} = [\n    {indented},\n]"
    return f"{key} = {_written(value)}"


def _written(value: object) -> str:
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
