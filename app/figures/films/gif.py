"""An animated GIF, written frame by frame, so that its length costs no memory.

All frames share one table of colours, and each holds only the pixels that changed.
"""

from collections.abc import Iterable
from typing import BinaryIO

import numpy as np
from PIL import GifImagePlugin, Image

from pentagrid.automaton.states import mix
from pentagrid.figures.films.video import bounding_box, distinct
from pentagrid.picture.description import Bytes
from pentagrid.picture.palettes import PAPER, UNLISTED_TINT, Colour
from pentagrid.picture.style import Style

_UNCHANGED = 255  # the transparent entry
_LONGEST = 65_535  # hundredths of a second that one frame can last


def write(
    frames: Iterable[Bytes], colours: list[Colour], fps: float, once: bool, file: BinaryIO
) -> None:
    """Write a GIF of frames (height, width, 4). One that repeats is stored once, and lasts."""
    table = _Table(colours)
    before: Bytes | None = None
    for frame, first, after in distinct(map(table.frame, frames)):
        # Rounding the total, not each delay, keeps the whole on time.
        start = round(100 * first / fps)
        stop = round(100 * after / fps)
        if before is None:
            about = {"optimize": False} | ({} if once else {"loop": 0})
            file.writelines(GifImagePlugin.getheader(table.image(frame), None, about)[0])
        for at in range(start, stop, _LONGEST):
            timing = {"duration": 10 * min(stop - at, _LONGEST), "disposal": 1}
            if before is None:
                data = GifImagePlugin.getdata(table.image(frame), (0, 0), **timing)
            else:
                patch, corner = _difference(before, frame)
                image = table.image(patch)
                data = GifImagePlugin.getdata(image, corner, transparency=_UNCHANGED, **timing)
            file.writelines(data)
            before = frame
    file.write(b";")


def _difference(before: Bytes, frame: Bytes) -> tuple[Bytes, tuple[int, int]]:
    """The least patch that turns one frame into the next, and its top left corner."""
    changed = before != frame
    rows, columns = bounding_box(changed)
    corner = columns.start, rows.start
    # Where much has moved, flat areas of colour compress better than their scattered changes.
    if changed[rows, columns].mean() > 0.15:
        return frame[rows, columns], corner
    return np.where(changed, frame, np.uint8(_UNCHANGED))[rows, columns], corner


class _Table:
    """The palette's colours exactly, and the blends of them that anti-aliasing makes."""

    def __init__(self, colours: list[Colour]) -> None:
        self._colours = np.array(colours[:_UNCHANGED], np.int32)
        self._nearest = np.full(1 << 24, _UNCHANGED, np.uint8)

    def frame(self, pixels: Bytes) -> Bytes:
        """Each pixel's nearest entry. That of each colour is worked out when it is first met."""
        codes = pixels.view("<u4")[..., 0] & 0xFFFFFF
        new = np.unique(codes[self._nearest[codes] == _UNCHANGED]).astype(np.int32)
        for some in np.array_split(new, len(new) // 4096 + 1):
            rgb = some[:, None] >> np.array([0, 8, 16]) & 255
            self._nearest[some] = ((rgb[:, None] - self._colours) ** 2).sum(axis=2).argmin(axis=1)
        frame: Bytes = self._nearest[codes]
        return frame

    def image(self, frame: Bytes) -> Image.Image:
        """Entries of the table as an image."""
        height, width = frame.shape
        image = Image.frombytes("P", (width, height), frame.tobytes())
        image.putpalette(self._colours.astype(np.uint8).tobytes().ljust(768, b"\0"))
        return image


def blends(seen: Iterable[Colour], style: Style) -> list[Colour]:
    """The first frame's colours, those that may come into sight later, and mixtures of them."""
    palette = style.palette
    overlays = {
        "track": (palette.track, palette.arrow),
        "parts": (palette.part,),
        "sectors": (palette.tree, *palette.sectors),
        "unlisted": (
            palette.unlisted,
            *(mix(state, palette.unlisted, UNLISTED_TINT) for state in palette.states),
        ),
    }
    exact = [
        PAPER,
        *palette.states,
        *seen,
        palette.ink,
        palette.highlight,
        palette.accent,
    ]
    exact += [colour for name in sorted(style.overlays) for colour in overlays.get(name, ())]
    mixed = (
        mix(colour, other, k / 5)
        for colour in dict.fromkeys(exact)
        for other in (PAPER, palette.line)
        for k in range(1, 5)
    )
    return list(dict.fromkeys([*exact, *mixed]))
