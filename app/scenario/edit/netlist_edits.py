"""Edits to a file's parts and wires, and to the attachments on their ports, as changes to its text.

Little is validated here: the new text is read, and the reader refuses what is wrong.
"""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence

from pentagrid.errors import PentagridError
from pentagrid.scenario.edit.clock import CLOCK, START, define_clock, hasten
from pentagrid.scenario.edit.railway_edits import unused
from pentagrid.scenario.edit.toml_draft import TomlDraft
from pentagrid.scenario.edit.written_netlist import WrittenNetlist, WrittenPort
from pentagrid.text.fields import Field, entries_of, items_of
from pentagrid.text.names import fold, keyword, quoted
from pentagrid.text.statements import KeyPath

_MARKS = ("locomotives", "probes", "counters")


class NetlistEdits:
    """One edit in the making. `wiring` stays as it was before it."""

    def __init__(self, wiring: WrittenNetlist) -> None:
        self.wiring = wiring
        self.draft = TomlDraft(wiring.text)

    def add(self, kind: str) -> str:
        """Add a part or a circuit, and give its name."""
        wiring = self.wiring
        name = self._new_member(kind)
        self._forget_layout()
        if is_new := kind == CLOCK and CLOCK not in (
            *wiring.library.homes,
            *wiring.scene.kit.kinds,
        ):
            define_clock(self.draft)
        self.draft.set(("parts", name), kind)
        if is_new or (kind == CLOCK and _has_loop(wiring)):
            self.draft.extend(("locomotives", "simple"), [str(START.inside(name))])
        return name

    def connect(self, one: WrittenPort, other: WrittenPort) -> None:
        """Wire an exit and an entry, given in either order."""
        if one.is_entry == other.is_entry:
            both = "entries" if one.is_entry else "exits"
            raise PentagridError(f"{one} and {other} are both {both}: wire an exit to an entry.")
        source, target = (other, one) if one.is_entry else (one, other)
        for pin, cure in ((source, "A fork makes two"), (target, "A fixed switch joins two")):
            if pin in self.wiring.mates:
                raise PentagridError(f"{pin} has a wire already, and takes only one. {cure}.")
        self._forget_layout()
        self._set_wire(str(source), str(target))

    def disconnect(self, pin: WrittenPort) -> None:
        """Take out the wire at a pin."""
        self._forget_layout()
        wires = self.wiring.scene.wires.items()
        self._delete([at.path for wire, at in wires if pin.end in (wire.source, wire.target)])

    def remove(self, names: Collection[str], counters: Collection[str] = ()) -> None:
        """Take out counters; and members, with their wires and all else that names them."""
        wiring = self.wiring
        written = entries_of(self.wiring.top, "counters")
        doomed = [wiring.members[name].field.path for name in names]
        doomed += (written[name].path for name in counters)
        for wire, at in wiring.scene.wires.items():
            if any(
                wiring.scene.holder(end.part).name in names for end in (wire.source, wire.target)
            ):
                doomed.append(at.path)
        for at in self._mentions():
            if self._member_in(at.text()) in names:
                doomed.append(_entry_of(at.path))
        for notes in self._of_stops("notes"):
            doomed += (at.path for k, at in notes.entries().items() if self._member_in(k) in names)
        if names:
            self._forget_layout()
            hasten(self.draft, wiring.top)
        self._delete(doomed)

    def rename(self, old: str, new: str) -> None:
        """Give a member another name, wherever it is named."""
        _check_name(new, {*self.wiring.members} - {old})
        self._forget_layout()
        self._move(self.wiring.members[old].field, ("parts", new))
        self._respell({old}, lambda text: new + text[len(old) :])

    def rename_attachment(self, table: str, old: str, new: str) -> None:
        """Give one of the `probes` or of the `counters` another name."""
        entries = entries_of(self.wiring.top, table)
        _check_name(new, {*entries} - {old}, "")
        self._move(entries[old], (table, new))

    def set_start(self, name: str, inner: str, choice: str) -> None:
        """Set one of a member's `settings`."""
        member = self.wiring.members[name]
        keys = {key: field.value for key, field in member.keys.items()}
        value = int(choice) if choice in ("0", "1") else choice
        if inner:
            old = entries_of(member.keys, "colours").items()
            kept = {k: v.value for k, v in old if not f"{fold(k)}/".startswith(f"{fold(inner)}/")}
            keys["colours"] = {**kept, inner: value}
        else:
            keys.pop("colours", None)
            keys["colour" if isinstance(member.kind, str) else "start"] = value
        self.draft.set(member.field.path, keys)

    def toggle_probe(self, pin: WrittenPort) -> None:
        """Put a probe on a pin, or take off those that it has."""
        probes = entries_of(self.wiring.top, "probes")
        if there := self.wiring.probes_at(pin):
            self._delete([probes[name].path for name in there])
        else:
            stem = pin.member if pin.label == "out" else pin.label.rpartition(".")[2]
            self.draft.set(("probes", unused(fold(stem).replace("/", "-"), probes)), str(pin))

    def set_locomotive(self, pin: WrittenPort, size: str | None) -> None:
        """Start a "simple" or a "double" locomotive at an entry, or none."""
        self._delete(
            [at.path for spot, _, at in self.wiring.overlay.locomotives if spot == pin.end]
        )
        if size:
            self.draft.extend(("locomotives", size), [str(pin)])

    def add_counter(self, names: Sequence[str]) -> str:
        """Read some members as a binary number, lowest bit first. Gives the counter's name."""
        bits = [one.bit for name in names for one in self.wiring.settings(name).values() if one.bit]
        if not bits:
            raise PentagridError("A counter reads toggles, switches or controllers: select some.")
        name = unused("count", self.wiring.attachments.counters)
        self.draft.set(("counters", name), bits)
        return name

    def group(self, names: Sequence[str], kind: str) -> str:
        """Make some members a new circuit, and put one of it in their place. Gives its name."""
        wiring = self.wiring
        draft = self.draft
        table = ("circuits", kind)
        _check_name(kind, wiring.kinds())
        if placed := [n for n in wiring.by_hand.parts if wiring.scene.holder(n).name in names]:
            raise PentagridError(f"{placed[0]} was placed on the disc, and a circuit has no place.")
        self._forget_layout()
        for name in names:
            self._move(wiring.members[name].field, (*table, "parts", name))
        inner = {a: b for a, b in wiring.wires.items() if a.member in names and b.member in names}
        for wire, at in wiring.scene.wires.items():
            source = wiring.at.get(wire.source)
            if source in inner:
                self._move(at, (*table, "wires", *str(source).rsplit(".", 1)), dotted=2)
        pins = [p for n in names for p in wiring.pins[n] if p not in (*inner, *inner.values())]
        pins = [pin for pin in pins if "." not in pin.label]
        labels = Counter(fold(pin.label) for pin in pins)
        ports = dict[str, str]()
        for pin in pins:
            label = pin.label if labels[fold(pin.label)] == 1 else f"{pin.member}-{pin.label}"
            ports[fold(str(pin))] = label = unused(fold(label), ports.values())
            draft.set((*table, "ports", label), str(pin))
        whole = self._new_member(kind)
        draft.set(("parts", whole), kind)

        def inside(text: str) -> str:
            return f"{whole}.{ports[fold(text)]}" if fold(text) in ports else f"{whole}/{text}"

        self._respell(names, inside, but=inner)
        return whole

    def _new_member(self, kind: str) -> str:
        return unused("".join("-" if c in "./(" else c for c in fold(kind)), self.wiring.members)

    def _forget_layout(self) -> None:
        self.draft.delete(("layout",))

    def _set_wire(self, source: str, value: object) -> None:
        self.draft.set(("wires", *source.rsplit(".", 1)), value, dotted=2)

    def _move(self, field: Field, path: KeyPath, dotted: int = 1) -> None:
        self.draft.delete(field.path)
        self.draft.set(path, field.value, dotted)

    def _delete(self, paths: Collection[KeyPath]) -> None:
        for path in sorted({*paths}, reverse=True):  # so that the indices of list items hold
            self.draft.delete(path)

    def _mentions(self) -> Iterator[Field]:
        """The texts that may name a part or a port, outside `[parts]` and `[wires]`."""
        top = self.wiring.top
        for table in (*_MARKS, "track", "view"):
            for field in _texts(top[table]) if table in top else ():
                if table in _MARKS or keyword(str(field.path[-1])) in ("from", "to", "centre"):
                    yield field
        for field in self._of_stops("part", "cell", "marked", "arrows"):
            yield from _texts(field)
        for view in self._of_stops("view"):
            yield from items_of(view.keywords(), "centre")

    def _of_stops(self, *keys: str) -> Iterator[Field]:
        for stop in items_of(self.wiring.top, "stop"):
            yield from (field for key, field in stop.keywords().items() if key in keys)

    def _member_in(self, text: str) -> str | None:
        members = self.wiring.scene.members
        part = fold(text).rsplit(".", 1)[0]
        member = members.get(part) or members.get(part.partition("/")[0])
        return member.name if member else None

    def _respell(
        self,
        names: Collection[str],
        change: Callable[[str], str],
        but: Collection[WrittenPort] = (),
    ) -> None:
        """Change each text that names one of these members, `but` in the wires from some pins."""

        def now(text: str) -> str:
            return change(text.strip()) if self._member_in(text) in names else text

        moved = {}
        for wire, at in self.wiring.scene.wires.items():
            keys = at.entries() if isinstance(at.value, dict) else {"to": at}
            value = {k: now(v.text()) if keyword(k) == "to" else v.value for k, v in keys.items()}
            source = ".".join(map(str, at.path[1:]))
            new = value if isinstance(at.value, dict) else value["to"]
            if self.wiring.at.get(wire.source) in but:
                continue
            if now(source) != source:
                self.draft.delete(at.path)
                moved[now(source)] = new
            elif new != at.value:
                self.draft.set(at.path, new)
        for source, new in moved.items():
            self._set_wire(source, new)
        for at in self._mentions():
            if now(at.text()) != at.value:
                self.draft.set(at.path, now(at.text()))
        for notes in self._of_stops("notes"):
            texts = {now(k): at.value for k, at in notes.entries().items()}
            if texts != notes.value:
                self.draft.set(notes.path, texts)


