"""A screenshot: the window's view as a figure, under a name that no file has."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from pentagrid.errors import PentagridError
from pentagrid.figures.disc.moments import Progress
from pentagrid.figures.export import encoded
from pentagrid.figures.options.figure import Options
from pentagrid.scenario.model import Scenario
from pentagrid.text.writing import atomic


def save_screenshot(scenario: Scenario, options: Options, wanted: Path, _: Progress) -> str:
    """Write a PNG as `wanted`, or under the first numbered name that is free. Gives that name.

    It reports no progress, and so is finished even if the window closes meanwhile.
    """
    with _claimed(wanted) as path, atomic(path) as file:
        file.write(encoded(scenario, options))
    return path.name


@contextmanager
def _claimed(wanted: Path) -> Iterator[Path]:
    """A new empty file, which is removed if the block fails."""
    for number in count(1):
        path = wanted.with_stem(f"{wanted.stem}-{number}") if number > 1 else wanted
        try:
            path.touch(exist_ok=False)
        except FileExistsError:
            continue
        except OSError as error:
            raise PentagridError(f"{path}: cannot be written: {error.strerror}") from None
        break
    try:
        yield path
    except BaseException:
        path.unlink(missing_ok=True)
        raise
