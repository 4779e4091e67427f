"""`pentagrid film`: the guided run with its captions, as a GIF, a WebP or an MP4."""

import argparse

from pentagrid.cli.arguments import add_scenario, scenario_of
from pentagrid.cli.exporting import add_options, counted, given_in
from pentagrid.cli.output import to_json
from pentagrid.figures.films.film import FILM_FORMATS, Film, record
from pentagrid.figures.options.figure import format_of


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    either = parser.add_mutually_exclusive_group(required=True)
    either.add_argument("-o", "--output", metavar="FILE", help="ending in .gif, .webp or .mp4")
    either.add_argument("--json", action="store_true", help="draw nothing, and print the shots")
    add_options(parser, "film")


def run(args: argparse.Namespace) -> int:
    if args.output:
        format_of(args.output, FILM_FORMATS)  # before a large scenario is opened
    scenario = scenario_of(args)
    given = given_in(args, "film")
    if args.json:
        print(to_json(Film.read(scenario, "json", given).as_data()))
        return 0
    with counted("frame") as report:
        record(scenario, args.output, given, report)
    return 0
