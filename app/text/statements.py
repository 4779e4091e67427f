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


def statements(text: str) -> Iterator[Statement]:
    """The statements of valid TOML, in order. Costs the length of the text."""
    table: KeyPath = ()
    counts: dict[KeyPath, int] = {}
    start = depth = 0
    equals = None
    for token in _TOKEN.finditer(text + "\n"):
        mark = token[0]
        depth += (mark in ("[", "{")) - (mark in ("]", "}"))
        if mark == "=" and equals is None:
            equals = token.end()
        if mark != "\n" or depth:
            continue
        end = min(token.end(), len(text))
        if equals is not None:
            yield Statement(table + _keys(text[start:equals] + "0"), start, end, len(table))
        elif (line := text[start:end].lstrip()).startswith("["):
            *way, last = _keys(line)
            table = ()
            for key in way:  # `[[run.frames]]` belongs to the latest `[[run]]`
                table = (*table, key)
                table += (counts[table],) if table in counts else ()
            table = (*table, last)
            if line.startswith("[["):
                counts[table] = counts.get(table, -1) + 1
                table = (*table, counts[table])
            yield Statement(table, start, end, len(table))
        start = end
        equals = None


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
    depth = commas = 0
    for token in _TOKEN.finditer(text, statement.start, statement.end):
        mark = token[0]
        if depth == 1 and commas == index and mark[0] not in "#\n":
            return token.start()
        depth += (mark in ("[", "{")) - (mark in ("]", "}"))
        commas += depth == 1 and mark == ","
    return statement.start
