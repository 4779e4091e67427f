"""The typeface of figures: DejaVu Sans, from matplotlib's own files, never from the system.

Text with a character that a format cannot set is turned into outlines, so that it still comes
out as typed.
"""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from pathlib import Path as File
from typing import TYPE_CHECKING

import numpy as np

from pentagrid.errors import PentagridError
from pentagrid.figures.drawing.page import CLOSE, CURVE, Item, Outline, Page, Path, Text
from pentagrid.picture.fonts import file_for, font_files
from pentagrid.text.names import quoted
from pentagrid.text.wrapping import wrapped

if TYPE_CHECKING:
    from matplotlib.ft2font import FT2Font

#: From one line to the next, as a part of the text's size.
LEADING = 1.35

_QUADRATIC = 3  # matplotlib's code for such a curve
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_SHARE_BEFORE = {"left": 0.0, "centre": 0.5, "right": 1.0}


@cache
def _font(file: File) -> "FT2Font":
    from matplotlib.ft2font import FT2Font

    font = FT2Font(str(file))
    font.set_size(100, 72)
    return font


@cache
def _glyph(character: str) -> tuple[File, float, Outline]:
    """The first font that has a character, and its width and outline at size 1."""
    from matplotlib.ft2font import LoadFlags

    file = file_for(character)
    font = _font(file)
    if not font.get_char_index(ord(character)):
        code = f"U+{ord(character):04X}"
        raise PentagridError(f"no bundled font has the character {code} ({character})")
    glyph = font.load_char(ord(character), LoadFlags.NO_HINTING)
    xy, codes = font.get_path()
    outline = _cubic((xy[:, 0] + 1j * xy[:, 1]).tolist(), codes.tolist())
    return file, glyph.linearHoriAdvance / 65536 / 100, outline


def _cubic(points: list[complex], codes: list[int]) -> Outline:
    """TrueType's quadratic curves as cubic ones."""
    found: list[tuple[complex, int]] = []
    pairs = iter(zip(points, codes, strict=True))
    for point, code in pairs:
        if code == _QUADRATIC:
            start, _ = found[-1]
            end, _ = next(pairs)
            handles = (start + 2 * point) / 3, (end + 2 * point) / 3
            found += [(at, CURVE) for at in (*handles, end)]
        elif code == CLOSE:
            found.append((found[-1][0], code))
        else:
            found.append((point, code))
    placed = np.array([at / 100 for at, _ in found], np.complex128)
    return Outline(placed, np.array([code for _, code in found], np.uint8))


def plain(text: str) -> str:
    """Accents joined to their letters, and spaces in place of control characters."""
    return _UNPRINTABLE.sub(" ", unicodedata.normalize("NFC", text))


def width_of(text: str, size: float) -> float:
    """The width of a line, without kerning."""
    return size * sum(_glyph(character)[1] for character in text)


def lines_of(text: str, size: float, width: float) -> list[str]:
    """The lines of a paragraph; none if it is empty."""
    return wrapped(plain(text), width, lambda line: width_of(line, size)) if text else []


def in_typeface(text: str) -> bool:
    """Whether DejaVu Sans has every character."""
    return text.isascii() or all(_glyph(character)[0] == font_files()[0] for character in text)


def lettered(page: Page, can_set: Callable[[str], bool]) -> Page:
    """The page with outlines in place of each text that a format cannot set."""
    items: list[Item] = []
    for item in page.items:
        if isinstance(item, Text):
            item = replace(item, text=plain(item.text).replace("\n", " "))
            if _runs_backwards(item.text):
                item = _shaped(item)
            elif not can_set(item.text):
                item = _outlined(item)
        items.append(item)
    return replace(page, items=tuple(items))


def _runs_backwards(text: str) -> bool:
    return any(unicodedata.bidirectional(character) in ("R", "AL") for character in text)


def _shaped(text: Text) -> Path:
    """Hebrew or Arabic, with its letters ordered and joined by matplotlib."""
    from matplotlib import __version_info__ as version
    from matplotlib.font_manager import FontProperties
    from matplotlib.textpath import TextToPath

    if version < (3, 11) or not in_typeface(text.text):
        cure = "upgrade matplotlib to 3.11" if version < (3, 11) else "keep it apart from CJK text"
        raise PentagridError(f"{quoted(text.text)} would come out backwards: {cure}")
    font = FontProperties(fname=font_files()[0], size=100)
    shaper = TextToPath()
    xy, codes = shaper.get_text_path(font, text.text)
    outline = _cubic([complex(x, y) for x, y in xy], list(map(int, codes)))
    width = shaper.get_text_width_height_descent(text.text, font, False)[0] / 100
    points = text.at + text.size * (outline.points - _SHARE_BEFORE[text.align] * width)
    return Path(Outline(points, outline.codes), text.colour)


def _outlined(text: Text) -> Path:
    """A text as the outlines of its characters, side by side."""
    at = text.at - _SHARE_BEFORE[text.align] * width_of(text.text, text.size)
    outlines = []
    for character in text.text:
        _, width, outline = _glyph(character)
        outlines.append(Outline(at + text.size * outline.points, outline.codes))
        at += text.size * width
    return Path(Outline.joined(outlines), text.colour)
