"""The tools that place a part, turn it and flip its colour."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell, short_name
from pentagrid.geometry.placement import Placement
from pentagrid.picture.palettes import Palette
from pentagrid.picture.style import Annotation, Arrow, Note, Ring, Tint
from pentagrid.railway.parts import Part
from pentagrid.schematic.shapes import shape_of
from pentagrid.window.editor.railway_index import cells_of
from pentagrid.window.editor.tool import Preview, Tool


def ghost(part: Part, palette: Palette, fits: bool = True) -> Iterator[Annotation]:
    """A part that is not there yet: in its own colours if it fits, and in grey if not."""
    for cell, state in part.cells.items():
        yield Tint(cell, palette.states[state] if fits else palette.line, 0.55)
    place = dict(zip(part.kind.track, part.track, strict=True))
    ways = [(place[cell], place[to]) for cell, after in part.kind.onward.items() for to in after]
    before = {after: cell for cell, after in ways}
    for cell in part.track:
        yield Tint(cell, palette.track if fits else palette.rim, 0.75 if fits else 0.25)
    for cell, after in ways:
        if cell in before:
            yield Arrow(before[cell], cell, after, palette.accent if fits else palette.line)


class PartTool(Tool):
    """Places a part. It snaps to an open end, and turning picks the port by which it does."""

    name = "Part"
    icon = "component"
    key = "p"
    label = "Place a part"
    advice = "Click to place the part; R turns it. On an open end or port it joins on."
    #: How far the part is turned, in fifths of a circle counter-clockwise.
    turns = 0
    #: Which of its ports joins an open end, counted from the main one.
    snaps = 0

    def turn(self, cell: Cell, by: int) -> None:
        """Turn the part, or if it would snap on at this cell, go on to another of its ports."""
        if self.index.end_at(cell):
            self.snaps += by
        else:
            self.turns += by

    def refresh(self) -> None:
        kinds = self._offered()
        self.options = {kind: kind.replace("-", " ").capitalize() for kind in kinds}
        if self.option not in kinds:
            self.option = next(iter(kinds), "")

    def serves(self) -> bool:
        return super().serves() and bool(self._offered())

    def _offered(self) -> list[str]:
        goal = self.model.scenario.goal
        return [kind for kind in self.kit.kinds if not goal or goal.offers(kind)]

    def preview(self, cell: Cell) -> Preview:
        part, where = self._part(cell)
        objection = self.index.objection(part)
        annotations = tuple(ghost(part, self.palette, fits=not objection))
        return Preview(objection or f"Place a {self.option} {where}.", annotations, bool(objection))

    def click(self, cell: Cell) -> None:
        placement = self._part(cell)[0].placement
        snaps = self.index.end_at(cell)
        name = self.edits.place_part(self.option, placement)
        self.model.show_edits(f"Placed {name}.")
        self.bring_near(placement.cell, 0 if snaps else 1.5)
        self.snaps = 0

    def _part(self, cell: Cell) -> tuple[Part, str]:
        """The part that a click would place, and words for where."""
        kind = self.kit.kinds[self.option]
        end = self.index.end_at(cell)
        ports = [port for port in kind.ports if end and port.is_entry != end.is_entry]
        if end and ports:
            # The main way through comes first: `in` before a signal, and `out` before `changed`.
            roles = shape_of(kind).ports
            ports.sort(key=lambda port: not {port.name, roles[port.name]} & {"in", "out"})
            port = ports[self.snaps % len(ports)]
            placement = Placement.matching(port.joint, end.joint)
            return Part("new", kind, placement), f"whose port ‘{port.name}’ joins {end.name}"
        return Part("new", kind, Placement(cell, self.turns % 5)), f"at {short_name(cell)}"


class TurnTool(Tool):
    """Turns a placed part."""

    name = "Turn"
    icon = "rotate-ccw"
    key = "u"
    label = "Turn a part"
    advice = "Click a part to turn it a fifth of a circle, with all that is joined to it."
    options: Mapping[str, str] = {"left": "Anticlockwise", "right": "Clockwise"}

    def preview(self, cell: Cell) -> Preview:
        part = self._part_at(cell)
        if not part:
            return Preview("There is no part here.")
        palette = self.palette
        turn = Placement(rotation=self._fifths % 5)
        turned = replace(part, placement=part.placement @ turn)
        fading = self.tints(cells_of(part, self.kit), palette.states[0], 0.8)
        return Preview(f"Turn {part.name}.", (*fading, *ghost(turned, palette)))

    def click(self, cell: Cell) -> None:
        part = self._part_at(cell)
        if not part:
            raise PentagridError(f"There is no part at {short_name(cell)}.")
        self.edits.rotate_part(part.name, self._fifths)
        self.model.show_edits()

    @property
    def _fifths(self) -> int:
        return 1 if self.option == "left" else -1

    def _part_at(self, cell: Cell) -> Part | None:
        """A part's centre counts even where it is not its own, as it alone stays put."""
        index = self.index
        centred = (part for part in index.railway.parts if part.placement.cell == cell)
        return next(centred, None) or index.part_at(cell)


class FlipTool(Tool):
    """Changes the colour that a controller or a sensor starts with."""

    name = "Flip"
    icon = "toggle-left"
    key = "c"
    label = "Flip a controller or a sensor"
    advice = "Click a controller or a sensor to change the colour that it starts with."

    def preview(self, cell: Cell) -> Preview:
        index = self.index
        palette = self.palette
        cells = (part.colour_cell for part in index.railway.parts if part.colour_cell is not None)
        rings = tuple(Ring(other, palette.highlight) for other in self.in_sight(cells))
        part = index.part_at(cell)
        if part is None or part.colour_cell is None:
            return Preview("There is no controller or sensor here.", rings)
        state = self.kit.colour_state(part.kind.name, not part.red)
        colour = self.kit.state_name(state)
        note = Note(
            part.colour_cell, f"to {colour}", palette.states[state] if state else palette.line
        )
        return Preview(f"Make {part.name} {colour}.", (*rings, note))

    def click(self, cell: Cell) -> None:
        part = self.index.part_at(cell)
        if not part:
            raise PentagridError(f"There is no controller or sensor at {short_name(cell)}.")
        self.edits.flip(part.name)
        colour = self.kit.colour_name(part.kind.name, not part.red)
        self.model.show_edits(f"{part.name} now starts {colour}.")
