"""`pentagrid run`: the cells after some steps, and the probes passed on the way."""

import argparse
from collections.abc import Callable

from pentagrid.automaton.stepping.motion import Event
from pentagrid.automaton.stepping.simulation import TooManyPassesError
from pentagrid.cli.arguments import add_scenario, cell_of, count, scenario_of
from pentagrid.cli.output import progress, to_json
from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.geometry.balls import MAX_RADIUS, check_radius
from pentagrid.geometry.numerals import short_count, to_digits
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
    tiling = scenario.tiling
    centre = cell_of(args.around or "@", scenario, "--around", args.parser)
    if args.radius is not None:
        check_radius(tiling, args.radius)
    else:
        try:
            scenario.configuration.cells()
        except TooLargeError:
            raise TooLargeError(
                f"{scenario.source} has too many cells to list: ask for some of them with "
                "--radius R, and --around CELL if not round 0(0)"
            ) from None
    simulation = ScenarioRun(scenario)
    with progress(lambda: f"step {short_count(simulation.step)}") as tick:
        passes = _advance(simulation, args.steps, not args.no_passes, tick)
    if args.radius is None:
        cells = simulation.cells()
    else:
        cells = simulation.cells_within(centre, args.radius)
    states = [state.name for state in scenario.automaton.states]
    lists: dict[str, list[str]] = {name: [] for name in states[1:]}
    for cell in sorted(cells):
        lists[states[cells[cell]]].append(tiling.cell_name(cell))
    locomotives = list(map(tiling.cell_name, simulation.locomotives()))
    probes = {name: tiling.cell_name(at) for name, at in scenario.configuration.probes.items()}
    if args.json:
        passed = [{"step": p.step, "probe": p.name, "cell": probes[p.name]} for p in passes]
        data: dict[str, object] = {
            "step": simulation.step,
            **{k: lists[k] for k in ("blue", "red") if k in lists},
        }
        data |= {"locomotives": locomotives, "passes": passed}
        print(to_json(data | {"population": simulation.population(), "cells": lists}))
        return 0
    rest = simulation.rest_step
    resting = "" if rest is None else f" (at rest since step {to_digits(rest)})"
    print(f"step {to_digits(simulation.step)}{resting}")
    for heading, names in lists.items():
        print(f"{heading}:", *names)
    if scenario.has_railway:
        print("locomotives:", *locomotives)
    else:
        print(f"population: {simulation.population()}")
    for name, value in simulation.readouts().items():
        print(f"{name} = {to_digits(value)}")
    for event in passes:
        print(f"step {to_digits(event.step)}: passed {event.name} at {probes[event.name]}")
    return 0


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
