"""`pentagrid compute`: run a register program on the automaton."""

import argparse

from pentagrid.cli.arguments import add_scenario, count, scenario_of
from pentagrid.cli.output import progress, to_json
from pentagrid.errors import TooLargeError
from pentagrid.geometry.numerals import short_count
from pentagrid.scenario.studies.compute import MAX_CARRIED_OUT, Computation


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser, metavar="PROGRAM")
    parser.add_argument(
        "--limit",
        type=count,
        metavar="N",
        help=f"give up after N instructions, and for no other cause (default: {MAX_CARRIED_OUT:,})",
    )
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(args: argparse.Namespace) -> int:
    work = Computation(scenario_of(args))
    try:
        with progress(lambda: f"instruction {work.instructions:,}: {work.status()}") as tick:
            work.finish(args.limit, tick)
    except TooLargeError as error:
        raise TooLargeError(f"{error}: --limit N lets it run for N instructions") from None
    registers = work.simulation.readouts()
    steps = work.simulation.step
    if args.json:
        print(to_json({"registers": registers, "steps": steps, "instructions": work.instructions}))
    else:
        for name, value in registers.items():
            print(f"{name} = {value}")
        print(f"halted after {work.instructions:,} instructions and {short_count(steps)} steps")
    return 0
