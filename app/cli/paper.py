"""`pentagrid paper`: the paper's figures and execution tables, redrawn into a folder."""

import argparse

from pentagrid.cli.exporting import counted
from pentagrid.figures.options.figure import STILL_FORMATS
from pentagrid.figures.paper.redrawn import redraw
from pentagrid.picture.palettes import PALETTES


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", metavar="FOLDER", help="made if need be; files that you have edited are kept")
    add("--format", type=str.lower, choices=STILL_FORMATS, default="pdf", help="(default: pdf)")
    add("--palette", metavar="NAME", help=", ".join(PALETTES))
    add("--dpi", help="pixels to the inch, for PNG (default: 300)")


def run(args: argparse.Namespace) -> int:
    given = {"palette": args.palette, "dpi": args.dpi}
    with counted("figure") as report:
        written = redraw(args.folder, args.format, given, report)
    print("\n".join(map(str, written)))
    return 0
