"""An automaton for the player: its tiling, its states, and its rules if they can be carried."""

from itertools import product

from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.rules.life import ON, LifeRules
from pentagrid.automaton.rules.table import RuleTable
from pentagrid.automaton.rules.transition import Term, Transition, Variable
from pentagrid.figures.web.json_values import Json, Numbering, css
from pentagrid.picture.palettes import Palette

#: The player tries them one by one for each new neighbourhood.
MAX_TRANSITIONS = 5_000


def automaton_data(automaton: CellularAutomaton, palette: Palette) -> Json:
    """An automaton for the player, with `life` or `table` unless the player cannot step it."""
    rules = automaton.rules
    tiling = automaton.tiling
    states = [
        {"name": state.name, "letter": state.letter, "colour": css(colour)}
        for state, colour in zip(automaton.states, palette.states, strict=True)
    ]
    data = {"p": tiling.p, "q": tiling.q, "width": rules.width, "states": states}
    if isinstance(rules, LifeRules):
        return data | {"life": _life(rules)}
    if isinstance(rules, RuleTable) and len(rules.transitions) <= MAX_TRANSITIONS:
        return data | {"table": _table(rules)}
    if rules.state_count ** (1 + rules.width) <= MAX_TRANSITIONS:  # a function, tried on them all
        every = product(range(rules.state_count), repeat=1 + rules.width)
        rows = [([*seen, rules.next_state(seen)], (), "By its function.") for seen in every]
        table = {"transitions": rows, "variables": (), "orders": [list(range(1 + rules.width))]}
        return data | {"table": table}
    return data


def _life(rules: LifeRules) -> Json:
    counts = range(rules.width + 1)
    rows = (
        [rules.match([state, *[ON] * count, *[0] * (rules.width - count)]) for count in counts]
        for state in range(min(3, rules.state_count))
    )
    return [[(rule.next_state, f"Under {rules} it {rule.text}.") for rule in row] for row in rows]


def _table(rules: RuleTable) -> Json:
    variables = Numbering[Variable]()

    def number(term: Term) -> int:
        return ~variables[term] if isinstance(term, Variable) else term

    def row(one: Transition) -> Json:
        terms, bound = (list(map(number, some)) for some in ((*one.inputs, one.output), one.bound))
        return terms, bound, f"Rule {one.number}: {one.text}"

    return {
        "transitions": list(map(row, rules.transitions)),
        "variables": [variable.states for variable in variables],
        "orders": None if rules.symmetry == "permute" else rules.orders,
    }
