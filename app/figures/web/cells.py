"""A scenario's cells for the player: all of them, or a recording of those round each shot."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from itertools import pairwise
from typing import NamedTuple

from pentagrid.automaton.states import State
from pentagrid.figures.disc.moments import Progress
from pentagrid.figures.web.json_values import Json, Numbering, hex_of, pairs
from pentagrid.figures.web.schematic import SchematicShapes
from pentagrid.figures.web.tour import Key
from pentagrid.geometry.cells import Cell, sides
from pentagrid.geometry.tiling import PENTAGRID, Tiling
from pentagrid.guide.captions import listed
from pentagrid.picture import glyphs, intended_paths
from pentagrid.railway.interfaces import Patch
from pentagrid.railway.listed import ListedRailway
from pentagrid.railway.parts import Part, ways_on
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.run import ScenarioRun

#: The most that the population times the number of a cell's neighbours may be in the player.
ROOM = 400_000
#: The cells that a recording holds round the camera.
HELD = 1_200

_BETWEEN = 12  # a recording has all the steps between two keys, if they are no more than this
_BEHIND = 1.5  # how far a moving camera may be from the middle of what is held

#: The sides by which locomotives enter a cell, and those by which they leave it.
_Way = tuple[tuple[int, ...], tuple[int, ...]]


class WayNumbers(Numbering[_Way]):
    """The ways across the cells of tracks."""

    def of(self, patch: Patch, cells: Iterable[Cell]) -> dict[Cell, int]:
        """The number of the way across each of some cells that is on a track of the patch."""
        in_parts = ways_on(patch.parts)
        onward: dict[Cell, Collection[Cell]] = {}
        for cell in cells:
            if cell in patch.onward:
                onward[cell] = (patch.onward[cell],)
            elif cell in in_parts:
                onward[cell] = in_parts[cell]
        return self.along(onward)

    def along(self, onward: Mapping[Cell, Collection[Cell]]) -> dict[Cell, int]:
        """The number of the way across each cell, given the cells that come after it."""
        behind = defaultdict(list)
        for cell, following in onward.items():
            for after in following:
                behind[after].append(cell)
        return {
            cell: self[_sides_facing(cell, behind[cell]), _sides_facing(cell, following)]
            for cell, following in onward.items()
        }

    def data(self) -> Json:
        """Each way's arrows, and the locomotive's mark on it."""
        return [_glyphs(*way) for way in self]


def _sides_facing(cell: Cell, others: Collection[Cell]) -> tuple[int, ...]:
    """The sides of a cell that lead to other cells. A way across a vertex has none."""
    return tuple(side for side, other in enumerate(sides(cell)) if other in others)


def _glyphs(entries: tuple[int, ...], exits: tuple[int, ...]) -> Json:
    """The arrows of a way, and a locomotive's dart: in the middle, and aside for a name."""
    arrows = [glyphs.arrow(entry, out) for out in exits for entry in entries or [None]]
    entry = min(entries, default=0)
    return {
        "arrows": [pairs(arrow, 3) for arrow in arrows],
        "dart": pairs(glyphs.locomotive(entry, set(exits), False), 3),
        "aside": pairs(glyphs.locomotive(entry, set(exits), True), 3),
    }


def has_arrows(scenario: Scenario) -> bool:
    """Whether the player draws arrows. Off the pentagrid, the cells of a run are just tinted."""
    return scenario.tiling == PENTAGRID


def track_of(scenario: Scenario, ways: WayNumbers) -> dict[Cell, int]:
    """The number in `ways` of the way across each cell of a listed railway or an intended run."""
    if scenario.intent:
        paths = intended_paths.ways_on(scenario.intent)
        return ways.along(paths if has_arrows(scenario) else dict.fromkeys(paths, ()))
    patch = scenario.railway.near(scenario.view.centre, 0)  # it is all one patch
    in_parts = {cell for part in patch.parts for cell in part.track}
    return ways.of(patch, sorted(in_parts.union(patch.onward)))


def listed_data(scenario: Scenario, track: Mapping[Cell, int]) -> Json:
    """The cells at step 0 and those that are painted later, the `track`, and the counters."""
    start = ScenarioRun(scenario)
    later = {step: cells for step, cells in start.painted.items() if step}
    railway = scenario.railway
    counters = railway.counters if isinstance(railway, ListedRailway) else {}
    return {
        "cells": _by_state(start.cells()),
        "painted": [(hex_of(step), _by_state(later[step])) for step in sorted(later)],
        "track": [(hex_of(cell), way) for cell, way in track.items()],
        "counters": [
            (name, [_bit(railway.part(bit)) for bit in bits]) for name, bits in counters.items()
        ],
        "room": ROOM,
    }


