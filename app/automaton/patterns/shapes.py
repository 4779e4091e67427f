"""The shape of some cells, which is the same wherever they lie, and its code.

>>> heptagrid = Tiling.of(7, 3)
>>> shape, _ = shape_of(frozenset({(100, 1), (101, 1)}), heptagrid)
>>> code_of(shape, heptagrid), read_code("p7q3_00") == (heptagrid, shape)
('p7q3_00', True)

Users keep codes, so neither their form nor the choice of a shape's frame may ever change.
"""

import re
from collections.abc import Iterator
from typing import TypeAlias

from pentagrid.automaton.states import MAX_STATES, State
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.moves import Frame, Move
from pentagrid.geometry.tiling import Tiling
from pentagrid.text.names import quoted

#: Some cells that are not in the ground state, each with its state.
Group: TypeAlias = frozenset[tuple[Cell, State]]

CODE = re.compile(r"p([0-9]{1,2})q([0-9]{1,2})((?:_[0-9a-z]*)+)", re.I)

# A number is written in base 18, with one set of digits for its last place and one for the others.
_LAST = "0123456789abcdefgh"
_MORE = "ijklmnopqrstuvwxyz"
_BASE = len(_LAST)
_LONGEST = 20_000  # digits of one number


def carried(cells: Group, tiling: Tiling, source: Frame, target: Frame) -> Group:
    """The cells under the move that takes one frame to another."""
    if source == target:
        return cells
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
        words[state - 1] += _digits_of(cell - last.get(state, -1) - 1)
        last[state] = cell
    return "_".join([f"p{tiling.p}q{tiling.q}", *words])


def _digits_of(number: int) -> str:
    number, digit = divmod(number, _BASE)
    digits = _LAST[digit]
    while number:
        number, digit = divmod(number, _BASE)
        digits = _MORE[digit] + digits
    return digits


def read_code(code: str) -> tuple[Tiling, Group]:
    """The tiling and the cells that a code stands for. Raises ValueError with the cause."""
    match = CODE.fullmatch(code)
    if not match:
        raise ValueError(f"{quoted(code)} is not a pattern's code, such as p7q3_0012")
    cells: dict[Cell, State] = {}
    for state, word in enumerate(match[3].lower().split("_")):
        cell = -1
        for gap in _numbers_in(word, code):
            cell += gap + 1
            if cell in cells or state >= MAX_STATES:
                raise ValueError(f"the code {quoted(code)} is damaged")
            cells[cell] = state
    return Tiling.of(int(match[1]), int(match[2])), frozenset(cells.items())


def _numbers_in(word: str, code: str) -> Iterator[int]:
    """The numbers in one word of a code."""
    number = 0
    digits = 0
    for letter in word:
        number = number * _BASE + int(letter, 36) % _BASE
        digits += 1
        if letter in _LAST:
            yield number
            number = 0
            digits = 0
        elif digits > _LONGEST:
            break
    if digits:
        raise ValueError(f"the code {quoted(code)} is cut short, or damaged")
