"""Deriving a scenario's rules from its runs, so that railways still work under them.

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
from pentagrid.layout.rings.cases.verdict import can_jump, unlisted_in_cases
from pentagrid.railway.kit import Kit, bundled_kit, bundled_kits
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


def derived(intent: Intent, kit: Kit | None = None) -> DerivedRules:
    """The new rules for an `intent`, or its conflicts.

    If its table adds to that of the `kit`, then the kit's railways must still work. With no kit,
    that goes for any bundled one.
    """
    return derive(intent, _reserved(intent, kit))


def solved(
    intent: Intent,
    radius: int = RADIUS,
    seconds: float = SECONDS,
    report: Callable[[str], object] = lambda words: None,
    kit: Kit | None = None,
) -> tuple[DerivedRules, MarkSearch]:
    """Search for marks, and derive with those added to the still cells.

    `kit` is as for `derived`, and the other arguments are as for `find_marks`.
    """
    protected = _reserved(intent, kit)
    plain = derive(intent, protected)
    if not plain.conflicts:
        return plain, MarkSearch("solved", {}, 0)
    search = find_marks(intent, protected, radius, seconds, report)
    if not search.marks:
        return plain, search
    return derive(replace(intent, still={**intent.still, **search.marks}), protected), search


def with_result(scenario: Scenario, seen: Seen, after: State) -> Scenario:
    """The same scenario, under a table in which the neighbourhood `seen` has the result `after`."""
    line = lettered(Transition(seen, after), scenario.automaton)
    automaton = read_rule(line, "the new rule", base=scenario.automaton)
    railway = scenario.railway
    if scenario.has_railway and not railway.pieces and not can_jump(railway.kit, automaton.rules):
        scenario = replace(scenario, configuration=railway.listed)
    return replace(scenario, automaton=automaton, text="")


def _reserved(intent: Intent, kit: Kit | None) -> Mapping[Seen, str]:
    """The unlisted neighbourhoods that must keep their state, each with what meets it."""
    table = intent.automaton.table
    for one in [kit] if kit else map(bundled_kit, bundled_kits()):
        if table.extends(one.automaton.rules):
            needed = reserved() if one.is_paper else unlisted_in_cases(one)
            return {table.canonical(seen): why for seen, why in needed.items()}
    return {}
