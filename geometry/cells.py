"""The cells of the pentagrid and their adjacency, in exact integers.

    >>> [cell_name(c) for c in sides(parse_cell("1(1)"))]
    ['0(0)', '2(1)', '3(1)', '4(1)', '2(2)']

Node n of sector s is the integer 5(n - 1) + s, and the centre is 0. Sides are counted from 0
here, counter-clockwise from the father; the paper counts them from 1.
"""

from functools import lru_cache
from typing import TypeAlias

from pentagrid.geometry.names import is_walk, node_name, parse_node, parse_walk, shortened
from pentagrid.geometry.tree import tier_of

Cell: TypeAlias = int

CENTRE: Cell = 0


def cell_at(node: int, sector: int) -> Cell:
    """The cell `node(sector)`."""
    return 5 * (node - 1) + sector if node else CENTRE


def node_and_sector(cell: Cell) -> tuple[int, int]:
    """The n and s of `n(s)`."""
    node, sector = divmod(cell + 4, 5)
    return (node, sector + 1) if cell else (0, 0)


def parse_cell(name: str) -> Cell:
    """The cell called `n(s)`, or at the end of a walk. Raises ValueError with the cause."""
    return parse_walk(name, 5, cross) if is_walk(name) else cell_at(*parse_node(name, 5))


def cell_name(cell: Cell) -> str:
    """The paper's name for the cell, in full."""
    return node_name(*node_and_sector(cell))


def short_name(cell: Cell) -> str:
    """The name for screens and messages: a node of over 12 digits loses its middle."""
    return shortened(cell_name(cell))


def level(cell: Cell) -> int:
    """The number of side-steps from the centre."""
    node = node_and_sector(cell)[0]
    return tier_of(node).level(node)


@lru_cache(maxsize=1024)
def sides(cell: Cell) -> tuple[Cell, ...]:
    """The five cells across the sides. Near a recent cell, costs the length of the name."""
    if not cell:
        return (1, 2, 3, 4, 5)
    node, sector = divmod(cell + 4, 5)
    tier = tier_of(node)
    starts, (son, nephew) = tier.starts, tier.first_sons(node)
    father = 3 * node + 2 - nephew
    offset = sector - 4
    up = 5 * father + offset if father else CENTRE
    first = 5 * son + offset
    last = 5 * (node + 1) + (sector + 1) % 5 - 4 if node + 1 in starts else 5 * nephew + offset
    if nephew - son == 3:
        return (up, first, first + 5, first + 10, last)
    before = 5 * (node - 1) + (sector - 1) % 5 - 4 if node in starts else up - 5
    return (up, before, first, first + 5, last)


def cross(cell: Cell, side: int) -> tuple[Cell, int]:
    """The cell across a side (taken modulo 5), and that cell's number for the same side."""
    side %= 5
    around = sides(cell)
    other = around[side]
    if not cell:
        return other, 0
    if side == 0:
        return other, sides(other).index(cell)
    if side == 4:
        return other, 1
    return other, 4 if side == 1 and around[2] - other != 5 else 0


def side_towards(cell: Cell, other: Cell) -> int:
    """The side that `cell` shares with `other`. Raises ValueError if there is none."""
    if other not in sides(cell):
        raise ValueError(f"{short_name(cell)} and {short_name(other)} do not share a side")
    return sides(cell).index(other)


def corner(cell: Cell, vertex: int) -> Cell:
    """The cell that touches only the vertex between sides `vertex - 1` and `vertex`."""
    other, back = cross(cell, vertex)
    return sides(other)[(back + 1) % 5]


def neighbours(cell: Cell) -> tuple[Cell, ...]:
    """The paper's neighbours 1 to 10: five across the sides, then five across the vertices."""
    up, second, third, fourth, last = around = sides(cell)
    if not cell:
        return around + tuple(corner(cell, vertex) for vertex in range(5))
    above, is_black = sides(up), third - second != 5  # `corner` five times, unrolled
    first = above[above.index(cell) - 4], sides(second)[not is_black]
    return (*around, *first, sides(third)[1], sides(fourth)[1], sides(last)[2])


def facing(cell: Cell) -> tuple[tuple[Cell, ...], tuple[int, ...]]:
    """The ten neighbours, and the place (0 to 9) that `cell` has among the neighbours of each."""
    across = [cross(cell, side) for side in range(5)]
    diagonal = [cross(other, back + 1) for other, back in across]
    return (
        tuple([other for other, _ in across + diagonal]),
        tuple([back for _, back in across] + [5 + (back + 1) % 5 for _, back in diagonal]),
    )


def ball(centre: Cell, radius: int) -> list[Cell]:
    """The cells within `radius` side-steps, nearest first: about 3 x 2.62^radius of them."""
    cells = [centre]
    layer = [(centre, side) for side in range(5)]
    black = [False] * 5
    for _ in range(radius):
        next_layer: list[tuple[Cell, int]] = []
        next_black: list[bool] = []
        for (father, side), is_black in zip(layer, black, strict=True):
            cell, back = cross(father, side)
            cells.append(cell)
            sons = (2, 3) if is_black else (1, 2, 3)
            next_layer += [(cell, back + son) for son in sons]
            next_black += [son == sons[0] for son in sons]
        layer, black = next_layer, next_black
    return cells
