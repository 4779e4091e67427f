"""Reading a user's text file, however their editor saved it.

>>> decode("café\\r\\n".encode("utf-16"), "menu.toml")
'café\\n'
"""

import codecs
import locale
import sys
from pathlib import Path

from pentagrid.errors import PentagridError, TooLargeError

MAX_FILE_BYTES = 8_000_000

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def read_text(path: Path) -> str:
    """The text of a scenario or a program. Reads at most `MAX_FILE_BYTES`."""
    try:
        if path.is_dir():
            raise PentagridError(f"{path}: this is a folder, not a file")
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise PentagridError(f"{path}: cannot be read: {error.strerror}") from None
    return decode(data, str(path))


def decode(data: bytes, source: str) -> str:
    """Text with plain line ends, from UTF-8, UTF-16, UTF-32 or the Windows code page."""
    if len(data) > MAX_FILE_BYTES:
        raise TooLargeError(f"{source}: a file has at most {MAX_FILE_BYTES:,} bytes")
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            line = data.count(b"\n", 0, error.start) + 1
            continue
        if "\0" in text:
            raise PentagridError(f"{source}: this is not a text file")
        # Ctrl-Z is the end-of-file mark that DOS tools still append.
        return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    raise PentagridError(
        f"{source}, line {line}: unreadable bytes: the file is cut short, or needs saving as UTF-8"
    )


def _encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    if data[:2].count(0) == 1:
        return ("utf-16-le" if data[0] else "utf-16-be",)
    return "utf-8", locale.getencoding() if sys.platform == "win32" else "cp1252"
