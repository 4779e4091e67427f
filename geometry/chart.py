"""Between polar addresses and cells, and which addresses lie near a given one.

>>> cell_name(Chart().cell(bytes([1])))
'2(2)'
"""

from typing import NamedTuple

from pentagrid.geometry.cells import CENTRE, Cell, cross, level
from pentagrid.geometry.rings import Address, after, before, child, child_count, is_corner

_BUDGET = 20_000_000  # digits of addresses remembered


class _Spot(NamedTuple):
    """A cell, its address, and its side towards the cell before it on its ring."""

    address: Address
    cell: Cell
    previous: int

    def across(self, way: int) -> "_Spot":
        """The spot across the side `way` places counter-clockwise from `previous`."""
        address = self.address
        cell, back = cross(self.cell, self.previous + way)
        outer_sides = (child_count(address) + 1) // 2
        if not address or 1 <= way <= outer_sides:
            return _Spot(child(address, 2 * ((way - 1) % 5)), cell, back + 1)
        if way == outer_sides + 1:
            return _Spot(after(address), cell, back)
        if way == 0:
            address = before(address)
            return _Spot(address, cell, back - (4 if is_corner(address) else 3))
        return _Spot(address[:-1], cell, back - 1 - address[-1] // 2)

    def following(self) -> "_Spot":
        return self.across(4 if is_corner(self.address) else 3)

    def child(self, digit: int) -> "_Spot":
        straight = self.across(1 + digit // 2)
        return straight.following() if digit % 2 else straight

    def parent(self) -> "_Spot":
        return (self.across(0) if is_corner(self.address) else self).across(4)


_ORIGIN = _Spot(b"", CENTRE, 4)


class Chart:
    """Converts both ways. A call costs a step for each ring since the nearest place remembered."""

    def __init__(self) -> None:
        self._forget()

    def cell(self, address: Address) -> Cell:
        """The cell at an address."""
        known = len(address)
        while (spot := self._by_address.get(address[:known])) is None:
            known -= 1
        for ring in range(known, len(address)):
            spot = spot.child(address[ring])
            self._remember(spot, len(address) - 1 - ring)
        return spot.cell

    def address(self, cell: Cell) -> Address:
        """The address of a cell."""
        path = []
        while (spot := self._by_cell.get(cell)) is None:
            cell, side = cross(cell, 0)
            path.append(side)
        while path:
            spot = spot.across((path.pop() - spot.previous) % 5)
            self._remember(spot, len(path))
        return spot.address

    def _remember(self, spot: _Spot, steps_left: int) -> None:
        # Of a long way, only the end and a few landmarks: all of it would cost its square.
        if steps_left < 40 or len(spot.address) % 32 == 0:
            if self._digits > _BUDGET:
                self._forget()
            self._digits += len(spot.address) + 300
            self._by_address[spot.address] = self._by_cell[spot.cell] = spot

    def _forget(self) -> None:
        self._by_address = {_ORIGIN.address: _ORIGIN}
        self._by_cell = {_ORIGIN.cell: _ORIGIN}
        self._digits = 0


class Vicinity:
    """The addresses within `radius` side-steps of `centre`, found without listing them all.

    A few cells on either side of each ancestor of the centre (the *spine*) are measured in the
    grid. Anywhere else, going outward leads away: by one side-step to a straight child and by
    two to a corner.
    """

    def __init__(self, centre: Address, radius: int) -> None:
        self.radius = radius
        self.inner, self.outer = max(0, len(centre) - radius), len(centre) + radius
        self._spine: dict[Address, int] = {}
        spot = _Spot(centre, CENTRE, 0)
        for ring in range(len(centre), self.inner - 1, -1):
            row = [spot]
            for _ in range(3 if ring else 0):
                row = [row[0].across(0), *row, row[-1].following()]
            self._spine |= {other.address: level(other.cell) for other in row}
            spot = spot.parent() if ring else spot
        self._roots = [other.address for other in row]

    def __contains__(self, address: Address) -> bool:
        cost = 0
        for ring in range(len(address), self.inner - 1, -1):
            if (distance := self._spine.get(address[:ring])) is not None:
                return distance + cost <= self.radius
            cost += 1 + address[ring - 1] % 2
            if cost > self.radius:
                break
        return False

    def may_meet(self, low: Address, high: Address) -> bool:
        """False if nothing between these two, at any depth, is in the vicinity."""
        ring = min(self.inner, len(low), len(high))
        low, high = low[:ring], high[:ring]
        return any(low <= root[:ring] <= high for root in self._roots)

    def between(self, low: Address, high: Address) -> list[Address]:
        """The addresses in the vicinity from `low` to `high` on one ring. Costs their number."""
        ring = len(low)
        if not self.inner <= ring <= self.outer:
            return []
        row = [(root, self._spine[root]) for root in self._roots]
        for depth in range(self.inner + 1, ring + 1):
            first, last, reach = low[:depth], high[:depth], self.radius - (ring - depth)
            parents, row = row, []
            for parent, distance in parents:
                for digit in range(child_count(parent)):
                    address = child(parent, digit)
                    if not first <= address <= last:
                        continue
                    if address in self._spine:
                        row.append((address, self._spine[address]))
                    elif distance + 1 + digit % 2 <= reach:
                        row.append((address, distance + 1 + digit % 2))
        return [address for address, far in row if far <= self.radius and low <= address <= high]
