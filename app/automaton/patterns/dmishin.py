"""Reading the exports and addresses of dmishin/hyperbolic-ca-simulator. Nothing is fetched.

>>> tiling, cells, rule = read_address("?cells=7%243%24%7C1(B%7C1)&rule=B_2_S_3_4")
>>> str(tiling), sorted(cells), rule
('{7,3}', [(0, 1), (2, 1)], 'B2,/S3,4,')

An export is `p$q$` and a tree of words. `a` turns about a cell's centre and `b` about a vertex,
capitals turn back, and `|n` gives the cell that a word leads to the state n.
"""

import re
from urllib.parse import parse_qs

from pentagrid.automaton.patterns.shapes import Group
from pentagrid.automaton.states import MAX_STATES, State
from pentagrid.geometry.cells import CENTRE, Cell
from pentagrid.geometry.names import MAX_WALK_STEPS
from pentagrid.geometry.tiling import Tiling
from pentagrid.text.names import quoted

#: That program's rule, if an address names none.
USUAL_RULE = "B3/S23"

_TOKEN = re.compile(
    r"""\s*(?: \|\s*(?P<state>[0-9]{1,9})
             | \(\s*(?P<letter>[abAB])\s*(?P<power>-?[0-9]{1,9})?
             | (?P<closing>\)) )""",
    re.VERBOSE,
)
_HEAD = re.compile(r"\s*([0-9]{1,9})\s*\$\s*([0-9]{1,9})\s*\$")


def read_export(text: str) -> tuple[Tiling, Group]:
    """The tiling and the cells of an export. Raises ValueError with the place and the cause."""
    head = _HEAD.match(text)
    if not head:
        raise ValueError("an export begins with its tiling, as in 7$3$")
    tiling = Tiling.of(int(head[1]), int(head[2]))
    at = head.end()
    end = len(text.rstrip())
    cells: dict[Cell, State] = {}
    opened = [(CENTRE, 0)]  # for each open bracket, a cell and the side that is faced
    while at < end:
        token = _TOKEN.match(text, at)
        if not token or (token["closing"] and len(opened) == 1):
            at = len(text) - len(text[at:].lstrip())
            raise ValueError(f"character {at + 1}: {quoted(text[at : at + 8])} is not expected")
        if token["state"] and int(token["state"]) >= MAX_STATES:
            raise ValueError(f"character {at + 1}: the states go up to {MAX_STATES - 1}")
        if len(opened) > 2 * MAX_WALK_STEPS:
            raise ValueError(f"character {at + 1}: the cells are too far out")
        if token["state"]:
            cells[opened[-1][0]] = int(token["state"])
        elif token["letter"]:
            opened.append(_moved(tiling, *opened[-1], token["letter"], int(token["power"] or 1)))
        else:
            opened.pop()
        at = token.end()
    if len(opened) > 1:
        raise ValueError("the text ends with a bracket still open: is it cut short?")
    return tiling, frozenset((cell, state) for cell, state in cells.items() if state)


def read_address(address: str) -> tuple[Tiling, Group, str]:
    """The tiling, the cells and the rule of an address. Raises ValueError with the cause."""
    query = address.strip().partition("?")[2].partition("#")[0]
    keys = {key: values[-1] for key, values in parse_qs(query).items()}
    if "cells" in keys:
        tiling, cells = read_export(keys["cells"])
    else:
        tiling = Tiling.parse(keys.get("grid", "7,3"))
        cells = frozenset([(CENTRE, 1)])
    if "rule" not in keys:
        return tiling, cells, USUAL_RULE
    rule = re.fullmatch(r"[\s_]*B([0-9\s_]*)S([0-9\s_]*)", keys["rule"], re.I)
    if not rule:
        raise ValueError(f"the rule {quoted(keys['rule'])} is not in the form B_3_S_2_3")
    return tiling, cells, f"B{_with_commas(rule[1])}/S{_with_commas(rule[2])}"


def _with_commas(counts: str) -> str:
    """Counts such as `_2_13` as `2,13,`. The last comma tells 13 from 1 and 3."""
    return "".join(f"{count}," for count in counts.replace("_", " ").split())


def _moved(tiling: Tiling, cell: Cell, side: int, letter: str, power: int) -> tuple[Cell, int]:
    """The cell and the side faced after one letter of a word, raised to a power."""
    power = power if letter.islower() else -power
    if letter in "aA":
        return cell, (side + power) % tiling.p
    for _ in range(power % tiling.q):
        cell, back = tiling.cross(cell, side)
        side = (back - 1) % tiling.p
    return cell, side
