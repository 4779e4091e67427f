"""The rules that some intended runs need, or the conflicts that stand in their way.

>>> from pentagrid.automaton.rules.definition import paper_automaton
>>> from pentagrid.automaton.deriving.intent import Run
>>> found = derive(Intent(paper_automaton(), {}, (Run("fade", ({0: 2}, {})),)))
>>> found.told(found.conflicts[0])
'0(0) must turn white (run fade, step 0), but rule 3 has such a cell stay red'
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

from pentagrid.automaton.deriving.intent import Intent, Need
from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.rules.table import RuleTable
from pentagrid.automaton.rules.table_writer import lettered
from pentagrid.automaton.rules.transition import Seen, Transition
from pentagrid.automaton.states import State

# As in the paper, a rule is a motion rule if its cell is, or sees, one that moves in the run.
CONSERVATIVE = "conservative"
SAME_STATE = "motion, same state"
MOTION = "motion"
KINDS = (CONSERVATIVE, SAME_STATE, MOTION)


class Fixed(NamedTuple):
    """What the table already gives a neighbourhood, and why, as in "rule 18"."""

    after: State
    reason: str


class Conflict(NamedTuple):
    """A need, and another need or a fixed rule that sees the same and has another result."""

    need: Need
    other: Need | Fixed


class Derived(NamedTuple):
    """A new rule, and the need that first asks for it."""

    transition: Transition
    need: Need
    kind: str


@dataclass(frozen=True)
class DerivedRules:
    """The new rules for an intent. If there are conflicts, there are no rules."""

    intent: Intent
    rules: tuple[Derived, ...]
    #: One for each neighbourhood and result that is at odds with an earlier one.
    conflicts: tuple[Conflict, ...]

    def automaton(self, name: str) -> CellularAutomaton:
        """The intent's automaton, with the new rules added."""
        table = self.intent.automaton.table
        table = table.holding([*table.transitions, *(rule.transition for rule in self.rules)])
        return replace(self.intent.automaton, name=name, rules=table, path=None)

    def at_odds(self) -> Iterator[tuple[Need, int]]:
        """Every need that sees what a conflict's cells see, with the index of that conflict."""
        if not self.conflicts:
            return
        canonical = cache(self.intent.automaton.table.canonical)
        index: dict[Seen, int] = {}
        for place, conflict in enumerate(self.conflicts):
            index.setdefault(canonical(conflict.need.seen), place)
        for need in self.intent.needs():
            seen = canonical(need.seen)
            if seen in index:
                yield need, index[seen]

    def told(self, conflict: Conflict) -> str:
        """A conflict in words."""
        need, other = conflict
        if isinstance(other, Need):
            return f"{self.intent.told(need)}, but {self.intent.told(other)}, and they see the same"
        return f"{self.intent.told(need)}, but {self.told_fixed(need, other)}"

    def told_fixed(self, need: Need, other: Fixed) -> str:
        """What is already settled for a need's neighbourhood, in words."""
        verb = "stay" if other.after == need.seen[0] else "turn"
        after = self.intent.automaton.states[other.after].name
        return f"{other.reason} has such a cell {verb} {after}"


def fixed(table: RuleTable, reserved: Mapping[Seen, str], seen: Seen) -> Fixed | None:
    """Why a neighbourhood, in its canonical form, is not free to be given a rule."""
    if rule := table.match(seen):
        return Fixed(rule.next_state, f"rule {rule.number}")
    if seen in reserved:
        return Fixed(seen[0], reserved[seen])
    return None


def derive(intent: Intent, reserved: Mapping[Seen, str] | None = None) -> DerivedRules:
    """The rules that an `intent` needs beyond those of its table, or else its conflicts.

    The neighbourhoods in `reserved` must keep their state, each for the reason given there.
    """
    table = intent.automaton.table
    canonical = cache(table.canonical)
    first_needs: dict[Seen, Need] = {}
    conflicts: dict[tuple[Seen, State], Conflict] = {}
    for need in intent.needs():
        seen = canonical(need.seen)
        other: Need | Fixed | None = first_needs.get(seen)
        if other is None:
            first_needs[seen] = need
            other = fixed(table, reserved or {}, seen)
        if other is not None and need.after != other.after:
            conflicts.setdefault((seen, need.after), _conflict(need, other))
    if conflicts:
        return DerivedRules(intent, (), tuple(conflicts.values()))
    unlisted = [need for seen, need in first_needs.items() if not table.match(seen)]
    return DerivedRules(intent, tuple(_numbered_rules(intent, unlisted)), ())


def _conflict(need: Need, earlier: Need | Fixed) -> Conflict:
    """The conflict between two needs, with the cell that changes first."""
    if isinstance(earlier, Need) and not need.changes:
        return Conflict(earlier, need)
    return Conflict(need, earlier)


def _numbered_rules(intent: Intent, needs: list[Need]) -> Iterator[Derived]:
    """A rule for each need: those at rest first, and then each run's, kind by kind."""
    places = {run.name: place for place, run in enumerate(intent.runs)}
    moving = {run.name: intent.moving(run) for run in intent.runs}

    def kind_of(need: Need) -> str:
        if need.run is None:
            return CONSERVATIVE
        if need.changes:
            return MOTION
        return CONSERVATIVE if moving[need.run.name].isdisjoint(need.cells) else SAME_STATE

    def rank(need: Need) -> tuple[int, int]:
        if need.run is None:  # those that see least come first
            return -1, len(need.seen) - need.seen.count(0)
        return places[need.run.name], KINDS.index(kind_of(need))

    last_number = max((rule.number for rule in intent.automaton.table.transitions), default=0)
    for number, need in enumerate(sorted(needs, key=rank), last_number + 1):
        kind = kind_of(need)
        group = f"run {need.run.name}, {kind}" if need.run else f"at rest, {kind}"
        transition = Transition(need.seen, need.after, number, place=group, group=group)
        text = lettered(transition, intent.automaton)
        yield Derived(transition._replace(text=text), need, kind)
