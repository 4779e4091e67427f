"""An automaton for the player: its tiling, its states, and its rules if they can be carried."""

from itertools import product

from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.rules.life import ON, LifeRules
from pentagrid.automaton.rules.ruleset import RuleSet
from pentagrid.automaton.rules.table import RuleTable
from pentagrid.automaton.rules.transition import Term, Variable
from pentagrid.figures.web.json_values import Json, Numbering, css
from pentagrid.picture.palettes import Palette

#: The player tries them one by one for each new neighbourhood.
MAX_TRANSITIONS = 5_000


def can_be_carried(rules: RuleSet) -> bool:
    """Whether the rules are few enough to go into a page, which can then step them."""
    return (
        isinstance(rules, LifeRules)
        or _is_short_table(rules)
        or rules.state_count ** (1 + rules.width) <= MAX_TRANSITIONS
    )


def automaton_data(automaton: CellularAutomaton, palette: Palette) -> Json:
    """An automaton in the colours of a palette, with `life` or `table` if it `can_be_carried`."""
    rules = automaton.rules
    tiling = automaton.tiling
    states = [
        {"name": state.name, "letter": state.letter, "colour": css(colour)}
        for state, colour in zip(automaton.states, palette.states, strict=True)
    ]
    data = {"p": tiling.p, "q": tiling.q, "width": rules.width, "states": states}
    if isinstance(rules, LifeRules):
        return data | {"life": _life(rules)}
    if isinstance(rules, RuleTable) and _is_short_table(rules):
        return data | {"table": _table(rules)}
    if can_be_carried(rules):
        return data | {"table": _every_neighbourhood(rules)}
    return data


def _is_short_table(rules: RuleSet) -> bool:
    return isinstance(rules, RuleTable) and len(rules.transitions) <= MAX_TRANSITIONS


def _life(rules: LifeRules) -> Json:
    """For a cell that is off, on or dying, and each count of neighbours on: what it does."""
    rows = []
    for state in range(min(3, rules.state_count)):
        row = []
        for count in range(rules.width + 1):
            rule = rules.match([state] + [ON] * count + [0] * (rules.width - count))
            row.append((rule.next_state, f"Under {rules} it {rule.text}."))
        rows.append(row)
    return rows


def _table(rules: RuleTable) -> Json:
    variables = Numbering[Variable]()

    def number(term: Term) -> int:
        return ~variables[term] if isinstance(term, Variable) else term

    rows = []
    for transition in rules.transitions:
        terms = [number(term) for term in (*transition.inputs, transition.output)]
        bound = [number(term) for term in transition.bound]
        rows.append((terms, bound, f"Rule {transition.number}: {transition.text}"))
    return {
        "transitions": rows,
        "variables": [variable.states for variable in variables],
        "orders": None if rules.symmetry == "permute" else rules.orders,
    }


def _every_neighbourhood(rules: RuleSet) -> Json:
    """A table of what a Python function gives for each neighbourhood."""
    size = 1 + rules.width
    every = product(range(rules.state_count), repeat=size)
    rows = [([*seen, rules.next_state(seen)], (), "By its function.") for seen in every]
    return {"transitions": rows, "variables": (), "orders": [list(range(size))]}
