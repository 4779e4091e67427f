"""`pentagrid layout`: lay a scenario's wires afresh, and save the result in its file."""

import argparse
from pathlib import Path

from pentagrid.cli.arguments import add_kit, count
from pentagrid.errors import PentagridError
from pentagrid.scenario import catalogue
from pentagrid.scenario.edit.document import Document
from pentagrid.scenario.opening import open_scenario
from pentagrid.text.counts import count_of
from pentagrid.text.inputs import check_not_input, inputs_protected

MAX_EFFORT = 1_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("scenario", metavar="SCENARIO", help="a scenario file or a bundled name")
    add_kit(parser)
    parser.add_argument(
        "--effort",
        type=count,
        default=1,
        metavar="N",
        help="search N times as long, for fewer cells (default: 1, a few seconds at most)",
    )
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="save there, and not over the scenario"
    )


def run(args: argparse.Namespace) -> int:
    if not 1 <= args.effort <= MAX_EFFORT:
        raise PentagridError(f"--effort goes from 1 to {MAX_EFFORT:,}")
    catalogue.scenario_text(args.scenario)  # it refuses a program or a pattern
    document = (
        Document.of(open_scenario(args.scenario, kit=args.kit))
        if args.kit
        else Document.open(args.scenario)
    )
    path = args.output or document.path
    if not path:
        raise PentagridError(f"{args.scenario} is bundled: name a file for the copy, with -o")
    is_own_file = document.path and path.resolve() == document.path.resolve()
    if not is_own_file:
        check_not_input(path)
    document.relay(args.effort)
    with inputs_protected(False):  # replacing its scenario is this command's job
        document.save(path)
    railway = document.scenario.railway
    if railway.pieces:
        result = f"{len(railway.cells()):,} non-white cells"
    else:
        result = "laid on rings, with its long tracks stored by their ends"
    parts = count_of(len(railway.netlist.parts), "part")
    print(f"{args.output or args.scenario}: {parts}, {result}")
    return 0
