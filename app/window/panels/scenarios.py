"""The bundled scenarios, a group at a time."""

from functools import cache, partial

import numpy as np
import pygame

from pentagrid.picture.canvas import Canvas
from pentagrid.picture.palettes import PALETTES, PAPER
from pentagrid.picture.raster import scan
from pentagrid.picture.raster.painter import Painter
from pentagrid.picture.scene import Scene
from pentagrid.picture.style import Style
from pentagrid.picture.views import camera_of
from pentagrid.scenario import catalogue
from pentagrid.scenario.catalogue import BundledScenario
from pentagrid.scenario.opening import open_scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.storage import solutions
from pentagrid.schematic import raster
from pentagrid.schematic.schematic import Schematic
from pentagrid.schematic.symbols import Inks
from pentagrid.window.model.jobs import Job
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.model.wording import in_window
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Panel
from pentagrid.window.ui.theme import RAISED, surface_of
from pentagrid.window.ui.widgets import Choice

_THUMBNAIL = 68  # logical pixels
_MOST_SYMBOLS = 16  # that a thumbnail can show
_STEP = 4  # by which the paper's locomotives are near the middle


class ScenariosPanel(Panel):
    """A list of the bundled scenarios. It opens on the group of the one on show."""

    name = "scenarios"
    title = "Scenarios"
    icon = "library"
    key = "b"
    takes_keyboard = True
    covers_task = True
    outlasts_scenario = False  # the scenario that is chosen needs the room

    def __init__(self, model: WindowModel) -> None:
        super().__init__(model)
        self._group = catalogue.GROUPS[0]
        #: Thumbnails, by the scenario's name and their size.
        self._pictures: dict[tuple[str, int], pygame.Surface] = {}
        self._missing: list[tuple[str, int]] = []
        self._drawing = Job(model.jobs)

    @property
    def wants_room(self) -> bool:
        return True

    def opened(self) -> None:
        group = self.model.scenario.group
        self._group = group if group in catalogue.GROUPS else catalogue.GROUPS[0]

    def closed(self) -> None:
        self._drawing.cancel()

    def tick(self, seconds: float) -> None:
        """The thumbnails are drawn one at a time, while the window has no other work."""
        if self._missing and not self.model.jobs:
            key = self._missing.pop(0)
            self._drawing.start(partial(thumbnail, *key), partial(self._keep, key))

    def build(self, form: Form) -> None:
        px = form.theme.px
        groups = {group: group for group in catalogue.GROUPS}
        columns = min(max(form.width // px(86), 2), 4)
        form.choice(groups, lambda: self._group, self._choose, columns=columns)
        entries = [entry for entry in catalogue.bundled() if entry.group == self._group]
        for entry in entries:
            self._build_entry(form, entry)
        keys = [(entry.name, px(_THUMBNAIL)) for entry in entries]
        self._missing = [key for key in keys if key not in self._pictures]
        form.gap()
        form.actions("open")

    def _build_entry(self, form: Form, entry: BundledScenario) -> None:
        px = form.theme.px
        row = form.take(px(_THUMBNAIL + 18), 0)
        picture = pygame.Rect(row.x, row.y + px(9), px(_THUMBNAIL), px(_THUMBNAIL))
        key = (entry.name, picture.width)
        form.draw(picture, partial(self._paint, key), lambda: key in self._pictures)
        is_solved = solutions.is_solved(entry.name)
        choice = Choice(
            entry.title,
            partial(self.model.file.open, entry.name),
            icon="circle-check" if is_solved else None,
            tip=f"pentagrid {entry.name}",
            hint="Solved" if is_solved else "",
            selected=partial(self._is_shown, entry.name),
            detail=" ".join(in_window(entry.description).split()),
        )
        left = picture.right + px(2)
        words = pygame.Rect(left, row.y, max(1, row.right + px(4) - left), row.height)
        button = form.button(words, choice, "row")
        if self._is_shown(entry.name) and self.model.scenario.goal:  # so that a new tick is seen
            form.focus = button
            form.in_sight = button

    def _keep(self, key: tuple[str, int], pixels: scan.Words) -> None:
        self._pictures[key] = surface_of(pixels)

    def _paint(self, key: tuple[str, int], surface: pygame.Surface) -> None:
        surface.fill(RAISED)
        if key in self._pictures:
            surface.blit(self._pictures[key])

    def _choose(self, group: str) -> None:
        self._group = group
        self.stale = True

    def _is_shown(self, name: str) -> bool:
        return self.model.scenario.source == name and self.model.scenario.path is None


@cache
def thumbnail(name: str, side: int) -> scan.Words:
    """A bundled scenario on a white square of `side` pixels. It is slow: call it in a job."""
    run = ScenarioRun(open_scenario(name))
    run.advance(_STEP)
    is_circuit = bool(run.scenario.railway.netlist.wires)
    return _schematic_thumbnail(run, side) if is_circuit else _disc_thumbnail(run, side)


def _disc_thumbnail(run: ScenarioRun, side: int) -> scan.Words:
    view = run.scenario.view
    camera = camera_of(view, run.scenario.tiling)
    canvas = Canvas(side, side, side / 2 - 2, 1.5, hairline=0.5)
    painter = Painter()
    painter.paint(Scene(run).picture(camera, canvas, Style(overlays=view.overlays)))
    return painter.pixels


def _schematic_thumbnail(run: ScenarioRun, side: int) -> scan.Words:
    fitted = [whole.fitted(1) for whole in Schematic.choices(run.scenario)]
    schematic = next((one for one in fitted if len(one.plan.symbols) <= _MOST_SYMBOLS), fitted[-1])
    inks = Inks.on_paper(PALETTES["paper"])
    size = schematic.plan.size
    scale = (side - 2) / max(size.real, size.imag)
    pixels = np.full((side, side), scan.packed(PAPER), np.uint32)
    drawn = (*schematic.still(inks), *schematic.colours(schematic.moment(run), inks))
    raster.paint(pixels, drawn, (side * (1 + 1j) - size * scale) / 2, scale)
    return pixels
