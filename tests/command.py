"""Running `pentagrid` in tests."""

import io
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NamedTuple

from pentagrid.cli.main import main

#: The start of a command line that runs it in a process of its own.
PENTAGRID = [sys.executable, "-m", "pentagrid"]
#: Small inputs, each of which once went wrong.
CASES = Path(__file__).parent / "files" / "cases"


class Result(NamedTuple):
    status: int
    out: str
    err: str


def pentagrid(*arguments):
    """Run a command in this process."""
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
    return Result(status, out.getvalue(), err.getvalue())
