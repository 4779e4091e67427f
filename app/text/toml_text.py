"""Keys and values written as TOML, laid out as a person would.

>>> print(toml_line(("cells", "pale blue"), ["0(0)", "1(1)"]), end="")
cells."pale blue" = ["0(0)", "1(1)"]
"""

import re
from collections.abc import Mapping

import tomlkit

from pentagrid.text.statements import KeyPath

_WIDTH = 100


def dotted_key(keys: KeyPath) -> str:
    """Keys with full stops between them, in quotes where they need those."""
    return ".".join(
        k if re.fullmatch(r"[\w-]+", k, re.A) else toml_value(k) for k in map(str, keys)
    )


def toml_line(keys: KeyPath, value: object) -> str:
    """A key and its value, with a line break after them."""
    return f"{dotted_key(keys)} = {toml_value(value, wrap=True)}\n"


def toml_value(value: object, wrap: bool = False) -> str:
    """A value in TOML. A long list is wrapped, with each list or table inside it on a line."""
    if isinstance(value, Mapping):
        pairs = (f"{dotted_key((key,))} = {toml_value(item)}" for key, item in value.items())
        return "{ " + ", ".join(pairs) + " }"
    if isinstance(value, str):
        if re.fullmatch(r"[\w@.()]*", value, re.A):
            return f'"{value}"'
        text = value.encode(errors="replace").decode()
        if "\r" in text:  # in triple quotes it would be read as part of a line break
            return tomlkit.string(text).as_string()
        return tomlkit.string(text, multiline=wrap and "\n" in text.strip()).as_string()
    if not isinstance(value, list | tuple):
        return str(value).lower()
    items = [toml_value(item) for item in value]
    flat = ", ".join(items)
    if len(flat) < _WIDTH - 20 or not wrap:
        return f"[{flat}]"
    return f"[\n{list_rows(items)}\n]"


def list_rows(items: list[str]) -> str:
    """The written items of a long list, on indented lines."""
    lines: list[str] = []
    for item in items:
        if not lines or item[0] in "[{" or len(lines[-1]) + len(item) + 2 > _WIDTH:
            lines.append("   ")
        lines[-1] += f" {item},"
    return "\n".join(lines)
