"""The values of a scenario file. Each knows its place, so that every message can name it.

>>> Field.parse("[view]\\nzom = 2", "a.toml").table("view")["view"].table("zoom")
Traceback (most recent call last):
pentagrid.text.fields.FileError: a.toml, line 2, view.zom: unknown key: did you mean 'zoom'?
"""

import re
import tomllib
import unicodedata
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Self

from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.numerals import to_digits
from pentagrid.geometry.tiling import PENTAGRID, Tiling
from pentagrid.text.counts import parse_count
from pentagrid.text.names import fold, keyword, quoted, suggestion
from pentagrid.text.statements import KeyPath, line_of

MAX_NAME_LENGTH = 200

_DOTTED = re.compile(r"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+)++""")


class FileError(PentagridError):
    """A fault at some place in a file. `cause` is the message without the place."""

    def __init__(self, place: str, cause: str, path: KeyPath = ()) -> None:
        super().__init__(f"{place}: {cause}")
        self.cause = cause
        self.path = path


class FileTooLargeError(FileError, TooLargeError):
    """Something in a file that is past one of the stated limits."""


@dataclass(frozen=True)
class Field:
    """A value with the keys that lead to it, and the name and text of its file."""

    value: object
    path: KeyPath
    source: str
    file_text: str = field(repr=False)

    @classmethod
    def parse(cls, text: str, source: str) -> Self:
        """The top table of a file."""
        for run in _DOTTED.finditer(text):  # tomllib's time is quadratic in a key's length
            if run[0].count(".") > 500:
                line = text.count("\n", 0, run.start()) + 1
                raise FileTooLargeError(f"{source}, line {line}", "a dotted key is far too long")
        try:
            return cls(tomllib.loads(text), (), source, text)
        except tomllib.TOMLDecodeError as error:
            raise _syntax_error(str(error), text, source) from None
        except RecursionError:
            raise FileTooLargeError(source, "its lists or tables are nested too deeply") from None
        except ValueError:  # Python's own limit on the digits of an integer
            long = re.search(r"[0-9_]{640}", text)
            line = text.count("\n", 0, long.start() if long else 0) + 1
            raise FileError(f"{source}, line {line}", "put so long a number in quotes") from None

    def place(self, with_keys: bool = True) -> str:
        """The file, the line and the keys. Costs a reading of the whole file."""
        line = line_of(self.file_text, self.path)
        keys = "".join(
            f" {key + 1}" if isinstance(key, int) else "." + _shown(key) for key in self.path
        )
        pieces = (self.source, f"line {line}" if line else "", keys[1:] if with_keys else "")
        return ", ".join(filter(None, pieces))

    def error(self, cause: str, with_keys: bool = True) -> FileError:
        """The error to raise about this value."""
        return FileError(self.place(with_keys), cause, self.path)

    def too_large(self, cause: str) -> FileError:
        """The error to raise about a value past a limit."""
        return FileTooLargeError(self.place(), cause)

    def blamed_for(self, error: PentagridError) -> FileError:
        """The error to raise about this value, for one that it has led to."""
        return (self.too_large if isinstance(error, TooLargeError) else self.error)(str(error))

    def child(self, key: str | int, value: object) -> "Field":
        """A value inside this one."""
        return Field(value, (*self.path, key), self.source, self.file_text)

    def entries(self) -> dict[str, "Field"]:
        """A table whose keys are the user's own names."""
        if not isinstance(self.value, dict):
            raise self.error("expected a table of keys and values")
        entries: dict[str, Field] = {}
        seen: dict[str, str] = {}
        for key, value in self.value.items():
            entry = entries[key.strip()] = self.child(key, value)
            if len(key) > MAX_NAME_LENGTH:
                raise entry.too_large(f"a name has at most {MAX_NAME_LENGTH} characters")
            if not key.strip() or not key.strip().isprintable():
                raise entry.error("a name needs visible characters, and only those")
            first = seen.setdefault(fold(key), key)
            if first != key:
                raise entry.error(f"already given as {quoted(first)}")
        return entries

    def keywords(self) -> dict[str, "Field"]:
        """A table with any keys, which are put in lower case and British spelling."""
        return {keyword(key): entry for key, entry in self.entries().items()}

    def table(self, *keys: str) -> dict[str, "Field"]:
        """A table that has only these keys, in any letter case and either spelling."""
        table: dict[str, Field] = {}
        for name, entry in self.entries().items():
            key = keyword(name)
            if key not in keys:
                raise entry.error(f"unknown key: {suggestion(key, keys)}")
            first = table.setdefault(key, entry)
            if first is not entry:
                raise entry.error(f"already given as {quoted(str(first.path[-1]))}")
        return table

    def items(self) -> list["Field"]:
        """A list. A single value stands for the list of it."""
        if not isinstance(self.value, list):
            return [self]
        return [self.child(index, value) for index, value in enumerate(self.value)]

    def text(self) -> str:
        """A string."""
        if not isinstance(self.value, str):
            raise self.error("expected text in quotes")
        return self.value

    def prose(self, most: int) -> str:
        """Text to be shown, without the line breaks that only kept its file narrow."""
        text = self.text()
        if len(text) > most:
            raise self.too_large(f"it has at most {most:,} characters")
        control = re.search(r"[\x00-\x08\x0e-\x1b\x7f]", text)
        if control:
            raise self.error(f"it holds the control character {control[0]!r}: double a backslash")
        paragraphs = re.split(r"\n\s*\n", unicodedata.normalize("NFC", text).strip())
        return "\n\n".join(" ".join(paragraph.split()) for paragraph in paragraphs)

    def line(self, most: int = MAX_NAME_LENGTH) -> str:
        """Text to be shown on one line."""
        return " ".join(self.prose(most).split())

    def choice(self, choices: Iterable[str], what: str) -> str:
        """One of some words, in any letter case."""
        word = keyword(self.text())
        choices = list(choices)
        if word not in choices:
            raise self.error(f"there is no {what} {quoted(word)}: {suggestion(word, choices)}")
        return word

    def flag(self) -> bool:
        """True or false."""
        value = fold(self.value) if isinstance(self.value, str) else self.value
        if not isinstance(value, bool) and value not in ("true", "false"):
            raise self.error("expected true or false")
        return value in (True, "true")

    def whole(self, least: int, most: int) -> int:
        """An integer in a range."""
        number = self._number()
        if number is None or not least <= number <= most or number % 1:
            raise self.error(f"expected a whole number from {least:,} to {most:,}")
        return int(number)

    def count(self) -> int:
        """A whole number of any size, which may be in quotes, as in "10^100"."""
        text = to_digits(self.value) if type(self.value) is int else str(self.value)
        try:
            return parse_count(text)
        except ValueError as error:
            raise self.error(str(error)) from None

    def number(self, least: float, most: float) -> float:
        """A number in a range."""
        number = self._number()
        if number is None or not least <= number <= most:
            raise self.error(f"expected a number from {least:g} to {most:g}")
        return float(number)

    def cell(self, tiling: Tiling = PENTAGRID) -> Cell:
        """A cell's name."""
        if not isinstance(self.value, str):
            raise self.error('expected a cell in quotes, as in "2(1)"')
        try:
            return _parsed(tiling, self.value)
        except ValueError as error:
            raise self.error(str(error)) from None

    def cells(self, tiling: Tiling) -> list[Cell]:
        """A list of cells' names. Recent names are not parsed again."""
        with suppress(TypeError, ValueError, AttributeError):
            if isinstance(self.value, list):
                return [_parsed(tiling, name) for name in self.value]
        return [item.cell(tiling) for item in self.items()]

    def _number(self) -> float | None:
        if isinstance(self.value, str):
            is_number = re.fullmatch(r" *-?\d+(\.\d*)?(e[-+]?\d+)? *", self.value)
            return float(self.value) if is_number else None
        if isinstance(self.value, int | float) and not isinstance(self.value, bool):
            return self.value
        return None


