"""Where each key stands in TOML text, which `tomllib` does not say.

>>> line_of('[[track]]\\n[[track]]\\nturns = "2"\\n', ("track", 1, "turns"))
3
"""

import re
import tomllib
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple, TypeAlias

#: The keys and list indices that lead to a value.
KeyPath: TypeAlias = tuple[str | int, ...]

_STRING = (
    r'"""(?:[^"\\]++|\\.|"{1,2}(?!"))*+"{3,5}'
    r"|'''(?:[^']++|'{1,2}(?!'))*+'{3,5}"
    r'|"(?:[^"\\\n]++|\\.)*+"'
    r"|'[^'\n]*+'"
)
_TOKEN = re.compile(_STRING + r"|#[^\n]*+|[\[\]{}=,\n]", re.DOTALL)
_WORD = re.compile(rf"(?P<key>{_STRING}|[\w-]++)|#[^\n]*+|[\[\]{{}}=,]", re.DOTALL)
_DEPTH = {"[": 1, "{": 1, "]": -1, "}": -1}


class Statement(NamedTuple):
    """A table's header, or a key with its value. It takes up whole lines."""

    path: KeyPath
    start: int
    end: int
    #: How many of the keys come from the header that it is or stands under.
    inherited: int

    @property
    def is_header(self) -> bool:
        return self.inherited == len(self.path)


class WrittenKey(NamedTuple):
    """One key, or one piece of a dotted key, and the characters that spell it."""

    path: KeyPath
    start: int
    end: int


def statements(text: str) -> Iterator[Statement]:
    """The statements of valid TOML, in order. Costs the length of the text."""
    table: KeyPath = ()
    latest: dict[KeyPath, int] = {}
    start = 0
    depth = 0
    equals = None
    for token in _TOKEN.finditer(text + "\n"):
        mark = token[0]
        depth += _DEPTH.get(mark, 0)
        if mark == "=" and equals is None:
            equals = token.end()
        if mark != "\n" or depth:
            continue
        end = min(token.end(), len(text))
        if equals is not None:
            yield Statement(table + _keys(text[start:equals] + "0"), start, end, len(table))
        elif text[start:end].lstrip().startswith("["):
            table = _table_of(text[start:end].lstrip(), latest)
            yield Statement(table, start, end, len(table))
        start = end
        equals = None


def _table_of(header: str, latest: dict[KeyPath, int]) -> KeyPath:
    """The path of a header. `latest` has the index of the last `[[table]]` of each name so far."""
    *way, last = _keys(header)
    table: KeyPath = ()
    for key in way:
        table = (*table, key)
        if table in latest:  # `[[run.frames]]` belongs to the latest `[[run]]`
            table = (*table, latest[table])
    table = (*table, last)
    if header.startswith("[["):
        latest[table] = latest.get(table, -1) + 1
        table = (*table, latest[table])
    return table


def written_keys(text: str, statement: Statement) -> Iterator[WrittenKey]:
    """Every key that a statement of this text spells out, those in its inline tables included."""
    words = _WORD.finditer(text, statement.start, statement.end)
    if statement.is_header:
        sizes = [k + 1 for k, key in enumerate(statement.path) if isinstance(key, str)]
        keys = (word for word in words if word["key"])
        for size, word in zip(sizes, keys, strict=False):
            yield WrittenKey(statement.path[:size], *word.span())
        return
    path = statement.path[: statement.inherited]
    opened: list[tuple[str, KeyPath]] = []  # each bracket that is open, with the path to it
    before_value = True
    for word in words:
        mark = word[0]
        if word["key"] and before_value:
            path = (*path, *_keys(f"{mark} = 0"))
            yield WrittenKey(path, *word.span())
        elif mark == "=":
            before_value = False
        elif mark in ("]", "}"):
            opened.pop()
            before_value = False
        elif mark in ("[", "{", ","):
            if mark != ",":
                opened.append((mark, path))
            bracket, outer = opened[-1]
            before_value = bracket == "{"
            index = 0 if before_value or mark == "[" else int(path[len(outer)]) + 1
            path = outer if before_value else (*outer, index)


def comments(text: str) -> list[str]:
    """The comments in TOML text."""
    return [token[0] for token in _TOKEN.finditer(text) if token[0].startswith("#")]


def line_of(text: str, path: KeyPath) -> int | None:
    """The line, from 1, at which the value at `path` or the nearest thing round it begins."""
    best = None
    shared = 0
    for statement in statements(text):
        size = min(len(path), len(statement.path))
        if size > shared and path[:size] == statement.path[:size]:
            best = statement
            shared = size
    if best is None:
        return None
    index = path[shared] if len(path) > shared and not best.is_header else None
    position = _item_start(text, best, index) if isinstance(index, int) else best.start
    return text.count("\n", 0, position) + 1


@lru_cache(maxsize=4096)
def _keys(line: str) -> KeyPath:
    keys: list[str] = []
    value: object = tomllib.loads(line)
    while isinstance(value, dict) and value:
        ((key, value),) = value.items()
        keys.append(key)
    return tuple(keys)


def _item_start(text: str, statement: Statement, index: int) -> int:
    """Where an item of a list that may span several lines begins."""
    depth = 0
    commas = 0
    for token in _TOKEN.finditer(text, statement.start, statement.end):
        mark = token[0]
        if depth == 1 and commas == index and mark[0] not in "#\n":
            return token.start()
        depth += _DEPTH.get(mark, 0)
        if depth == 1 and mark == ",":
            commas += 1
    return statement.start
