"""The tool that draws a track cell by cell."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from pentagrid.automaton.states import BLUE
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell, short_name, sides
from pentagrid.picture.style import Annotation, Arrow, Note, Ring, Tint
from pentagrid.railway.track import Track, turn_at
from pentagrid.window.editor.tool import Preview, Tool


class TrackOption(NamedTuple):
    """A way on from the track's last cell: what it adds, and why it is refused if it is."""

    addition: Track
    objection: str | None


class TrackTool(Tool):
    """Draws a track. It enters the document with its first turn, which lays the first milestone."""

    name = "Track"
    icon = "route"
    key = "t"
    label = "Draw a track"
    advice = (
        "Click a first cell, or an open end, then click or drag through the marked cells. "
        "Keys 1 to 4 make that turn, Backspace takes one back, Esc ends. "
        "The right button moves the plane."
    )
    _first: Cell | None = None
    _track: Track | None = None
    #: The ways on that were last worked out, after the track and the railway that they are for.
    _known: tuple[object, dict[Cell, TrackOption]] = None, {}

    @property
    def progress(self) -> object:
        return self._track or self._first

    @property
    def head(self) -> Cell | None:
        """The last cell of the track in hand."""
        return self._track.cells[-1] if self._track else self._first

    @property
    def can_turn(self) -> bool:
        """Whether there is a track with a direction in hand."""
        return self._track is not None

    def let_go(self) -> None:
        self._first = None
        self._track = None

    def refresh(self) -> None:
        if not self._track:
            return
        railway = self.index.railway
        start = self._track.start
        track = next((one for one in railway.tracks if one.start == start), Track(start, ""))
        is_open = any(end.joint == track.end and not end.is_entry for end in railway.open_ends)
        self._track = track
        if track.turns and not is_open:
            self.let_go()

    def preview(self, cell: Cell) -> Preview:
        palette = self.palette
        head = self.head
        if head is None:
            exits = [end for end in self.index.railway.open_ends if not end.is_entry]
            rings = tuple(Ring(end.joint[1], palette.highlight) for end in exits)
            name = next((end.name for end in exits if cell in end.cells), None)
            return Preview(f"Go on from {name}." if name else "Begin a track here.", rings)
        annotations: list[Annotation] = [
            Tint(head, palette.track, 1.0),
            Ring(head, palette.highlight),
        ]
        if self._track is None:
            annotations += (Tint(other, palette.accent, 0.22) for other in sides(head))
            return Preview("Choose the second cell, across any side.", tuple(annotations))
        ways = self._ways()
        annotations += self._signposts(self._track, ways)
        way = ways.get(cell)
        if way is None:
            stuck = all(way.objection for way in ways.values())
            text = "No turn is open: take a cell back." if stuck else "Choose a numbered cell."
            return Preview(text, tuple(annotations), stuck)
        if way.objection:
            return Preview(way.objection, tuple(annotations), refused=True)
        for milestone in self.kit.milestones(way.addition):
            annotations.append(Tint(milestone, palette.states[BLUE], 0.45))
        annotations.append(Arrow(*self._track.end, cell, palette.accent))
        joins = ", and join on" if len(way.addition.turns) > 1 else ""
        return Preview(f"Make turn {way.addition.turns[0]}{joins}.", tuple(annotations))

    def waiting(self) -> Preview:
        return super().waiting() if self.head is None else self.preview(self.head)

    def press(self, cell: Cell) -> bool:
        if self.head is None:
            self._begin(cell)
        elif cell in sides(self.head):
            self.document.begin_stroke()
            try:
                self._go_to(cell)
            except PentagridError:
                self.document.end_stroke()
                raise
            return True
        elif cell != self.head:
            return False
        self.document.begin_stroke()
        return True

    def drag(self, cell: Cell) -> None:
        # The pointer brushes past many cells on its way, so those that are no way on are ignored.
        if self.head is not None and cell in sides(self.head):
            way = self._ways().get(cell)
            if way is None or not way.objection:
                self._go_to(cell)

    def release(self) -> None:
        self.document.end_stroke()
        if self.head is not None:
            self.bring_near(self.head)

    def click(self, cell: Cell) -> None:
        # A press that was refused also ends here, and has given its reason already.
        if self.head is not None and cell not in sides(self.head):
            raise PentagridError(
                f"{short_name(cell)} is not next to the track's end. Press Esc to begin another."
            )

    def make_turn(self, turn: int) -> None:
        """Go on by a turn from 1 to 4."""
        self._go_to(list(self._ways())[turn - 1])

    def _begin(self, cell: Cell) -> None:
        end = self.index.end_at(cell)
        if end and not end.is_entry:
            self._track = end.piece if isinstance(end.piece, Track) else Track(end.joint, "")
        elif piece := self.edits.piece_at(cell):
            what = "a track" if isinstance(piece, Track) else piece.name
            raise PentagridError(
                f"{short_name(cell)} belongs to {what}. Begin on a free cell or at an open exit."
            )
        else:
            self._first = cell

    def _go_to(self, cell: Cell) -> None:
        """Go on, or back, to a cell across a side from the head."""
        track = self._track
        if track is None:
            self._track = None if self._first is None else Track((self._first, cell), "")
            return
        if cell == track.cells[-2]:
            self.take_back()
            return
        longer = replace(track, turns=track.turns + self._ways()[cell].addition.turns)
        if track in self.index.railway.tracks:
            self.edits.replace_track(track, longer)
        else:
            self.edits.add_track(longer)
        joined = len(longer.turns) > len(track.turns) + 1
        how = "closed" if longer.closed else "joined"
        self.model.show_edits(f"The track is {how}." if joined else "")
        self.refresh()

    def take_back(self) -> None:
        """Shorten the track in hand by a cell."""
        track = self._track
        if track is None:
            self._first = None
            return
        if not track.turns:
            self._track = None
            return
        if len(track.turns) > 1:
            self.edits.replace_track(track, replace(track, turns=track.turns[:-1]))
        else:
            self.edits.remove_track(track)
        self.model.show_edits()
        self.refresh()

    def _ways(self) -> dict[Cell, TrackOption]:
        """The cells that turns 1 to 4 lead to, in that order."""
        track = self._track
        index = self.index
        if track is None:
            return {}
        if self._known[0] != (track, index):
            entries = dict(end.joint for end in index.railway.open_ends if end.is_entry)
            ways = {}
            for turn in "1234":
                addition = Track(track.end, turn, "new")
                cell = addition.cells[-1]
                # A joint is two cells long, so reaching an entry takes the next cell too.
                second = turn_at(*addition.end, entries[cell]) if cell in entries else None
                if second:
                    addition = replace(addition, turns=f"{turn}{second}")
                ways[cell] = TrackOption(addition, index.objection(addition))
            self._known = (track, index), ways
        return self._known[1]

    def _signposts(self, track: Track, ways: dict[Cell, TrackOption]) -> Iterator[Annotation]:
        palette = self.palette
        if not track.turns:
            yield Tint(track.start[0], palette.track, 1.0)
            yield Arrow(None, *track.start, palette.arrow)
        for cell, way in ways.items():
            if not way.objection:
                yield Tint(cell, palette.accent, 0.22)
                yield Note(cell, way.addition.turns[0], palette.accent)
