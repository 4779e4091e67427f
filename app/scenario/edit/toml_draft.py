"""Changing TOML text and leaving the rest of it, comments above all, as the user wrote it.

>>> draft = TomlDraft('[Cells]  # mine\\nblue = ["1(2)"]\\n')
>>> draft.set(("cells", "red"), ["0(0)"])
>>> print(draft.text, end="")
[Cells]  # mine
blue = ["1(2)"]
red = ["0(0)"]

tomlkit sees only the statement that changes: it would take seconds over a whole large file.
"""

import tomllib
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from functools import lru_cache
from itertools import takewhile
from typing import Any

import tomlkit

from pentagrid.text.names import fold, keyword
from pentagrid.text.statements import KeyPath, Statement, comments, statements, written_keys
from pentagrid.text.toml_text import dotted_key, list_rows, toml_line, toml_value

_LONG = 100  # items
#: The tables whose keys are the user's own names.
_NAMED = ("cells", "circuits", "counters", "parts", "probes", "schematic", "wires")
#: Those that have such names further in, each with the length of the path to one.
_NAMED_DEEPER = (("painted", 3), ("circuits", 4))


class TomlDraft:
    """Valid TOML text. Keys match in any letter case. A change costs the length of the text."""

    def __init__(self, text: str) -> None:
        self.text = text if text.endswith("\n") else text + "\n"
        self._parsed: tuple[str, list[Statement]] = ("", [])

    def set(self, path: KeyPath, value: object, dotted: int = 1) -> None:
        """Give the key at `path` a value.

        If it needs a new header, its last `dotted` keys stay on its own line: with 2, the path
        ("wires", "fork", "left") becomes `fork.left = ...` under `[wires]`.
        """
        holder = self._holder(path)
        if holder:
            self._assign(holder, path, value)
            return
        if self._under(path):
            self.delete(path)
        for depth in reversed(range(len(path) - dotted, len(path))):
            siblings = [one for one in self._under(path[:depth]) if one.inherited <= depth]
            if siblings:
                last = siblings[-1]
                keys = (*last.path[last.inherited : depth], *path[depth:])
                self._splice(last.end, last.end, toml_line(keys, value))
                return
        header = f"[{self._spelt(path[:-dotted])}]\n"
        self._add_block(header + toml_line(path[-dotted:], value), path[0])

    def update(self, table: KeyPath, values: Mapping[KeyPath, object]) -> None:
        """`set` many paths that lead on from a table, without reading the text again for each."""
        waiting = {_plain((*table, *keys)): (keys, value) for keys, value in values.items()}
        for line in reversed(self._under(table)):  # from the end, so that the others stay in place
            if not line.is_header and _plain(line.path) in waiting:
                self._assign(line, line.path, waiting.pop(_plain(line.path))[1])
        new = list(waiting.values())
        while new:
            keys, value = new.pop(0)
            self.set((*table, *keys), value, dotted=len(keys))
            for line in self._under((*table, *keys)):  # there is none if it went inside braces
                if line.inherited <= len(table):
                    start = line.path[line.inherited : len(table)]
                    rest = "".join(toml_line((*start, *keys), value) for keys, value in new)
                    self._splice(line.end, line.end, rest)
                    return

    def rename(self, path: KeyPath, name: str) -> None:
        """Spell the last key of `path` as `name`, wherever it is written. No line moves."""
        near = [
            statement
            for statement in self._statements()
            if _begins(statement.path, path) or _begins(path, statement.path)
        ]
        keys = [key for statement in near for key in written_keys(self.text, statement)]
        for key in reversed(keys):
            if len(key.path) == len(path) and _begins(key.path, path):
                self.text = self.text[: key.start] + dotted_key((name,)) + self.text[key.end :]

    def move(self, old: KeyPath, new: KeyPath, value: object, dotted: int = 1) -> None:
        """Take out the key at `old`, and `set` the one at `new`.

        The comment at the end of its line goes with it, and so do those on the lines just above.
        """
        above = ""
        beside = ""
        holder = self._holder(old)
        if holder and len(holder.path) == len(old):
            above = _comment_lines_before(self.text, holder.start)
            written = self.text[holder.start : holder.end].rstrip()
            last = "".join(comments(written)[-1:])
            if last and written.endswith(last):
                beside = f"  {last}"
                written = written.removesuffix(last)
            start = holder.start - len(above)
            self.text = f"{self.text[:start]}{written}\n{self.text[holder.end :]}"
        self.delete(old)
        self.set(new, value, dotted)
        holder = self._holder(new)
        assert holder
        written = self.text[holder.start : holder.end].rstrip()
        before = self.text[: holder.start]
        self.text = f"{before}{above}{written}{beside}\n{self.text[holder.end :]}"

    def delete(self, *paths: KeyPath) -> None:
        """Take out keys, tables or items of lists, if they are there. Their comments stay."""
        keys = {_plain(line.path) for line in self._statements() if not line.is_header}
        for path in sorted({*paths}, reverse=True):  # so that the indices of list items hold
            holder = not keys.isdisjoint(_beginnings(path[:-1])) and self._holder(path)
            if holder:
                with suppress(KeyError):
                    self._edit(holder, path, lambda parent, key: parent.__delitem__(key))
        doomed = set(map(_plain, paths))
        for line in reversed(self._statements()):
            if not doomed.isdisjoint(_beginnings(line.path)):
                self._splice(line.start, line.end, "")

    def comment_out(self, key: str) -> None:
        """Turn all that is written under a top key into comments, each line in its place."""
        for statement in reversed(self._under((key,))):
            lines = self.text[statement.start : statement.end].removesuffix("\n").split("\n")
            commented = "".join(f"# {line}\n" for line in lines)
            self.text = self.text[: statement.start] + commented + self.text[statement.end :]

    def extend(self, path: KeyPath, values: Iterable[object]) -> None:
        """Add to a list, making it if need be."""
        values = list(values)
        holder = self._holder(path)
        if not holder:
            self.set(path, values)
            return

        if self._is_long_list(holder, path):
            end = self.text.rindex("]", holder.start, holder.end)
            before = self.text[holder.start : end].rstrip().removesuffix(",")
            rows = list_rows(list(map(toml_value, values)))
            self._splice(holder.start, holder.end, f"{before},\n{rows}\n]\n")
            return

        def add(parent: Any, key: str | int) -> None:
            old = parent.get(key)
            if isinstance(old, list) and comments(old.as_string()):  # type: ignore[attr-defined]
                old.extend(map(_item, values))
            else:
                kept = [] if old is None else old.unwrap()
                parent[key] = _item([*(kept if isinstance(kept, list) else [kept]), *values])

        self._edit(holder, path, add)

    def remove(self, path: KeyPath, indices: Collection[int]) -> None:
        """Take items out of a list."""
        holder = self._holder(path)
        if holder and self._is_long_list(holder, path):
            key, _, written = self.text[holder.start : holder.end].partition("=")
            items = enumerate(tomllib.loads(f"items = {written}")["items"])
            kept = toml_value([item for k, item in items if k not in indices], wrap=True)
            self._splice(holder.start, holder.end, f"{key}= {kept}\n")
        else:
            self.delete(*((*path, index) for index in indices))

    def add_table(self, name: str, table: Mapping[str, object]) -> None:
        """Add a `[[name]]`."""
        others = self._under((name,))
        if others and len(others[0].path) == 1 and not others[0].is_header:
            self.extend((name,), [table])
            return
        if others and others[0].path[1:2] != (0,):  # one `[name]`, which becomes the first of two
            (only,) = tomllib.loads("".join(self.text[s.start : s.end] for s in others)).values()
            self.delete((name,))
            self.add_table(name, only)
        lines = "".join(toml_line((key,), value) for key, value in table.items())
        self._add_block(f"[[{self._spelt((name,))}]]\n{lines}", name)

    def _is_long_list(self, holder: Statement, path: KeyPath) -> bool:
        """Whether the value at `path` is a list with no comments that tomlkit would be slow at."""
        written = self.text[holder.start : holder.end].rstrip()
        is_list = len(holder.path) == len(path) and written.endswith("]")
        return is_list and written.count(",") > _LONG and "#" not in written

    def _statements(self) -> list[Statement]:
        if self._parsed[0] is not self.text:
            self._parsed = self.text, list(statements(self.text))
        return self._parsed[1]

    def _under(self, path: KeyPath) -> list[Statement]:
        return [s for s in self._statements() if _begins(s.path, path)]

    def _holder(self, path: KeyPath) -> Statement | None:
        """The key whose value is, or holds, what is at `path`."""
        found = (s for s in self._statements() if not s.is_header and _begins(path, s.path))
        return next(found, None)

    def _spelt(self, path: KeyPath) -> str:
        """The keys in the letter case that the file already has."""
        others = self._under(path[:1])
        return dotted_key((others[0].path[0], *path[1:]) if others else path)

    def _assign(self, holder: Statement, path: KeyPath, value: object) -> None:
        self._edit(holder, path, lambda parent, key: parent.__setitem__(key, _item(value)))

    def _edit(
        self, holder: Statement, path: KeyPath, change: Callable[[Any, str | int], None]
    ) -> None:
        """Have tomlkit parse one statement, and `change` the table or list that has the key."""
        document = tomlkit.parse(self.text[holder.start : holder.end])
        parent: Any = document
        for depth in range(holder.inherited + 1, len(path)):
            parent = parent[_own_key(parent, path[:depth])]
        change(parent, _own_key(parent, path))
        self._splice(holder.start, holder.end, document.as_string())

    def _add_block(self, block: str, after: str | int) -> None:
        """After the last table of this name, or else after all but the layout."""
        everything = self._statements()
        same = [s for s in everything if s.inherited and _begins(s.path, (after,))]
        others = [s for s in everything if not (s.inherited and _begins(s.path, ("layout",)))]
        earlier = same or (everything if after == "layout" else others)
        end = earlier[-1].end
        self._splice(end, end, "\n" + block)

    def _splice(self, start: int, end: int, new: str) -> None:
        """Replace some characters. Comments that would go with them stay, on lines above."""
        old = self.text[start:end]
        if "#" in old:
            lost = Counter(comments(old)) - Counter(comments(new))
            new = "".join(f"{comment}\n" for comment in lost.elements()) + new
        before = self.text[:start]
        after = self.text[end:]
        if not new and before.endswith("\n\n") and after[:1] in ("\n", ""):
            before = before[:-1]
        self.text = before + new + after


