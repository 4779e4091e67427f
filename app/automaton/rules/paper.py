"""The paper's table of rules. A neighbourhood that it does not list keeps its state.

>>> rule = paper_rules().match([0] * 11)
>>> rule.number, rule.text, rule.place
(1, 'W WWWWW WWWWW W', 'table 1')
"""

from functools import cache
from importlib.resources import files

from pentagrid.automaton.rules.table import RuleTable
from pentagrid.automaton.rules.table_reader import TableReader
from pentagrid.geometry.tiling import PENTAGRID


@cache
def paper_rules() -> RuleTable:
    """The paper's 352 rules."""
    reader = TableReader(RuleTable(PENTAGRID, "moore", 3, "rotate"))
    text = files("pentagrid.assets").joinpath("rules.txt").read_text(encoding="utf-8")
    for number, line in enumerate(text.splitlines(), 1):
        reader.read(line, number)
    table = reader.table()
    return table.holding(t._replace(place=t.group) for t in table.transitions)
