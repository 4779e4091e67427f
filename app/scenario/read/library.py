"""Reading `[parts]`, `[wires]` and `[circuits]`, and finding the circuit that a kind names.

>>> sorted(bundled_circuits()["flip-flop"].ports)
['in', 'left', 'right']

A circuit is read once, however often it is used, and flattened only when its size is known.
"""

import tomllib
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from typing import Any

from pentagrid.automaton.rules.definition import PAPER
from pentagrid.railway.kit import SIX_KINDS, Kit, bundled_kit, bundled_kits, paper_kit
from pentagrid.railway.netlist import Wire
from pentagrid.scenario import catalogue
from pentagrid.scenario.read.circuits import Circuit, Member, is_red, need_colour
from pentagrid.scenario.read.turns import MAX_TURNS
from pentagrid.text.fields import Field, entries_of, flag_of
from pentagrid.text.names import fold, quoted, suggestion
from pentagrid.text.reading import read_text

MAX_PARTS = 5_000
MAX_NESTING = 32

_PART_KEYS = ("kind", "colour", "colours", "start")
_WIRE_KEYS = ("to", "short", "at-least", "longest", "length")


class Library:
    """The circuits that one file can use: its own, those of the files it uses, the bundled ones."""

    def __init__(
        self,
        definitions: Mapping[str, Field],
        kit: Kit,
        used: Iterable["Library"] = (),
        bundled: bool = False,
    ) -> None:
        self._kit = kit
        self._is_bundled = bundled
        self._definitions = {fold(name): value for name, value in definitions.items()}
        self._read: dict[str, Circuit] = {}
        self._open: list[str] = []
        #: For each circuit that is not bundled, the libraries that define it.
        self.homes: dict[str, set[Library]] = {}
        for name, homes in (item for library in used for item in library.homes.items()):
            self.homes.setdefault(name, set()).update(homes)
        self.homes |= {name: {self} for name in self._definitions}
        for name, definition in self._definitions.items():
            if name in self._kit.kinds:
                raise definition.error("this is the name of one of the six parts, or of a kind")
            self.circuit(name, definition)

    def circuit(self, name: str, at: Field) -> Circuit:
        """The circuit of a folded name. An error is blamed on the place `at`."""
        if name in self._open:
            chain = " > ".join([*self._open[self._open.index(name) :], name])
            raise at.error(f"the circuit {quoted(name)} contains itself: {chain}")
        if name not in self._definitions:
            return self._from_elsewhere(name, at)
        if name not in self._read:
            _check_nesting(len(self._open) + 1, at)
            self._open.append(name)
            own = self._define(self._definitions[name])
            self._open.pop()
            self._read[name] = own
            namesake = None if self._is_bundled else _bundled(name)
            differs = namesake and (own.size != namesake.size or own.shape() != namesake.shape())
            own.name = f"{name}'" if differs else name
            if namesake and not differs:
                own.starts = own.starts or namesake.starts
        return self._read[name]

    def _from_elsewhere(self, name: str, at: Field) -> Circuit:
        """A circuit that a used file defines, or else a bundled one."""
        homes = self.homes.get(name, ())
        if len(homes) > 1:
            files = " and ".join(sorted(home._definitions[name].source for home in homes))
            raise at.error(f"{files} each have a circuit {quoted(name)}: rename one")
        found = next(iter(homes))._read[name] if homes else _bundled(name)
        if not found:
            known = [*self._kit.kinds, *self.homes, *bundled_circuits()]
            raise at.error(f"there is no kind of part {quoted(name)}: {suggestion(name, known)}")
        return found

    def read(self, table: Mapping[str, Field], *more_part_keys: str) -> Circuit:
        """The `parts` and `wires` of a table. A part may have `more_part_keys` than usual."""
        circuit = Circuit(kit=self._kit)
        self._read_parts(circuit, table, more_part_keys)
        for source, entry in _wire_entries(entries_of(table, "wires")):
            circuit.wires[_wire(source, entry, circuit)] = entry
        circuit.read_places(table)
        return circuit

    def _read_parts(
        self, circuit: Circuit, table: Mapping[str, Field], more_keys: tuple[str, ...]
    ) -> None:
        for name, entry in entries_of(table, "parts").items():
            if "." in name or "(" in name:
                raise entry.error("a part's name cannot hold a full stop or a bracket")
            member = self._member(name, entry, more_keys)
            circuit.members[fold(name)] = member
            if isinstance(member.kind, Circuit):
                circuit.depth = max(circuit.depth, member.kind.depth)
                circuit.borrowed |= member.kind.borrowed
                circuit.size += member.kind.size
            else:
                circuit.size += 1
            if circuit.size > MAX_PARTS:
                raise entry.too_large(f"a scenario has at most {MAX_PARTS:,} parts")
        for key, member in circuit.members.items():
            outer = circuit.members.get(key.partition("/")[0])
            if "/" in key and (isinstance(member.kind, Circuit) or outer):
                raise member.field.error("a name with / would be taken for a part of a circuit")

    def _define(self, definition: Field) -> Circuit:
        table = definition.table("parts", "wires", "ports", "starts", "schematic")
        circuit = self.read(table)
        if not circuit.members:
            raise definition.error("a circuit needs at least one part")
        circuit.depth += 1
        _check_nesting(circuit.depth, definition)
        for name, entry in entries_of(table, "ports").items():
            if "." in name:
                raise entry.error("a port's name cannot hold a full stop")
            circuit.ports[name] = circuit.free_end(entry.text(), entry)
        circuit.joined.difference_update(circuit.ports.values())
        for name, entry in entries_of(table, "starts").items():
            circuit.starts[fold(name)] = circuit.colours(entry.entries())
        return circuit

    def _member(self, name: str, entry: Field, more_keys: tuple[str, ...]) -> Member:
        is_table = isinstance(entry.value, dict)
        keys = entry.table(*_PART_KEYS, *more_keys) if is_table else {"kind": entry}
        if "kind" not in keys:
            raise entry.error('say what it is, as in kind = "fork"')
        word = fold(keys["kind"].text())
        kind = word if word in self._kit.kinds else self.circuit(word, keys["kind"])
        red = {}
        if "colour" in keys:
            need_colour(kind, self._kit, keys["colour"])
            red[""] = is_red(keys["colour"])
        if isinstance(kind, Circuit):
            red |= kind.start(keys["start"]) if "start" in keys else {}
            red |= kind.colours(entries_of(keys, "colours"))
        elif "start" in keys or entries_of(keys, "colours"):
            key = "start" if "start" in keys else "colours"
            raise keys[key].error(f"only a circuit takes {key}: a part takes one colour")
        return Member(name, kind, red, entry, keys)


