"""The tool that selects live cells, and that holds a pattern until it is pasted."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice
from math import pi
from typing import Self, TypeAlias

from pentagrid.automaton.patterns.pattern import Pattern
from pentagrid.automaton.patterns.settling import settler
from pentagrid.automaton.states import State
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.moves import Frame
from pentagrid.geometry.routes import HORIZON, is_near, separation
from pentagrid.picture.style import Tint
from pentagrid.scenario.follower import target_at
from pentagrid.scenario.run import ScenarioRun
from pentagrid.text.counts import count_of
from pentagrid.window.editor.tool import InSight, Preview, Tool
from pentagrid.window.model.jobs import Job
from pentagrid.window.model.window_model import WindowModel

#: Gives the cells that are drawn in the box between two pixels.
InBox: TypeAlias = Callable[[tuple[int, int], tuple[int, int]], list[Cell]]

#: Cells in a selection, or in a pasted pattern.
MAX_SELECTED = 20_000
_MOST_PREVIEWED = 2000
_SLOP = 4  # pixels that the pointer may stray during a click
_HORIZON = 48  # levels: no two cells that are drawn together lie farther apart
_FAR = 200  # cells from a pattern's handle, beyond which moving it would hold up a frame


@dataclass(frozen=True)
class _Chosen:
    """Some cells that are selected at one step of one run."""

    run: ScenarioRun
    step: int
    cells: frozenset[Cell]
    #: The states that they covered when they were turned or pasted there. Turning on uncovers them.
    covered: Mapping[Cell, State] = field(default_factory=dict)
    #: What they were last turned about, so that a whole turn brings them back.
    pivot: Frame | None = None


@dataclass(frozen=True, eq=False)
class _Floating:
    """A pattern that follows the pointer.

    Moving a pattern costs the ways between its cells, which gliders may have drawn far apart. So
    until it is put down, only the cells `near` its handle are moved, and a turn is merely noted.
    """

    pattern: Pattern
    near: Pattern
    #: By how many sides it is turned, and -1 if it is mirrored.
    side: int = 0
    sense: int = 1

    @classmethod
    def of(cls, pattern: Pattern) -> Self:
        centred = pattern.placed(Frame())
        level = pattern.tiling.level
        near = frozenset((cell, state) for cell, state in centred.group if level(cell) <= _HORIZON)
        return cls(centred, replace(centred, group=near))

    def turned(self, sides: int) -> Self:
        return replace(self, side=self.side + sides)

    def mirrored(self) -> Self:
        return replace(self, side=-self.side, sense=-self.sense)

    def at(self, frame: Frame, whole: bool) -> Pattern:
        """Its cells with its handle on a frame: all of them, or those that may be in sight."""
        pattern = self.pattern if whole else self.near
        side = (frame.side + self.side) % pattern.tiling.p
        return pattern.placed(Frame(frame.cell, side, self.sense))


def _reach(pattern: Pattern) -> int:
    """About how many cells lie between a pattern's handle and its first or its last cell."""
    cells = [cell for cell, _ in pattern.group]
    ends = (min(cells), max(cells)) if cells else ()
    return max((separation(pattern.handle.cell, end, pattern.tiling) for end in ends), default=0)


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
        self._chosen: _Chosen | None = None
        self._moving = Job(model.jobs)
        #: What a click will paste.
        self.floating: _Floating | None = None
        #: The pixels at which the drag in hand began, and at which it last was.
        self._corner: tuple[int, int] | None = None
        self._end: tuple[int, int] | None = None
        #: The cell on which it began, if it began on one, and the cells in its box.
        self._pressed: tuple[Cell, ...] = ()
        self._box: tuple[Cell, ...] = ()

    def serves(self) -> bool:
        return self.model.simulation.can.hold_cells

    @property
    def selected(self) -> frozenset[Cell]:
        """The selected cells. Another step, or another edit, leaves none."""
        run = self.model.simulation
        chosen = self._chosen
        is_fresh = chosen is not None and chosen.run is run and chosen.step == run.step
        return chosen.cells if chosen and is_fresh else frozenset()

    @property
    def can_turn(self) -> bool:
        """Whether there is a selection, or something to paste."""
        return bool(self.floating or self.selected)

    @property
    def progress(self) -> object:
        return (self.floating, self.selected, self._box) if self.can_turn or self._box else None

    def let_go(self) -> None:
        self._moving.cancel()
        self.floating = None
        self._box = ()
        self._chosen = None

    def select(self, cells: Iterable[Cell]) -> None:
        """Select the live ones among some cells."""
        run = self.model.simulation
        live = frozenset(islice(filter(run.held().__contains__, cells), MAX_SELECTED + 1))
        if len(live) > MAX_SELECTED:
            raise PentagridError(f"At most {MAX_SELECTED:,} cells can be selected.")
        self._chosen = _Chosen(run, run.step, live)

    def hold(self, pattern: Pattern) -> None:
        """Take up a pattern to paste."""
        if not 0 < len(pattern.suit(self.model.scenario.automaton)) <= MAX_SELECTED:
            raise PentagridError(f"A pattern to paste has from 1 to {MAX_SELECTED:,} cells.")
        self.let_go()
        self.floating = _Floating.of(pattern)

    def pattern(self) -> Pattern:
        """The selection, held by its middle and by the side that is first on the screen."""
        held = self.model.simulation.held()
        automaton = self.model.scenario.automaton
        pattern = Pattern.cut(automaton, frozenset((cell, held[cell]) for cell in self.selected))
        if self._chosen and self._chosen.pivot:
            return replace(pattern, handle=self._chosen.pivot)
        depth = max(map(automaton.tiling.level, self.selected), default=0)
        if _reach(pattern) > max(depth, HORIZON):  # they have spread out round 0(0)
            return replace(pattern, handle=Frame())
        return replace(pattern, handle=self._upright(pattern.handle.cell))

    def turn(self, sides: int) -> None:
        """Turn what is to be pasted, or else the selection. No sides means to mirror it."""
        if self.floating:
            self.floating = self.floating.turned(sides) if sides else self.floating.mirrored()
            return
        pattern = self.pattern()
        turned = partial(pattern.turned, sides) if sides else pattern.mirrored
        self._move(pattern, turned, self._lifted(), pattern.handle)

    def delete(self) -> None:
        """Take the selected cells away."""
        self.model.paint(self._lifted())

    def _lifted(self) -> dict[Cell, State]:
        """The states that the selected cells would have with the selection taken off them."""
        covered = self._chosen.covered if self._chosen else {}
        return {cell: covered.get(cell, 0) for cell in self.selected}

    def _move(
        self,
        pattern: Pattern,
        moved: Callable[[], Pattern],
        lifted: Mapping[Cell, State],
        pivot: Frame | None = None,
    ) -> None:
        """Put a pattern down once it is `moved`. If it is widely spread, that is a job."""
        if _reach(pattern) <= _FAR:
            self._put_down(moved(), lifted, pivot)
            return
        run = self.model.simulation
        step = run.step

        def done(there: Pattern) -> None:
            if self.model.simulation is not run or run.step != step:
                raise PentagridError("The cells were not put down: others changed meanwhile.")
            self._put_down(there, lifted, pivot)

        self.model.playback.pause()
        self.model.notices.say("Moving the cells, which lie far apart…")
        self._moving.start(moved, done)

    def _put_down(self, there: Pattern, lifted: Mapping[Cell, State], pivot: Frame | None) -> None:
        """Set cells, over those that were `lifted`, and select them. What they cover is kept."""
        cells = dict(there.group)
        held = self.model.simulation.held()
        covered = {cell: lifted.get(cell, held.get(cell, 0)) for cell in cells}
        self.model.paint({**lifted, **cells})
        run = self.model.simulation
        self._chosen = _Chosen(run, run.step, frozenset(cells), covered, pivot)

    def preview(self, cell: Cell) -> Preview:
        if not self.floating:
            return self.waiting()
        count = count_of(len(self.floating.pattern), "cell")
        if len(self.floating.near) > _MOST_PREVIEWED:
            return Preview(f"Paste {count} here: too many to show first.")
        colours = self.palette.states
        cells = dict(self.floating.at(self._upright(cell), whole=False).group)
        annotations = (Tint(seen, colours[cells[seen]], 0.55) for seen in self.in_sight(cells))
        return Preview(f"Paste {count} here.", tuple(annotations))

    def waiting(self) -> Preview:
        if self.floating:
            return super().waiting()
        annotations = self.tints(self._box, self.palette.accent, 0.25)
        annotations += self.tints(self.selected, self.palette.highlight, 0.75)
        count = count_of(len(self.selected), "cell is", "cells are")
        text = f"{count} selected." if self.selected else "No cells are selected."
        return Preview(text, tuple(annotations))

    def press(self, cell: Cell) -> bool:
        taken = self.press_outside()
        self._pressed = (cell,)
        return taken

    def press_outside(self) -> bool:
        self._pressed = ()
        self._box = ()
        self._corner = self.model.selection.pointer
        self._end = self._corner
        return not self.floating

    def drag(self, cell: Cell | None = None) -> None:
        start = self._corner
        end = self.model.selection.pointer
        if not (start and end) or end == self._end:
            return
        if self._box or abs(complex(*start) - complex(*end)) > _SLOP:
            self._end = end
            self._box = (*self._pressed, *self._in_box(start, end))
            self.select(self._box)

    def release(self) -> None:
        self.drag()  # it may have ended off the disc
        if not self._box:
            self.select(cell for at in self._pressed for cell in self._object_at(at))
        self._box = ()

    def click(self, cell: Cell) -> None:
        if self.floating:
            floating = self.floating
            self.floating = None
            self._move(floating.pattern, partial(floating.at, self._upright(cell), whole=True), {})

    def _object_at(self, cell: Cell) -> Iterable[Cell]:
        """The cells of the object that has a cell, or else of the group that touch it."""
        run = self.model.simulation
        if cell not in run.held():
            return ()
        found = target_at(run, cell).object
        if found:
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
