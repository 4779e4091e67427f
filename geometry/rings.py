"""Polar addresses: the grid as Moore rings round `0(0)`.

    >>> after(bytes([0, 2])), rank(bytes([1, 0]))
    (b'\\x01\\x00', 3)

A ring is made of *straight* cells, which share a side with the ring inside, and *corner* cells,
which share only a vertex. Each cell has a run of children on the next ring, counter-clockwise:

    centre -> (straight corner) x 5      straight -> straight corner straight
    corner -> straight corner straight corner straight

An address has a digit for each ring, the place among the parent's children, so an odd digit is
a corner and the length is the ring. Addresses on a ring sort counter-clockwise. All that lies
beyond a straight cell looks the same, so changing such a prefix is a move of the grid.
"""

from typing import TypeAlias

Address: TypeAlias = bytes

# How many cells a straight cell and a corner cell have 0, 1, 2, ... rings further out.
_descendants = [(1, 1)]


def _sizes(rings: int) -> list[tuple[int, int]]:
    while len(_descendants) <= rings:
        straight, corner = _descendants[-1]
        _descendants.append((2 * straight + corner, 3 * straight + 2 * corner))
    return _descendants


def is_corner(address: Address) -> bool:
    """Whether the cell shares only a vertex with the ring inside."""
    return bool(address) and address[-1] % 2 == 1


def child_count(address: Address) -> int:
    """The number of children."""
    return (5 if address[-1] % 2 else 3) if address else 10


def child(address: Address, digit: int) -> Address:
    """One of the children."""
    return address + bytes((digit,))


def after(address: Address) -> Address:
    """The next cell of the ring, counter-clockwise."""
    for k in range(len(address) - 1, -1, -1):
        if address[k] + 1 < child_count(address[max(k - 1, 0) : k]):
            return child(address[:k], address[k] + 1).ljust(len(address), b"\0")
    return bytes(len(address))


def before(address: Address) -> Address:
    """The next cell of the ring, clockwise."""
    stem = address.rstrip(b"\0")
    found = child(stem[:-1], stem[-1] - 1) if stem else b""
    while len(found) < len(address):
        found = child(found, child_count(found) - 1)
    return found


def rank(address: Address, since: int = 0) -> int:
    """The cell's place on its ring, among those that share its first `since` digits."""
    sizes, total = _sizes(len(address) - since), 0
    for left, digit in enumerate(reversed(address[since:])):
        if digit:
            straight, corner = sizes[left]
            total += (digit + 1) // 2 * straight + digit // 2 * corner
    return total


def unrank(prefix: Address, ring: int, place: int) -> Address:
    """The cell at `place` among the descendants of `prefix` on a ring."""
    sizes, digits = _sizes(ring - len(prefix)), bytearray(prefix)
    for left in range(ring - len(prefix) - 1, -1, -1):
        digit = 0
        while place >= sizes[left][digit % 2]:
            place -= sizes[left][digit % 2]
            digit += 1
        digits.append(digit)
    return bytes(digits)


def shared(one: Address, other: Address) -> int:
    """The ring of the last common ancestor."""
    size = min(len(one), len(other))
    differ = int.from_bytes(one[:size]) ^ int.from_bytes(other[:size])
    return size - (differ.bit_length() + 7) // 8


def widened(low: Address, high: Address, places: int) -> tuple[Address, Address]:
    """A stretch of a ring with more places at each end. It wraps round if `low > high`."""
    for _ in range(places):
        low, high = before(low), after(high)
    return low, high


def overlap(stretch: tuple[Address, Address], low: Address, high: Address) -> bool:
    """Whether a stretch, which may wrap round, meets the one from `low` to `high`."""
    first, last = stretch
    return (first <= high and low <= last) if first <= last else (first <= high or low <= last)


class Vicinity:
    """A quick, generous test for lying within `radius` side-steps of `centre`.

    A shortest way goes inward, then at most three places along a ring, then outward. So its
    length bounds how far in it turns, and there the two ends have ancestors close together.
    """

    def __init__(self, centre: Address, radius: int) -> None:
        self.inner, self.outer = len(centre) - radius, len(centre) + radius
        self._centre = centre
        self._stretches: dict[int, tuple[Address, Address]] = {}

    def may_meet(self, low: Address, high: Address, ring: int) -> bool:
        """False if nothing between two addresses, from a ring outward, is in the vicinity."""
        if ring > self.outer:
            return False
        turn = min((max(ring, self.inner) + self.inner + 1) // 2, len(low), len(high))
        if turn < 1:
            return True
        if turn not in self._stretches:
            ancestor = self._centre[:turn]
            self._stretches[turn] = widened(ancestor, ancestor, 3)
        return overlap(self._stretches[turn], low[:turn], high[:turn])
