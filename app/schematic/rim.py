"""Wires that meet a part's disc where its tracks meet the rim."""

import cmath
from dataclasses import replace
from functools import lru_cache
from math import acos, ceil, copysign, degrees, pi

import numpy as np

from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import CENTRE
from pentagrid.railway.kit import PartKind
from pentagrid.railway.netlist import Netlist
from pentagrid.schematic.plan import DISC_RADIUS, Area, Plan, Route, distances_along, straightened

_ROUND = DISC_RADIUS + 7  # a wire goes round a disc at this distance from its middle
_BENT = DISC_RADIUS + 50  # and is bent within this


def meet_the_rims(plan: Plan, netlist: Netlist) -> tuple[Plan, dict[str, float]]:
    """The plan with each wire led round to its port, and the degrees by which each disc is turned.

    A disc is turned so that its wires have least far to go.
    """
    discs = [symbol for symbol in plan.symbols if symbol.is_disc]
    if not discs:
        return plan, {}
    lines = {route: list(route.corners) for route in plan.routes}
    route_at = {end: route for route in plan.routes if route.link for end in route.link.ends}
    turns = {}
    for disc in discs:
        directions = _directions(netlist.kind(disc.block.name))
        # Each wire at the disc, with whether it arrives there, and the direction of its port.
        ends = [
            (route_at[end], netlist.is_entry(end), directions[end.port])
            for end in netlist.ends(disc.block.name)
        ]
        ways = [
            (_far_part(_outwards(lines[route], arrives), disc.centre)[0] - disc.centre) / port
            for route, arrives, port in ends
        ]
        turn = _nearest_turn(ways)
        turns[disc.block.name] = -degrees(cmath.phase(turn))  # y is down in a plan
        for route, arrives, port in ends:
            rest = _far_part(_outwards(lines[route], arrives), disc.centre)
            line = [*_round(disc.centre, port * turn, rest[0] - disc.centre), *rest]
            lines[route] = _outwards(line, arrives)
    routes = tuple(Route(route.link, straightened(line)) for route, line in lines.items())
    probes = tuple((_tick_on(routes, tick), caption) for tick, caption in plan.probes)
    return replace(plan, routes=routes, probes=probes), turns


def _tick_on(routes: tuple[Route, ...], tick: Area) -> Area:
    """A probe's tick, moved to the nearest point of the wire that has been bent away from it."""
    route = min(routes, key=lambda route: route.distance(tick.centre))
    nearest = min((route.at(k / 100) for k in range(101)), key=lambda at: abs(at - tick.centre))
    return Area(nearest - tick.size / 2, nearest + tick.size / 2)


def _outwards(line: list[complex], arrives: bool) -> list[complex]:
    """A line that is reversed if it `arrives` at a disc."""
    return list(reversed(line)) if arrives else line


def _nearest_turn(ways: list[complex]) -> complex:
    """The direction, to five degrees, that is nearest to some others."""
    circle = (cmath.rect(1, k * pi / 36) for k in range(72))
    return min(circle, key=lambda turn: sum(cmath.phase(turn / way) ** 2 for way in ways))


@lru_cache(maxsize=64)
def _directions(kind: PartKind) -> dict[str, complex]:
    """From the middle of an upright disc to each port's track at the rim."""
    points = {port.name: Camera.at(CENTRE).point_of(port.outermost) for port in kind.ports}
    return {name: point.conjugate() / abs(point) for name, point in points.items()}


def _far_part(line: list[complex], centre: complex) -> list[complex]:
    """A line that begins at a disc, from where it is well clear of it; at least its far half."""
    along = distances_along(np.array(line))
    for gone in np.arange(0, along[-1] / 2):
        point = complex(np.interp(gone, along, line))
        if abs(point - centre) >= _BENT:
            break
    return [point, *line[int(np.searchsorted(along, gone, "right")) :]]


def _round(centre: complex, port: complex, aim: complex) -> list[complex]:
    """Out from the rim at `port`, and round the disc until the point `aim` is in sight."""
    angle = cmath.phase(aim / port)
    angle = copysign(max(abs(angle) - acos(min(_ROUND / abs(aim), 1)), 0), angle)
    arc = _ROUND * port * np.exp(1j * np.linspace(0, angle, ceil(abs(angle) / 0.15) + 1))
    return [centre + point for point in (DISC_RADIUS * port, *arc.tolist())]
