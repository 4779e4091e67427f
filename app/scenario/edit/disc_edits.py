"""The edits that are made on the disc: to cells, tracks, parts, locomotives and probes.

>>> edits = DiscEdits(Document("format = 1"))
>>> edits.place_part("fork", Placement())
'fork'
>>> edits.document.undo(), edits.parts
(True, ())

Each rewrites the document's text and loads it, so it costs a load. One that is refused raises
PentagridError and changes nothing.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from itertools import chain

from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.states import WHITE, State
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell, cell_name, short_name
from pentagrid.geometry.placement import Placement
from pentagrid.railway.parts import Part
from pentagrid.railway.track import Track
from pentagrid.railway.validate import disturbances
from pentagrid.scenario.edit.document import Document
from pentagrid.scenario.edit.explicit_cells import is_packed, unpacked
from pentagrid.scenario.edit.painting import begun_again, paint
from pentagrid.scenario.edit.railway_edits import Rewrite, joints, unused
from pentagrid.scenario.edit.toml_draft import TomlDraft
from pentagrid.scenario.read.loading import Loaded
from pentagrid.text.fields import entries_of
from pentagrid.text.names import quoted, suggestion


class DiscEdits:
    """The edits of a scenario's document. A track is known by its start and its turns."""

    def __init__(self, document: Document) -> None:
        self.document = document

    @property
    def _loaded(self) -> Loaded:
        """The document's cells, once any edits of its wires have been laid."""
        self.document.catch_up()
        return self.document.loaded

    @property
    def parts(self) -> tuple[Part, ...]:
        """The parts; none if the circuit is too large to list."""
        return _pieces(self._loaded)[0]

    @property
    def tracks(self) -> tuple[Track, ...]:
        """The tracks; none if the circuit is too large to list."""
        return _pieces(self._loaded)[1]

    def piece_at(self, cell: Cell) -> Part | Track | None:
        """The piece that has this cell: on its track, or else among its milestones."""
        tracks = self.tracks
        kit = self._loaded.scenario.railway.kit
        candidates: Iterable[Part | Track] = chain(
            (track for track in tracks if cell in track.cells[1:-1]),
            (part for part in self.parts if cell in part.track or cell in part.body),
            (track for track in tracks if cell in track.cells),
            (track for track in tracks if cell in kit.milestones(track)),
        )
        return next(iter(candidates), None)

    def paint(self, cells: Mapping[Cell, State], step: int = 0) -> None:
        """Set cells, whatever lies beneath them. Without a railway, that may be at any step."""
        if not self._loaded.scenario.has_railway:
            beneath = None if step else WHITE
            self.document.rewrite(
                lambda draft: paint(draft, self._loaded, cells, step, lambda _: beneath)
            )
            return
        railway = Rewrite(self.document.recorded(), self._loaded).railway
        now = railway.cells()
        changed = {cell: state for cell, state in cells.items() if now.get(cell, WHITE) != state}
        if changed:
            bare = replace(railway, painted={}).cells()
            self._edit(lambda rewrite: rewrite.paint(changed, bare))

    def change_rule(self, automaton: CellularAutomaton, cells: Mapping[Cell, State]) -> None:
        """Put a scene with no railway under another automaton, with these cells at step 0."""
        text = begun_again(self.document.recorded(), self._loaded, automaton, cells)
        self.document.replace_text(text)

    def add_track(self, track: Track) -> None:
        """Lay a track. It is joined to the ports that it meets."""
        if any(_same(track, other) for other in self.tracks):
            raise PentagridError("that track is already there")
        self._add(track, lambda rewrite: rewrite.add_track(track))

    def replace_track(self, old: Track, new: Track) -> None:
        """Lay `new` in place of `old`, which gives it its name."""

        def change(rewrite: Rewrite) -> None:
            own = _own(rewrite, old)
            rewrite.replace_track(own, replace(new, name=own.name))

        self._reshape(change, touching=[old, new])

    def remove_track(self, track: Track) -> None:
        """Take up a track, with the locomotives and probes on it."""
        self._reshape(lambda rewrite: rewrite.remove_track(_own(rewrite, track)), [track])

    def place_part(self, kind: str, placement: Placement, red: bool = False) -> str:
        """Put down a part of a kind in the scenario's kit, and give its name."""
        netlist = self._loaded.scenario.railway.netlist
        kinds = netlist.kit.kinds
        if kind not in kinds:
            raise PentagridError(f"there is no part {quoted(kind)}: {suggestion(kind, kinds)}")
        name = unused(re.sub(r"[.(/]", "-", kind), netlist.parts)
        part = Part(name, kinds[kind], placement, red and kinds[kind].has_colour)
        self._add(part, lambda rewrite: rewrite.add_part(part))
        return name

    def move_part(self, name: str, placement: Placement) -> None:
        """Move a part, and with it all that is joined to it."""
        self._reshape(lambda rewrite: rewrite.move(name, placement), [self._part(name)])

    def rotate_part(self, name: str, by: int = 1) -> None:
        """Turn a part by fifths of a circle, counter-clockwise."""
        placement = self._part(name).placement
        self.move_part(name, replace(placement, rotation=(placement.rotation + by) % 5))

    def remove_part(self, name: str) -> None:
        """Take up a part, with the attachments on it. Its tracks stay."""
        self._reshape(lambda rewrite: rewrite.remove_part(name), [self._part(name)])

    def flip(self, name: str) -> None:
        """Change the colour that a part starts with."""
        part = self._part(name)
        if part.colour_cell is None:
            raise PentagridError(f"a {part.kind.name} has no colour to flip")
        self._edit(lambda rewrite: rewrite.set_colour(name, not part.red))

    def drop_locomotive(self, cell: Cell, double: bool = False) -> None:
        """Put a locomotive on a track or a port, with its front at `cell`."""
        path = ("locomotives", "double" if double else "simple")
        self._edit(lambda rewrite: rewrite.draft.extend(path, [cell_name(cell)]))

    def remove_locomotive(self, cell: Cell) -> None:
        """Take off the locomotive that has this cell."""
        if not self._edit(lambda rewrite: rewrite.drop_locomotives_on([cell])):
            raise PentagridError(f"no locomotive starts at {short_name(cell)}")

    def add_probe(self, cell: Cell) -> str:
        """Put a probe on a cell, and give its name."""
        name = unused("probe", self._loaded.scenario.configuration.probes)
        at = self._loaded.scenario.tiling.cell_name(cell)
        self._change_attachments(lambda draft: draft.set(("probes", name), at))
        return name

    def remove_probe(self, name: str) -> None:
        """Take off a probe."""
        probes = entries_of(self._loaded.top, "probes")
        if name not in probes:
            raise PentagridError(f"there is no probe {quoted(name)}")
        self._change_attachments(lambda draft: draft.delete(("probes", str(probes[name].path[-1]))))

    def _change_attachments(self, change: Callable[[TomlDraft], None]) -> None:
        """An edit that any scene can take, with a railway or without."""
        if self._loaded.scenario.has_railway:
            self._edit(lambda rewrite: change(rewrite.draft))
        else:
            self.document.rewrite(change)

    def _part(self, name: str) -> Part:
        try:
            return self._loaded.scenario.railway.part(name)
        except KeyError:
            raise PentagridError(f"there is no part {quoted(name)}") from None

    def _add(self, piece: Part | Track, change: Callable[[Rewrite], None]) -> None:
        if is_packed(self._loaded):  # or the loader would look for a layout round the fault
            parts = (*self.parts, piece) if isinstance(piece, Part) else self.parts
            tracks = (*self.tracks, piece) if isinstance(piece, Track) else self.tracks
            faults = disturbances(parts, tracks, self._loaded.scenario.railway.kit)
            if faults:
                raise PentagridError(str(faults[0]))
        self._reshape(change, [piece])

    def _reshape(self, change: Callable[[Rewrite], None], touching: list[Part | Track]) -> None:
        """An edit of pieces. Wires become tracks first if it touches what they laid."""
        text = self.document.recorded()
        loaded = self._loaded
        if is_packed(loaded) and _meets_wires(Rewrite(text, loaded), touching):
            text = unpacked(text, loaded)
            loaded = self.document.load(text)
        placeless = loaded.built.by_hand.assumed
        if placeless:  # it lies at the centre only for as long as nothing else has a place
            rewrite = Rewrite(text, loaded)
            rewrite.pin(placeless, Placement())
            text = rewrite.finished()
            loaded = self.document.load(text)
        self._edit_from(text, loaded, change)

    def _edit(self, change: Callable[[Rewrite], None]) -> bool:
        """Make an edit, and say whether it changed anything."""
        return self._edit_from(self.document.recorded(), self._loaded, change)

    def _edit_from(self, text: str, loaded: Loaded, change: Callable[[Rewrite], None]) -> bool:
        """Change a text and make it the document's. No edit may move the pieces that wires laid."""
        rewrite = Rewrite(text, loaded)
        before = rewrite.draft.text
        change(rewrite)
        edited = rewrite.finished()
        if edited == before:
            return False
        result = self.document.load(edited)
        if is_packed(loaded) and _shapes(_laid(result)) != _shapes(_laid(loaded)):
            plain = unpacked(text, loaded)
            return self._edit_from(plain, self.document.load(plain), change)
        self.document.replace_text(edited, result)
        return True


