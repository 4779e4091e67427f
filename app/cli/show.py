"""`pentagrid [SCENARIO]`: open the window."""

import argparse

from pentagrid.cli.arguments import add_scenario, scenario_of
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
