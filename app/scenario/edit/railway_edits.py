"""Edits to a scenario's railway, made as changes to the text of its file.

Nothing is validated here: the new text is loaded, and the loader refuses what is wrong.
"""

from collections.abc import Iterable, Mapping
from itertools import count, pairwise

from pentagrid.automaton.states import WHITE, State
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell, cell_name
from pentagrid.geometry.placement import Placement
from pentagrid.railway.netlist import End
from pentagrid.railway.parts import Part
from pentagrid.railway.track import Track
from pentagrid.scenario.edit.painting import paint
from pentagrid.scenario.edit.toml_draft import TomlDraft
from pentagrid.scenario.read.attachments import StandingPlaces, cell_of
from pentagrid.scenario.read.loading import Loaded
from pentagrid.text.fields import Field, entries_of
from pentagrid.text.names import fold


class Rewrite:
    """One edit in the making: a draft of `text`, and what that was `loaded` as before the edit."""

    def __init__(self, text: str, loaded: Loaded) -> None:
        railway = loaded.scenario.railway.pieces
        if not railway:
            raise PentagridError("this circuit is too large to edit cell by cell: edit its file")
        self.draft = TomlDraft(text)
        self.loaded = loaded
        self.railway = railway
        self.parts = {part.name: part for part in railway.parts}
        self._by_hand = loaded.built.by_hand
        self._dropped: list[Field] = []

    def finished(self) -> str:
        """The new text."""
        # From the end, so that the indices of the items still to go stay right.
        for path in sorted({field.path for field in self._dropped}, reverse=True):
            self.draft.delete(path)
        return self.draft.text

    def drop(self, field: Field) -> None:
        """Take a value out of the file."""
        self._dropped.append(field)

    def paint(self, cells: Mapping[Cell, State], beneath: Mapping[Cell, State]) -> None:
        """List cells under `[cells]`, unless the state is `beneath` them. Locomotives there go."""
        self.drop_locomotives_on(cells)
        self.finished()
        self._dropped.clear()
        paint(self.draft, self.loaded, cells, 0, lambda cell: beneath.get(cell, WHITE))

    def drop_locomotives_on(self, cells: Iterable[Cell]) -> None:
        """Take out the locomotives that have one of these cells."""
        railway = self.railway
        lit = {cell for cell in cells if railway.painted.get(cell) == railway.kit.locomotive}
        if not lit:
            return
        ways = StandingPlaces(railway.parts, railway.tracks)
        for spot, double, field in self.loaded.built.overlay.locomotives:
            if lit.intersection(ways.locomotive(cell_of(spot, self.parts), double)):
                self.drop(field)

    def add_track(self, track: Track) -> None:
        """Add a `[[track]]`, written from and to the ports that it meets."""
        self.draft.add_table("track", self.track_table(track, self._by_hand.parts.values()))

    def replace_track(self, old: Track, new: Track) -> None:
        """Put one track in place of another, by rewriting the keys that differ."""
        entry = self._by_hand.entries[self._index(old)]
        self._pin_ends(old)
        table = self.track_table(new, self._by_hand.parts.values())
        keys = entry.keys
        for key, value in table.items():
            if key not in keys or keys[key].value != value:
                self.draft.set((*entry.field.path, key), value)
        self._dropped += (field for key, field in keys.items() if key not in (*table, "name"))
        self._drop_attachments(self.parts, [new if t == old else t for t in self.railway.tracks])

    def remove_track(self, track: Track) -> None:
        """Take out a track. The parts that it joined stay where they are."""
        self._pin_ends(track)
        self.drop(self._by_hand.entries[self._index(track)].field)
        self._drop_attachments(self.parts, [t for t in self.railway.tracks if t != track])

    def add_part(self, part: Part) -> None:
        """Add a line to `[parts]`."""
        self.draft.set(("parts", part.name), part_table(part))

    def remove_part(self, name: str) -> None:
        """Take out a part. The tracks that it joined stay where they are."""
        for index in dict.fromkeys(self._by_hand.attached.get(name, ())):
            self._detach(index, name)
        self.drop(self.loaded.scene.holder(name).field)
        for key, counter in entries_of(self.loaded.top, "counters").items():
            if name in self.loaded.built.overlay.counters[key]:
                self.drop(counter)
        self.fix_view()
        remaining = {other: part for other, part in self.parts.items() if other != name}
        self._drop_attachments(remaining, self.railway.tracks)

    def _detach(self, index: int, part: str) -> None:
        """Write the track with this index so that it lies where it is without naming a part."""
        entry = self._by_hand.entries[index]
        track = self._by_hand.tracks[index]
        plan = entry.plan
        self._pin_ends(track, but=part)
        if "turns" not in entry.keys or not track.turns:
            self.drop(entry.field)
            return
        if plan.target and plan.target.part == part:
            self.drop(entry.keys["to"])
        starts_at_part = plan.source is not None and plan.source.part == part
        if starts_at_part:
            self.drop(entry.keys["from"])
        if starts_at_part or not (plan.source or plan.start):
            self.draft.set((*entry.field.path, "start"), list(map(cell_name, track.start)))

    def move(self, name: str, placement: Placement) -> None:
        """Move a part, with all that is joined to it and the attachments on those."""
        motion = placement @ self.parts[name].placement.inverse()
        pieces = self.joined(self.parts[name])
        for piece in pieces:
            if isinstance(piece, Part):
                if piece.name in (name, self._by_hand.assumed) or self._has_place(piece.name):
                    self.pin(piece.name, motion @ piece.placement)
                continue
            entry = self._by_hand.entries[self._index(piece)]
            if entry.plan.start:
                start = list(map(cell_name, motion.map(piece.start)))
                self.draft.set((*entry.field.path, "start"), start)
        rails = _rails(pieces)
        for spot, field in self.spots():
            if not isinstance(spot, End) and spot in rails:
                self.draft.set(field.path, cell_name(motion(spot)))

    def set_colour(self, name: str, red: bool) -> None:
        """Set the colour that a controller or a sensor starts with: its second, if `red`."""
        member = self.loaded.scene.holder(name)
        colour = "red" if red else "blue"
        if member.name == name:
            self._set_keys(name, {"colour": colour})
        else:
            old = {key: field.value for key, field in entries_of(member.keys, "colours").items()}
            inner = name.partition("/")[2]
            others = {key: value for key, value in old.items() if fold(key) != fold(inner)}
            self._set_keys(name, {"colours": {**others, inner: colour}})

    def pin(self, name: str, placement: Placement) -> None:
        """Write down a part's place."""
        keys: dict[str, object] = {"at": cell_name(placement.cell)}
        if placement.rotation or "rotation" in self.loaded.scene.holder(name).keys:
            keys["rotation"] = placement.rotation
        self._set_keys(name, keys)

    def fix_view(self) -> None:
        """Write the view's centre as a cell, in case it names a part that is going."""
        if "view" in self.loaded.top and "centre" in self.loaded.top["view"].keywords():
            self.draft.set(("view", "centre"), cell_name(self.loaded.scenario.view.centre))

    def spots(self) -> list[tuple[Cell | End, Field]]:
        """Where the locomotives and the probes are, and where that is written."""
        overlay = self.loaded.built.overlay
        probes = entries_of(self.loaded.top, "probes")
        locomotives = [(spot, field) for spot, _, field in overlay.locomotives]
        return locomotives + [(spot, probes[name]) for name, spot in overlay.probes.items()]

    def joined(self, piece: Part | Track) -> list[Part | Track]:
        """A piece and all that is joined to it, however indirectly."""
        at_joint: dict[tuple[Cell, Cell], list[Part | Track]] = {}
        pieces: tuple[Part | Track, ...] = (*self.railway.parts, *self.railway.tracks)
        for other in pieces:
            for joint in joints(other):
                at_joint.setdefault(joint, []).append(other)
        found = {piece: None}
        waiting = [piece]
        while waiting:
            for joint in joints(waiting.pop()):
                waiting += (other for other in at_joint[joint] if other not in found)
                found.update(dict.fromkeys(at_joint[joint]))
        return list(found)

    @staticmethod
    def track_table(track: Track, parts: Iterable[Part]) -> dict[str, object]:
        """How a track is written among these parts."""
        ports = {
            (p.is_entry, p.joint): f"{part.name}.{p.name}" for part in parts for p in part.ports
        }
        source = ports.get((False, track.start))
        target = ports.get((True, track.end))
        table = {
            "name": track.name or None,
            "from": source,
            "start": None if source else list(map(cell_name, track.start)),
            "turns": track.turns,
            "to": target,
            "closed": track.closed or None,
        }
        return {key: value for key, value in table.items() if value is not None}

    def _index(self, track: Track) -> int:
        return next(index for index, other in self._by_hand.tracks.items() if other == track)

    def _has_place(self, name: str) -> bool:
        return not {"at", "rotation"}.isdisjoint(self.loaded.scene.holder(name).keys)

    def _pin_ends(self, track: Track, but: str = "") -> None:
        """Write down the places of the parts at a track's ends, which may have followed from it."""
        entry = self._by_hand.entries[self._index(track)]
        for end in filter(None, (entry.plan.source, entry.plan.target)):
            if end.part != but and not self._has_place(end.part):
                self.pin(end.part, self.parts[end.part].placement)

    def _set_keys(self, name: str, keys: Mapping[str, object]) -> None:
        field = self.loaded.scene.holder(name).field
        if isinstance(field.value, str):
            self.draft.set(field.path, {"kind": field.value, **keys})
            return
        for key, value in keys.items():
            self.draft.set((*field.path, key), value)

    def _drop_attachments(self, parts: Mapping[str, Part], tracks: Iterable[Track]) -> None:
        """Take out the locomotives and probes that have lost their piece."""
        tracks = list(tracks)
        ways = StandingPlaces(parts.values(), tracks)
        for spot, double, field in self.loaded.built.overlay.locomotives:
            try:
                ways.locomotive(cell_of(spot, parts), double)
            except (KeyError, ValueError):
                self.drop(field)
        gone = _rails([*self.railway.parts, *self.railway.tracks])
        gone -= _rails([*parts.values(), *tracks])
        for spot, field in self.spots():
            is_lost = spot.part not in parts if isinstance(spot, End) else spot in gone
            if is_lost:
                self.drop(field)


def part_table(part: Part) -> dict[str, object]:
    """How a placed part is written."""
    table: dict[str, object] = {"kind": part.kind.name, "at": cell_name(part.placement.cell)}
    if part.placement.rotation:
        table["rotation"] = part.placement.rotation
    if part.red:
        table["colour"] = "red"
    return table


def joints(piece: Part | Track) -> list[tuple[Cell, Cell]]:
    """The pairs of cells at which other pieces join this one. Two ports may overlap."""
    if isinstance(piece, Track):
        return [piece.start, piece.end]
    return [step for port in piece.ports for step in pairwise(port.cells)]


def unused(stem: str, names: Iterable[str]) -> str:
    """The first of `stem`, `stem-2`, `stem-3`, ... that is not among the names."""
    taken = {fold(name).partition("/")[0] for name in names}
    choices = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    return next(name for name in choices if name not in taken)


def _rails(pieces: Iterable[Part | Track]) -> set[Cell]:
    """The cells that locomotives run on."""
    rails: set[Cell] = set()
    for piece in pieces:
        rails.update(piece.track if isinstance(piece, Part) else piece.cells)
    return rails
