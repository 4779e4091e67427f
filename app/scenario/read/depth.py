"""The limits on how far out things lie. A cell's name, and so its cost, grows with its depth."""

from functools import lru_cache

from pentagrid.geometry.cells import Cell, cross, level, side_towards
from pentagrid.geometry.tiling import PENTAGRID, Tiling
from pentagrid.text.fields import Field

MAX_DEPTH = 12_000
#: Of the depths of all the track cells together.
MAX_TOTAL_DEPTH = 120_000_000
#: What a part counts as.
PART_CELLS = 20

_STRIDE = 128  # turns walked between two looks at the depth


def check_depth(cell: Cell, at: Field, tiling: Tiling = PENTAGRID) -> Cell:
    """The cell, unless it is too far out to hold anything."""
    if cell.bit_length() > MAX_DEPTH and tiling.level(cell) > MAX_DEPTH:
        raise _too_deep(at)
    return cell


class DepthBudget:
    """An account of one file's depths, kept before any of its cells are stored."""

    def __init__(self) -> None:
        self._total = 0

    def spend(self, cells: int, depth: int, at: Field) -> None:
        """Count some cells at one depth."""
        self._total += cells * depth
        if depth > MAX_DEPTH:
            raise _too_deep(at)
        if self._total > MAX_TOTAL_DEPTH:
            raise at.too_large(
                f"too much lies too far out: the track cells' distances from 0(0) add up to at "
                f"most {MAX_TOTAL_DEPTH:,}"
            )

    def walk(
        self, step: tuple[Cell, Cell], turns: str, at: Field, beyond: int = 0
    ) -> tuple[Cell, Cell]:
        """Count a track, taken to lie `beyond` steps further out, and give its last two cells."""
        for done in range(0, len(turns), _STRIDE):
            stretch = turns[done : done + _STRIDE]
            step = _after(step, stretch)
            self.spend(len(stretch), beyond + level(step[1]), at)
        return step


@lru_cache(maxsize=512)
def _after(step: tuple[Cell, Cell], turns: str) -> tuple[Cell, Cell]:
    """The last two cells of the track that begins with `step` and has these turns."""
    before, cell = step
    side = side_towards(cell, before)
    for turn in turns:
        before = cell
        cell, side = cross(cell, side + int(turn))
    return before, cell


def _too_deep(at: Field) -> Exception:
    return at.too_large(f"a cell that holds anything is at most {MAX_DEPTH:,} steps from 0(0)")
