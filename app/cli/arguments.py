"""The arguments that several commands share."""

import argparse

from pentagrid.cli.output import warn
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.opening import open_scenario
from pentagrid.text.counts import parse_count
from pentagrid.text.names import quoted


def add_scenario(
    parser: argparse.ArgumentParser, metavar: str = "SCENARIO", default: str | None = None
) -> None:
    """A scenario or a program, and the options that vary it."""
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
    parser.add_argument(
        "--construction",
        metavar="NAME",
        default="",
        help="build a program from the paper's switches (paper), or in fewer parts (compact, the "
        "default)",
    )
    parser.add_argument(
        "--rule", default="", help="run under another rule: B2/S3, a bundled table or a .rule file"
    )
    add_kit(parser)
    parser.add_argument("--run", metavar="NAME", help="begin with this [[run]], not the first")


def add_kit(parser: argparse.ArgumentParser) -> None:
    """The option `--kit`."""
    parser.add_argument(
        "--kit",
        metavar="NAME-OR-FILE",
        default="",
        help="build it from another track and other parts: paper, two-states or a kit's file",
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
    scenario = open_scenario(
        args.scenario, settings_of(args), args.rule, args.construction, args.kit
    )
    for caution in scenario.caution.splitlines():
        warn(caution)
    if args.run is None:
        return scenario
    from pentagrid.scenario.read.runs import at_run

    return at_run(scenario, args.run)


def count(text: str) -> int:
    """An argument type: a whole number of any size, such as `12`, `1,000` or `1e30`."""
    try:
        return parse_count(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def cell_of(name: str, scenario: Scenario, flag: str, parser: argparse.ArgumentParser) -> Cell:
    """The cell that an option names. It can be read only once the tiling is known."""
    try:
        return scenario.tiling.parse_cell(name)
    except ValueError as error:
        parser.error(f"argument {flag}: {error}")


def _setting(text: str) -> tuple[str, int]:
    name, equals, value = text.partition("=")
    if not equals or not name.strip():
        raise argparse.ArgumentTypeError(f"{quoted(text)} is not NAME=VALUE, as in X=2")
    return name.strip(), count(value)
