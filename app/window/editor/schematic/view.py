"""Which drawing of a circuit is on show, and which part of that drawing is in sight.

Names are never made too small to read for the sake of fitting. Groups are closed instead, and what
still does not fit is scrolled.
"""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from pentagrid.railway.netlist import names_down_to
from pentagrid.railway.switches import FORMS, race_free
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.schematic.arrangement import Arrangement
from pentagrid.schematic.graph import MAX_BLOCKS, Graph, Subject
from pentagrid.schematic.grid import Grid
from pentagrid.schematic.plan import DISC_ROOM, MARGIN, RADIUS, Area, Symbol
from pentagrid.schematic.schematic import (
    DETAIL,
    Moment,
    Schematic,
    fitting,
    latest_schematic,
    subject_of,
)
from pentagrid.window.model.jobs import Job
from pentagrid.window.ui.plan_view import Viewport

if TYPE_CHECKING:  # it needs tomlkit, and most windows never edit
    from pentagrid.scenario.edit.written_netlist import WrittenNetlist

# In logical pixels to the plan's unit. From 1 down to LEGIBLE, names stay 11 pixels high.
LEGIBLE = 0.8
_SQUEEZED = 0.7  # a drawing that is whole at this is not scrolled, and its names are 10 pixels
_EASY = 0.9  # groups inside groups are opened unasked only if they fit at this
_FARTHEST = 0.45  # for a large level: with more of it in sight, it would be slow to paint
_ROOMY = 1.15
_LARGEST = 2.0  # to which a small drawing is enlarged to fill the panel
_OPENS = 1.5  # zooming in past this opens groups
_CLOSEST = 2.6
_SPARE = 24  # room round a drawing that had to move, so that the next wire need not move it
_MANY_LINKS = 25  # routing more than these might hold up a frame


