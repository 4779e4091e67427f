"""The bundled scenarios, a group at a time."""

from concurrent.futures import Future
from functools import cache, partial

import numpy as np
import pygame

from pentagrid.picture.canvas import Canvas
from pentagrid.picture.palettes import PALETTES, PAPER
from pentagrid.picture.raster import scan
from pentagrid.picture.raster.painter import Painter
from pentagrid.picture.raster.scan import Words
from pentagrid.picture.scene import Scene
from pentagrid.picture.style import Style
from pentagrid.picture.views import camera_of
from pentagrid.scenario import catalogue
from pentagrid.scenario.opening import open_scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.schematic import raster
from pentagrid.schematic.schematic import Schematic
from pentagrid.schematic.symbols import Inks
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.model.wording import in_window
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Panel
from pentagrid.window.ui.theme import RAISED, surface_of
from pentagrid.window.ui.widgets import Choice

_SIDE = 68
_STEP = 4  # by which the paper's locomotives are near the middle


class ScenariosPanel(Panel):
    """A list of the bundled scenarios. It opens on the group of the one on show."""

    name = "scenarios"
    title = "Scenarios"
    icon = "library"
    key = "b"
    takes_keyboard = True
    outlasts_scenario = False  # the scenario that is chosen needs the room

    def __init__(self, model: WindowModel) -> None:
        super().__init__(model)
        self._pictures: dict[tuple[str, int], pygame.Surface] = {}
        self._wanted: list[tuple[str, int]] = []
        self._drawing = False

    @property
    def wants_room(self) -> bool:
        return True

    def tick(self, seconds: float) -> None:
        """The thumbnails are drawn one at a time, in a thread."""
        key = next((key for key in self._wanted if key not in self._pictures), None)
        if key and not self._drawing and not self.model.jobs:
            self._drawing = True
            self.model.jobs.start(partial(thumbnail, *key), partial(self._take, key))

    def _take(self, key: tuple[str, int], job: Future[Words]) -> None:
        self._drawing = False
        self._wanted = [other for other in self._wanted if other != key]
        self._pictures[key] = surface_of(job.result())

    def _paint(self, key: tuple[str, int], surface: pygame.Surface) -> None:
        surface.fill(RAISED)
        if key in self._pictures:
            surface.blit(self._pictures[key])

    def opened(self) -> None:
        groups = [entry.group for entry in catalogue.bundled()]
        self._groups = {group: group for group in groups}
        self._group = (
            self.model.scenario.group if self.model.scenario.group in groups else groups[0]
        )

    def build(self, form: Form) -> None:
        px = form.theme.px
        form.choice(
            self._groups,
            lambda: self._group,
            self._choose,
            columns=min(max(form.width // px(86), 2), 4),
        )
        self._wanted = [(e.name, px(_SIDE)) for e in catalogue.bundled() if e.group == self._group]
        for entry in (entry for entry in catalogue.bundled() if entry.group == self._group):
            row = form.take(px(_SIDE + 18), 0)
            place = pygame.Rect(row.x, row.y + px(9), px(_SIDE), px(_SIDE))
            opens = partial(self.model.file.open, entry.name)
            key = (entry.name, place.width)
            form.draw(place, partial(self._paint, key), partial(self._pictures.__contains__, key))
            choice = Choice(
                entry.title,
                opens,
                tip=f"pentagrid {entry.name}",
                selected=partial(self._is_shown, entry.name),
                detail=" ".join(in_window(entry.description).split()),
            )
            left = place.right + px(2)
            form.button(
                pygame.Rect(left, row.y, max(1, row.right + px(8) - left), row.height),
                choice,
                "row",
            )
        form.gap()
        form.actions("open")

    def _choose(self, group: str) -> None:
        self._group = group
        self.stale = True

    def _is_shown(self, name: str) -> bool:
        return self.model.scenario.source == name and self.model.scenario.path is None


@cache
def thumbnail(name: str, side: int) -> scan.Words:
    """Square, on white. Costs the opening of the scenario, so ask in a thread."""
    scenario = open_scenario(name)
    simulation = ScenarioRun(scenario)
    simulation.advance(_STEP)
    if not scenario.railway.netlist.wires:
        camera = camera_of(scenario.view, scenario.tiling)
        painter = Painter()
        canvas = Canvas(side, side, side / 2 - 2, 1.5, hairline=0.5)
        painter.paint(
            Scene(simulation).picture(camera, canvas, Style(overlays=scenario.view.overlays))
        )
        return painter.pixels
    fitted = [whole.fitted(1) for whole in Schematic.choices(scenario)]
    schematic = next((one for one in fitted if len(one.plan.symbols) <= 16), fitted[-1])
    inks = Inks.on_paper(PALETTES["paper"])
    size = schematic.plan.size
    scale = (side - 2) / max(size.real, size.imag)
    pixels = np.full((side, side), scan.packed(PAPER), np.uint32)
    drawn = (*schematic.still(inks), *schematic.colours(schematic.moment(simulation), inks))
    raster.paint(pixels, drawn, (side * (1 + 1j) - size * scale) / 2, scale)
    return pixels
