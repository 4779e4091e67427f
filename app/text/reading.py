"""Reading a user's text file, however their editor saved it.

>>> decode("café\\r\\n".encode("utf-16"), "menu.toml")
'café\\n'
"""

import codecs
import locale
import re
import sys
from pathlib import Path

from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.text.inputs import note_input

MAX_FILE_BYTES = 8_000_000

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CYRILLIC = re.compile("(?:(?>[А-ЯЁЄІЇҐ]?[а-яёєіїґ]+|[А-ЯЁЄІЇҐ]+)(?!\\w)|[«»„“”’№–—…\xa0])+")


def read_text(path: Path) -> str:
    """The text of a scenario or a program."""
    return decode(read_bytes(path), str(path))


def read_bytes(path: Path) -> bytes:
    """The start of a file: one byte more than `MAX_FILE_BYTES`, if it has so many."""
    note_input(path)
    try:
        if path.is_dir():
            raise PentagridError(f"{path}: this is a folder, not a file")
        with path.open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise PentagridError(f"{path}: cannot be read: {error.strerror}") from None


def decode(data: bytes, source: str) -> str:
    """Text with plain line ends, from UTF-8, UTF-16, UTF-32 or a Windows code page."""
    if len(data) > MAX_FILE_BYTES:
        raise TooLargeError(f"{source}: a file has at most {MAX_FILE_BYTES:,} bytes")
    try:
        text, _ = decoded(data)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise PentagridError(
            f"{source}, line {line}: unreadable characters: the file is cut short, or is in an "
            "unknown code page and needs saving as UTF-8"
        ) from None
    if "\0" in text:
        raise PentagridError(f"{source}: this is not a text file")
    # Ctrl-Z is the end-of-file mark that DOS tools still append.
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def decoded(data: bytes) -> tuple[str, str]:
    """All the characters, a byte-order mark included, and their encoding.

    Raises UnicodeDecodeError.
    """
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding), encoding
    if data[:2].count(0) == 1:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
        return data.decode(encoding), encoding
    try:
        return data.decode(), "utf-8"
    except UnicodeDecodeError:
        if sys.platform == "win32":
            return data.decode(locale.getencoding()), locale.getencoding()
        found = _in_code_page(data)
        if found is None:
            raise
        return found


def _in_code_page(data: bytes) -> tuple[str, str] | None:
    """The Western or the Cyrillic reading, if one fits. Detectors do badly on a few words."""
    runs = re.findall(rb"[\x80-\xff]+", data)
    strays = [run for run in set(runs) if run.decode(errors="ignore").encode() != run]
    if all(len(set(run)) < 4 for run in strays):  # accents, not whole words
        western = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(128, 256)}
        text = data.decode(errors="surrogateescape").translate(western)
        return None if "\ufffd" in text else (text, "cp1252")
    words = (run.decode("cp1251", "replace") for run in set(runs))
    return (data.decode("cp1251"), "cp1251") if all(map(_CYRILLIC.fullmatch, words)) else None
