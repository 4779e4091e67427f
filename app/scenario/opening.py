"""Opening whatever a user names: a bundled scenario, a file, a program or a pattern.

>>> open_scenario("add", {"X": 2}).settings
(('X', 2),)

What reads a program, a pattern, another rule or another kit is imported only when one is asked for.
"""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from pentagrid.automaton.rules.definition import PAPER
from pentagrid.errors import PentagridError
from pentagrid.scenario import catalogue
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.read.kits import is_bundled_kit
from pentagrid.scenario.read.loading import has_own_rules, load_scenario
from pentagrid.text.fields import FileError
from pentagrid.text.names import fold, quoted
from pentagrid.text.pattern_syntax import form_of
from pentagrid.text.reading import read_text


def open_scenario(
    source: str,
    settings: Mapping[str, int] | None = None,
    rule: str = "",
    construction: str = "",
    kit: str = "",
) -> Scenario:
    """A bundled name, a scenario file, a pattern, or a program with its registers' `settings`.

    `rule` and `kit` replace a scenario's own, and `construction` says how a program is built.
    """
    if is_bundled_kit(rule) and fold(rule) != PAPER and not os.path.lexists(rule):
        raise PentagridError(
            f"--rule: {quoted(rule)} is a kit, with its own track and parts: use --kit {rule}"
        )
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
        return _program(text, name, path, settings or {}, rule, construction, kit)
    if settings or construction:
        what = "registers to set" if settings else "a construction"
        raise PentagridError(f"{name}: only a program (.rm) has {what}")
    if not is_pattern:
        return open_text(text, name, path, rule, kit)
    if kit:
        raise PentagridError(f"{name}: a pattern has no tracks or parts, and so takes no kit")
    from pentagrid.scenario.read.patterns import load_pattern

    return replace(load_pattern(text, name, rule), rule=rule)


def open_text(
    text: str, name: str, path: Path | None = None, rule: str = "", kit: str = ""
) -> Scenario:
    """The scenario in the text of a scenario file, which messages call `name`.

    `path` is its file, if it has one. `rule` and `kit` replace its own. Its description is then
    left out, since it tells of another run.
    """
    if not kit:
        return _under_rule(text, name, path, rule)
    from pentagrid.scenario.edit.kit_choice import chosen_kit, with_kit

    changed = with_kit(text, name, path, kit)
    if changed == text:
        return _under_rule(text, name, path, rule)
    try:
        scenario = _under_rule(changed, name, path, rule)
    except FileError as error:
        _under_rule(text, name, path, rule)  # the file is blamed only for its own faults
        raise PentagridError(
            f"{name} is laid out for another kit, and does not suit {kit}: {error.cause}"
        ) from None
    if not rule and not scenario.goal:  # an exercise's description is its task
        scenario = replace(scenario, description=chosen_kit(kit).description)
    return replace(scenario, kit_option=kit)


def _under_rule(text: str, name: str, path: Path | None, rule: str) -> Scenario:
    if not rule:
        return load_scenario(text, name, path)
    from pentagrid.scenario.edit.rule_choice import load_under

    scenario = load_under(rule, text, name, path)
    if has_own_rules(scenario.automaton, text, name, path):
        return scenario
    return replace(scenario, description="")


def _program(
    text: str,
    name: str,
    path: Path | None,
    values: Mapping[str, int],
    rule: str,
    construction: str,
    kit: str,
) -> Scenario:
    from pentagrid.scenario.read.programs import load_program

    changed = text
    if kit:
        from pentagrid.scenario.edit.kit_choice import program_with_kit

        changed = program_with_kit(text, name, path, kit)
    program = load_program(changed, name, values, path, construction, rule=rule)
    return program if changed == text else replace(program, kit_option=kit)
