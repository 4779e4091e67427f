"""Opening whatever a user names: a bundled scenario, a file, a program or a pattern.

>>> open_scenario("add", {"X": 2}).settings
(('X', 2),)

What reads a program, a pattern or another rule is imported only when one is asked for.
"""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from pentagrid.errors import PentagridError
from pentagrid.scenario import catalogue
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.read.loading import load_scenario
from pentagrid.text.pattern_syntax import form_of
from pentagrid.text.reading import read_text


def open_scenario(
    source: str, settings: Mapping[str, int] | None = None, rule: str = "", construction: str = ""
) -> Scenario:
    """A bundled name, a scenario file, a pattern, or a program with its registers' values.

    `rule` replaces a scenario's own, and `construction` says how a program is built.
    """
    if form_of(source) and not os.path.lexists(source):
        file = None
        name = "pattern"
        path = None
        text = source
    else:
        file, name, path = catalogue.locate(source)
        text = read_text(file)
    is_pattern = form_of(text)
    if file and not is_pattern and catalogue.is_program(file):
        return _program(text, name, path, settings or {}, rule, construction)
    if settings or construction:
        what = "registers to set" if settings else "a construction"
        raise PentagridError(f"{name}: only a program (.rm) has {what}")
    if is_pattern:
        from pentagrid.scenario.read.patterns import load_pattern

        return replace(load_pattern(text, name, rule), rule=rule)
    if not rule:
        return load_scenario(text, name, path)
    from pentagrid.scenario.edit.rule_choice import load_under

    return load_under(rule, text, name, path)


def _program(
    text: str, name: str, path: Path | None, values: Mapping[str, int], rule: str, construction: str
) -> Scenario:
    from pentagrid.scenario.read.programs import load_program

    if not rule:
        return load_program(text, name, values, path, construction)
    from pentagrid.scenario.edit.rule_choice import papers_automaton

    automaton = papers_automaton(rule, name)  # refused, if at all, before the long work
    program = load_program(text, name, values, path, construction)
    return replace(program, automaton=automaton, rule=rule)
