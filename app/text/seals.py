"""Telling a file that a command wrote from one that its user wrote or changed.

Some commands write files that the user did not name, such as the figures in a folder. Each of
those carries a seal: a comment with a checksum of the rest of the file. While the seal holds, the
file has none of the user's work in it, and the command may replace it.

>>> data = sealed(b"format = 1\\n", ".toml")
>>> is_sealed(data, ".toml"), is_sealed(b"# My note\\n" + data, ".toml")
(True, False)
"""

import re
import zlib
from hashlib import sha256

_WORDS = b"Written by Pentagrid, which never replaces it once it is edited. Checksum "
_SEAL = re.compile(re.escape(_WORDS) + rb"[0-9a-f]{16}")
#: What a file of these formats must end with, so that the seal goes before it.
_LAST_PART = {".pdf": b"startxref", ".eps": b"%%EOF", ".png": b"\0\0\0\0IEND"}


def sealed(data: bytes, suffix: str) -> bytes:
    """The contents of a file whose name ends in `suffix`, with a seal near their end."""
    place = len(data)
    if suffix in _LAST_PART and _LAST_PART[suffix] in data:
        place = data.rindex(_LAST_PART[suffix])
    return data[:place] + _comment(_seal_of(data), suffix) + data[place:]


def is_sealed(data: bytes, suffix: str) -> bool:
    """Whether `data` is just what `sealed` gave, but perhaps for its line ends."""
    data = _with_plain_line_ends(data)
    for seal in _SEAL.findall(data):
        comment = _with_plain_line_ends(_comment(seal, suffix))
        if _seal_of(data.replace(comment, b"")) == seal:
            return True
    return False


def _seal_of(data: bytes) -> bytes:
    checksum = sha256(_with_plain_line_ends(data)).hexdigest()
    return _WORDS + checksum[:16].encode()


def _with_plain_line_ends(data: bytes) -> bytes:
    """Version control may change line ends, and that is no edit."""
    return re.sub(rb"\r+\n", b"\n", data)


def _comment(words: bytes, suffix: str) -> bytes:
    if suffix == ".png":
        text = b"Comment\0" + words
        chunk = b"tEXt" + text
        return len(text).to_bytes(4) + chunk + zlib.crc32(chunk).to_bytes(4)
    if suffix == ".svg":
        return b"<!-- " + words + b" -->\n"
    if suffix in (".pdf", ".eps", ".tex"):
        return b"% " + words + b"\n"
    return b"# " + words + b"\n"
