"""Words of turns as people write them.

>>> expand("23 (21)x2")
'232121'
"""

import re

from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.text.names import quoted

MAX_TURNS = 500_000

_PIECE = re.compile(r"([1-4]+)|\(([1-4\s]+)\)\s*[xX×*]\s*([0-9]+)|[\s,]+")


def expand(written: str) -> str:
    """The bare word. Its length is checked before it is built."""
    pieces: list[str] = []
    position = 0
    length = 0
    while position < len(written):
        match = _PIECE.match(written, position)
        if not match:
            raise PentagridError(
                f"cannot read {quoted(written[position : position + 12])} at turn {length + 1}: "
                "a turn is 1, 2, 3 or 4, and a repeat is written (21)x5"
            )
        plain, repeated, times = match.groups(default="")
        word = "".join((plain or repeated).split())
        # Twelve digits are far past the limit, and `int` refuses very long numbers.
        count = int(times.lstrip("0")[:12] or 0) if times else 1
        length += len(word) * count
        if length > MAX_TURNS:
            raise TooLargeError(f"a track has at most {MAX_TURNS:,} turns")
        pieces.append(word * count)
        position = match.end()
    return "".join(pieces)
