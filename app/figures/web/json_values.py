"""Values as the player reads them. `assets/player/data.d.ts` has their shapes."""

from collections.abc import Hashable
from typing import Any, TypeAlias, TypeVar

from pentagrid.geometry.isometry import Points
from pentagrid.picture.palettes import Colour

#: What `json.dumps` takes.
Json: TypeAlias = Any
Item = TypeVar("Item", bound=Hashable)


class Numbering(dict[Item, int]):
    """Gives each thing a number when it is first looked up, so that it is written only once.

    >>> numbers = Numbering[str]()
    >>> [numbers[letter] for letter in "abab"], list(numbers)
    ([0, 1, 0, 1], ['a', 'b'])
    """

    def __missing__(self, item: Item) -> int:
        number = self[item] = len(self)
        return number


def hex_of(number: int) -> str:
    """A cell or a step. Unlike decimal digits, these have no limit in Python."""
    return f"{number:x}"


def css(colour: Colour) -> str:
    """A colour as `#rrggbb`."""
    return "#" + bytes(colour).hex()


def tidy(number: float, places: int) -> float:
    """Rounded, and whole where it can be."""
    rounded = round(float(number), places)
    return int(rounded) if rounded.is_integer() else rounded


def pairs(points: Points, places: int = 4) -> list[float]:
    """x, y, x, y and so on."""
    return [tidy(part, places) for z in points.tolist() for part in (z.real, z.imag)]
