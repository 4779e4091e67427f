"""The disc as a PNG, at one key."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

import pygame

from pentagrid.errors import PentagridError
from pentagrid.geometry.numerals import short_count
from pentagrid.text.writing import atomic, plain_stem
from pentagrid.window.disc.view import DiscView
from pentagrid.window.model.window_model import WindowModel


def take_screenshot(model: WindowModel, disc: DiscView) -> None:
    """Save the disc in the current folder under a name that no file has, and say where."""
    name = plain_stem(model.scenario.source) or "pentagrid"
    step = short_count(model.simulation.step).replace(",", "")
    png = io.BytesIO()
    pygame.image.save(disc.screenshot(), png, "png")
    with _claim(Path(f"{name}-step-{step}.png")) as path, atomic(path) as file:
        file.write(png.getvalue())
    model.notices.say(f"Saved {path}")


@contextmanager
def _claim(wanted: Path) -> Iterator[Path]:
    """A new empty file of this name, or of the first numbered one that is free.

    It is removed if the block fails.
    """
    for number in count(1):
        path = wanted.with_stem(f"{wanted.stem}-{number}") if number > 1 else wanted
        try:
            path = path.absolute()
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
