"""`pentagrid film`: the guided run with its captions, as a GIF, a WebP or an MP4."""

import argparse

from pentagrid.cli.arguments import add_scenario, scenario_of
from pentagrid.cli.figure import counted
from pentagrid.cli.output import to_json
from pentagrid.figures.film import FILM_NAMES, USUAL_SECONDS, Film, film_format, record
from pentagrid.geometry.projection import PROJECTIONS
from pentagrid.guide.shots import DETAILS
from pentagrid.picture.palettes import PALETTES
from pentagrid.scenario.model import OVERLAYS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    add = parser.add_mutually_exclusive_group(required=True).add_argument
    add("-o", "--output", metavar="FILE", help="ending in .gif, .webp or .mp4")
    add("--json", action="store_true", help="draw nothing, and print the shots")
    add = parser.add_argument
    add("--seconds", help=f"stop after so many (default: {USUAL_SECONDS})")
    add("--detail", metavar="LEVEL", help=", ".join(DETAILS))
    add("--reduced-motion", action="store_true", help="the camera only cuts")
    add("--width", help="in pixels (default: 1280 for an MP4, else 800)")
    add("--fps", metavar="RATE", help="frames a second (default: 30 for an MP4, else 12.5)")
    add("--title", metavar="TEXT", help="in place of the scenario's")
    add("--palette", metavar="NAME", help=", ".join(PALETTES))
    add("--projection", metavar="NAME", help=", ".join(PROJECTIONS))
    add("--zoom", help="magnify, from 0.5 to 8")
    add("--depth", metavar="N", help="only the cells within N side-steps of the middle")
    add("--labels", nargs="*", metavar="CELL", help="name these cells, or all where it is legible")
    add("--highlight", nargs="+", action="extend", metavar="CELL", help="ring these cells")
    add("--overlay", nargs="+", action="extend", metavar="NAME", help=", ".join(OVERLAYS))


def run(args: argparse.Namespace) -> int:
    if args.output:
        film_format(args.output)  # before a large scenario is opened
    given = {name: getattr(args, name) for name in FILM_NAMES}
    if args.labels == []:
        given["labels"] = True
    scenario = scenario_of(args)
    if args.json:
        print(to_json(Film.read(scenario, "mp4", given).as_data()))
        return 0
    with counted("frame") as report:
        record(scenario, args.output, given, report)
    return 0
