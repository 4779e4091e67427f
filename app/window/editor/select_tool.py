"""The tool that selects live cells, and that holds a pattern until it is pasted."""

from collections.abc import Callable, Iterable
from itertools import islice
from math import pi
from typing import TypeAlias

from pentagrid.automaton.patterns.pattern import Pattern
from pentagrid.automaton.patterns.settling import settler
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.moves import Frame
from pentagrid.geometry.routes import is_near
from pentagrid.picture.style import Tint
from pentagrid.scenario.follower import target_at
from pentagrid.window.editor.tool import InSight, Preview, Tool
from pentagrid.window.model.window_model import WindowModel

#: Gives the cells that are drawn in the box between two pixels.
InBox: TypeAlias = Callable[[tuple[int, int], tuple[int, int]], list[Cell]]

#: Cells in a selection, or in a pasted pattern.
MAX_SELECTED = 20_000
_MOST_PREVIEWED = 2000
_SLOP = 4  # pixels that the pointer may stray during a click


class SelectTool(Tool):
    """A drag selects the live cells in a box, and a click those of an object."""

    name = "Select"
    icon = "square-dashed"
    key = "d"
    label = "Select and paste"
    advice = "Drag a box, or click an object. The right button moves the plane."

    def __init__(self, model: WindowModel, in_sight: InSight, in_box: InBox) -> None:
        super().__init__(model, in_sight)
        self._in_box = in_box
        self._chosen: tuple[object, int, frozenset[Cell]] = None, 0, frozenset()
        #: What a click will paste.
        self.floating: Pattern | None = None
        self._corner: tuple[int, int] | None = None
        self._end: tuple[int, int] | None = None
        self._pressed: tuple[Cell, ...] = ()
        self._box: tuple[Cell, ...] = ()
        self._pivot: Frame | None = None

    def serves(self) -> bool:
        return self.model.simulation.can.hold_cells

    @property
    def selected(self) -> frozenset[Cell]:
        """The selected cells. Another step, or another edit, leaves none."""
        run, step, cells = self._chosen
        is_fresh = run is self.model.simulation and step == self.model.simulation.step
        return cells if is_fresh else frozenset()

    @property
    def can_turn(self) -> bool:
        """Whether there is a selection, or something to paste."""
        return bool(self.floating or self.selected)

    @property
    def progress(self) -> object:
        floating = self.floating and self.floating.group
        return (floating, self.selected, self._box) if self.can_turn or self._box else None

    def let_go(self) -> None:
        self.floating = None
        self._box = ()
        self._pivot = None
        self._chosen = None, 0, frozenset()

    def select(self, cells: Iterable[Cell]) -> None:
        """Select the live ones among some cells."""
        run = self.model.simulation
        live = frozenset(islice(filter(run.held().__contains__, cells), MAX_SELECTED + 1))
        if len(live) > MAX_SELECTED:
            raise PentagridError(f"At most {MAX_SELECTED:,} cells can be selected.")
        self._chosen = (run, run.step, live)
        self._pivot = None

    def hold(self, pattern: Pattern) -> None:
        """Take up a pattern to paste."""
        if not 0 < len(pattern.suit(self.model.scenario.automaton)) <= MAX_SELECTED:
            raise PentagridError(f"A pattern to paste has from 1 to {MAX_SELECTED:,} cells.")
        self.let_go()
        self.floating = pattern.placed(Frame())

    def pattern(self) -> Pattern:
        """The selection, held by its middle and by the side that is first on the screen."""
        held = self.model.simulation.held()
        automaton = self.model.scenario.automaton
        pattern = Pattern.cut(automaton, frozenset((cell, held[cell]) for cell in self.selected))
        self._pivot = self._pivot or self._upright(pattern.handle.cell)
        return Pattern(pattern.tiling, pattern.group, self._pivot, automaton)

    def turn(self, sides: int) -> None:
        """Turn what is to be pasted, or else the selection. No sides means to mirror it."""
        pattern = self.floating or self.pattern()
        turned = pattern.turned(sides) if sides else pattern.mirrored()
        if self.floating:
            self.floating = Pattern(turned.tiling, turned.group)
            return
        self.model.paint(dict.fromkeys(self.selected, 0) | dict(turned.group))
        self.select(dict(turned.group))
        self._pivot = pattern.handle

    def delete(self) -> None:
        """Take the selected cells away."""
        self.model.paint(dict.fromkeys(self.selected, 0))

    def preview(self, cell: Cell) -> Preview:
        if not self.floating:
            return self.waiting()
        if len(self.floating) > _MOST_PREVIEWED:
            return Preview(f"Paste {len(self.floating):,} cells here: too many to show first.")
        colours = self.palette.states
        cells = dict(self.floating.placed(self._upright(cell)).group)
        annotations = (Tint(seen, colours[cells[seen]], 0.55) for seen in self.in_sight(cells))
        return Preview(f"Paste {len(cells):,} cells here.", tuple(annotations))

    def waiting(self) -> Preview:
        if self.floating:
            return super().waiting()
        annotations = self.tints(self._box, self.palette.accent, 0.25)
        annotations += self.tints(self.selected, self.palette.highlight, 0.75)
        count = len(self.selected)
        return Preview(
            f"{count or 'No'} cell{' is' if count == 1 else 's are'} selected.", tuple(annotations)
        )

    def press(self, cell: Cell) -> bool:
        taken = self.press_outside()
        self._pressed = (cell,)
        return taken

    def press_outside(self) -> bool:
        self._pressed, self._corner, self._box = (), self.model.selection.pointer, ()
        self._end = self._corner
        return not self.floating

    def drag(self, cell: Cell | None = None) -> None:
        start, end = self._corner, self.model.selection.pointer
        if not (start and end) or end == self._end:
            return
        if self._box or abs(complex(*start) - complex(*end)) > _SLOP:
            self._end, self._box = end, (*self._pressed, *self._in_box(start, end))
            self.select(self._box)

    def release(self) -> None:
        self.drag()  # it may have ended off the disc
        if not self._box:
            self.select(cell for at in self._pressed for cell in self._object_at(at))
        self._box = ()

    def click(self, cell: Cell) -> None:
        if self.floating:
            cells = dict(self.floating.placed(self._upright(cell)).group)
            self.floating = None
            self.model.paint(cells)
            self.select(cells)

    def _object_at(self, cell: Cell) -> Iterable[Cell]:
        """The cells of the object that has a cell, or else of the group that touch it."""
        run = self.model.simulation
        if cell not in run.held():
            return ()
        if found := target_at(run, cell).object:
            return dict(found.cells)
        if len(run.held()) > MAX_SELECTED:
            raise PentagridError("There are too many cells to tell objects apart: drag a box.")
        groups = settler(run.automaton.rules).split(frozenset(run.cells().items()))
        return next(cells for cells in map(dict, groups) if cell in cells)

    def _upright(self, cell: Cell) -> Frame:
        """A cell's frame that is turned least on the screen, so that a copy looks as it did."""
        camera = self.model.camera.current
        angle = camera.frame_of(cell).angle if is_near(camera.cell, cell, camera.tiling) else 0
        return Frame(cell, round(-angle * camera.tiling.p / (2 * pi)) % camera.tiling.p)
