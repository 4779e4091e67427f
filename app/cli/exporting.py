"""What the commands that export share: their options, and their progress."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from pentagrid.cli.output import progress, warn
from pentagrid.figures.disc.cautions import collected
from pentagrid.figures.disc.moments import Progress
from pentagrid.figures.options.table import TABLE, Option, flag, options_of


def add_options(parser: argparse.ArgumentParser, command: str) -> None:
    """A command's rows of the table of options."""
    taken = options_of(command).values()
    for heading, options in TABLE.items():
        group = parser.add_argument_group(heading)
        for option in options:
            if option in taken:
                group.add_argument(flag(option.name), help=option.help, **_parsing(option))


def _parsing(option: Option) -> dict[str, Any]:
    """argparse's arguments for an option, which follow from the words that it takes."""
    shape: dict[str, Any]
    match option.takes.strip("[]").split():
        case []:
            shape = {"action": "store_true", "default": None}
        case [word]:
            shape = {"metavar": word}
        case [word, "..."]:
            shape = {"metavar": word, "nargs": "*" if option.takes.startswith("[") else "+"}
        case words:
            shape = {"metavar": tuple(words), "nargs": len(words)}
    return {**shape, **option.parsing}


def given_in(args: argparse.Namespace, command: str) -> dict[str, object]:
    """The options that were typed. One such as `--labels`, with no words after it, is a switch."""
    typed = {name: getattr(args, name) for name in options_of(command)}
    return {name: True if value == [] else value for name, value in typed.items()}


@contextmanager
def counted(noun: str) -> Iterator[Progress]:
    """Progress on stderr, as in `picture 3 of 60`, and then any warnings."""
    status = ""
    with collected(warn), progress(lambda: status) as tick:

        def report(done: int, total: int) -> None:
            nonlocal status
            status = f"{noun} {min(done + 1, total):,} of {total:,}"
            tick()

        yield report
