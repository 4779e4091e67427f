"""An export in a process of its own.

A thread would not do: matplotlib holds the interpreter for long spells, and its settings are
global. The worker reports its progress a line at a time and waits for a byte after each, so it
stops, leaving no file, as soon as it is cancelled or the window has gone.
"""

import os
import pickle
import re
import shlex
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress

from pentagrid.errors import PentagridError
from pentagrid.figures.disc.cautions import collected
from pentagrid.figures.films.video import without_console
from pentagrid.figures.kinds import ExportKind
from pentagrid.figures.options.table import flag
from pentagrid.geometry.numerals import to_digits
from pentagrid.scenario.model import Scenario

#: Options as they would be typed: a switch, a word or several.
Typed = Mapping[str, bool | str | Sequence[str]]


def command(source: str, scenario: Scenario, given: Typed, path: str, verb: str) -> str:
    """The command line for an export, quoted for this system's shell."""

    def file(name: str) -> str:
        return os.path.join(os.curdir, name) if name.startswith("-") else name

    words = ["pentagrid", verb, file(source)]
    if scenario.settings:
        words += ["--set", *(f"{name}={to_digits(value)}" for name, value in scenario.settings)]
    variant = {"rule": scenario.rule or False, "construction": scenario.construction or False}
    for name, value in {**variant, **given}.items():
        if isinstance(value, bool):
            words += [flag(name)] if value else []
        elif isinstance(value, str):
            is_word = value.startswith("-") and name != "rotation"
            words += [f"{flag(name)}={value}"] if is_word else [flag(name), value]
        else:
            words += [flag(name), *value]
    words += ["-o", file(path)]
    return " ".join(map(for_powershell, words)) if os.name == "nt" else shlex.join(words)


def for_powershell(word: str) -> str:
    """A word in the quotes that PowerShell needs, and if possible in those that cmd.exe takes."""
    if re.fullmatch(r"[\w/\\:=.+-]+", word) and not re.match(
        r"-[^-].*\.|[0-9.]+(e|[kmgtp]b)", word
    ):
        return word
    if set(word).isdisjoint('$`"“”„%'):
        return f'"{word}"'
    return "'" + re.sub("['‘’‚‛]", r"\g<0>\g<0>", word) + "'"


class Job:
    """One export. Make it in the thread that uses the scenario, then call `run` in another.

    `scenario` is pickled for the worker; if it cannot be, give a function that opens it again.
    """

    def __init__(
        self,
        scenario: Scenario | Callable[[], Scenario],
        path: str,
        given: Typed,
        kind: ExportKind,
    ) -> None:
        self.path = path
        #: From 0 to 1.
        self.done = 0.0
        self.cancelled = False
        #: What the file lacks, though it was asked for.
        self.warning = ""
        self._order = pickle.dumps((scenario, path, dict(given), kind.write))

    def run(self) -> bool:
        """Say whether the file was written. Raises PentagridError with the worker's reason."""
        pipe = subprocess.PIPE
        try:
            worker = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__],
                stdin=pipe,
                stdout=pipe,
                creationflags=without_console(),
            )
        except OSError as error:
            raise PentagridError(f"the export cannot start: {error.strerror}") from None
        reason = "the export stopped unexpectedly"
        with suppress(OSError), worker:
            assert worker.stdin and worker.stdout
            worker.stdin.write(self._order)
            worker.stdin.flush()
            while (line := worker.stdout.readline().decode()) and not self.cancelled:
                if line.startswith("!"):
                    reason = line[1:].strip()
                    break
                if line.startswith("?"):
                    self.warning = line[1:].strip()
                    continue
                self.done = float(line)
                worker.stdin.write(b".")
                worker.stdin.flush()
        if worker.wait() and not self.cancelled:
            raise PentagridError(reason)
        return worker.returncode == 0


def _work() -> int:
    os.environ.pop("MPLBACKEND", None)

    def report(done: int, total: int) -> None:
        os.write(1, f"{done / total}\n".encode())
        if not sys.stdin.buffer.read(1):
            raise KeyboardInterrupt

    try:
        scenario, path, given, write = pickle.load(sys.stdin.buffer)
        with collected(lambda text: os.write(1, f"?{text}\n".encode())):
            write(scenario() if callable(scenario) else scenario, path, given, report)
    except (PentagridError, MemoryError) as error:
        reason = " ".join(str(error).split()) or "out of memory"
        with suppress(OSError):
            os.write(1, f"!{reason}\n".encode(errors="backslashreplace"))
        return 1
    except (KeyboardInterrupt, EOFError, pickle.UnpicklingError):
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(_work())
