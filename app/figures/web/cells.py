"""A scenario's cells for the player: all of them, or a recording of those round each shot."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from itertools import pairwise

from pentagrid.automaton.states import BLUE, State
from pentagrid.figures.disc.moments import Progress
from pentagrid.figures.web.json_values import Json, Numbering, hex_of, pairs
from pentagrid.figures.web.schematic import SchematicShapes
from pentagrid.figures.web.tour import Key
from pentagrid.geometry.cells import Cell, sides
from pentagrid.geometry.tiling import Tiling
from pentagrid.guide.captions import listed
from pentagrid.picture import glyphs
from pentagrid.railway.interfaces import Patch
from pentagrid.railway.listed import ListedRailway
from pentagrid.railway.parts import ways_on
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
        """The number of the way across each of some cells that is on a track."""
        inner = ways_on(patch.parts)
        onward = dict[Cell, Collection[Cell]]()
        before = defaultdict(list)
        for cell in cells:
            after = patch.onward.get(cell)
            if after is not None or cell in inner:
                onward[cell] = inner[cell] if after is None else (after,)
                for after in onward[cell]:
                    before[after].append(cell)

        def facing(cell: Cell, others: Collection[Cell]) -> tuple[int, ...]:
            """A way across a vertex has no side, and gets no arrow."""
            return tuple(side for side, other in enumerate(sides(cell)) if other in others)

        return {c: self[facing(c, before[c]), facing(c, onward[c])] for c in onward}

    def data(self) -> Json:
        """Each way's arrows, and the locomotive's mark on it."""
        return [_glyphs(*way) for way in self]


def _glyphs(entries: tuple[int, ...], exits: tuple[int, ...]) -> Json:
    arrows = (glyphs.arrow(entry, out) for out in exits for entry in entries or [None])
    dart, aside = (glyphs.locomotive(min(entries, default=0), {*exits}, b) for b in (False, True))
    return {
        "arrows": [pairs(arrow, 3) for arrow in arrows],
        "dart": pairs(dart, 3),
        "aside": pairs(aside, 3),
    }


def track_of(scenario: Scenario, ways: WayNumbers) -> dict[Cell, int]:
    """The way across each cell of a railway that is listed."""
    patch = scenario.railway.near(scenario.view.centre, 0)  # it is all one patch
    return ways.of(patch, sorted({*patch.onward, *(c for part in patch.parts for c in part.track)}))


def listed_data(scenario: Scenario, track: Mapping[Cell, int]) -> Json:
    """The cells at step 0, and those that are painted later."""
    start = ScenarioRun(scenario)
    later = {step: cells for step, cells in start.painted.items() if step}
    railway = scenario.railway
    counters = railway.counters if isinstance(railway, ListedRailway) else {}
    return {
        "cells": _by_state(start.cells()),
        "painted": [(hex_of(step), _by_state(later[step])) for step in sorted(later)],
        "track": [(hex_of(cell), way) for cell, way in track.items()],
        "counters": [
            (name, [(hex_of(railway.part(bit).colour_cell or 0), BLUE) for bit in bits])
            for name, bits in counters.items()
        ],
        "room": ROOM,
    }


def _by_state(cells: Mapping[Cell, State]) -> Json:
    found = defaultdict(list)
    for cell in sorted(cells):
        found[int(cells[cell])].append(hex_of(cell))
    return sorted(found.items())


def recorded_data(
    scenario: Scenario,
    keys: list[Key],
    ways: WayNumbers,
    shapes: SchematicShapes | None,
    tell: Progress,
) -> Json:
    """The run's own cells round the camera, at each step that the guided run shows."""
    simulation = ScenarioRun(scenario)
    wanted = _centres(scenario, keys)
    numbers = Numbering[Cell]()
    places = []
    frames = list[Json]()
    known: dict[Cell, tuple[dict[Cell, int], int, list[State]]] = {}
    for step in sorted(wanted):
        tell(len(frames), len(wanted))
        simulation.seek(step)
        held = []
        for centre in wanted[step]:
            ranks, radius = (
                known[centre][:2] if centre in known else _nearest(scenario.tiling, centre)
            )
            states = list(map(simulation.reader(centre, radius), ranks))
            if centre not in known:
                known[centre] = ranks, radius, states
                track = ways.of(scenario.railway.near(centre, radius), ranks)
                flat = [number for cell, way in track.items() for number in (ranks[cell], way)]
                first = _differences(states, [0] * HELD)
                places.append({"centre": hex_of(centre), "states": first, "track": flat})
            held.append((numbers[centre], _differences(states, known[centre][2])))
        frame = {"step": hex_of(step), "places": held, "values": listed(simulation.readouts())}
        frames.append(frame | (shapes.at(simulation) if shapes else {}))
    return {"held": HELD, "places": places, "frames": frames}


def _centres(scenario: Scenario, keys: list[Key]) -> dict[int, dict[Cell, None]]:
    """For each step to hold, the cells to hold it round."""
    wanted: dict[int, dict[Cell, None]] = defaultdict(dict)
    centre = scenario.view.centre
    if keys[0].view.step:
        wanted[0][centre] = None
    for (_, view), (_, after) in pairwise([*keys, keys[-1]]):
        if view.camera == after.camera or view.camera.distance_to(centre) > _BEHIND:
            centre = view.camera.cell
        steps = range(view.step, after.step + 1)
        for step in steps if 0 <= after.step - view.step <= _BETWEEN else [view.step]:
            wanted[step][centre] = None
    return wanted


def _nearest(tiling: Tiling, centre: Cell) -> tuple[dict[Cell, int], int]:
    """The rank of each cell that is held, as the player finds them, and the furthest's distance."""
    distances = {centre: 0}
    found = [centre]
    for cell in found:
        for other in tiling.sides(cell):
            if other not in distances and len(found) < HELD:
                distances[other] = distances[cell] + 1
                found.append(other)
        if len(found) == HELD:
            break
    return {cell: rank for rank, cell in enumerate(found)}, distances[found[-1]]


def _differences(states: list[State], earlier: list[State]) -> list[int]:
    changed = (k for k, state in enumerate(states) if state != earlier[k])
    return [number for k in changed for number in (k, int(states[k]))]
