"""The `[[track]]` tables of a file."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.geometry.cells import Cell, side_towards
from pentagrid.geometry.numerals import to_digits
from pentagrid.railway.placing import PlannedTrack
from pentagrid.scenario.read.circuits import Circuit
from pentagrid.scenario.read.depth import check_depth
from pentagrid.scenario.read.turns import expand
from pentagrid.text.fields import Field, flag_of

_KEYS = ("name", "start", "from", "turns", "to", "closed")


@dataclass(frozen=True)
class TrackEntry:
    """A track as written."""

    field: Field
    keys: Mapping[str, Field]
    plan: PlannedTrack
    closed: bool | None

    @classmethod
    def read(cls, entry: Field, scene: Circuit) -> Self:
        """Read one `[[track]]` table."""
        keys = entry.table(*_KEYS)
        if "start" in keys and "from" in keys:
            raise entry.error("a track has a start or comes from a port, not both")
        if not keys.keys() & {"start", "from", "to"}:
            raise entry.error('say where it lies, as in start = ["1(1)", "0(0)"]')
        if "turns" not in keys and not {"from", "to"} <= keys.keys():
            raise entry.error('it has no turns, as in turns = "2332": is the file cut short?')
        source, target = (
            scene.free_end(keys[key].text(), keys[key], entry=key == "to") if key in keys else None
            for key in ("from", "to")
        )
        return cls(
            entry,
            keys,
            PlannedTrack(
                _turns(keys["turns"]) if "turns" in keys else "",
                keys["name"].line() if "name" in keys else "",
                _start(keys["start"]) if "start" in keys else None,
                source,
                target,
            ),
            flag_of(keys, "closed") if "closed" in keys else None,
        )


def _start(start: Field) -> tuple[Cell, Cell]:
    cells = [check_depth(item.cell(), item) for item in start.items()]
    if len(cells) != 2:
        raise start.error('give the first two cells, as in ["1(1)", "0(0)"]')
    try:
        side_towards(cells[0], cells[1])
    except ValueError as error:
        raise start.error(str(error)) from None
    return cells[0], cells[1]


def _turns(turns: Field) -> str:
    values = turns.value if isinstance(turns.value, list) else [turns.value]
    words = []
    for value in values:
        if type(value) is float and value.is_integer() and value < 2**53:
            value = int(value)
        if type(value) not in (int, str) or (type(value) is int and value.bit_length() > 15_000):
            raise turns.error('expected turns such as "2332"')
        words.append(to_digits(value) if isinstance(value, int) else str(value))
    try:
        return expand(" ".join(words))
    except TooLargeError as error:
        raise turns.too_large(str(error)) from None
    except PentagridError as error:
        raise turns.error(str(error)) from None
