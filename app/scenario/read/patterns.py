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

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

from pentagrid.automaton.patterns.dmishin import USUAL_RULE
from pentagrid.automaton.patterns.pattern import Pattern
from pentagrid.automaton.rules.by_name import automaton_named, built_in_name
from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.rules.life import is_life_like
from pentagrid.automaton.rules.table import RuleTable
from pentagrid.automaton.rules.table_writer import rule_text
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import CENTRE
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.read.loading import FORMAT, load_scenario
from pentagrid.text.fields import FileError
from pentagrid.text.toml_text import toml_line

_IN_SIGHT = 4  # levels from the centre


def load_pattern(text: str, source: str, rule: str = "") -> Scenario:
    """The scenario of a pattern's text, under `rule` or else its own. It has no file yet."""
    with _blamed_on(source):
        pattern = Pattern.parse(text)
    caution = ""
    if not (rule or pattern.automaton):
        rule = USUAL_RULE
        caution = f"{source}: no rule is named, so it is {rule}: give --rule, or change the rule"
    if rule:
        own = pattern.automaton
        neighbourhood = own.neighbourhood if own and is_life_like(rule) else None
        with _blamed_on("--rule"):
            automaton = automaton_named(rule, pattern.tiling, neighbourhood)
        pattern = replace(pattern, automaton=automaton)
    file_name = source.replace("\\", "/").rpartition("/")[2]
    with _blamed_on(source):
        made = scenario_text(pattern, title=file_name[:200])
    return replace(load_scenario(made, source), caution=caution)


@contextmanager
def _blamed_on(what: str) -> Iterator[None]:
    """Begin the message of an error in the block with `what`."""
    try:
        yield
    except FileError:  # it names a line of the rule's file
        raise
    except PentagridError as error:
        raise PentagridError(f"{what}: {error}") from None


def scenario_text(pattern: Pattern, title: str, **tables: Mapping[str, object]) -> str:
    """The text of a scenario file that holds a pattern, and needs no other file.

    `tables` are more tables for the file, such as `view`.
    """
    assert pattern.automaton
    automaton = pattern.automaton
    tiling = pattern.tiling
    first = min((cell for cell, _ in pattern.group), default=CENTRE)
    if tiling.level(first) > _IN_SIGHT:
        tables = {"view": {"centre": tiling.cell_name(first)}, **tables}
    tables = {"automaton": _rule_keys(automaton), **tables, "cells": cells_by_state(pattern)}
    text = toml_line(("format",), FORMAT) + toml_line(("title",), title)
    for name, table in tables.items():
        if table:
            text += f"\n[{name}]\n" + "".join(toml_line((key,), table[key]) for key in table)
    return text


def cells_by_state(pattern: Pattern) -> dict[str, list[str]]:
    """The names of a pattern's cells, under those of their states."""
    assert pattern.automaton
    return pattern.automaton.cells_by_state(pattern.suit(pattern.automaton))


def _rule_keys(automaton: CellularAutomaton) -> dict[str, object]:
    keys: dict[str, object] = {"tiling": [automaton.tiling.p, automaton.tiling.q]}
    name = built_in_name(automaton)
    if name:
        sides = {"neighbourhood": "sides"} if automaton.neighbourhood == "sides" else {}
        return keys | {"rule": name} | sides
    if not isinstance(automaton.rules, RuleTable):
        raise PentagridError("a rule that is a Python function cannot be written in a file")
    return keys | {"table": rule_text(automaton)}
