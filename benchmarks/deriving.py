"""Deriving rules: marks for loops with no milestones, found by the SAT solver."""

from collections.abc import Iterator
from time import perf_counter

from benchmarks.report import Figure
from pentagrid.deriving import derive
from pentagrid.geometry.cells import CENTRE, Cell, cell_name, neighbours, sides


def _ring(distance: int) -> list[Cell]:
    """The cells at a Moore distance from the centre, in order round it."""
    inside = set[Cell]()
    ring = {CENTRE}
    for _ in range(distance):
        inside |= ring
        ring = {other for cell in ring for other in neighbours(cell)} - inside
    path = [min(ring)]
    while onward := ring.intersection(sides(path[-1])).difference(path):
        path.append(min(onward))
    return path


def run() -> Iterator[Figure]:
    for distance, states, most in ((1, ["white", "blue"], 1), (3, ["white", "blue", "red"], 30)):
        path = list(map(cell_name, _ring(distance)))
        loop = {"name": "round", "state": states[-1], "closed": True, "path": path}
        start = perf_counter()
        found = derive({"automaton": {"states": states}, "run": [loop]}, solve=True)
        if found.conflicts:
            raise RuntimeError(f"no marks were found: {found.search}")
        name = f"a loop of {len(path)} cells with {len(states)} states"
        yield Figure(name, perf_counter() - start, "s", at_most=most)
        yield Figure("its marks", len(found.marks), "cells")
