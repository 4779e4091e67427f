"""A page in matplotlib, and from there as PDF, SVG, EPS, PNG or pixels.

The user's matplotlib settings have no effect on a file, and no file holds a date or a version.
"""

import base64
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import BinaryIO

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import PathPatch
from matplotlib.path import Path as Curve
from matplotlib.text import Text as Lettering
from matplotlib.transforms import Affine2D

from pentagrid.figures.drawing.lettering import in_typeface, lettered
from pentagrid.figures.drawing.page import Page, Path, Text, as_pairs
from pentagrid.figures.options.figure import Options
from pentagrid.picture.description import Bytes
from pentagrid.picture.fonts import font_files
from pentagrid.picture.palettes import Colour

_SETTINGS = {
    "pdf.fonttype": 42,
    "pdf.compression": 9,
    "ps.fonttype": 42,
    "ps.papersize": "figure",
    "svg.fonttype": "none",
    "svg.hashsalt": "pentagrid",
    "text.hinting": "no_hinting",
    "path.simplify": False,
}
_METADATA: dict[str, dict[str, str | None]] = {
    "pdf": {"Creator": "Pentagrid", "Producer": None, "CreationDate": None},
    "svg": {"Creator": None, "Date": None, "Format": None, "Type": None},
    "eps": {"Creator": "Pentagrid"},
    "png": {"Software": "Pentagrid"},
}


def draw(page: Page, axes: Axes, in_disc: bool = False) -> None:
    """Draw into axes. Their data units become the page's points, or `in_disc` the disc's radius."""
    to_data = Affine2D()
    if in_disc:
        disc = page.discs[0]
        to_data.translate(-disc.middle.real, -disc.middle.imag).scale(1 / disc.radius)
    (left, bottom), (right, top) = to_data.transform([(0, 0), (page.width, page.height)])
    axes.set_axis_off()
    axes.set_xlim(left, right)
    axes.set_ylim(bottom, top)
    for item in lettered(page, in_typeface).items:
        artist = _lettering(item) if isinstance(item, Text) else _patch(item)
        artist.set(clip_on=False, zorder=1, in_layout=False)
        if in_disc:
            artist.set_transform(to_data + axes.transData)
        axes.add_artist(artist)


def _lettering(text: Text) -> Lettering:
    font = FontProperties(family="DejaVu Sans", fname=font_files()[0], size=round(text.size, 2))
    return Lettering(
        text.at.real,
        text.at.imag,
        text.text,
        color=_hex(text.colour),
        fontproperties=font,
        horizontalalignment="center" if text.align == "centre" else text.align,
        verticalalignment="baseline",
        parse_math=False,
        usetex=False,
    )


def _patch(path: Path) -> PathPatch:
    # A five-hundredth of a point is finer than any press, and keeps the files small.
    points = np.round(path.outline.points * 500) / 500
    return PathPatch(
        Curve(as_pairs(points), path.outline.codes),
        facecolor=_hex(path.fill),
        edgecolor=_hex(path.line),
        linewidth=round(path.width, 3),
        joinstyle="round",
        capstyle="round",
        snap=False,
    )


class _ShownFigure(Figure):
    """A figure that a notebook shows, though pyplot has never set the notebook up."""

    def _repr_png_(self) -> bytes:
        out = io.BytesIO()
        self.savefig(out, format="png")
        return out.getvalue()


def figure_of(page: Page, options: Options, in_disc: bool = False) -> Figure:
    """A figure of exactly the page's size, which pyplot knows nothing of. See `draw`."""

    def inches(points: float) -> float:
        if options.format not in ("png", "gif"):
            return points / 72
        whole_pixels = max(1, round(points / 72 * options.dpi))
        return (whole_pixels + 1e-6) / options.dpi  # matplotlib rounds pixels down

    size = inches(page.width), inches(page.height)
    ground = "none" if options.transparent else "white"
    figure = _ShownFigure(size, options.dpi, facecolor=ground, layout="none")  # type: ignore[arg-type]
    draw(page, figure.add_axes((0, 0, 1, 1)), in_disc)
    return figure


def encode(page: Page, options: Options) -> bytes:
    """A page as the bytes of a file."""
    form = options.format
    out = io.BytesIO()
    with _own_settings():
        figure_of(page, options).savefig(
            out, format=form, metadata=_METADATA[form], transparent=options.transparent
        )
    data = out.getvalue()
    if form == "eps":
        return re.sub(rb"%%CreationDate: .*\n", b"", data, count=1)
    return _with_font(data, page) if form == "svg" else data


def write_pdf(pages: Iterable[Page], options: Options, file: BinaryIO) -> None:
    """Several pages as one file."""
    from matplotlib.backends.backend_pdf import PdfPages

    with _own_settings(), PdfPages(file, metadata=_METADATA["pdf"]) as pdf:
        for page in pages:
            pdf.savefig(figure_of(page, options), transparent=options.transparent)


def pixels(page: Page, options: Options) -> Bytes:
    """A page as anti-aliased pixels, (height, width, 4)."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    with _own_settings():
        figure = figure_of(page, options)
        data, (width, height) = FigureCanvasAgg(figure).print_to_buffer()  # type: ignore[no-untyped-call]
    return np.frombuffer(data, np.uint8).reshape(height, width, 4)


@contextmanager
def _own_settings() -> Iterator[None]:
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_SETTINGS)  # type: ignore[arg-type]
        yield


def _hex(colour: Colour | None) -> str:
    return "none" if colour is None else "#{:02x}{:02x}{:02x}".format(*colour)


def _with_font(svg: bytes, page: Page) -> bytes:
    """The SVG with the glyphs of its text inside it, so that it looks the same anywhere."""
    texts = [item.text for item in lettered(page, in_typeface).items if isinstance(item, Text)]
    if not texts:
        return svg
    from fontTools import subset, ttLib  # type: ignore[import-untyped]

    settings = subset.Options(hinting=False, layout_features=["kern"], name_IDs=[0, 1, 2])
    settings.drop_tables += ["FFTM", "MATH"]
    subsetter = subset.Subsetter(settings)
    out = io.BytesIO()
    subsetter.populate(text="".join(texts))
    with ttLib.TTFont(font_files()[0], recalcTimestamp=False) as font:
        subsetter.subset(font)
        font.save(out)
    face = b"@font-face{font-family:'DejaVu Sans';src:url(data:font/ttf;base64,%s)}"
    face %= base64.b64encode(out.getvalue())
    svg = re.sub(rb"(<text [^>]*'DejaVu Sans')", rb"\1, sans-serif", svg)
    return svg.replace(b"</style>", b"text{white-space:pre}" + face + b"</style>", 1)
