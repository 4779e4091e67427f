"""Margenstern's three-state cellular automaton on the pentagrid.

>>> import pentagrid
>>> automaton = pentagrid.load("fork")
>>> [passed.probe for passed in automaton.passes(20)]
['left', 'right']

The names in `__all__` are the public API. Every module below this one is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from pentagrid.errors import PentagridError

if TYPE_CHECKING:
    from pentagrid.api import Automaton, Pass, bundled, load, neighbours, new
    from pentagrid.automaton.patterns.pattern import Pattern
    from pentagrid.deriving import Derivation, derive

__all__ = [
    "Automaton",
    "Derivation",
    "Pass",
    "Pattern",
    "PentagridError",
    "bundled",
    "derive",
    "load",
    "neighbours",
    "new",
]


#: The module of each name that is not in `api`.
_HOMES = {"Derivation": "deriving", "derive": "deriving", "Pattern": "automaton.patterns.pattern"}


def __getattr__(name: str) -> object:
    # On demand, so that the command is ready for Ctrl-C before anything slow is imported.
    if name not in __all__:
        raise AttributeError(f"module 'pentagrid' has no attribute {name!r}")
    module = import_module(f"pentagrid.{_HOMES.get(name, 'api')}")
    return getattr(module, name)


def __dir__() -> list[str]:
    return __all__
