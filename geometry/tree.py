"""The Fibonacci tree of a sector, exact for nodes of any size.

    >>> tier_of(3).first_sons(3), tier_of(3).starts[2]
    ((7, 10), 2)

The first son of node n is floor(n * phi^2). That product costs the square of n's length, so where
it can be, it is put together from the products of nearby nodes, which costs only the length.
"""

from bisect import bisect
from functools import lru_cache
from math import isqrt, log2

#: About how many times as large each level is as the one before.
GROWTH = (3 + 5**0.5) / 2

_BITS_PER_LEVEL = log2(GROWTH)
_LEVELS = 54  # more than a tier spans
_SHORT = 200  # bits of a factor that is quick to multiply by


@lru_cache(maxsize=256)
def level_span(depth: int) -> tuple[int, int]:
    """The first node of a level, and its number of nodes."""
    size, following = 0, 1
    for bit in bin(2 * depth)[2:]:  # Fibonacci numbers by doubling
        size, following = size * (2 * following - size), size * size + following * following
        if bit == "1":
            size, following = following, size + following
    return following - size, size


def _powers() -> dict[int, tuple[int, int]]:
    """For each k, the integers i and j with phi^2k = i + j * phi^2."""
    powers = {0: (1, 0)}
    for k in range(_LEVELS):
        i, j = powers[k]
        powers[k + 1] = -j, i + 3 * j
        i, j = powers[-k]
        powers[-k - 1] = 3 * i + j, -i
    return powers


_POWERS = _powers()


class Tier:
    """The nodes of one size, counted in words of 64 bits."""

    def __init__(self, words: int) -> None:
        # n * phi keeps 1 / 3n away from the integers, so twice n's bits make the floor exact.
        self._point = 128 * words + 136
        self._ratio = ((3 << self._point) + isqrt(5 << 2 * self._point)) >> 1
        self._latest = 0, 0  # a node and its product
        self._kin: tuple[int, int, int, int] | None = None  # a node, its son, and their products
        lowest = max(0, int(64 * words / _BITS_PER_LEVEL) - 3)
        first, size = level_span(lowest + 1)
        #: The first node of each level of about this size, and that level.
        self.starts: dict[int, int] = {}
        for depth in range(lowest + 1, lowest + _LEVELS):
            self.starts[first] = depth
            first, size = first + size, first + 2 * size
        self._lowest, self._firsts = lowest, list(self.starts)

    def level(self, node: int) -> int:
        """The level of a node: 1 for the root."""
        return self._lowest + bisect(self._firsts, node)

    def first_sons(self, node: int) -> tuple[int, int]:
        """The first sons of `node` and of `node + 1`."""
        near, product = self._latest
        if (node - near).bit_length() > _SHORT:
            near, product = self._near(node)
        product += (node - near) * self._ratio
        self._latest = node, product
        return product >> self._point, (product + self._ratio) >> self._point

    def _near(self, node: int) -> tuple[int, int]:
        """A number close to `node`, and its product."""
        if self._kin:
            # A relative k levels away is about phi^2k times as large.
            father, son, of_father, of_son = self._kin
            i, j = _POWERS[round((log2(node) - log2(father)) / _BITS_PER_LEVEL)]
            near = i * father + j * son
            if (node - near).bit_length() <= _SHORT:
                return near, i * of_father + j * of_son
        product = node * self._ratio
        son = product >> self._point
        self._kin = node, son, product, son * self._ratio
        return node, product


_tier = lru_cache(maxsize=256)(Tier)


def tier_of(node: int) -> Tier:
    """The tier that holds a node."""
    return _tier(node.bit_length() >> 6)
