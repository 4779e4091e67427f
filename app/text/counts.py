"""Counts of any size, as people type them and as they are told.

>>> parse_count("1,200"), parse_count("2.5e3"), parse_count("10^100") == 10**100
(1200, 2500, True)
>>> count_of(1, "cell"), count_of(1200, "cell"), count_of(2, "entry", "entries")
('1 cell', '1,200 cells', '2 entries')
"""

import re

from pentagrid.geometry.numerals import from_digits, short_count
from pentagrid.text.names import quoted

MAX_EXPONENT = 100_000

_DIGITS = r"[0-9]+(?:_[0-9]+)*|[0-9]{1,3}(?:[,\s][0-9]{3})+"
_COUNT = re.compile(
    rf"(?P<whole>{_DIGITS})(?:(?:\.(?P<decimals>[0-9]+))?\s*(?:e\+?|[x×*]\s*10\s*\^)(?P<zeros>[0-9]+))?"
    r"|10\s*(?:\^|\*\*)\s*(?P<power>[0-9]+)",
    re.IGNORECASE,
)


def parse_count(text: str) -> int:
    """A whole number from 0 up. Raises ValueError with the cause."""
    match = _COUNT.fullmatch(text.strip())
    if not match:
        raise ValueError(
            f"{quoted(text)} is not a whole number from 0 up: write 1200, 3e40 or 10^100"
        )
    decimals = (match["decimals"] or "").rstrip("0")
    zeros = from_digits(match["zeros"] or match["power"] or "0") - len(decimals)
    if zeros < 0:
        raise ValueError(f"{quoted(text)} is not a whole number")
    if zeros > MAX_EXPONENT:
        raise ValueError(
            f"{quoted(text)} is too large: a whole number has at most {MAX_EXPONENT:,} zeros"
        )
    return from_digits(re.sub(r"\D", "", match["whole"] or "1") + decimals) * int(10**zeros)


def count_of(number: int, noun: str, plural: str = "") -> str:
    """A number with its noun, which is in the plural unless the number is 1.

    `plural` is needed only for a noun that does not just take an s.
    """
    if number == 1:
        return f"1 {noun}"
    return f"{short_count(number)} {plural or noun + 's'}"
