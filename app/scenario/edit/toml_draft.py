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
from typing import Any

import tomlkit

from pentagrid.text.names import fold, keyword
from pentagrid.text.statements import KeyPath, Statement, comments, statements
from pentagrid.text.toml_text import dotted_key, list_rows, toml_line, toml_value

_LONG = 100  # items
#: The tables whose keys are the user's own names.
_NAMED = ("cells", "circuits", "counters", "parts", "probes", "wires")


class TomlDraft:
    """Valid TOML text. Keys match in any letter case. A change costs the length of the text."""

    def __init__(self, text: str) -> None:
        self.text = text if text.endswith("\n") else text + "\n"

    def set(self, path: KeyPath, value: object, dotted: int = 1) -> None:
        """Give a key a value. Under a new header, the last so many keys are `dotted`."""
        if holder := self._holder(path):
            self._edit(holder, path, lambda parent, key: parent.__setitem__(key, _item(value)))
            return
        if self._under(path):
            self.delete(path)
        for depth in range(len(path) - 1, len(path) - 1 - dotted, -1):
            if near := [s for s in self._under(path[:depth]) if s.inherited <= depth]:
                line = toml_line((*near[-1].path[near[-1].inherited : depth], *path[depth:]), value)
                self._splice(near[-1].end, near[-1].end, line)
                return
        header = f"[{self._spelt(path[:-dotted])}]\n"
        self._add_block(header + toml_line(path[-dotted:], value), path[0])

    def delete(self, path: KeyPath) -> None:
        """Take out a key, a table or an item of a list, if it is there. Its comments stay."""
        holder = self._holder(path)
        if holder and len(holder.path) < len(path):
            with suppress(KeyError):
                self._edit(holder, path, lambda parent, key: parent.__delitem__(key))
            return
        for statement in reversed(self._under(path)):
            self._splice(statement.start, statement.end, "")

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
            for index in sorted(indices, reverse=True):
                self.delete((*path, index))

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

    def _under(self, path: KeyPath) -> list[Statement]:
        return [s for s in statements(self.text) if _begins(s.path, path)]

    def _holder(self, path: KeyPath) -> Statement | None:
        """The key whose value is, or holds, what is at `path`."""
        found = (s for s in statements(self.text) if not s.is_header and _begins(path, s.path))
        return next(found, None)

    def _spelt(self, path: KeyPath) -> str:
        """The keys in the letter case that the file already has."""
        others = self._under(path[:1])
        return dotted_key((others[0].path[0], *path[1:]) if others else path)

    def _edit(
        self, holder: Statement, path: KeyPath, change: Callable[[Any, str | int], None]
    ) -> None:
        document = tomlkit.parse(self.text[holder.start : holder.end])
        parent: Any = document
        for depth in range(holder.inherited + 1, len(path)):
            parent = parent[_own_key(parent, path[:depth])]
        change(parent, _own_key(parent, path))
        self._splice(holder.start, holder.end, document.as_string())

    def _add_block(self, block: str, after: str | int) -> None:
        """After the last table of this name, or else after all but the layout."""
        everything = list(statements(self.text))
        same = [s for s in everything if s.inherited and _begins(s.path, (after,))]
        others = [s for s in everything if not (s.inherited and _begins(s.path, ("layout",)))]
        end = (same or (everything if after == "layout" else others))[-1].end
        self._splice(end, end, "\n" + block)

    def _splice(self, start: int, end: int, new: str) -> None:
        old = self.text[start:end]
        if "#" in old:
            lost = Counter(comments(old)) - Counter(comments(new))
            new = "".join(f"{comment}\n" for comment in lost.elements()) + new
        before, after = self.text[:start], self.text[end:]
        if not new and before.endswith("\n\n") and after[:1] in ("\n", ""):
            before = before[:-1]
        self.text = before + new + after


def _begins(path: KeyPath, start: KeyPath) -> bool:
    return len(path) >= len(start) and all(
        _same(path[k], start[: k + 1]) for k in range(len(start))
    )


def _same(key: str | int, path: KeyPath) -> bool:
    """Whether a key is the last of a path. A user may have both a `gray` and a `grey`."""
    last = path[-1]
    if key == last or not (isinstance(key, str) and isinstance(last, str)):
        return key == last
    top = fold(str(path[0]))
    is_name = (len(path) == 2 and top in _NAMED) or (len(path) == 3 and top == "painted")
    return fold(key) == fold(last) if is_name else keyword(key) == keyword(last)


def _own_key(parent: Any, path: KeyPath) -> str | int:
    key = path[-1]
    if isinstance(key, int) or key in parent:
        return key
    return next((k for k in parent if _same(k, path)), key)


def _item(value: object) -> Any:
    return tomlkit.value(toml_value(value, wrap=True))
