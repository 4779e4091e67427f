"""Tracks stored by their ends: rays that run outward and arcs that follow a ring.

>>> Arc(bytes([0] * 60), bytes([2] + [0] * 59)).length > 10**33
True
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

from pentagrid.geometry.rings import (
    Address,
    Vicinity,
    after,
    before,
    rank,
    shared,
    unrank,
)
from pentagrid.railway.netlist import End


def zigzag(address: Address, ring: int) -> Address:
    """Go outward to a ring by first and last children in turn, which keeps off the neighbours."""
    rings = ring - len(address)
    return address + (b"\0\2" * rings)[:rings]


class Ray(NamedTuple):
    """The ancestors of `tip` from ring `inner` on, and `tip`. Its turns are all 2 or 3."""

    tip: Address
    inner: int
    outward: bool = True

    @property
    def length(self) -> int:
        """The number of cells."""
        return len(self.tip) - self.inner + 1

    @property
    def ends(self) -> tuple[Address, Address]:
        """Its first cell and its last, in the order of travel."""
        return self.at(0), self.at(self.length - 1)

    def at(self, place: int) -> Address:
        """The cell at a place in the order of travel, from 0."""
        ring = self.inner + place if self.outward else len(self.tip) - place
        return self.tip[:ring]

    def beside(self, address: Address, forward: bool) -> Address:
        """The cell after one of its cells if `forward`, and otherwise the one before."""
        return self.tip[: len(address) + (1 if forward == self.outward else -1)]

    def within(self, near: Vicinity | None) -> list[Address]:
        """Its cells in the vicinity, and perhaps more; with no vicinity, all of them."""
        if near is None:
            return [self.at(place) for place in range(self.length)]
        found = []
        for ring in range(max(self.inner, near.inner), len(self.tip) + 1):
            if not near.may_meet(self.tip, self.tip, ring):
                break
            found.append(self.tip[:ring])
        return found

    def reversed(self) -> "Ray":
        """The same cells, travelled the other way."""
        return self._replace(outward=not self.outward)

    def moved(self, prefix: Address) -> "Ray":
        """The same ray with `prefix` in place of each address's first digit."""
        return Ray(prefix + self.tip[1:], self.inner + len(prefix) - 1, self.outward)


@dataclass(frozen=True)
class Arc:
    """The cells of a ring from `low` counter-clockwise to `high`; `forward` if travelled so."""

    low: Address
    high: Address
    forward: bool = True

    @cached_property
    def _ranks(self) -> tuple[int, int, int]:
        common = shared(self.low, self.high)
        return common, rank(self.low, common), rank(self.high, common)

    @property
    def length(self) -> int:
        """The number of cells."""
        _, low, high = self._ranks
        return high - low + 1

    @property
    def ends(self) -> tuple[Address, Address]:
        """Its first cell and its last, in the order of travel."""
        return (self.low, self.high) if self.forward else (self.high, self.low)

    def at(self, place: int) -> Address:
        """The cell at a place in the order of travel, from 0."""
        common, low, high = self._ranks
        wanted = low + place if self.forward else high - place
        return unrank(self.low[:common], len(self.low), wanted)

    def beside(self, address: Address, forward: bool) -> Address:
        """The cell after one of its cells if `forward`, and otherwise the one before."""
        return after(address) if forward == self.forward else before(address)

    def may_meet(self, near: Vicinity) -> bool:
        """False if none of it is in the vicinity."""
        return len(self.low) >= near.inner and near.may_meet(self.low, self.high, len(self.low))

    def holds(self, address: Address) -> bool:
        """Whether this is one of its cells."""
        return len(address) == len(self.low) and self.low <= address <= self.high

    def reversed(self) -> "Arc":
        """The same cells, travelled the other way."""
        return replace(self, forward=not self.forward)

    def moved(self, prefix: Address) -> "Arc":
        """The same arc with `prefix` in place of each address's first digit."""
        return Arc(prefix + self.low[1:], prefix + self.high[1:], self.forward)


Stretch: TypeAlias = Ray | Arc


@dataclass(frozen=True)
class Line:
    """A track made of stretches. An end that is None is open.

    As with `Track`, the first and last cells lay no milestones: the parts' own tracks do that.
    """

    stretches: tuple[Stretch, ...]
    source: End | None
    target: End | None

    @cached_property
    def length(self) -> int:
        """The number of cells."""
        return sum(stretch.length for stretch in self.stretches)

    @property
    def rays(self) -> list[Ray]:
        """The stretches that cross rings."""
        return [stretch for stretch in self.stretches if isinstance(stretch, Ray)]

    @cached_property
    def arcs(self) -> list[Arc]:
        """The stretches that go round a ring."""
        return [stretch for stretch in self.stretches if isinstance(stretch, Arc)]

    @cached_property
    def _bounds(self) -> tuple[Address, Address, int, int]:
        """Its least and greatest address, and its innermost and outermost ring."""
        ends = [ray.tip for ray in self.rays] + [end for arc in self.arcs for end in arc.ends]
        rings = [*map(len, ends), *(ray.inner for ray in self.rays)]
        return min(ends), max(ends), min(rings), max(rings)

    def may_meet(self, near: Vicinity) -> bool:
        """False if none of it is in the vicinity."""
        low, high, inner, outer = self._bounds
        return outer >= near.inner and near.may_meet(low, high, inner)

    def at(self, place: int) -> Address:
        """The cell at a place, from 0. Costs an addition for each ring."""
        for stretch in self.stretches:
            if place < stretch.length:
                return stretch.at(place)
            place -= stretch.length
        raise IndexError("past the end of the line")

    def addresses(self) -> Iterator[Address]:
        """Every cell in the order of travel."""
        for stretch in self.stretches:
            address, last = stretch.ends
            yield address
            while address != last:
                address = stretch.beside(address, forward=True)
                yield address

    def within(self, near: Vicinity | None) -> Iterator[tuple[Address, Address, Address]]:
        """Each cell of a ray that lays milestones, between its two neighbours; near, or all."""
        for k, stretch in enumerate(self.stretches):
            found = stretch.within(near) if isinstance(stretch, Ray) else []
            if not found:
                continue
            first, last = stretch.ends
            entry = self.stretches[k - 1].ends[1] if k else None
            way_out = self.stretches[k + 1].ends[0] if k + 1 < len(self.stretches) else None
            for address in found:
                behind = entry if address == first else stretch.beside(address, forward=False)
                ahead = way_out if address == last else stretch.beside(address, forward=True)
                if behind is not None and ahead is not None:
                    yield behind, address, ahead

    def moved(self, prefix: Address) -> "Line":
        """The same line with `prefix` in place of each address's first digit."""
        return Line(
            tuple(stretch.moved(prefix) for stretch in self.stretches), self.source, self.target
        )


def backwards(stretches: tuple[Stretch, ...]) -> tuple[Stretch, ...]:
    """The stretches of a line that is travelled the other way."""
    return tuple(stretch.reversed() for stretch in reversed(stretches))
