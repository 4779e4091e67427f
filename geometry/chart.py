"""Between polar addresses and cells.

>>> from pentagrid.geometry.cells import cell_name
>>> cell_name(Chart().cell(bytes([1])))
'2(2)'
"""

from typing import NamedTuple

from pentagrid.geometry.cells import CENTRE, Cell, cross
from pentagrid.geometry.rings import Address, after, before, child, child_count, is_corner

_BUDGET = 20_000_000  # digits of addresses remembered
_RECENT = 300  # the places kept when that is spent, so that the way here is not lost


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


_ORIGIN = _Spot(b"", CENTRE, 4)


class Chart:
    """A converter between polar addresses and cells, both ways.

    A call costs a step for each ring since the nearest place remembered.
    """

    def __init__(self) -> None:
        self._keep([])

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
                self._keep(list(self._by_cell.values())[-_RECENT:])
            self._digits += len(spot.address) + 300
            self._by_address[spot.address] = self._by_cell[spot.cell] = spot

    def _keep(self, spots: list[_Spot]) -> None:
        self._by_address = {spot.address: spot for spot in (_ORIGIN, *spots)}
        self._by_cell = {spot.cell: spot for spot in (_ORIGIN, *spots)}
        self._digits = 0
