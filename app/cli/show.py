"""`pentagrid [SCENARIO]`: open the window."""

import argparse
import sys
from dataclasses import replace

from pentagrid.api import open_scenario
from pentagrid.cli.arguments import add_scenario, scenario_of
from pentagrid.errors import PentagridError
from pentagrid.scenario import catalogue


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser, default=catalogue.default())
    parser.add_argument("--version", action="store_true", help="print the version")


def run(args: argparse.Namespace) -> int:
    if args.version:
        from importlib.metadata import version

        print(f"pentagrid {version('pentagrid')}")
        return 0
    scenario = scenario_of(args)
    from pentagrid.window.main import open_window

    open_window(scenario)
    return 0


def launch() -> int:
    """`pentagrid-window [SCENARIO]`, which has no console: the window says what went wrong."""
    from pentagrid.window.main import open_window

    try:
        scenario = open_scenario(sys.argv[1] if sys.argv[1:] else catalogue.default())
    except PentagridError as error:
        scenario = replace(open_scenario(catalogue.default()), caution=str(error))
    try:
        open_window(scenario)
    except PentagridError as error:
        sys.exit(f"pentagrid: {error}")
    return 0
