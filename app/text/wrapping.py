"""Fitting text to a width, in any font. `measure` gives the width of one line.

>>> wrapped("a fork has two exits", 10, len)
['a fork has', 'two exits']
>>> wrapped("a_title_with_no_spaces", 8, len, most=2)
['a_title_', 'with_no…']
"""

from bisect import bisect_right
from collections.abc import Callable
from typing import TypeAlias

Measure: TypeAlias = Callable[[str], float]


def wrapped(text: str, width: float, measure: Measure, most: int | None = None) -> list[str]:
    """The lines of a text. A word too wide for any is broken; past `most` lines it is cut off."""
    lines: list[str] = []
    for rest in text.split("\n"):
        while (fits := max(1, _fitting(rest, width, measure))) < len(rest):
            if most and len(lines) >= most - 1:
                break
            space = rest.rfind(" ", 1, fits + 1)
            end = space if space > 0 else fits
            lines.append(rest[:end])
            rest = rest[end:].lstrip(" ")
        lines.append(rest)
    if most and len(lines) >= most:
        lines[most - 1 :] = [cut_to(" ".join(lines[most - 1 :]), width, measure)]
    return lines


def cut_to(line: str, width: float, measure: Measure) -> str:
    """One line, ending in an ellipsis if it would be too wide."""
    if _fitting(line, width, measure) == len(line):
        return line
    return line[: _fitting(line, width - measure("…"), measure)].rstrip() + "…"


def _fitting(line: str, width: float, measure: Measure) -> int:
    """How many characters fit. A long line is not measured whole."""
    most = 128
    while measure(line[:most]) <= width:
        if most >= len(line):
            return len(line)
        most *= 2
    return bisect_right(range(1, min(most, len(line))), width, key=lambda n: measure(line[:n]))