def _bit(part: Part) -> tuple[str, State, State]:
    """A part's colour cell, and its states for 0 and for 1."""
    assert part.colour_cell is not None
    one, zero = part.kind.colour_states
    return hex_of(part.colour_cell), zero, one


def _by_state(cells: Mapping[Cell, State]) -> Json:
    found = defaultdict(list)
    for cell in sorted(cells):
        found[int(cells[cell])].append(hex_of(cell))
    return sorted(found.items())


class _Place(NamedTuple):
    """The cells that a recording holds round a centre."""

    number: int
    #: In the order in which the player finds them. It knows each by its rank in this list.
    cells: list[Cell]
    radius: int
    #: Their states when the place was first seen. Later frames hold only what differs.
    first_states: list[State]


def recorded_data(
    scenario: Scenario,
    keys: list[Key],
    ways: WayNumbers,
    schematics: list[SchematicShapes],
    progress: Progress,
) -> Json:
    """The run's own cells round the camera, at each step that the guided run's `keys` show.

    It adds to the `ways` and the `schematics` what it meets, and tells `progress` of each step.
    """
    run = ScenarioRun(scenario)
    wanted = _centres(scenario, keys)
    places: dict[Cell, _Place] = {}
    frames: list[Json] = []
    for step in sorted(wanted):
        progress(len(frames), len(wanted))
        run.seek(step)
        held = []
        for centre in wanted[step]:
            if centre not in places:
                cells, radius = _nearest(scenario.tiling, centre)
                states = list(map(run.reader(centre, radius), cells))
                places[centre] = _Place(len(places), cells, radius, states)
            place = places[centre]
            states = list(map(run.reader(centre, place.radius), place.cells))
            held.append((place.number, _differences(states, place.first_states)))
        frames.append(
            {
                "step": hex_of(step),
                "places": held,
                "values": listed(run.readouts()),
                "line": run.line,
                "schematics": [schematic.at(run) for schematic in schematics],
            }
        )
    return {
        "held": HELD,
        "places": [_place_data(scenario, centre, places[centre], ways) for centre in places],
        "frames": frames,
    }


def _place_data(scenario: Scenario, centre: Cell, place: _Place, ways: WayNumbers) -> Json:
    track = ways.of(scenario.railway.near(centre, place.radius), place.cells)
    ranked_ways = []
    for rank, cell in enumerate(place.cells):
        if cell in track:
            ranked_ways += [rank, track[cell]]
    states = _differences(place.first_states, [0] * HELD)
    return {"centre": hex_of(centre), "states": states, "track": ranked_ways}


def _centres(scenario: Scenario, keys: list[Key]) -> dict[int, list[Cell]]:
    """For each step to hold, the cells to hold it round."""
    wanted: dict[int, list[Cell]] = defaultdict(list)
    centre = scenario.view.centre
    if keys[0].view.step:
        wanted[0].append(centre)
    views = [key.view for key in keys]
    for view, after in pairwise([*views, views[-1]]):
        if view.camera == after.camera or view.camera.distance_to(centre) > _BEHIND:
            centre = view.camera.cell
        last = after.step if 0 <= after.step - view.step <= _BETWEEN else view.step
        for step in range(view.step, last + 1):
            if centre not in wanted[step]:
                wanted[step].append(centre)
    return wanted


def _nearest(tiling: Tiling, centre: Cell) -> tuple[list[Cell], int]:
    """The first `HELD` cells that a search by sides comes to, and the distance of the last."""
    distances = {centre: 0}
    found = [centre]
    for cell in found:
        for other in tiling.sides(cell):
            if other not in distances and len(found) < HELD:
                distances[other] = distances[cell] + 1
                found.append(other)
        if len(found) == HELD:
            break
    return found, distances[found[-1]]


def _differences(states: list[State], earlier: list[State]) -> list[int]:
    """The rank and the state of each cell that has changed, in one flat list."""
    flat = []
    for rank, state in enumerate(states):
        if state != earlier[rank]:
            flat += [rank, int(state)]
    return flat
