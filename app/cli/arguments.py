"""The arguments that several commands share."""

import argparse
import re
import sys

from pentagrid.api import open_scenario
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell, parse_cell
from pentagrid.geometry.numerals import from_digits
from pentagrid.scenario.model import Scenario
from pentagrid.text.names import quoted


def add_scenario(
    parser: argparse.ArgumentParser, metavar: str = "SCENARIO", default: str | None = None
) -> None:
    """A scenario or a program, and `--set`."""
    parser.add_argument(
        "scenario",
        metavar=metavar,
        nargs="?" if default else None,
        default=default,
        help="a bundled name, a scenario file (.toml) or a program (.rm)",
    )
    parser.add_argument(
        "--set",
        metavar="NAME=VALUE",
        nargs="+",
        action="extend",
        type=_setting,
        default=[],
        help="the starting values of a program's registers",
    )


def settings_of(args: argparse.Namespace) -> dict[str, int]:
    """The values given with `--set`."""
    names = [name.casefold() for name, _ in args.set]
    for name, _ in args.set:
        if names.count(name.casefold()) > 1:
            raise PentagridError(f"--set gives {name} twice")
    return dict(args.set)


def scenario_of(args: argparse.Namespace) -> Scenario:
    """Open what `add_scenario` asked for."""
    scenario = open_scenario(args.scenario, settings_of(args))
    if scenario.caution:
        print(f"pentagrid: {scenario.caution}", file=sys.stderr)
    return scenario


def count(text: str) -> int:
    """An argument type: a whole number of any size, such as `12`, `1,000` or `1e30`."""
    match = re.fullmatch(
        r"([0-9]+(?:_[0-9]+)*|[0-9]{1,3}(?:,[0-9]{3})+)(?:[eE]\+?([0-9]{1,5}))?", text.strip()
    )
    if not match:
        raise argparse.ArgumentTypeError(f"{quoted(text)} is not a whole number from 0 up")
    return from_digits(re.sub("[_,]", "", match[1])) * int(10 ** int(match[2] or 0))


def cell(text: str) -> Cell:
    """An argument type: a cell's name."""
    try:
        return parse_cell(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _setting(text: str) -> tuple[str, int]:
    name, equals, value = text.partition("=")
    if not equals or not name.strip():
        raise argparse.ArgumentTypeError(f"{quoted(text)} is not NAME=VALUE, as in X=2")
    return name.strip(), count(value)
