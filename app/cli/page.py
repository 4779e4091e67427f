"""`pentagrid page`: scenarios as one HTML file that plays them."""

import argparse

from pentagrid.cli.arguments import add_scenario, scenario_of
from pentagrid.cli.exporting import add_options, counted, given_in
from pentagrid.figures.options.figure import format_of
from pentagrid.figures.web.document import WEB_FORMATS, save_web_page


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    parser.add_argument("more", metavar="SCENARIO", nargs="*", help="more, to make a list")
    parser.add_argument("-o", "--output", metavar="FILE", required=True, help="ending in .html")
    add_options(parser, "page")


def run(args: argparse.Namespace) -> int:
    format_of(args.output, WEB_FORMATS)  # before a large scenario is opened
    scenarios = [
        scenario_of(argparse.Namespace(**vars(args) | {"scenario": source}))
        for source in (args.scenario, *args.more)
    ]
    with counted("step") as report:
        save_web_page(scenarios, args.output, given_in(args, "page"), report)
    return 0
