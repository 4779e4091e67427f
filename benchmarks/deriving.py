"""Deriving rules, with marks that the SAT solver finds; and checking the theorem."""

from collections.abc import Iterator
from time import perf_counter

from benchmarks.report import Figure
from pentagrid.deriving import derive
from pentagrid.geometry.cells import cell_name
from pentagrid.geometry.chart import Chart
from pentagrid.layout.rings.cases.tracks import ring
from pentagrid.railway.kit import bundled_kit, bundled_kits
from pentagrid.theorem.argument import check_theorem


def run() -> Iterator[Figure]:
    yield from _loops()
    yield _giving_up()
    for kit in map(bundled_kit, bundled_kits()):
        start = perf_counter()
        if not check_theorem(kit, kit.automaton).ok:
            raise RuntimeError(f"a claim fails for the kit {kit.name}")
        yield Figure(f"verify --theorem --kit {kit.name}", perf_counter() - start, "s", at_most=60)


def _giving_up() -> Figure:
    """A run on {12,12}, where a cell has 120 neighbours and the problem alone takes long."""
    path = ["@", *("@1" + ".6" * steps for steps in range(9))]
    automaton = {"tiling": [12, 12], "states": ["white", "blue", "red"]}
    idea = {"automaton": automaton, "run": [{"name": "a", "state": "red", "path": path}]}
    start = perf_counter()
    derive(idea, solve=True, time_limit=1)
    return Figure("a wide search with a time limit of 1 s", perf_counter() - start, "s", at_most=3)


def _loops() -> Iterator[Figure]:
    for distance, states, most in ((1, ["white", "blue"], 1), (3, ["white", "blue", "red"], 30)):
        path = [cell_name(Chart().cell(address)) for address in ring(distance)]
        loop = {"name": "round", "state": states[-1], "closed": True, "path": path}
        start = perf_counter()
        found = derive({"automaton": {"states": states}, "run": [loop]}, solve=True)
        if found.conflicts:
            raise RuntimeError(f"no marks were found: {found.search}")
        name = f"a loop of {len(path)} cells with {len(states)} states"
        yield Figure(name, perf_counter() - start, "s", at_most=most)
        yield Figure("its marks", len(found.marks), "cells")
