"""The shape of some cells, which is the same wherever they lie, and its code.

>>> heptagrid = Tiling.of(7, 3)
>>> shape, _ = shape_of(frozenset({(100, 1), (101, 1)}), heptagrid)
>>> code_of(shape, heptagrid), read_code("p7q3_00") == (heptagrid, shape)
('p7q3_00', True)

Users keep codes, so neither their form nor the choice of a shape's frame may ever change.
"""

import re
from typing import TypeAlias

from pentagrid.automaton.states import MAX_STATES, State
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.moves import Frame, Move
from pentagrid.geometry.tiling import Tiling
from pentagrid.text.names import quoted

#: Some cells that are not in the ground state, each with its state.
Group: TypeAlias = frozenset[tuple[Cell, State]]

CODE = re.compile(r"p([0-9]{1,2})q([0-9]{1,2})((?:_[0-9a-z]*)+)", re.I)

_LAST, _MORE = "0123456789abcdefgh", "ijklmnopqrstuvwxyz"  # digits that end a number, and the rest
_BASE = len(_LAST)
_LONGEST = 20_000  # digits of one number


def carried(cells: Group, tiling: Tiling, source: Frame, target: Frame) -> Group:
    """The cells under the move that takes one frame to another."""
    states = dict(cells)
    return frozenset(zip(Move(tiling, source, target).map(states), states.values(), strict=True))


def shape_of(cells: Group, tiling: Tiling) -> tuple[Group, Frame]:
    """The cells as seen from a frame that depends on nothing but their shape, and that frame.

    Of the cells with the most live sides, it takes the cell and side whose states, read round
    from there, are greatest; then, the one that gives the least list of cells.
    """
    states = dict(cells)
    if not states:
        return cells, Frame()
    rings = {cell: [states.get(other, 0) for other in tiling.sides(cell)] for cell in states}
    fewest = min(ring.count(0) for ring in rings.values())
    reads = [
        ([states[cell], *ring[side:], *ring[:side]], Frame(cell, side))
        for cell, ring in rings.items()
        if ring.count(0) == fewest
        for side in range(tiling.p)
    ]
    best = max(reads)[0]
    frames = (frame for read, frame in reads if read == best)
    views = ((carried(cells, tiling, frame, Frame()), frame) for frame in frames)
    return min(views, key=lambda view: (sorted(view[0]), view[1]))


def code_of(cells: Group, tiling: Tiling) -> str:
    """The tiling, and for each state from 1 the gaps between its cells' numbers, in base 18."""
    words = [""] * max((state for _, state in cells), default=1)
    last: dict[State, Cell] = {}
    for cell, state in sorted(cells):
        gap, digit = divmod(cell - last.get(state, -1) - 1, _BASE)
        word = _LAST[digit]
        last[state] = cell
        while gap:
            gap, digit = divmod(gap, _BASE)
            word = _MORE[digit] + word
        words[state - 1] += word
    return "_".join([f"p{tiling.p}q{tiling.q}", *words])


def read_code(code: str) -> tuple[Tiling, Group]:
    """The opposite of `code_of`. Raises ValueError with the cause."""
    match = CODE.fullmatch(code)
    if not match:
        raise ValueError(f"{quoted(code)} is not a pattern's code, such as p7q3_0012")
    cells: dict[Cell, State] = {}
    for state, word in enumerate(match[3].lower().split("_")):
        cell = -1
        gap = 0
        digits = 0
        for letter in word:
            gap = gap * _BASE + int(letter, 36) % _BASE
            digits = digits + 1
            if letter in _LAST:
                cell = cell + gap + 1
                gap = 0
                digits = 0
                if cells.setdefault(cell, state) != state or state >= MAX_STATES:
                    raise ValueError(f"the code {quoted(code)} is damaged")
            elif digits > _LONGEST:
                break
        if digits:
            raise ValueError(f"the code {quoted(code)} is cut short, or damaged")
    return Tiling.of(int(match[1]), int(match[2])), frozenset(cells.items())