def bundled_circuits() -> dict[str, Circuit]:
    """The circuits that bundled scenarios define under their own names."""
    return {name: circuit for name in catalogue.files() if (circuit := _bundled(name))}


def bundled_layouts(names: Iterable[str], kit: Kit | None = None) -> list[Any]:
    """The saved layouts of these bundled scenarios, for a kit or by default for the paper's."""
    if kit is None or kit.track == paper_kit().track:
        return [_top(name)["layout"].value for name in sorted(names) if "layout" in _top(name)]
    tables = (laid_for(kit, name) for name in sorted(names))
    return [table["layout"] for table in tables if "layout" in table]


def laid_for(kit: Kit, scenario: str) -> Mapping[str, Any]:
    """A bundled scenario's `layout` for another kit, and the `at-least` of its loops.

    They are those of the bundled kit with the same track, so they serve a user's copy of it too.
    """
    alike = (name for name in bundled_kits() if bundled_kit(name).track == kit.track)
    return _laid_for(next(alike, PAPER)).get(scenario, {})


@cache
def _laid_for(kit_name: str) -> dict[str, dict[str, Any]]:
    file = bundled_kits()[PAPER].parent / "circuits" / f"{kit_name}.toml"
    return tomllib.loads(read_text(file)) if file.exists() else {}


def bundled_kind_names(names: Iterable[str]) -> list[str]:
    """Those of these folded names under which a bundled scenario has drawn a kind of its name."""
    bundled = (name for name in names if name in catalogue.files() and name not in SIX_KINDS)
    return [name for name in bundled if name in entries_of(_top(name), "kinds")]


@cache
def _top(name: str) -> dict[str, Field]:
    file = catalogue.files().get(name)
    if file is None or file.suffix != ".toml":
        return {}
    return Field.parse(read_text(file), file.name).entries()


def _bundled(name: str) -> Circuit | None:
    if name not in catalogue.files() or name not in entries_of(_top(name), "circuits"):
        return None
    return _read_bundled(name)


@cache
def _read_bundled(name: str) -> Circuit:
    definitions = entries_of(_top(name), "circuits")
    circuit = Library(definitions, paper_kit(), bundled=True).circuit(name, definitions[name])
    circuit.borrowed.add(name)
    return circuit


def _wire(source: str, entry: Field, circuit: Circuit) -> Wire:
    """The wire from the port `source` of a circuit. Its two ports then count as joined."""
    keys = entry.table(*_WIRE_KEYS) if isinstance(entry.value, dict) else {"to": entry}
    if "to" not in keys:
        raise entry.error('say where it leads, as in to = "fork.in"')
    other_lengths = keys.keys() & {"at-least", "longest"}
    if "length" in keys and other_lengths:
        raise entry.error(f"a wire with a length cannot also have {min(other_lengths)}")
    length = keys.get("length", keys.get("at-least"))
    wire = Wire(
        circuit.free_end(source, entry, entry=False),
        circuit.free_end(keys["to"].text(), keys["to"], entry=True),
        short=flag_of(keys, "short"),
        at_least=length.whole(0, MAX_TURNS) if length else 0,
        exact="length" in keys,
        longest=flag_of(keys, "longest"),
    )
    if wire.short and wire.longest:
        raise entry.error("a wire cannot be both short and the longest")
    return wire


def _wire_entries(entries: Mapping[str, Field]) -> Iterator[tuple[str, Field]]:
    """TOML reads `f.left = ...` as a table `f`, and `"f.left" = ...` as one key."""
    for name, entry in entries.items():
        if "." in name or not isinstance(entry.value, dict):
            yield name, entry
        else:
            yield from ((f"{name}.{port}", wire) for port, wire in entry.entries().items())


def _check_nesting(depth: int, at: Field) -> None:
    if depth > MAX_NESTING:
        raise at.too_large(f"circuits are nested at most {MAX_NESTING} deep")
