"""`pentagrid figure`: a figure or an animation, with no display."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager

from pentagrid.cli.arguments import add_scenario, scenario_of
from pentagrid.cli.output import progress
from pentagrid.figures.export import export
from pentagrid.figures.moments import Progress
from pentagrid.figures.options import FORMATS, NAMES, format_of
from pentagrid.geometry.projection import PROJECTIONS
from pentagrid.picture.palettes import PALETTES
from pentagrid.scenario.model import OVERLAYS

_SWITCH = argparse.BooleanOptionalAction


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    add = parser.add_argument
    add("-o", "--output", required=True, metavar="FILE", help="ending in ." + ", .".join(FORMATS))
    add("--steps", nargs="+", help="3, 0-5, 0-90:10 or a list such as 0,2,8-10 (default: 0)")
    add("--schematic", action="store_true", help="draw the circuit's diagram, not the disc")
    add("--discs", action="store_true", help="in the diagram, draw each part in its true cells")
    add("--group", metavar="NAME", help="draw only this circuit, instruction or register")

    add = parser.add_argument_group("the page").add_argument
    add("--width", help="in mm, cm, in, pt or px (default: 89mm, or 183mm if the figure is wide)")
    add("--dpi", help="pixels to the inch (default: 300; 96 for a GIF or a width in px)")
    add("--columns", metavar="N", help="pictures to a row")
    add("--title", metavar="TEXT", help="a line above the figure")
    add("--times", action=_SWITCH, help="each picture's step (default: on a page of several)")
    add("--transparent", action="store_true", help="no white ground round the picture")
    add("--palette", metavar="NAME", help=", ".join(PALETTES))
    add("--line-width", metavar="WIDTH", help="the thinnest line (default: 0.25pt)")
    add("--text-size", metavar="SIZE", help="smaller labels are left out (default: 6pt)")

    add = parser.add_argument_group("the camera (default: the scenario's view)").add_argument
    add("--projection", metavar="NAME", help=f"{', '.join(PROJECTIONS)} (default: disc)")
    add("--centre", "--center", metavar="CELL", help="the cell or the part in the middle")
    add("--offset", nargs=2, metavar=("X", "Y"), help="the point in the middle, from that cell")
    add("--rotation", metavar="DEGREES", help="counter-clockwise")
    add("--zoom", help="magnify, from 0.5 to 8")
    add("--crop", nargs=4, metavar=("L", "B", "R", "T"), help="the frame; the disc is -1 -1 1 1")
    add("--depth", metavar="N", help="only the cells within N side-steps of the middle")
    add("--follow", action=_SWITCH, help="keep the locomotive in the middle")

    add = parser.add_argument_group("marks").add_argument
    add("--labels", nargs="*", metavar="CELL", help="name these cells, or all where it is legible")
    add("--highlight", nargs="+", action="extend", metavar="CELL", help="ring these cells")
    add("--neighbours", metavar="CELL", help="number this cell's neighbours")
    add("--overlay", nargs="+", action="extend", metavar="NAME", help=", ".join(OVERLAYS))

    add = parser.add_argument_group("GIF").add_argument
    add("--fps", metavar="RATE", help="steps a second (default: 4)")
    add("--glide", metavar="N", help="frames to a step, for a smoothly following camera")


def run(args: argparse.Namespace) -> int:
    format_of(args.output)  # before a large scenario is opened
    given = {name: getattr(args, name) for name in NAMES}
    if args.labels == []:
        given["labels"] = True
    scenario = scenario_of(args)
    with counted("picture") as report:
        export(scenario, args.output, given, report)
    return 0


@contextmanager
def counted(noun: str) -> Iterator[Progress]:
    """Progress on stderr, as in `picture 3 of 60`."""
    status = ""
    with progress(lambda: status) as tick:

        def report(done: int, total: int) -> None:
            nonlocal status
            status = f"{noun} {min(done + 1, total):,} of {total:,}"
            tick()

        yield report