@lru_cache(maxsize=30_000)
def _parsed(tiling: Tiling, name: str) -> Cell:
    return tiling.parse_cell(" ".join(name.split()))


def entries_of(table: Mapping[str, Field], key: str) -> dict[str, Field]:
    """The entries of an optional table of names."""
    return table[key].entries() if key in table else {}


def items_of(table: Mapping[str, Field], key: str) -> list[Field]:
    """The items of an optional list."""
    return table[key].items() if key in table else []


def flag_of(table: Mapping[str, Field], key: str) -> bool:
    """An optional flag."""
    return key in table and table[key].flag()


def _shown(key: str) -> str:
    return key if key.isprintable() and 0 < len(key) <= 60 else quoted(key)


def _syntax_error(message: str, text: str, source: str) -> FileError:
    cause, _, where = message.rpartition(" (at ")
    cause = (cause[:1].lower() + cause[1:])[:200]
    lines = text.rstrip().split("\n")
    found = re.match(r"line (\d+), column (\d+)", where)
    if not found:
        return FileError(f"{source}, line {len(lines)}", f"the file is cut short ({cause})")
    line = lines[min(int(found[1]), len(lines)) - 1]
    if re.search("[“”„‘’«»]", line):
        cause += ': use straight quotes (")'
    elif re.search(r"[^\S \t]", line):
        cause += ": use plain spaces"
    elif cause.startswith(("invalid value", "expected newline", "unclosed array")):
        cause += ": text, cells and turns go in quotes, with commas between the items of a list"
    return FileError(f"{source}, line {found[1]}, column {found[2]}", f"not valid TOML: {cause}")