def _has_loop(wiring: WrittenNetlist) -> bool:
    """Whether the circuit that the file calls a clock is ours, and so needs a locomotive."""
    if CLOCK in wiring.scene.kit.kinds:
        return False
    circuit = wiring.library.circuit(CLOCK, wiring.top["format"])
    return START in circuit.netlist().onward.values()


def _entry_of(mention: KeyPath) -> KeyPath:
    """What goes when a part that it names does: a whole counter, a whole arrow, or just that."""
    keys = [keyword(str(key)) for key in mention]
    if keys[0] == "counters":
        return mention[:2]
    return mention[:-1] if keys[0] == "stop" and "arrows" in keys else mention


def _texts(field: Field) -> Iterator[Field]:
    if isinstance(field.value, str):
        yield field
    elif isinstance(field.value, dict | list):
        for inner in field.entries().values() if isinstance(field.value, dict) else field.items():
            yield from _texts(inner)


def _check_name(name: str, taken: Collection[str], barred: str = "./(") -> None:
    if not name or {*name} & {*barred}:
        raise PentagridError(f"Give a name{' with none of . / ( in it' * bool(barred)}.")
    if fold(name) in {fold(other).partition("/")[0] for other in taken}:
        raise PentagridError(f"The name {quoted(name)} is taken.")
