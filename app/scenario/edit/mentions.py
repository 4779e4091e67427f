"""Every place in a file that names a part or a port, so that an edit can keep them all true.

A name is read from some circuit: the file's top level, or one of its `[circuits]`. It may lead
down through others, as `bits/ones.out` does. So to rename the part `ones` of the circuit
`counter`, each name is followed until it enters a counter, and is changed from there on.
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from pentagrid.errors import PentagridError
from pentagrid.scenario.edit.written_netlist import WrittenNetlist
from pentagrid.scenario.read.circuits import Circuit
from pentagrid.text.fields import Field, entries_of, items_of
from pentagrid.text.names import fold, keyword
from pentagrid.text.statements import KeyPath


class Mention(NamedTuple):
    """A name as it is written, such as `switch/left.out`."""

    text: str
    #: The circuit from which it is read.
    circuit: Circuit
    field: Field
    #: What has no meaning without it, and so goes when its part does: a wire, a counter, an arrow.
    entry: KeyPath
    #: How many of the field's last keys spell it; 0 if it is the field's value.
    keys: int = 0

    def split_at(self, circuit: Circuit) -> tuple[str, str] | None:
        """The text up to where it enters a circuit, and the rest; None if it never enters it.

        The first piece ends in a full stop if the rest is one of that circuit's ports.
        """
        here = self.circuit
        way = ""
        rest = self.text.strip()
        while here is not circuit:
            step = re.match(r"([^/.]+)[/.]", rest)
            member = here.members.get(fold(step[1])) if step else None
            if way.endswith(".") or not step or not member or isinstance(member.kind, str):
                return None
            here = member.kind
            way += step[0]
            rest = rest[step.end() :]
        return way, rest

    def member_of(self, circuit: Circuit) -> str | None:
        """The member of a circuit that the text spells out, if it does."""
        way, rest = self.split_at(circuit) or (".", "")
        part = fold(rest).rsplit(".", 1)[0]
        member = circuit.members.get(part) or circuit.members.get(part.partition("/")[0])
        return member.name if member and not way.endswith(".") else None

    def resolved(self) -> "Mention":
        """The mention with a circuit's port spelt as the port of the part that it stands for."""
        if "." in self.text:
            with suppress(PentagridError):  # it is a cell
                return self._replace(text=str(self.circuit.end(self.text.strip(), self.field)))
        return self


def mentions(wiring: WrittenNetlist) -> Iterator[Mention]:
    """All the names in a file that may be those of parts or ports, but the keys of `parts`."""
    top = wiring.top
    yield from _in_circuit(wiring.scene, top)
    for name, definition in entries_of(top, "circuits").items():
        yield from _in_circuit(
            wiring.library.circuit(fold(name), definition), definition.keywords()
        )
    for field, entry in _at_top_level(top):
        yield Mention(field.text(), wiring.scene, field, entry)
    for stop in items_of(top, "stop"):
        yield from _keys_of(entries_of(stop.keywords(), "notes"), wiring.scene)


def _in_circuit(circuit: Circuit, table: Mapping[str, Field]) -> Iterator[Mention]:
    """Those in the table that defines a circuit, which may be the file's top table."""
    for wire in circuit.wires.values():
        source = wire.path[len(table["wires"].path) :]
        yield Mention(".".join(map(str, source)), circuit, wire, wire.path, len(source))
        target = wire.keywords()["to"] if isinstance(wire.value, dict) else wire
        yield Mention(target.text(), circuit, target, wire.path)
    for port in entries_of(table, "ports").values():
        yield Mention(port.text(), circuit, port, port.path)
    for start in entries_of(table, "starts").values():
        yield from _keys_of(start.entries(), circuit)
    for member in circuit.members.values():
        if isinstance(member.kind, Circuit):
            yield from _keys_of(entries_of(member.keys, "colours"), member.kind)


def _keys_of(entries: Mapping[str, Field], circuit: Circuit) -> Iterator[Mention]:
    for name, field in entries.items():
        yield Mention(name, circuit, field, field.path, keys=1)


def _at_top_level(top: Mapping[str, Field]) -> Iterator[tuple[Field, KeyPath]]:
    """The values that only a whole file has, each with its `Mention.entry`."""
    alone = [top[key] for key in ("locomotives", "probes") if key in top]
    together = list(entries_of(top, "counters").values())
    views = items_of(top, "view")
    for track in items_of(top, "track"):
        alone += _values(track, "from", "to")
    for stop in items_of(top, "stop"):
        alone += _values(stop, "part", "cell", "marked")
        together += items_of(stop.keywords(), "arrows")
        views += _values(stop, "view")
    for view in views:
        alone += _values(view, "centre")
    for field in alone:
        yield from ((text, text.path) for text in _texts(field))
    for field in together:
        yield from ((text, field.path) for text in _texts(field))


def _values(table: Field, *keys: str) -> list[Field]:
    return [field for key, field in table.entries().items() if keyword(key) in keys]


def _texts(field: Field) -> Iterator[Field]:
    """The strings in a value, at any depth."""
    if isinstance(field.value, str):
        yield field
    elif isinstance(field.value, dict):
        for inner in field.entries().values():
            yield from _texts(inner)
    elif isinstance(field.value, list):
        for inner in field.items():
            yield from _texts(inner)
