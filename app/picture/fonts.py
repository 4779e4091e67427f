"""The typeface of pictures: DejaVu Sans, from matplotlib's own files, never from the system.

>>> font_for("A", 12).getname(), font_for("五", 12).getname()[0].startswith("Noto")
(('DejaVu Sans', 'Book'), True)
"""

from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from PIL.ImageFont import FreeTypeFont

_OTHER_SCRIPTS = ("NotoSansSC-Regular.otf", "NotoSansJP-Regular.otf", "NotoSansKR-Regular.ttf")


def package_folder(package: str) -> Path:
    """Where a package that ships fonts is installed. Importing it would be slow."""
    spec = find_spec(package)
    return Path(spec.origin if spec and spec.origin else "").parent


@cache
def font_files() -> tuple[Path, ...]:
    """The typeface, then those that the window has for other scripts. Imports nothing."""
    others = (package_folder("pygame_gui") / "data" / name for name in _OTHER_SCRIPTS)
    first = package_folder("matplotlib") / "mpl-data" / "fonts" / "ttf" / "DejaVuSans.ttf"
    return (first, *(file for file in others if file.exists()))


def font_for(character: str, size: int, first: Path | None = None) -> "FreeTypeFont":
    """The first font that has a character, at a size in pixels; `first` is tried before all."""
    return _font(file_for(character, first), size)


def text_length(text: str, size: int) -> float:
    """How wide a line is set, in pixels."""
    return sum(font_for(character, size).getlength(character) for character in text)


def file_for(character: str, first: Path | None = None) -> Path:
    """The file of that font."""
    files = (first, *font_files()) if first else font_files()
    return next((file for file in files if _has(file, character)), files[0])


@lru_cache(maxsize=256)
def _font(file: Path, size: int) -> "FreeTypeFont":
    from PIL import ImageFont

    return ImageFont.truetype(file, max(size, 1), layout_engine=ImageFont.Layout.BASIC)


@lru_cache(maxsize=4096)
def _has(file: Path, character: str) -> bool:
    """A font draws the same box for all that it lacks, and U+FFFF is in none."""
    drawn, box = (_font(file, 24).getmask(text) for text in (character, "\uffff"))
    return character.isspace() or (drawn.size, bytes(drawn)) != (box.size, bytes(box))
