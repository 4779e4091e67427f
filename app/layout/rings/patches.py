"""What lies near a cell of a railway on rings.

Tiles and rays are listed. An arc can hug the whole edge of a ball, with tens of thousands of
cells, so there each cell is worked out when it is asked for.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from typing import Any

from pentagrid.automaton.states import BLUE, State
from pentagrid.geometry.cells import Cell, ball, side_towards
from pentagrid.geometry.rings import Address, Vicinity
from pentagrid.layout.rings.arc_milestones import has_milestone, milestone_count
from pentagrid.layout.rings.atlas import TOP, Atlas, Site
from pentagrid.layout.rings.lines import Arc
from pentagrid.layout.rings.stepping import differences_at_start
from pentagrid.layout.rings.tiles import HOOK
from pentagrid.railway.interfaces import Patch
from pentagrid.railway.listed import ListedRailway
from pentagrid.railway.netlist import Attachments


class _Lazy(Mapping[Cell, int]):
    """The entries of `listed`, and what `work_out` gives for the other cells of a ball."""

    def __init__(
        self,
        listed: dict[Cell, int],
        work_out: Callable[[Cell], int | None],
        region: tuple[Cell, int],
    ) -> None:
        self._listed = listed
        self._work_out = work_out
        self._region = region

    def get(self, cell: Cell, default: Any = None) -> Any:
        found = self._listed.get(cell)
        found = self._work_out(cell) if found is None else found
        return default if found is None else found

    def __getitem__(self, cell: Cell) -> int:
        found: int | None = self.get(cell)
        if found is None:
            raise KeyError(cell)
        return found

    def __iter__(self) -> Iterator[Cell]:
        return filter(self.__contains__, ball(*self._region))

    def __len__(self) -> int:
        return sum(1 for _ in self)


class Patches:
    """Makes patches, and remembers the pieces that the next one will need again."""

    def __init__(self, atlas: Atlas, attachments: Attachments) -> None:
        self._atlas = atlas
        self._attachments = attachments
        self._kit = atlas.netlist.kit
        self.near = lru_cache(maxsize=32)(self._near)
        self.station = lru_cache(maxsize=128)(self._station)
        self._laid_by = lru_cache(maxsize=2048)(self._ray_cell)

    def __reduce__(self) -> tuple[object, ...]:
        """For pickling: it is made afresh, without what it remembers."""
        return Patches, (self._atlas, self._attachments)

    def population(self) -> int:
        """The number of non-white cells of the top block."""
        top = self._atlas.top
        chart = self._atlas.chart
        arcs = [arc for line in top.lines for arc in line.arcs]
        cells = {cell for name in top.stations for cell in self.station(Site(TOP, name)).cells()}
        for line in top.lines:
            cells.update(*(self._laid_by(three)[3] for three in line.within(None)))
        by_ring = _by_ring(arcs)
        others = sum(
            not any(
                has_milestone(arc, address, self._kit.track)
                for arc in by_ring.get(len(address), ())
            )
            for address in map(chart.address, cells)
        )
        return others + sum(milestone_count(arc, self._kit.track) for arc in arcs)

    def _near(self, centre: Cell, radius: int) -> Patch:
        atlas = self._atlas
        address = atlas.address(centre)
        near = Vicinity(address, radius + 2)  # a milestone is up to two side-steps from its track
        cells: dict[Cell, State] = {}
        onward: dict[Cell, Cell] = {}
        arcs: list[Arc] = []
        stations = []
        for home in atlas.homes_near(address):
            block = atlas.block(home)
            for line in (line for line in block.lines if line.may_meet(near)):
                arcs += (arc for arc in line.arcs if arc.may_meet(near))
                for three in line.within(near):
                    behind, cell, ahead, milestones = self._laid_by(three)
                    onward[behind] = cell
                    onward[cell] = ahead
                    cells.update(milestones)
            for name, (tile, prefix) in block.stations.items():
                if len(prefix) + tile.depth >= near.inner and len(prefix) <= near.outer:
                    cone = prefix + HOOK[:2]
                    if near.may_meet(cone, cone, len(cone)):
                        stations.append(self.station(Site(home, name)))
        for station in stations:
            patch = station.near(centre, radius)
            cells.update(patch.cells)
            onward.update(patch.onward)
        patch = Patch(cells, onward, [station.parts[0] for station in stations])
        return self._with_arcs(patch, arcs, (centre, radius)) if arcs else patch

    def _with_arcs(self, patch: Patch, arcs: list[Arc], region: tuple[Cell, int]) -> Patch:
        """The patch with the cells of some arcs, which are worked out only when asked for."""
        chart = self._atlas.chart
        by_ring = _by_ring(arcs)

        def state(cell: Cell) -> State | None:
            address = chart.address(cell)
            for arc in by_ring.get(len(address), ()):
                if has_milestone(arc, address, self._kit.track):
                    return BLUE
            return None

        def onward(cell: Cell) -> Cell | None:
            address = chart.address(cell)
            for arc in by_ring.get(len(address), ()):
                if arc.holds(address):
                    return chart.cell(arc.beside(address, forward=True))
            return None

        cells = _Lazy(dict(patch.cells), state, region)
        return Patch(cells, _Lazy(dict(patch.onward), onward, region), patch.parts)

    def _ray_cell(
        self, three: tuple[Address, Address, Address]
    ) -> tuple[Cell, Cell, Cell, dict[Cell, State]]:
        """Three cells in a row on a ray, and the milestones of the middle one."""
        behind, cell, ahead = map(self._atlas.chart.cell, three)
        entry = side_towards(cell, behind)
        milestones = self._kit.track.milestones_of(
            cell, entry, (side_towards(cell, ahead) - entry) % 5
        )
        return behind, cell, ahead, dict.fromkeys(milestones, BLUE)

    def _station(self, site: Site) -> ListedRailway:
        """A part with its stubs, its colour and its locomotives."""
        atlas = self._atlas
        part = atlas.part(site)
        differences = differences_at_start(atlas, self._attachments, site)
        stubs = atlas.tile(site).tracks(stepped=False)
        return ListedRailway(
            (part,),
            tuple(stub.moved(part.placement) for stub in stubs if stub.turns),
            dict(zip(atlas.cells(site, tuple(differences)), differences.values(), strict=True)),
            kit=self._kit,
        )


def _by_ring(arcs: list[Arc]) -> dict[int, list[Arc]]:
    """The arcs that may have a cell or a milestone on each ring."""
    by_ring: dict[int, list[Arc]] = {}
    for arc in arcs:
        for ring in range(len(arc.low) - 1, len(arc.low) + 2):
            by_ring.setdefault(ring, []).append(arc)
    return by_ring
