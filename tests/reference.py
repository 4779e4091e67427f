"""A plain stepper that shares nothing with the engine but the grid and the rule file."""

from importlib.resources import files

from pentagrid.geometry.cells import neighbours
from pentagrid.geometry.tiling import Tiling

TABLE = {}
for line in files("pentagrid.assets").joinpath("rules.txt").read_text().splitlines():
    if not line.startswith("#"):
        number, state, sides, vertices, after, _ = line.split()
        for k in range(5):
            word = state + sides[k:] + sides[:k] + vertices[k:] + vertices[:k]
            TABLE[word] = int(number), "WBR".index(after)


def lookup(cells, cell):
    """The rule number (None if unlisted) and the next state of one cell."""
    word = "".join("WBR"[cells.get(other, 0)] for other in (cell, *neighbours(cell)))
    return TABLE.get(word, (None, cells.get(cell, 0)))


def step(cells):
    """The next configuration, from re-reading everything."""
    near = {other for cell in cells for other in (cell, *neighbours(cell))}
    return {cell: state for cell in near if (state := lookup(cells, cell)[1])}


#: Every hyperbolic tiling with p and q up to 12.
TILINGS = [Tiling.of(p, q) for p in range(3, 13) for q in range(3, 13) if (p - 2) * (q - 2) > 4]
