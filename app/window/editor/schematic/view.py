"""Which drawing of a circuit is on show, and which part of that drawing is in sight.

Names are never made too small to read for the sake of fitting. Groups are closed instead, and what
still does not fit is scrolled.
"""

from dataclasses import replace
from functools import partial
from math import inf
from statistics import median_low
from typing import TYPE_CHECKING

from pentagrid.railway.switches import FORMS
from pentagrid.scenario.model import Scenario
from pentagrid.schematic.arrangement import Arrangement
from pentagrid.schematic.graph import MAX_BLOCKS, Graph, Subject
from pentagrid.schematic.grid import Grid
from pentagrid.schematic.plan import DISC_ROOM, RADIUS, SQUARE, Area, Plan, Symbol
from pentagrid.schematic.schematic import DETAIL, Schematic, fitting, latest_schematic, subject_of
from pentagrid.window.model.jobs import Job
from pentagrid.window.ui.plan_view import Viewport

if TYPE_CHECKING:  # it needs tomlkit, and most windows never edit
    from pentagrid.scenario.edit.written_netlist import WrittenNetlist

# In logical pixels to the plan's unit. From 1 down to LEGIBLE, names stay 11 pixels high.
LEGIBLE = 0.9
_NEARLY = 0.7  # rather than close every group, a drawing that would fit at this is scrolled
_ROOMY = 1.15
_LARGEST = 2.0  # to which a small drawing is enlarged to fill the panel
_OPENS = 1.5  # zooming in past this opens groups
_CLOSEST = 2.6
_MANY_LINKS = 25  # routing more than these might hold up a frame


