"""`pentagrid figure`: a figure or an animation, with no display."""

import argparse

from pentagrid.cli.arguments import add_scenario, scenario_of
from pentagrid.cli.exporting import add_options, counted, given_in
from pentagrid.figures.export import export
from pentagrid.figures.options.figure import FORMATS, format_of


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    endings = "ending in ." + ", .".join(FORMATS)
    parser.add_argument("-o", "--output", required=True, metavar="FILE", help=endings)
    add_options(parser, "figure")


def run(args: argparse.Namespace) -> int:
    format_of(args.output)  # before a large scenario is opened
    scenario = scenario_of(args)
    with counted("picture") as report:
        export(scenario, args.output, given_in(args, "figure"), report)
    return 0
