"""`pentagrid trace`: an execution table."""

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path

from pentagrid.automaton.stepping.execution_table import ExecutionTable
from pentagrid.cli.arguments import add_scenario, cell_of, count, scenario_of
from pentagrid.errors import PentagridError
from pentagrid.scenario.run import ScenarioRun
from pentagrid.text.writing import write_text

_WRITERS: dict[str, Callable[[ExecutionTable], str]] = {
    "text": ExecutionTable.text,
    "json": ExecutionTable.json,
    "latex": ExecutionTable.latex,
    "csv": ExecutionTable.csv,
    "spreadsheet": partial(ExecutionTable.csv, spreadsheet=True),
}
_ENDINGS = {".txt": "text", ".json": "json", ".tex": "latex", ".csv": "csv"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    add = parser.add_argument
    add("--steps", type=count, required=True, metavar="N", help="the number of steps")
    add(
        "--cells",
        nargs="+",
        action="extend",
        required=True,
        metavar="CELL",
        help="the rows, in quotes for the shell: '0(0)' '1(3)'",
    )
    add("--start", type=count, default=0, metavar="STEP", help="the first column (default: 0)")
    formats = parser.add_mutually_exclusive_group()
    for name, shown in (
        ("json", "JSON"),
        ("latex", "a LaTeX tabular"),
        ("csv", "CSV"),
        ("spreadsheet", "CSV in which no cell's name can be taken for a formula"),
    ):
        formats.add_argument(
            f"--{name}", dest="format", action="store_const", const=name, help=f"give {shown}"
        )
    add("--columns", type=count, metavar="N", help="steps to a LaTeX tabular (default: 10)")
    add("-o", "--output", type=Path, metavar="FILE", help=f"write to {', '.join(_ENDINGS)}")


def run(args: argparse.Namespace) -> int:
    form = args.format or (_ENDINGS.get(args.output.suffix.lower()) if args.output else "text")
    if form is None:
        raise PentagridError(f"{args.output}: the ending must be one of {', '.join(_ENDINGS)}")
    write = _WRITERS[form]
    if args.columns is not None:
        if form != "latex" or not args.columns:
            args.parser.error("argument --columns: it goes with --latex, and is 1 or more")
        write = partial(ExecutionTable.latex, columns=args.columns)
    scenario = scenario_of(args)
    simulation = ScenarioRun(scenario)
    cells = [cell_of(name, scenario, "--cells", args.parser) for name in args.cells]
    simulation.advance(args.start)
    text = write(ExecutionTable.record(simulation, cells, args.steps))
    if args.output:
        write_text(args.output, text)
    else:
        print(text, end="")
    return 0