class SchematicView:
    """A drawing with some of its groups open, and a viewport on it."""

    def __init__(self, scenario: Scenario, job: Job | None = None) -> None:
        """The `job`, if any, routes the large drawings that zooming asks for."""
        self._job = job
        #: The circuit that has been entered, or the group of a program; empty for the whole.
        self.within = ""
        #: Whether the drawing is kept still, with room round it, because it is being edited.
        self.is_held = False
        self.viewport = Viewport((400, 300), 0j)
        self._unit = 0.0  # until it has a canvas
        self._scenario = scenario
        self._wiring: WrittenNetlist | None = None
        self._depths: dict[str, int] = {}  # how far each level was open when it was left
        #: Whether the drawing is of the cells that are running, so that it can show their run.
        self.is_live = True
        self.schematic = latest_schematic(scenario)

    @property
    def is_program(self) -> bool:
        """Whether the drawing is a program's list of instructions."""
        return bool(self._scenario.listing) and not self.within

    def resize(self, size: tuple[int, int], unit: float) -> None:
        """Take a canvas of `size` true pixels, with `unit` of them to a logical one."""
        old = self.viewport.size
        had_canvas = bool(self._unit)
        is_same_width = (old[0], self._unit) == (size[0], unit)
        self.viewport = self.viewport._replace(size=size)
        self._unit = unit
        if not self.is_held or not had_canvas:
            if old != size or not is_same_width:
                self._choose()
        elif not is_same_width:
            self._fit()
        else:
            self._aim(self.viewport.origin, self.viewport.scale)
            if size[1] < old[1]:
                self.make_room()

    def hold(self, is_held: bool) -> None:
        """Begin or end editing."""
        self.is_held = is_held
        if self._unit and not self.schematic.grid:
            self._fit()

    def catch_up(self, scenario: Scenario, wiring: "WrittenNetlist | None", is_laid: bool) -> None:
        """Draw a file as it now is, with the same groups open and its boxes as still as can be.

        `wiring` is its text, if it is being edited; that is drawn until the text `is_laid`.
        """
        is_live = is_laid and (not wiring or self._is_laid_as_written(scenario, wiring))
        if (scenario is self._scenario, wiring, is_live) == (True, self._wiring, self.is_live):
            return
        self._scenario = scenario
        self._wiring = wiring
        self.is_live = is_live
        old = self.schematic
        within = self.within
        parts = (wiring if wiring and not is_live else scenario.railway).netlist.parts
        while self.within and not any(part.startswith(f"{self.within}/") for part in parts):
            self.within = self.within.rpartition("/")[0]
        if self.within != within or self.is_program:
            self._choose()
            return
        grid = old.grid
        subject = self._subject()
        if grid and self.is_held:  # a part turns when it is moved, but not while it is being wired
            squares = old.plan.squares
            ways = {n: way for n, way in grid.ways.items() if subject.places.get(n) == squares[n]}
            subject = replace(subject, ways=ways)
        self.schematic = Schematic.of_subject(
            subject, grid.depth if grid else 0, bool(old.discs), grid.width if grid else inf
        )
        moved = _drift(old.plan, self.schematic.plan)
        self._aim(self.viewport.origin - self.viewport.scale * moved, self.viewport.scale)

    def enter(self, group: str) -> None:
        """Show only a group; or for "", the whole."""
        if self.schematic.grid:
            self._depths[self.within] = self.schematic.grid.depth
        self.within = group
        if self._wiring and not self._is_laid_as_written(self._scenario, self._wiring):
            self.is_live = False
        self._choose()

    def leave(self) -> None:
        """Show the level above."""
        self.enter(self.within.rpartition("/")[0])

    def pan(self, pixels: complex) -> None:
        """Move the drawing."""
        self._aim(self.viewport.origin + pixels, self.viewport.scale)

    def reveal(self, area: Area) -> None:
        """Scroll to an area of the drawing, and to as many of the frames round it as will fit."""
        room = complex(*self.viewport.size) / self.viewport.scale
        frames = (frame.area.grown(6) for frame in self.schematic.plan.frames)
        around = (frame for frame in frames if frame.holds(area.low) and frame.holds(area.high))
        small = (frame for frame in around if _fits(frame.size, room))
        self.viewport = self.viewport.revealing(next(small, area.grown(22)))

    def show_all(self) -> None:
        """Zoom out until the whole diagram is in sight, however small its names become."""
        self._aim(0j, min(self._whole_scale(), _LARGEST * self._unit))

    def make_room(self, recentre: bool = False) -> None:
        """Zoom out as far as is legible, if the drawing has outgrown the canvas.

        With `recentre`, one that still fits is put in the middle.
        """
        whole = self._whole_scale()
        scale = min(max(whole, LEGIBLE * self._unit), self.viewport.scale)
        if scale < self.viewport.scale or (recentre and scale <= whole):
            self._centre(self.schematic.plan.size / 2, scale)

    def zoom(self, factor: float, about: complex | None = None) -> None:
        """Zoom about a pixel, or the middle.

        Zooming in goes from boxes to their parts, and then to discs; zooming out goes back.
        """
        viewport = self.viewport
        about = complex(*viewport.size) / 2 if about is None else about
        point = viewport.point(about)
        wanted = viewport.scale * factor / self._unit
        near = min(self.schematic.plan.symbols, key=lambda s: abs(s.centre - point), default=None)
        if near:
            change = self._finer(near, wanted) if factor > 1 else self._coarser(wanted)
            if change is not None:
                self._change_to(change, near, about)
                return
        least = min(self._whole_scale(), LEGIBLE * self._unit, viewport.scale)
        scale = max(min(wanted, _CLOSEST) * self._unit, least)
        self._aim(about - scale * point, scale)

    def _finer(self, near: Symbol, wanted: float) -> Grid | str | None:
        """The grid to show or the group to enter, if a zoom in to a `wanted` scale asks for one."""
        grid = self.schematic.grid
        if grid and wanted > _OPENS and grid.depth < grid.graph.depth_for(MAX_BLOCKS):
            return replace(grid, depth=grid.depth + 1)
        if self.is_program and wanted > _OPENS and near.block.parts:
            return near.block.name
        if not grid or wanted <= _CLOSEST or not self.is_live or self.is_held:
            return None
        if near.block.kind == "group" and " … " not in near.block.name:
            return near.block.name  # it is too large to open in its place
        return replace(grid, radius=DISC_ROOM) if grid.radius == RADIUS else None

    def _coarser(self, wanted: float) -> Grid | str | None:
        """The same as `_finer`, for a zoom out."""
        grid = self.schematic.grid
        if not grid or wanted >= LEGIBLE:
            return None
        shows_all = self.viewport.scale <= self._whole_scale()
        if grid.radius != RADIUS:
            return replace(grid, radius=RADIUS) if shows_all else None
        if grid.depth:
            return replace(grid, depth=grid.depth - 1)
        return self.within.rpartition("/")[0] if shows_all and self._scenario.listing else None

    def _change_to(self, change: Grid | str, near: Symbol, about: complex) -> None:
        """Show a grid or enter a group, with what was `near` the pixel `about` at that pixel."""
        old = self.schematic

        def aim() -> None:
            same = self.schematic.symbol_of(next(iter(near.block.parts), ""))
            if same:
                self._aim(about - self.viewport.scale * same.centre, self.viewport.scale)

        def show(schematic: Schematic) -> None:
            if self.schematic is old:
                self.schematic = schematic
                self._fit()
                aim()

        if isinstance(change, str):
            self.enter(change)
            aim()
        elif not self._job or len(change.graph.links) <= _MANY_LINKS:
            show(self._drawn(change))
        elif not self._job.busy:
            self._job.start(partial(self._drawn, change), show)

    def _drawn(self, grid: Grid) -> Schematic:
        return Schematic(self._in_bands(grid), grid.graph.subject)

    def _choose(self) -> None:
        """Show the finest drawing that can be read whole; while editing, the one that was left."""
        if self.is_program:
            self.schematic = latest_schematic(self._scenario)
            self._fit()
            return
        subject = self._subject()
        if not subject.netlist.parts:
            self.schematic = Schematic.of_subject(subject, 0)
            self._fit()
            return
        shown = self.schematic.grid
        is_same = shown and shown.graph.subject == subject
        arrangement = shown.arrangement if shown and is_same else Arrangement(Graph(subject))
        if self.is_held and (self.within or self.within in self._depths):
            self._show(self._in_bands(Grid(arrangement, self._depths.get(self.within, 0))))
            return
        finest = arrangement.graph.depth_for(DETAIL)
        # The text of a stop speaks of parts, so those must be seen.
        coarsest = finest if self._scenario.stops else 0
        is_placed = arrangement.is_placed(arrangement.graph.root)
        for depth in range(finest, coarsest, -1):
            grid = Grid(arrangement, depth)
            room = self._room(_NEARLY if depth == 1 and not is_placed else LEGIBLE)
            size = grid.rough_size
            if size.real * size.imag > 1.5 * room.real * room.imag:
                continue  # no way of breaking it would do
            grid = self._in_bands(grid)
            if _fits(grid.rough_size, room):
                self._show(grid)
                return
        self._show(self._in_bands(Grid(arrangement, coarsest)))

    def _room(self, scale: float) -> complex:
        """The size of the largest drawing that the canvas holds at a logical scale."""
        return complex(*self.viewport.size) / (scale * self._unit)

    def _in_bands(self, grid: Grid) -> Grid:
        """A grid at the width that suits the canvas. It is better scrolled one way than two."""
        room = self._room(LEGIBLE)
        straight = grid if grid.width == inf else replace(grid, width=inf)  # it keeps its table
        if _fits(straight.rough_size, room):
            return straight
        broken = fitting(straight, room.real / room.imag, self._room(_ROOMY).real)
        is_low = straight.rough_size.imag <= room.imag
        return straight if is_low and not _fits(broken.rough_size, room) else broken

    def _show(self, grid: Grid) -> None:
        if grid != self.schematic.grid:
            self.schematic = Schematic(grid, grid.graph.subject)
        self._fit()

    def _fit(self) -> None:
        """Show as much as can be read: of a program its beginning, and of a circuit its groups."""
        plan = self.schematic.plan
        canvas = complex(*self.viewport.size)
        if self.is_held and not self.schematic.grid:
            self._aim(0j, _OPENS * self._unit)  # `make_room` zooms out as the circuit grows
            return
        scale = self._whole_scale() / self._unit
        if self.is_program:  # it is read by scrolling down, so only its width has to fit
            scale = max(scale, min(canvas.real / plan.size.real / self._unit, _ROOMY))
        largest = _OPENS if self.is_held or self.schematic.discs else _LARGEST
        middle = plan.size / 2
        if scale < LEGIBLE and plan.frames:
            middle = Area.around(*(corner for one in plan.frames for corner in one.area)).centre
        scale = self._unit * min(max(scale, LEGIBLE), largest)
        self._centre(0j if self.is_program else middle, scale)  # a program shows its first lines

    def _centre(self, point: complex, scale: float) -> None:
        self._aim(complex(*self.viewport.size) / 2 - scale * point, scale)

    def _aim(self, origin: complex, scale: float) -> None:
        viewport = self.viewport._replace(
            extent=self.schematic.plan.size,
            spare=SQUARE * (1 + 1j) if self.is_held else 0j,
            text_scale=max(scale, min(scale / LEGIBLE, self._unit)),
        )
        self.viewport = viewport.aimed(origin, scale)

    def _whole_scale(self) -> float:
        """The scale at which the drawing just fits."""
        size = self.schematic.plan.size
        width, height = self.viewport.size
        return min(width / size.real, height / size.imag)

    def _subject(self) -> Subject:
        wiring = self._wiring
        if not wiring:
            return subject_of(self._scenario, self.within)
        if self.is_live:  # an editor needs the true names, and every part
            return subject_of(replace(self._scenario, labels={}), self.within)
        # Only the cells tell where a probe that names a cell lies.
        on_cells = wiring.overlay.probes.keys() - wiring.attachments.probes.keys()
        laid = subject_of(self._scenario).probes if on_cells else {}
        probes = {end: [n for n in names if n in on_cells] for end, names in laid.items()}
        for name, end in wiring.attachments.probes.items():
            probes.setdefault(end, []).append(name)
        probes = {end: names for end, names in probes.items() if names}
        scene = wiring.scene
        return Subject(wiring.netlist, scene.uses(), probes, scene.all_places(), self.within)

    def _is_laid_as_written(self, scenario: Scenario, wiring: "WrittenNetlist") -> bool:
        """False inside a switch that has been laid in its other form, in which nothing races."""
        if not self.within:
            return True
        prefix = f"{self.within}/"
        holders = [name for name in scenario.circuits if prefix.startswith(f"{name}/")]
        switches = [name for name in holders if scenario.circuits[name].kind in FORMS]
        inner = tuple(f"{name}/" for name in switches)
        laid = scenario.railway.netlist
        return all(
            laid.beyond_crossings(wire.source) == wire.target
            for wire in wiring.netlist.wires
            if wire.source.part.startswith(inner) and wire.target.part.startswith(inner)
        )


def _drift(old: Plan, new: Plan) -> complex:
    """How far an edit has moved most of the boxes that keep their squares; else the first square.

    Columns are as wide as their widest boxes, so a change to one box may move all the others.
    """
    kept = {name for name, square in new.squares.items() if old.squares.get(name) == square}
    before, after = (
        {one.block.name: one.centre for one in (*plan.symbols, *plan.frames)} for plan in (old, new)
    )
    moves = [after[name] - before[name] for name in kept]
    if not moves:
        return new.ruling.area((0, 0)).low - old.ruling.area((0, 0)).low
    return complex(median_low(at.real for at in moves), median_low(at.imag for at in moves))


def _fits(size: complex, room: complex) -> bool:
    return size.real <= room.real and size.imag <= room.imag