def _meets_wires(rewrite: Rewrite, pieces: list[Part | Track]) -> bool:
    """Whether any of the pieces is joined to one that was laid from wires."""
    laid = {joint for piece in _laid(rewrite.loaded) for joint in joints(piece)}
    for piece in pieces:
        group = rewrite.joined(piece) if piece in rewrite.railway.parts else [piece]
        if any(not laid.isdisjoint(joints(member)) for member in group):
            return True
    return False


def _pieces(loaded: Loaded) -> tuple[tuple[Part, ...], tuple[Track, ...]]:
    pieces = loaded.scenario.railway.pieces
    return (pieces.parts, pieces.tracks) if pieces else ((), ())


def _laid(loaded: Loaded) -> list[Part | Track]:
    """The pieces that have no table of their own with a place in it."""
    by_hand = loaded.built.by_hand
    parts, tracks = _pieces(loaded)
    drawn = set(by_hand.tracks.values())
    wired = {end.part for wire in loaded.scene.wires for end in (wire.source, wire.target)}
    plain = {m.name for m in loaded.scene.members.values() if isinstance(m.kind, str)} - wired
    return [
        *(part for part in parts if part.name not in by_hand.parts or part.name not in plain),
        *(track for track in tracks if track not in drawn),
    ]


def _shapes(pieces: list[Part | Track]) -> set[Part | Track]:
    return {replace(piece, red=False) if isinstance(piece, Part) else piece for piece in pieces}


def _same(one: Track, other: Track) -> bool:
    return (one.start, one.turns) == (other.start, other.turns)


def _own(rewrite: Rewrite, track: Track) -> Track:
    for other in rewrite.railway.tracks:
        if _same(track, other):
            return other
    raise PentagridError("that track is no longer there")
