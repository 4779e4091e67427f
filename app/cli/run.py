"""`pentagrid run`: the cells after some steps, and the probes passed on the way."""

import argparse
from collections.abc import Callable
from typing import Any

from pentagrid.automaton.states import State
from pentagrid.automaton.stepping.motion import Event
from pentagrid.automaton.stepping.simulation import TooManyPassesError
from pentagrid.cli.arguments import add_scenario, cell_of, count, scenario_of
from pentagrid.cli.output import progress, to_json
from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.geometry.balls import MAX_RADIUS, check_radius
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.numerals import short_count, to_digits
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.run import ScenarioRun


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    add = parser.add_argument
    add("--steps", type=count, default=0, metavar="N", help="how many, of any size (default: 0)")
    add("--radius", type=count, metavar="R", help="list only the cells within R side-steps")
    add("--around", metavar="CELL", help="the middle of those cells (default: 0(0))")
    add("--no-passes", action="store_true", help="do not list the probes passed")
    add("--json", action="store_true", help="print JSON")


def run(args: argparse.Namespace) -> int:
    if args.radius is None and args.around is not None:
        raise PentagridError("--around needs --radius, as in --radius 6")
    if args.radius is not None and args.radius > MAX_RADIUS:
        raise TooLargeError(f"--radius is at most {MAX_RADIUS}")
    scenario = scenario_of(args)
    centre = cell_of(args.around or "@", scenario, "--around", args.parser)
    _check_can_be_listed(scenario, args.radius)
    simulation = ScenarioRun(scenario)
    with progress(lambda: f"step {short_count(simulation.step)}") as tick:
        passes = _advance(simulation, args.steps, not args.no_passes, tick)
    if args.radius is None:
        cells = simulation.cells()
    else:
        cells = simulation.cells_within(centre, args.radius)
    data = _data(simulation, cells, passes)
    if args.json:
        print(to_json(data))
    else:
        _print(simulation, data)
    return 0


def _check_can_be_listed(scenario: Scenario, radius: int | None) -> None:
    if radius is not None:
        check_radius(scenario.tiling, radius)
        return
    try:
        scenario.configuration.cells()
    except TooLargeError:
        raise TooLargeError(
            f"{scenario.source} has too many cells to list: ask for some of them with "
            "--radius R, and --around CELL if not round 0(0)"
        ) from None


def _data(simulation: ScenarioRun, cells: dict[Cell, State], passes: list[Event]) -> dict[str, Any]:
    """What `--json` prints."""
    scenario = simulation.scenario
    name_of = scenario.tiling.cell_name
    states = [state.name for state in scenario.automaton.states]
    by_state: dict[str, list[str]] = {state: [] for state in states[1:]}
    for cell in sorted(cells):
        by_state[states[cells[cell]]].append(name_of(cell))
    probes = {probe: name_of(cell) for probe, cell in scenario.configuration.probes.items()}
    return {
        "step": simulation.step,
        **{state: by_state[state] for state in ("blue", "red") if state in by_state},
        "locomotives": list(map(name_of, simulation.locomotives())),
        "passes": [
            {"step": event.step, "probe": event.name, "cell": probes[event.name]}
            for event in passes
        ],
        "population": simulation.population(),
        "cells": by_state,
    }


def _print(simulation: ScenarioRun, data: dict[str, Any]) -> None:
    rest = simulation.rest_step
    resting = "" if rest is None else f" (at rest since step {to_digits(rest)})"
    print(f"step {to_digits(simulation.step)}{resting}")
    for state, names in data["cells"].items():
        print(f"{state}:", *names)
    if simulation.scenario.has_railway:
        print("locomotives:", *data["locomotives"])
    else:
        print(f"population: {data['population']}")
    for name, value in simulation.readouts().items():
        print(f"{name} = {to_digits(value)}")
    for passed in data["passes"]:
        print(f"step {to_digits(passed['step'])}: passed {passed['probe']} at {passed['cell']}")


def _advance(
    simulation: ScenarioRun, steps: int, with_passes: bool, tick: Callable[[], None]
) -> list[Event]:
    if with_passes:
        try:
            return simulation.passes(steps, tick)
        except TooManyPassesError as error:
            raise TooLargeError(f"{error}, or give --no-passes") from None
    while simulation.step < steps:
        simulation.seek(steps, effort=10_000)
        tick()
    return []
