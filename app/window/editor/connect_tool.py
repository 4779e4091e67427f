"""The tool that has a track found between two open ends."""

from functools import partial

from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.routes import relative
from pentagrid.picture.style import Annotation, Note, Ring
from pentagrid.railway.pieces import OpenEnd, Pieces
from pentagrid.railway.track import Track
from pentagrid.text.counts import count_of
from pentagrid.window.editor.tool import InSight, Preview, Tool
from pentagrid.window.model.jobs import Job
from pentagrid.window.model.window_model import WindowModel


class ConnectTool(Tool):
    """Joins two open ends, by a search in the background. Any other edit cancels the search."""

    name = "Connect"
    icon = "cable"
    key = "j"
    label = "Connect two ports"
    advice = "Choose an exit and an entry, on the disc or below, and a track is laid between them."

    def __init__(self, model: WindowModel, in_sight: InSight) -> None:
        super().__init__(model, in_sight)
        #: The end that was chosen first.
        self.chosen: OpenEnd | None = None
        self._search = Job(model.jobs)
        model.on_load.append(lambda kept_view: self.let_go())

    @property
    def progress(self) -> object:
        return self.chosen and (self.chosen, self._search.busy)

    def let_go(self) -> None:
        self.chosen = None
        self._search.cancel()

    def is_chosen(self, end: OpenEnd) -> bool:
        """Whether this end was chosen first."""
        return end == self.chosen

    def suits(self, end: OpenEnd) -> bool:
        """Whether an end may be chosen now. Choosing the first again lets go of it."""
        chosen = self.chosen
        if self._search.busy:
            return False
        return chosen is None or end == chosen or end.is_entry != chosen.is_entry

    def preview(self, cell: Cell) -> Preview:
        return self._preview(self._aimed_at(cell), "There is no open end here.")

    def waiting(self) -> Preview:
        return self._preview(None, "Choose an exit or an entry.")

    def _preview(self, aimed: OpenEnd | None, otherwise: str) -> Preview:
        palette = self.palette
        if self._search.busy:
            return Preview("Looking for a way…")
        annotations: list[Annotation] = []
        for end in filter(self.suits, self.index.railway.open_ends):
            colour = palette.highlight if end in (aimed, self.chosen) else palette.accent
            annotations += (Ring(other, colour, 2.0) for other in end.cells)
            annotations.append(Note(end.cells[-1], end.name, colour))
        if aimed and self.chosen and aimed != self.chosen:
            text = f"Connect {self.chosen.name} and {aimed.name}."
        elif self.chosen:
            wanted = "exit" if self.chosen.is_entry else "entry"
            text = f"From {self.chosen.name}: choose an {wanted}."
        else:
            text = f"Choose {aimed.name}." if aimed else otherwise
        return Preview(text, tuple(annotations))

    def click(self, cell: Cell) -> None:
        end = self.index.end_at(cell) or self._aimed_at(cell)
        if not end:
            raise PentagridError("There is no open port or end of a track here.")
        self.choose(end)

    def choose(self, end: OpenEnd) -> None:
        """Take an end as the first or the second."""
        if self._search.busy:
            raise PentagridError("A way is still being looked for. Press Esc to give it up.")
        if self.chosen is None or end == self.chosen:
            self.chosen = None if self.chosen else end
            return
        if not self.suits(end):
            both = "entries" if end.is_entry else "exits"
            raise PentagridError(f"{self.chosen.name} and {end.name} are both {both}.")
        source, target = (self.chosen, end) if end.is_entry else (end, self.chosen)

        def found(track: Track) -> None:
            self.let_go()
            if self.model.file.is_laid:
                self.edits.add_track(track)
                length = count_of(len(track.turns), "cell")
                self.model.show_edits(f"Joined {source.name} to {target.name} by {length}.")

        def failed(error: Exception) -> None:
            self.let_go()
            raise error

        self._search.start(partial(_find, self.index.railway, source, target), found, failed)

    def _aimed_at(self, cell: Cell) -> OpenEnd | None:
        """Ports are small on the disc, so any cell of a part stands for its nearest open one."""
        index = self.index
        part = index.part_at(cell)
        suitable = filter(self.suits, index.railway.open_ends)
        ends = [end for end in suitable if cell in end.cells or end.piece is part]
        return min(ends, key=lambda end: abs(relative(cell, end.cells[-1]).vector), default=None)


def _find(railway: Pieces, source: OpenEnd, target: OpenEnd) -> Track:
    from pentagrid.layout.compact.route import connect

    names = source.name, target.name
    return connect(
        railway.parts, railway.tracks, source.joint, target.joint, names=names, kit=railway.kit
    )
