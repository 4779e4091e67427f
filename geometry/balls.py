"""How large a ball of cells may be asked for. Its size grows exponentially with its radius."""

from functools import cache

from pentagrid.errors import TooLargeError
from pentagrid.geometry.tiling import Tiling

MAX_RADIUS = 12
MAX_BALL = 1_000_000


def check_radius(tiling: Tiling, radius: int, cells: int = MAX_BALL) -> None:
    """Refuse a ball that would hold too many cells."""
    most = _largest_radius(tiling, cells)
    if radius > most:
        raise TooLargeError(f"the radius is at most {most} side-steps")


@cache
def _largest_radius(tiling: Tiling, cells: int) -> int:
    most, size = 1, 1 + tiling.p
    growth = len(tiling.ball(0, 4)) / len(tiling.ball(0, 3))
    while most < MAX_RADIUS and (size := round(size * growth)) <= cells:
        most += 1
    return most