class SchematicView:
    """A drawing with some of its groups open, and a viewport on it."""

    def __init__(self, scenario: Scenario, job: Job | None = None) -> None:
        """The `job`, if any, routes the large drawings that zooming asks for."""
        self._job = job
        #: The circuit that has been entered, or the group of a program; empty for the whole.
        self.within = ""
        self.viewport = Viewport((400, 300), 0j)
        self._unit = 1.0
        self._has_canvas = False
        self._scenario = scenario
        self._wiring: WrittenNetlist | None = None
        self._depths: dict[str, int] = {}  # how far each level was open when it was left
        self._is_laid = True
        #: Whether the switches of the text were last laid in the forms in which nothing races.
        self._is_race_free = False
        self.schematic = latest_schematic(scenario)

    @property
    def _is_held(self) -> bool:
        """Whether the drawing is kept still, with room round it, because it is being edited."""
        return self._wiring is not None

    @property
    def is_live(self) -> bool:
        """Whether the drawing is of the cells that are running, so that it can show their run."""
        return self._is_laid and not (self._is_race_free and self._is_in_switch)

    @property
    def _is_in_switch(self) -> bool:
        """Whether a switch has been entered. It is then drawn as it is written, to be edited."""
        holders = names_down_to(self.within)
        uses = self._scenario.circuits
        return any(name in uses and uses[name].kind in FORMS for name in holders)

    @property
    def is_program(self) -> bool:
        """Whether the drawing is a program's list of instructions."""
        return bool(self._scenario.listing) and not self.within

    @property
    def _is_large(self) -> bool:
        return bool(self.schematic.grid and self.schematic.grid.graph.is_large)

    def resize(self, size: tuple[int, int], unit: float) -> None:
        """Take a canvas of `size` true pixels, with `unit` of them to a logical one."""
        had_canvas = self._has_canvas
        if had_canvas and (size, unit) == (self.viewport.size, self._unit):
            return
        self._has_canvas = True
        showed_all = self._shows_all()
        is_same_width = (self.viewport.size[0], self._unit) == (size[0], unit)
        self.viewport = self.viewport._replace(size=size)
        self._unit = unit
        if not self._is_held or not had_canvas:
            self._choose()
        elif is_same_width:
            self._keep_still(0j, showed_all)
        else:
            self._fit()

    def catch_up(self, scenario: Scenario, wiring: "WrittenNetlist | None", is_laid: bool) -> None:
        """Draw a file as it now is, with the same groups open and its boxes as still as can be.

        `wiring` is its text, if it is being edited; that is drawn until the text `is_laid`.
        """
        if (scenario is self._scenario, wiring, is_laid) == (True, self._wiring, self._is_laid):
            return
        showed_all = self._shows_all()
        self._scenario = scenario
        self._wiring = wiring
        self._is_laid = is_laid
        if is_laid:
            self._is_race_free = wiring is not None and _is_race_free(scenario, wiring)
        old = self.schematic
        within = self.within
        parts = (wiring if wiring else scenario.railway).netlist.parts
        while self.within and not any(part.startswith(f"{self.within}/") for part in parts):
            self.within = self.within.rpartition("/")[0]
        if self.within != within or self.is_program or not parts or not old.grid:
            self._choose()
            return
        subject = self._subject()
        if subject != old.subject:
            self.schematic = Schematic(old.grid.edited(subject, self._is_held), subject)
        self._keep_still(self.schematic.plan.ruling.origin - old.plan.ruling.origin, showed_all)

    def moment(self, run: ScenarioRun) -> Moment:
        """What the run shows; or the colours at the start, if the drawing is not of its cells."""
        if self.is_live:
            return self.schematic.moment(run)
        parts = self.schematic.subject.netlist.parts
        return Moment(frozenset(part for part in self.schematic.coloured if parts[part].red))

    def enter(self, group: str) -> None:
        """Show only a group; or for "", the whole."""
        if self.schematic.grid:
            self._depths[self.within] = self.schematic.grid.depth
        self.within = group
        self._choose()

    def leave(self) -> None:
        """Show the level above."""
        self.enter(self.within.rpartition("/")[0])

    def pan(self, pixels: complex) -> None:
        """Move the drawing."""
        self._aim(self.viewport.origin + pixels, self.viewport.scale)

    def reveal(self, area: Area) -> None:
        """Scroll to an area of the drawing, unless it is in sight."""
        if not all(map(self.viewport.sight.holds, area)):
            self.viewport = self.viewport.revealing(area.grown(22))

    def show_all(self) -> None:
        """Zoom out until the whole diagram is in sight, however small its names become."""
        self._centre(min(self._whole_scale(), _LARGEST * self._unit))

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
            return Grid(grid.arrangement, grid.depth + 1, grid.radius)
        if self.is_program and wanted > _OPENS and near.block.parts:
            return near.block.name
        if not grid or wanted <= _CLOSEST or not self.is_live or self._is_held:
            return None
        if near.block.kind == "group":
            return near.block.name  # it is too large to open in its place
        return Grid(grid.arrangement, grid.depth, DISC_ROOM) if grid.radius == RADIUS else None

    def _coarser(self, wanted: float) -> Grid | str | None:
        """The same as `_finer`, for a zoom out."""
        grid = self.schematic.grid
        if not grid or wanted >= LEGIBLE:
            return None
        shows_all = self.viewport.scale <= self._whole_scale()
        if grid.radius != RADIUS:
            return Grid(grid.arrangement, grid.depth) if shows_all else None
        if grid.depth:
            return Grid(grid.arrangement, grid.depth - 1)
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
        """Draw the level afresh."""
        if self.is_program:
            self.schematic = latest_schematic(self._scenario)
        elif not (subject := self._subject()).netlist.parts:
            self.schematic = Schematic.of_subject(subject, 0)
            self._depths[self.within] = 0  # the circuits that are added will be closed boxes
        elif (grid := self._best_grid(subject)) != self.schematic.grid:
            self.schematic = Schematic(grid, subject)
        self._fit()

    def _best_grid(self, subject: Subject) -> Grid:
        """The finest that can be read whole; while editing, the one that was left."""
        shown = self.schematic.grid
        is_same = shown and self.schematic.subject == subject
        arrangement = shown.arrangement if shown and is_same else Arrangement(Graph(subject))
        finest = arrangement.graph.depth_for(DETAIL)
        if self._is_held and (self.within or self.within in self._depths):
            left = min(self._depths.get(self.within, 0), arrangement.graph.depth_for(MAX_BLOCKS))
            return self._in_bands(Grid(arrangement, left))
        # The text of a stop speaks of parts, so those must be seen.
        coarsest = finest if self._scenario.stops else 0
        for depth in range(finest, coarsest, -1):
            grid = self._in_bands(Grid(arrangement, depth))
            if _fits(grid.rough_size, self._room(LEGIBLE if depth == 1 else _EASY)):
                return grid
        return self._in_bands(Grid(arrangement, coarsest))

    def _room(self, scale: float) -> complex:
        """The size of the largest drawing that the canvas holds at a logical scale."""
        return complex(*self.viewport.size) / (scale * self._unit)

    def _in_bands(self, straight: Grid) -> Grid:
        """A grid at the width that suits the canvas. It is better scrolled one way than two."""
        room = self._room(LEGIBLE)
        if _fits(straight.rough_size, room):
            return straight
        broken = fitting(straight, room.real / room.imag, self._room(_ROOMY).real)
        is_low = straight.rough_size.imag <= room.imag
        return straight if is_low and not _fits(broken.rough_size, room) else broken

    def _fit(self) -> None:
        """Show as much as can be read; of a long drawing, its beginning."""
        scale = self._whole_scale() / self._unit
        if self.is_program:  # it is read by scrolling down, so only its width has to fit
            scale = max(scale, min(self._room(1).real / self.schematic.plan.size.real, _ROOMY))
        largest = _OPENS if self._is_held or self.schematic.discs else _LARGEST
        scale = self._unit * (LEGIBLE if scale < _SQUEEZED else min(scale, largest))
        if self.is_program or self._is_large:
            self._aim(0j, scale)
        else:
            self._centre(scale)

    def _keep_still(self, drift: complex, showed_all: bool) -> None:
        """Follow a drawing that has drifted. If that hides any, show all by the least move."""
        scale = self.viewport.scale
        self._aim(self.viewport.origin - scale * drift, scale)
        if showed_all and not self._shows_all():
            scale = min(max(self._whole_scale(), LEGIBLE * self._unit), scale)
            middle = complex(*self.viewport.size) / 2
            self._aim(middle - scale * self.viewport.point(middle), scale)
            whole = Area(0j, self.schematic.plan.size)
            self.viewport = self.viewport.revealing(whole.grown(_SPARE))

    def _shows_all(self) -> bool:
        """Whether all of the drawing is in sight, but for half of its margin."""
        return all(map(self.viewport.sight.grown(MARGIN / 2).holds, (0j, self.schematic.plan.size)))

    def _centre(self, scale: float) -> None:
        self._aim((complex(*self.viewport.size) - scale * self.schematic.plan.size) / 2, scale)

    def _aim(self, origin: complex, scale: float) -> None:
        viewport = self.viewport._replace(
            extent=self.schematic.plan.size,
            is_free=self._is_held,
            text_scale=max(scale, min(scale / LEGIBLE, self._unit)),
        )
        self.viewport = viewport.aimed(origin, scale)

    def _whole_scale(self) -> float:
        """The scale at which the drawing just fits, or as much of it as may be shown."""
        size = self.schematic.plan.size
        width, height = self.viewport.size
        least = _FARTHEST * self._unit if self._is_large else 0
        return max(min(width / size.real, height / size.imag), least)

    def _subject(self) -> Subject:
        wiring = self._wiring
        if not wiring:
            return subject_of(self._scenario, self.within)
        prefix = f"{self.within}/" if self.within else ""
        counted = wiring.attachments.counters.items()
        counters = [name for name, bits in counted if all(bit.startswith(prefix) for bit in bits)]
        if self.is_live:  # an editor needs the true names, and every part
            subject = subject_of(replace(self._scenario, labels={}), self.within)
            return replace(subject, counters=counters)
        # Only the cells tell where a probe that names a cell lies.
        on_cells = wiring.overlay.probes.keys() - wiring.attachments.probes.keys()
        laid = subject_of(self._scenario).probes if on_cells else {}
        probes = {end: [n for n in names if n in on_cells] for end, names in laid.items()}
        for name, end in wiring.attachments.probes.items():
            probes.setdefault(end, []).append(name)
        probes = {end: names for end, names in probes.items() if names}
        netlist = wiring.netlist
        uses = wiring.scene.uses()
        if self._is_race_free and not self._is_in_switch:  # or each edit would redraw them twice
            netlist, moved = race_free(netlist, uses)
            uses = {name: use.moved(moved) for name, use in uses.items()}
            probes = {moved.get(end, end): names for end, names in probes.items()}
        places = wiring.scene.all_places()
        return Subject(netlist, uses, probes, places, self.within, counters=counters)


def _is_race_free(scenario: Scenario, wiring: "WrittenNetlist") -> bool:
    """Whether the cells of a text have other wires inside its switches than it writes."""
    inner = tuple(f"{name}/" for name, use in scenario.circuits.items() if use.kind in FORMS)
    return any(
        scenario.railway.netlist.beyond_crossings(wire.source) != wire.target
        for wire in wiring.netlist.wires
        if wire.source.part.startswith(inner) and wire.target.part.startswith(inner)
    )


def _fits(size: complex, room: complex) -> bool:
    return size.real <= room.real and size.imag <= room.imag
