"""Circuits: their cells, their steps per pass, and the time to open every bundled scenario."""

import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from math import log10

from benchmarks.report import Figure
from pentagrid.layout.lay import lay
from pentagrid.railway.listed import ListedRailway
from pentagrid.railway.netlist import Attachments
from pentagrid.scenario import catalogue
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.opening import open_scenario
from pentagrid.scenario.read.library import bundled_circuits, bundled_layouts
from pentagrid.scenario.run import ScenarioRun

_MOST_CELLS = {"flip-flop": 600, "active-memory-switch": 5000}
_PASSES = 16  # from each entry: enough for the counter to carry


def _alone(name: str) -> Iterator[Figure]:
    """The circuit with nothing to feed it. Steps count from the middle cell of the entry."""
    netlist = bundled_circuits()[name].netlist()
    library = bundled_layouts([name])
    railway = lay(netlist, library=library).railway
    assert isinstance(railway, ListedRailway)
    yield Figure(f"{name}, alone", len(railway.cells()), "cells", at_most=_MOST_CELLS.get(name))
    exits = {port: end for port, end in netlist.ports.items() if not netlist.is_entry(end)}
    entries = [port for port in netlist.ports if port not in exits]
    steps: dict[tuple[str, str], int] = {}
    for port in _PASSES * entries:
        laid = lay(netlist, Attachments({netlist.ports[port]: False}, exits), library=library)
        simulation = ScenarioRun(Scenario(laid.railway))
        steps |= {(port, event.name): event.step for event in simulation.passes(10_000)}
        steps[port, "rest"] = max(steps.get((port, "rest"), 0), simulation.rest_step or 0)
        parts = {n: node._replace(red=simulation.is_red(n)) for n, node in netlist.parts.items()}
        netlist = replace(netlist, parts=parts)
    for (port, way), count in sorted(steps.items()):
        yield Figure(f"{name}, from {port} to {way}", count, "steps")


def _on_rings(name: str, scenario: Scenario) -> Iterator[Figure]:
    """The whole scenario. Its counts are given by their logarithms."""
    railway = scenario.railway
    simulation = ScenarioRun(scenario)
    cells = sum(railway.length(wire.source) for wire in railway.netlist.wires)
    yield Figure(f"{name}, parts with crossings", len(railway.netlist.parts), "parts")
    yield Figure(f"{name}, cells of track", log10(cells), "log10")
    lap = next((wire.source for wire in railway.netlist.wires if wire.longest), None)
    if lap is None:  # the locomotive does not come round again
        return
    probe = next(n for n, cell in railway.probes.items() if cell in railway.part(lap.part).track)
    steps: list[int] = []
    while len(steps) < 2 and (event := simulation.next_event(["probe"])):
        steps += [event.step] * (event.name == probe)
    yield Figure(f"{name}, one lap", log10(steps[1] - steps[0]), "log10")


def _opening(name: str) -> float:
    """The whole command, from start to exit."""
    command = [sys.executable, "-m", "pentagrid", "run", name, "--radius", "1"]
    start = time.perf_counter()
    subprocess.run(command, capture_output=True, check=True)
    return time.perf_counter() - start


def run() -> Iterator[Figure]:
    others = defaultdict(list)
    for entry in catalogue.bundled():
        if entry.group != "Circuits":
            others[entry.group].append(_opening(entry.name))
            continue
        name = entry.name
        scenario = open_scenario(entry.name)
        yield Figure(f"{name} opens", _opening(name), "s", at_most=2)
        if isinstance(scenario.railway, ListedRailway):
            yield Figure(f"{name}, whole scenario", len(scenario.railway.cells()), "cells")
            if name in bundled_circuits():
                yield from _alone(name)
        else:
            yield from _on_rings(name, scenario)
    for group, times in others.items():
        yield Figure(
            f"the slowest of the {len(times)} {group.lower()} opens", max(times), "s", at_most=2
        )
