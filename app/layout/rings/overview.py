"""A block as rays and arcs in the unit disc: in its true order, but not to scale.

Rings that hold something are spaced evenly, and so are the tracks that head outward.
"""

from bisect import bisect_left
from collections.abc import Callable, Mapping
from math import pi
from typing import NamedTuple, TypeAlias

from pentagrid.geometry.rings import Address
from pentagrid.layout.rings.block import RingBlock
from pentagrid.layout.rings.lines import Arc, Line, Ray
from pentagrid.railway.netlist import End

#: A radius, and an angle in radians.
Polar: TypeAlias = tuple[float, float]


class Overview(NamedTuple):
    """Each part's place, and each track's corners, which are joined by rays and by arcs."""

    places: dict[str, Polar]
    tracks: list[tuple[Line, list[Polar]]]


def overview(block: RingBlock) -> Overview:
    """The overview of a block. Costs its size."""
    hung = {name: prefix for name, (_, prefix) in block.stations.items()} | dict(block.sockets)
    tips = sorted({ray.tip for line in block.lines for ray in line.rays})
    leaves = [
        tip for tip, after in zip(tips, [*tips[1:], b""], strict=True) if not after.startswith(tip)
    ]
    arcs = (arc for line in block.lines for arc in line.arcs)
    rings = sorted({*map(len, hung.values()), *(len(arc.low) for arc in arcs)})

    def place(address: Address, further: float = 0.0) -> Polar:
        first = bisect_left(leaves, address)
        stop = bisect_left(leaves, address + b"\xff")
        radius = (bisect_left(rings, len(address)) + further) / (len(rings) + 0.5)
        return 0.12 + 0.85 * radius, 1.5 * pi + pi * (first + stop) / len(leaves)

    places = {name: place(prefix) for name, prefix in hung.items()}

    tracks = [(line, _corners(line, places, place)) for line in block.lines]
    return Overview(places, tracks)


def _corners(line: Line, places: Mapping[str, Polar], place: Callable[..., Polar]) -> list[Polar]:
    """Where a line bends. `places` has the parts, and `place` says where an address is drawn."""

    def out_from(end: End | None, tip: Polar) -> list[Polar]:
        """From a part, round its ring to below a ray's tip."""
        if not end:
            return []
        radius, _ = places[end.part]
        return [places[end.part], (radius, tip[1])]

    rays = line.rays
    if len(rays) > 1:  # out, along an arc, and in again
        k = next(k for k, stretch in enumerate(line.stretches) if isinstance(stretch, Arc))
        beside = (stretch for stretch in line.stretches[k - 1 : k + 2] if isinstance(stretch, Ray))
        there, back = (place(ray.tip) for ray in beside)
        return [*out_from(line.source, there), there, back, *reversed(out_from(line.target, back))]
    inner, outer = (line.source, line.target) if rays[0].outward else (line.target, line.source)
    tip = places[outer.part] if outer else place(rays[0].tip, 0.3)
    return [*(out_from(inner, tip) or [(0.0, tip[1])]), tip]
