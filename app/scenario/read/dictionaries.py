"""A Python dictionary that has a scenario file's keys, as the text of that file.

>>> print(text_of({"parts": {"f": "fork"}}), end="")
format = 1
<BLANKLINE>
[parts]
f = "fork"
"""

import numbers
import os
from collections.abc import Iterable, Mapping

import numpy as np
import tomlkit

from pentagrid.errors import PentagridError
from pentagrid.scenario.read.loading import FORMAT

#: What messages call it, in place of a file's name.
SOURCE = "the dictionary"

_DEEPEST = 20  # no file nests so deeply, so the dictionary may well contain itself


def text_of(keys: Mapping[str, object]) -> str:
    """The TOML of a dictionary. `format` may be left out, and so is a key whose value is None."""
    return tomlkit.dumps(_table({"format": FORMAT, **keys}, ()))


def _table(table: Mapping[str, object], path: tuple[str, ...]) -> dict[str, object]:
    for key in table:
        if not isinstance(key, str):
            raise _error(path, f"the key {key!r} must be a string")
    return {key: _plain(value, (*path, key)) for key, value in table.items() if value is not None}


def _plain(value: object, path: tuple[str, ...]) -> object:
    """A value in the types that TOML has. numpy's numbers, paths, tuples and ranges are taken."""
    if len(path) > _DEEPEST:
        raise _error(path[:2], "it is nested too deeply")
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real):
        return float(value)
    if isinstance(value, str | os.PathLike):
        return str(os.fspath(value))
    if isinstance(value, Mapping):
        return _table(value, path)
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return [_plain(item, (*path, str(place))) for place, item in enumerate(value, 1)]
    raise _error(path, f"a scenario cannot hold a value of the type {type(value).__name__}")


def _error(path: tuple[str, ...], cause: str) -> PentagridError:
    place = f"{SOURCE}, {'.'.join(path)}" if path else SOURCE
    return PentagridError(f"{place}: {cause}")
