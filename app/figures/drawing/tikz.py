"""A page as TikZ, in a file that pdflatex compiles by itself and that `\\input` takes too."""

from collections.abc import Iterator

from pentagrid.figures.drawing.lettering import lettered
from pentagrid.figures.drawing.page import CLOSE, CURVE, LINE, MOVE, Outline, Page, Path, Text
from pentagrid.picture.palettes import PALETTES, Colour, Palette

#: Of a page with more points than this, pdflatex's default memory may not hold the picture.
MAX_POINTS = 200_000

_ESCAPES = {
    **{character: "\\" + character for character in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "'": r"\textquotesingle{}",
    "`": r"\textasciigrave{}",
    '"': r"{\fontencoding{T1}\selectfont\textquotedbl}",
    "-": "-{}",  # two would make a dash
    ",": ",{}",
    " ": r"\ ",
    "…": r"\dots{}",
    **{low: rf"\textsubscript{{{digit}}}" for digit, low in enumerate("₀₁₂₃₄₅₆₇₈₉")},
}
# What LaTeX sets in any font encoding.
_LETTERS = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿŁłŒœČčŠšŽžŘřŐőŰű–—‘’“”×…"
_ANCHORS = {"left": "base west", "centre": "base", "right": "base east"}

_OPENING = r"""% Made by Pentagrid. Compile it with pdflatex, or \input it after \usepackage{tikz}.
\ifdefined\tikzpicture\def\pentagridend{}\else
  \def\pentagridend{\end{document}}
  \documentclass{article}
  \IfFileExists{lmodern.sty}{\usepackage[T1]{fontenc}\usepackage{lmodern}}{}
  \usepackage[papersize={WIDTHbp,HEIGHTbp},margin=0bp]{geometry}
  \usepackage{tikz}
  \pagestyle{empty}\parindent=0bp\topskip=0bp
  \csname begin\endcsname{document}
\fi
\begin{tikzpicture}[x=1bp,y=1bp,line join=round,line cap=round,inner sep=0bp,outer sep=0bp]
"""


def escaped(text: str) -> str:
    """Plain text as LaTeX. A character that pdflatex may lack is given by its code."""
    known = (one if _can_set(one) else f"U+{ord(one):04X}" for one in text)
    return "".join(_ESCAPES.get(character, character) for character in known)


def _can_set(text: str) -> bool:
    """Whether pdflatex has every character of a text, whatever the document's fonts."""
    return all(one.isascii() or one in _LETTERS or one in _ESCAPES for one in text)


def cost(page: Page) -> int:
    """The points of a page, a text or a run counting for as many as take the same memory."""
    codes = [item.outline.codes for item in page.items if isinstance(item, Path)]
    texts = len(page.items) - len(codes)
    return 35 * texts + sum(len(some) + 8 * int((some == MOVE).sum()) for some in codes)


def encode(page: Page, palette: Palette) -> bytes:
    """A page as TikZ. Its colours are named after their use, to be easy to change."""
    page = lettered(page, _can_set)
    names = _names(page, palette)
    width = f"{page.width:.4f}"
    height = f"{page.height:.4f}"
    lines = [
        rf"\definecolor{{{name}}}{{RGB}}{{{red},{green},{blue}}}"
        for (red, green, blue), name in names.items()
    ]
    lines.append(rf"\useasboundingbox (0,0) rectangle ({width},{height});")
    for item in page.items:
        if isinstance(item, Text):
            font = rf"\fontsize{{{item.size:.2f}bp}}{{{item.size:.2f}bp}}\sffamily"
            style = f"anchor={_ANCHORS[item.align]},text={names[item.colour]},font={font}"
            lines.append(rf"\node[{style}] at {_point(item.at)} {{{escaped(item.text)}}};")
        else:
            lines += _path(item, names)
    opening = _OPENING.replace("WIDTH", width).replace("HEIGHT", height)
    return (opening + "\n".join(lines) + "\n\\end{tikzpicture}%\n\\pentagridend\n").encode()


def _names(page: Page, palette: Palette) -> dict[Colour, str]:
    """A name for each colour of a page. One with several uses is named after the first."""
    if palette in PALETTES.values():
        known = dict(zip(("White", "Blue", "Red"), palette.states, strict=True))
    else:
        known = {f"State{number}": colour for number, colour in enumerate(palette.states)}
    for use in ("line", "rim", "ink", "track", "arrow", "tree", "part", "unlisted", "highlight"):
        known[use.title()] = getattr(palette, use)
    known |= {"Accent": palette.accent}
    known |= {f"Sector{k}": colour for k, colour in enumerate(palette.sectors, 1)}
    uses = {colour: use for use, colour in reversed(known.items())}
    return {
        colour: "pentagrid" + uses.get(colour, "Mix{:02X}{:02X}{:02X}".format(*colour))
        for colour in page.colours()
    }


def _path(path: Path, names: dict[Colour, str]) -> Iterator[str]:
    style = [f"fill={names[path.fill]}"] if path.fill else []
    if path.line:
        style.append(f"draw={names[path.line]},line width={path.width:.3f}bp")
    runs = [_run(run) for run in path.outline.runs()]
    # TeX takes the square of a path's length, so cells go a few at a time. A glyph's holes,
    # which have no line, must stay in one path with it.
    size = 4 if path.line else 200
    for first in range(0, len(runs), size):
        yield rf"\path[{','.join(style)}] " + "\n  ".join(runs[first : first + size]) + ";"


def _run(run: Outline) -> str:
    words = []
    points = zip(map(_point, run.points.tolist()), run.codes.tolist(), strict=True)
    for point, code in points:
        if code == CURVE:
            words.append(f"..controls{point}and{next(points)[0]}..{next(points)[0]}")
        elif code == CLOSE:
            words.append("--cycle")
        elif code == LINE:
            words.append("--" + point)
        else:
            words.append(point)
    return "".join(words)


def _point(point: complex) -> str:
    # Adding 0.0 turns -0.0 into 0.0.
    return f"({round(point.real, 2) + 0.0:.2f},{round(point.imag, 2) + 0.0:.2f})"
