"""The bundled scenarios, a group at a time."""

from concurrent.futures import Future
from functools import partial

import pygame

from pentagrid.picture.raster.scan import Words
from pentagrid.scenario import catalogue
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.panels.thumbnails import thumbnail
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Panel
from pentagrid.window.ui.theme import RAISED, surface_of
from pentagrid.window.ui.widgets import Choice

_SIDE = 68


class ScenariosPanel(Panel):
    """A list of the bundled scenarios. It opens on the group of the one on show."""

    name, title, icon, key = "scenarios", "Scenarios", "library", "b"
    takes_keyboard = True

    def __init__(self, model: WindowModel) -> None:
        super().__init__(model)
        self._pictures: dict[tuple[str, int], pygame.Surface] = {}
        self._wanted: list[tuple[str, int]] = []
        self._drawing = False

    def tick(self, seconds: float) -> None:
        """The thumbnails are drawn one at a time, in a thread."""
        key = next((key for key in self._wanted if key not in self._pictures), None)
        if key and not self._drawing and not self.model.jobs:
            self._drawing = True
            self.model.jobs.start(partial(thumbnail, *key), partial(self._take, key))

    def _take(self, key: tuple[str, int], job: Future[Words]) -> None:
        self._drawing, self._wanted = False, [other for other in self._wanted if other != key]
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
            opens, key = partial(self.model.file.open, entry.name), (entry.name, place.width)
            form.draw(place, partial(self._paint, key), partial(self._pictures.__contains__, key))
            choice = Choice(
                entry.title,
                opens,
                tip=f"pentagrid {entry.name}",
                selected=partial(self._is_shown, entry.name),
                detail=" ".join(entry.description.split()),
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
        self._group, self.stale = group, True

    def _is_shown(self, name: str) -> bool:
        return self.model.scenario.source == name and self.model.scenario.path is None
