"""The tools that act on single cells of a railway: locomotives, probes and the eraser."""

from collections.abc import Iterator, Mapping

from pentagrid.automaton.states import WHITE
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell, short_name
from pentagrid.picture.style import Annotation, Note
from pentagrid.railway.parts import Part
from pentagrid.window.editor.railway_index import cells_of
from pentagrid.window.editor.tool import Preview, Tool


class LocomotiveTool(Tool):
    """Drops a locomotive on a track, or takes one off."""

    name = "Locomotive"
    icon = "train-front"
    key = "l"
    label = "Drop a locomotive"
    advice = "Click a cell of a track for the locomotive's front, or a locomotive to take it off."
    options: Mapping[str, str] = {"simple": "Simple", "double": "Double"}

    def preview(self, cell: Cell) -> Preview:
        if self._holds_one(cell):
            return Preview("Take this locomotive off.")
        try:
            cells = self.index.ways.locomotive(cell, self.option == "double")
        except ValueError as error:
            return Preview(str(error), refused=True)
        annotations = self.tints(cells, self.palette.states[self.kit.locomotive], 0.55)
        return Preview(
            f"Drop a {self.option} locomotive at {short_name(cell)}.", tuple(annotations)
        )

    def click(self, cell: Cell) -> None:
        if self._holds_one(cell):
            self.edits.remove_locomotive(cell)
            self.model.show_edits()
        else:
            self.edits.drop_locomotive(cell, self.option == "double")
            self.model.show_edits("Press Space to run it.")

    def _holds_one(self, cell: Cell) -> bool:
        railway = self.index.railway
        return cell in railway.rails and railway.painted.get(cell) == self.kit.locomotive


class ProbeTool(Tool):
    """Puts a probe on a cell, or takes one off."""

    name = "Probe"
    icon = "flag"
    key = "y"
    label = "Put on a probe"
    advice = "A probe reports each time that something passes its cell. Click one to take it off."

    def serves(self) -> bool:
        return True

    def preview(self, cell: Cell) -> Preview:
        name = _probe_at(self, cell)
        at = self.model.scenario.tiling.short_name(cell)
        text = f"Take off the probe {name}." if name else f"Put a probe on {at}."
        return Preview(text, tuple(_probes(self)))

    def click(self, cell: Cell) -> None:
        name = _probe_at(self, cell)
        if name:
            self.edits.remove_probe(name)
        else:
            self.edits.add_probe(cell)
        self.model.show_edits()


class EraseTool(Tool):
    """Takes away what lies on top: a locomotive or paint, then a probe, then the piece."""

    name = "Erase"
    icon = "eraser"
    key = "x"
    label = "Erase"
    advice = "Click a locomotive, a painted cell, a probe, a track or a part to take it away."

    def preview(self, cell: Cell) -> Preview:
        doomed: tuple[Cell, ...] = (cell,)
        if self._is_covered(cell):
            what = "what lies on this cell"
        elif name := _probe_at(self, cell):
            what = f"the probe {name}"
        elif piece := self.edits.piece_at(cell):
            doomed = cells_of(piece, self.kit)
            what = piece.name if isinstance(piece, Part) else "this whole track"
        else:
            return Preview("There is nothing here to erase.", tuple(_probes(self)))
        fading = self.tints(doomed, self.palette.rim, 0.7)
        return Preview(f"Erase {what}.", (*fading, *_probes(self)))

    def click(self, cell: Cell) -> None:
        probe = _probe_at(self, cell)
        piece = self.edits.piece_at(cell)
        if self._is_covered(cell):
            self.edits.paint({cell: self.index.beneath(cell)})
        elif probe:
            self.edits.remove_probe(probe)
        elif isinstance(piece, Part):
            self.edits.remove_part(piece.name)
        elif piece:
            self.edits.remove_track(piece)
        else:
            raise PentagridError(f"There is nothing to erase at {short_name(cell)}.")
        self.model.show_edits()

    def _is_covered(self, cell: Cell) -> bool:
        railway = self.index.railway
        state = railway.cells().get(cell, WHITE)
        return cell in railway.painted and state != self.index.beneath(cell)


def _probe_at(tool: Tool, cell: Cell) -> str | None:
    probes = tool.model.scenario.configuration.probes
    return next((name for name, at in probes.items() if at == cell), None)


def _probes(tool: Tool) -> Iterator[Annotation]:
    for name, cell in tool.model.scenario.configuration.probes.items():
        yield Note(cell, name, tool.palette.accent)
