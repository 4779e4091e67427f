"""Deriving a scenario's rules from its runs, so that the paper's railways still work under them.

>>> from pentagrid.scenario.read.loading import load_scenario
>>> text = 'format = 1\\n[[run]]\\nname = "a"\\nstate = "red"\\npath = ["0(0)", "1(1)"]'
>>> intent = intent_of(load_scenario(text, "a.toml"))
>>> bool(derived(intent).conflicts), bool(solved(intent)[0].conflicts)
(True, False)
"""

from collections.abc import Callable, Mapping
from dataclasses import replace

from pentagrid.automaton.deriving.derivation import DerivedRules, derive
from pentagrid.automaton.deriving.intent import Intent
from pentagrid.automaton.deriving.solving import MarkSearch, find_marks
from pentagrid.automaton.rules.rule_file import read_rule
from pentagrid.automaton.rules.table_writer import lettered
from pentagrid.automaton.rules.transition import Seen, Transition
from pentagrid.automaton.states import State
from pentagrid.errors import PentagridError
from pentagrid.railway.reserved import reserved
from pentagrid.scenario.model import Scenario

RADIUS = 2
SECONDS = 60.0
#: What is said of a search that finds no marks.
SEARCH_WORDS = {
    "none": "None exists in this region: no still cells near the runs remove the conflicts.",
    "gave-up": "Gave up at the time limit: marks that remove the conflicts may still exist.",
}


def intent_of(scenario: Scenario) -> Intent:
    """A scenario's still cells and runs. Raises PentagridError if it has none."""
    if not scenario.intent or not scenario.intent.runs:
        raise PentagridError(f"{scenario.source}: there is no [[run]] to derive rules from")
    return scenario.intent


def derived(intent: Intent) -> DerivedRules:
    """The new rules, or the conflicts."""
    return derive(intent, _reserved(intent))


def solved(
    intent: Intent,
    radius: int = RADIUS,
    seconds: float = SECONDS,
    report: Callable[[str], object] = lambda words: None,
) -> tuple[DerivedRules, MarkSearch]:
    """Search for marks, and derive with those added to the still cells."""
    plain = derived(intent)
    if not plain.conflicts:
        return plain, MarkSearch("solved", {}, 0)
    search = find_marks(intent, _reserved(intent), radius, seconds, report)
    if not search.marks:
        return plain, search
    return derived(replace(intent, still={**intent.still, **search.marks})), search


def with_result(scenario: Scenario, seen: Seen, after: State) -> Scenario:
    """The same scenario, under a table in which a neighbourhood has this result."""
    line = lettered(Transition(seen, after), scenario.automaton)
    automaton = read_rule(line, "the new rule", base=scenario.automaton)
    if scenario.has_railway and not automaton.is_paper:  # for which alone jumps are proved
        scenario = replace(scenario, configuration=scenario.railway.listed)
    return replace(scenario, automaton=automaton, text="")


def _reserved(intent: Intent) -> Mapping[Seen, str]:
    if not intent.automaton.extends_paper:
        return {}
    return {intent.automaton.table.canonical(seen): why for seen, why in reserved().items()}
