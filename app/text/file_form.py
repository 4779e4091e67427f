"""Saving a text in the form of the file that it came from.

>>> in_form_of(b"caf\\xe9\\r\\n", "café\\nthé\\n")
b'caf\\xe9\\r\\nth\\xe9\\r\\n'
"""

import re
from collections import Counter
from contextlib import suppress
from difflib import SequenceMatcher

from pentagrid.errors import PentagridError
from pentagrid.text.reading import decode, decoded

_LINE = re.compile(r"([^\r\n]*)(\r\n?|\n|\Z)")


def in_form_of(original: bytes, text: str) -> bytes:
    """`text` with the encoding, byte-order mark and line ends of `original`.

    A line that is in both keeps its own end. It becomes UTF-8 only if the old encoding would not
    give the same text back.
    """
    try:
        characters, encoding = decoded(original)
    except UnicodeDecodeError:
        return text.encode()
    body = characters.lstrip("\ufeff").rstrip("\x1a")
    mark = characters[: characters.index(body)]
    tail = characters[len(characters.rstrip("\x1a")) :]
    whole = mark + _with_ends(_LINE.findall(body), text.split("\n")) + tail
    with suppress(UnicodeEncodeError, PentagridError):
        data = whole.encode(encoding)
        if decode(data, "") == decode(whole.encode(), ""):
            return data
    return whole.encode()


def _with_ends(old: list[tuple[str, str]], lines: list[str]) -> str:
    counts = Counter(end for _, end in old if end)
    ends = [max(counts, key=counts.__getitem__, default="\n")] * len(lines)
    if len(counts) > 1:
        matcher = SequenceMatcher(None, [line for line, _ in old], lines)
        for was, now, size in matcher.get_matching_blocks():
            for k in range(size):
                ends[now + k] = old[was + k][1] or ends[now + k]
    ends[-1] = ""
    if len(old) > 1 and not old[-2][1] and lines[-2:] == [old[-2][0], ""]:
        ends[-2] = ""  # the file had no end to its last line
    return "".join(line + end for line, end in zip(lines, ends, strict=True))
