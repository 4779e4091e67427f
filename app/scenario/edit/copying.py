"""Members of a circuit as text for the clipboard, in the form of a scenario file.

The text has the wires between them, their locomotives, their places on the schematic and the
file's own circuits that they are made of, so it can be pasted into another file too.
"""

import re
from collections.abc import Mapping
from typing import NamedTuple, Self

from pentagrid.errors import PentagridError
from pentagrid.scenario.edit.toml_draft import TomlDraft
from pentagrid.scenario.edit.written_netlist import WrittenNetlist, WrittenPort
from pentagrid.scenario.read.attachments import LOCOMOTIVE_KINDS
from pentagrid.scenario.read.circuits import Circuit, read_place
from pentagrid.text.fields import Field, FileError, entries_of, items_of
from pentagrid.text.names import fold
from pentagrid.text.statements import KeyPath


class Copied(NamedTuple):
    """What the clipboard holds."""

    #: The entry of `parts` for each name.
    parts: dict[str, object]
    #: For each exit, the keys of its wire.
    wires: dict[str, dict[str, object]]
    #: For "simple" and "double", the entries that hold such a locomotive.
    locomotives: dict[str, list[str]]
    places: dict[str, tuple[int, int]]
    circuits: dict[str, Field]

    @classmethod
    def read(cls, text: str) -> Self:
        """What `copied_text` wrote. Raises PentagridError for any other text."""
        try:
            top = Field.parse(text, "the clipboard").keywords()
            parts = {name: at.value for name, at in entries_of(top, "parts").items()}
            wires = {
                source: {key: value.value for key, value in at.keywords().items()}
                for source, at in entries_of(top, "wires").items()
            }
            sizes = entries_of(top, "locomotives")
            locomotives = {size: [at.text() for at in items_of(sizes, size)] for size in sizes}
            places = {name: read_place(at) for name, at in entries_of(top, "schematic").items()}
            circuits = entries_of(top, "circuits")
        except (FileError, ValueError):
            parts = {}
        if not parts or parts.keys() != places.keys() or not all("to" in w for w in wires.values()):
            raise PentagridError("The clipboard holds no boxes: select some, and copy them first.")
        return cls(parts, wires, locomotives, places, circuits)

    def kinds(self) -> list[str]:
        """The kind of each member."""
        entries = self.parts.values()
        return [fold(str(one.get("kind") if isinstance(one, dict) else one)) for one in entries]

    def renamed(self, names: Mapping[str, str]) -> "Copied":
        """A copy whose wires and locomotives call each member by its entry in `names`."""

        def now(port: object) -> str:
            return re.sub(r"^[^/.]+", lambda old: names.get(old[0], old[0]), str(port))

        wires = {now(out): {**keys, "to": now(keys["to"])} for out, keys in self.wires.items()}
        locomotives = {size: list(map(now, ports)) for size, ports in self.locomotives.items()}
        return self._replace(wires=wires, locomotives=locomotives)


def copied_text(wiring: WrittenNetlist, places: Mapping[str, tuple[int, int]]) -> str:
    """The text for the members of a level that `places` gives a column and a row."""
    draft = TomlDraft("format = 1")
    parts: dict[KeyPath, object] = {}
    for name in places:
        member = wiring.members[name]
        keys = {key: at.value for key, at in member.keys.items() if key not in ("at", "rotation")}
        parts[_plain(name),] = keys if len(keys) > 1 else keys["kind"]
        if isinstance(member.kind, Circuit) and wiring.kind_of(name) in wiring.library.homes:
            for kind, definition in definitions_of(wiring.kind_of(name), member.kind).items():
                for key, table in definition.keywords().items():
                    draft.set(("circuits", kind, key), table.value)
    draft.update(("parts",), parts)
    draft.update(("schematic",), {(_plain(name),): place for name, place in places.items()})
    wires: dict[KeyPath, object] = {}
    written = {wiring.full_end(wire.source): at for wire, at in wiring.circuit.wires.items()}
    for out, entry in wiring.wires.items():
        if out.member in places and entry.member in places:
            at = written.get(out.end)
            old = at.keywords() if at and isinstance(at.value, dict) else {}
            keys = {key: field.value for key, field in old.items()}
            wires[_spelt(out),] = {**keys, "to": _spelt(entry)}
    draft.update(("wires",), wires)
    for end, double in wiring.attachments.locomotives.items():
        if end.part.startswith(wiring.full_name("")) and wiring.pin_at(end).member in places:
            draft.extend(("locomotives", LOCOMOTIVE_KINDS[double]), [_spelt(wiring.pin_at(end))])
    return draft.text


def definitions_of(kind: str, circuit: Circuit) -> dict[str, Field]:
    """The table that defines a circuit, and those in the same file that it is made of."""
    first = next(iter(circuit.members.values())).field
    top = Field.parse(first.file_text, first.source).keywords()
    known = {fold(name): at for name, at in entries_of(top, "circuits").items()}
    found: dict[str, Field] = {}
    for member in circuit.members.values():
        inner = fold(member.keys["kind"].text())
        if isinstance(member.kind, Circuit) and inner in known:
            found |= definitions_of(inner, member.kind)
    return found | {kind: known[kind]}


def _plain(name: str) -> str:
    """A part that came out of a circuit has a slash in its name. Its copy is a part by itself."""
    return name.replace("/", "-")


def _spelt(pin: WrittenPort) -> str:
    return str(pin._replace(member=_plain(pin.member)))
