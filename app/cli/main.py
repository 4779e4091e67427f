"""The `pentagrid` command. Each sub-command is a module, imported only when it is asked for."""

import argparse
import errno
import gc
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from pentagrid.cli.parser import Parser
from pentagrid.errors import PentagridError
from pentagrid.text.inputs import inputs_protected
from pentagrid.text.names import closest, fold

#: Each module has `add_arguments(parser)` and `run(args) -> int`.
COMMANDS = {
    "list": "list the bundled scenarios and programs",
    "run": "run a scenario and print its cells",
    "trace": "print the rules that some cells follow, step by step",
    "verify": "check the rules against the paper's tables, or check its whole theorem",
    "derive": "find the rules that a scenario's intended runs need",
    "rule": "write out a table of rules, as a .rule file or as LaTeX",
    "check": "look for faults in a scenario, and judge its goal",
    "layout": "lay a scenario's wires and save the result in its file",
    "figure": "export a figure or an animation",
    "film": "record the guided run, with its captions",
    "page": "write one HTML file that plays scenarios in a browser",
    "paper": "redraw the paper's figures and tables into a folder",
    "census": "name the objects that a scenario, or random soups, settle into",
    "compute": "run a register-machine program on the automaton",
}

# What a shell reports for the two signals.
_INTERRUPTED = 130
_PIPE_CLOSED = 141


def main(arguments: Sequence[str] | None = None) -> int:
    """Carry out a command line, and give the exit status."""
    gc.set_threshold(20_000)  # opening makes many objects, and no garbage
    os.environ.pop("MPLBACKEND", None)  # none is used, and a notebook's may not be installed here
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        try:
            return _dispatch(list(sys.argv[1:] if arguments is None else arguments))
        finally:
            if sys.stdout:
                sys.stdout.flush()
    except PentagridError as error:
        return _fail(str(error))
    except MemoryError:
        return _fail("out of memory")
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:  # a full disk under redirected output, above all
        _discard_output()
        # On Windows, writing to a closed pipe is an invalid argument.
        if error.errno in (errno.EPIPE, errno.EINVAL) and not error.filename:
            return _PIPE_CLOSED
        return _fail(f"{error.filename or 'the output'}: {error.strerror or error}")


def _dispatch(arguments: list[str]) -> int:
    if arguments[:1] == ["help"]:
        arguments = [*arguments[1:], "--help"]
    name = arguments[0].lower() if arguments else ""
    if name in COMMANDS:
        summary = COMMANDS[name]
        parser = Parser(
            f"pentagrid {name}",
            description=f"{summary[0].upper()}{summary[1:]}.",
            allow_abbrev=False,
        )
        del arguments[0]
    else:
        if arguments:
            _refuse_misspelt(arguments[0])
        name = "show"
        parser = _top_parser()
    command = import_module(f"pentagrid.cli.{name}")
    command.add_arguments(parser)
    parser.set_defaults(parser=parser)
    args = parser.read(arguments)
    with inputs_protected(name != "show"):  # the window saves what it opens
        return int(command.run(args))


def _refuse_misspelt(word: str) -> None:
    """A word that is like a command, and no scenario, would otherwise be taken for one."""
    from pentagrid.scenario import catalogue

    if word.isalpha() and fold(word) not in catalogue.files() and not os.path.lexists(word):
        close = closest(word, [*COMMANDS, *catalogue.files()])
        if close in COMMANDS:
            raise PentagridError(f"{word}: no such command or scenario: did you mean '{close}'?")


def _top_parser() -> Parser:
    listed = "".join(f"  {name:<9} {summary}\n" for name, summary in COMMANDS.items())
    return Parser(
        "pentagrid",
        usage="pentagrid [SCENARIO] [--set NAME=VALUE ...]\n       pentagrid COMMAND ...",
        description="Margenstern's three-state cellular automaton on the hyperbolic pentagrid.\n"
        "With no command, it opens the window.",
        epilog=f"commands:\n{listed}\n'pentagrid COMMAND --help' explains one.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )


def _fail(message: str) -> int:
    with suppress(OSError):
        print(f"pentagrid: {message}", file=sys.stderr)
    return 1


def _discard_output() -> None:
    """Python flushes again as it exits, and would complain."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