def _comment_lines_before(text: str, position: int) -> str:
    """The lines that hold only comments, and lie between a position and the statement before."""
    ends = [statement.end for statement in statements(text[:position])]
    lines = text[max(ends, default=0) : position].splitlines(keepends=True)
    touching = takewhile(str.strip, reversed(lines))
    return "".join(reversed(list(touching)))


def _begins(path: KeyPath, start: KeyPath) -> bool:
    """Whether the first keys of a path are those of `start`."""
    return _plain(path)[: len(start)] == _plain(start)


def _beginnings(path: KeyPath) -> list[KeyPath]:
    """A path's first key, its first two, and so on, in their plain spelling."""
    return [_plain(path[: length + 1]) for length in range(len(path))]


@lru_cache(maxsize=1 << 15)
def _plain(path: KeyPath) -> KeyPath:
    """A path in the one spelling of each key. A user may have both a `gray` and a `grey`."""
    if not path:
        return path
    last = path[-1]
    if isinstance(last, str):
        top = fold(str(path[0]))
        is_name = (len(path) == 2 and top in _NAMED) or (top, len(path)) in _NAMED_DEEPER
        last = fold(last) if is_name else keyword(last)
    return *_plain(path[:-1]), last


def _own_key(parent: Any, path: KeyPath) -> str | int:
    """The last key of a path, as the table `parent` spells it."""
    key = path[-1]
    if isinstance(key, int) or key in parent:
        return key
    return next((k for k in parent if _begins((*path[:-1], k), path)), key)


def _item(value: object) -> Any:
    return tomlkit.value(toml_value(value, wrap=True))
