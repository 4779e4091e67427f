"""The schematic panel: the whole circuit as a flat diagram, live. A click on a part flies there."""

from collections.abc import Callable, Hashable
from typing import NamedTuple

import numpy as np
import pygame

from pentagrid.geometry.numerals import short_count
from pentagrid.picture.raster import scan
from pentagrid.scenario.model import Scenario
from pentagrid.schematic import raster
from pentagrid.schematic.kept import choices_of
from pentagrid.schematic.plan import DISC_RADIUS, Symbol
from pentagrid.schematic.schematic import Moment, Schematic
from pentagrid.schematic.symbols import Inks, frame
from pentagrid.window.model.state import WindowModel
from pentagrid.window.panels.part_discs import PartDisc
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.keys import HEADINGS, chord_of, wheel_turns
from pentagrid.window.ui.panes import Panel
from pentagrid.window.ui.theme import ACCENT, BACKDROP, LINE, MUTED, TEXT, WARNING, put, rgb

# In logical pixels to the plan's unit: names are legible, and nothing looks swollen.
_CLEAR, _LARGEST, _MOST_ZOOM = 0.68, 1.5, 3.0
_CLEAR_DISCS = 0.8
_PAUSE = 1 / 24  # between two looks at a running simulation
_SLOP = 4
_HINT = "Click a part to fly there; scroll in to see its cells. F6 for keys."
_KEYS_HINT = "Arrows choose, Enter flies there, + and − zoom."


class Viewport(NamedTuple):
    """An area of `size` pixels, with the plan's point p at the pixel `origin + scale * p`."""

    size: tuple[int, int]
    origin: complex
    scale: float


class SchematicPanel(Panel):
    """The live schematic. What never changes is drawn once, so a step costs some blits."""

    name, title, icon, key, slot = "schematic", "Schematic", "workflow", "m", "lower"
    why = "This scene has no parts, so it has no schematic."

    def __init__(self, model: WindowModel, show_disc: Callable[[], None]) -> None:
        super().__init__(model)
        self._show_disc = show_disc
        #: The group that has been zoomed into, if any, and whether its parts are discs.
        self.within, self.as_discs = "", False
        self.discs: dict[str, PartDisc] = {}
        self._discs_of: object = None
        self._focus = ""
        #: The block under the pointer, or the one chosen by the keys.
        self.chosen: Symbol | None = None
        #: Whether groups stay open even if their names are then too small to read.
        self.opened_out = False
        self._scenario: Scenario | None = None
        self._choices: list[Schematic] = []
        self._press: tuple[complex, complex] | None = None
        self._dragged = False
        self._layers: dict[str, tuple[Hashable, scan.Words]] = {}
        self._seen: Hashable = None
        self._waited = 0.0

    def available(self) -> bool:
        return bool(self.model.scenario.railway.netlist.parts)

    def opens_with_scenario(self) -> bool:
        return bool(self.model.scenario.listing)

    def build(self, form: Form) -> None:
        scenario = self.model.scenario
        if not self._scenario or self._scenario.railway is not scenario.railway:
            self._scenario, self._choices = scenario, choices_of(scenario)
            self.within, self.as_discs = "", False
        theme = form.theme
        height = max(form.room - theme.line_height("small") - theme.px(8), theme.px(60))
        size = form.width, height
        choices = self._choices[: 1 if self.opened_out else None]
        if self.within or self.as_discs:
            choices = [Schematic.of(scenario, within=self.within, discs=self.as_discs)]
        for whole in choices:
            self.schematic = whole.fitted(size[0] / size[1])
            plan = self.schematic.plan.size
            fit = min(size[0] / plan.real, size[1] / plan.imag, _LARGEST * theme.scale)
            if fit >= _CLEAR * theme.scale:
                break
        self._least = fit
        # A long program is read by scrolling, at the width of the panel.
        if scenario.listing and not self.within and fit < _CLEAR * theme.scale:
            fit = min(size[0] / plan.real, 0.85 * theme.scale)
        self.view = Viewport(size, 0j, 0)
        self._aim(complex(size[0] / 2, 0), fit)
        if self.as_discs and fit < _CLEAR_DISCS * theme.scale:
            self._aim(0j, _CLEAR_DISCS * theme.scale)
        if focus := self.schematic.symbol_of(self._focus):
            self._aim(complex(*size) / 2 - self.view.scale * focus.centre, self.view.scale)
        self.chosen = self._press = None
        self._look()
        self.canvas = form.canvas(height / theme.scale, self._paint, self._key, self._on, "Diagram")
        form.text(self._describe, MUTED, "small", lines=1)

    def tick(self, seconds: float) -> None:
        self._waited += seconds
        simulation = self.model.simulation
        if self.stale:
            return
        due = self._waited >= _PAUSE or not self.model.playback.running
        if due and self._seen != (simulation, simulation.step):
            self._look()

    def show_all(self) -> None:
        """Zoom out until the whole diagram is in sight."""
        self._aim(0j, self._least)

    def _look(self) -> None:
        simulation = self.model.simulation
        self._seen, self._waited = (simulation, simulation.step), 0.0
        before: Moment | None = getattr(self, "moment", None)
        self.moment = self.schematic.moment(simulation)
        if self.moment.line and not self._press and (not before or before.line != self.moment.line):
            for symbol in self.schematic.plan.symbols:
                if symbol.line == self.moment.line:
                    self._reveal(symbol)

    def _aim(self, origin: complex, scale: float) -> None:
        """Look at the plan so. Where it is smaller than the canvas it is centred."""
        old, plan = self.view, self.schematic.plan.size * scale
        x, y = (
            round((room - need) / 2 if need <= room else min(0, max(at, room - need)))
            for at, room, need in zip(
                (origin.real, origin.imag), old.size, (plan.real, plan.imag), strict=True
            )
        )
        self.view = Viewport(old.size, complex(x, y), scale)

    def _zoom(self, factor: float, about: complex) -> None:
        view = self.view
        if self.stale or self._change_level(factor > 1, (about - view.origin) / view.scale):
            self.stale = True
            return
        scale = min(max(view.scale * factor, self._least), _MOST_ZOOM * self.theme.scale)
        self._aim(about + (view.origin - about) * scale / view.scale, scale)

    def _change_level(self, inwards: bool, point: complex) -> bool:
        """Zooming in goes from a program to its circuits, from boxes to symbols, and to discs."""
        symbols, scale = self.schematic.plan.symbols, self.view.scale
        near = min(symbols, key=lambda symbol: abs(symbol.centre - point))
        self._focus = near.block.parts[0] if near.block.parts else ""
        is_program = self.model.scenario.listing and not self.within
        close = scale >= _MOST_ZOOM * self.theme.scale * (0.5 if is_program else 0.8)
        if not inwards:
            if scale > self._least or not (self.as_discs or self.within or self.opened_out):
                return False
            self.within = self.within if self.as_discs else ""
            self.opened_out &= self.as_discs
            self.as_discs = False
        elif not self.within and len(symbols) < len(self._choices[0].plan.symbols):
            self.opened_out = True
        elif not close or self.as_discs or not near.block.parts:
            return False
        elif is_program or (near.block.kind == "group" and " … " not in near.block.name):
            self.within = near.block.name
        else:
            self.as_discs = True
        return True

    def _reveal(self, symbol: Symbol) -> None:
        view = self.view
        at, margin = view.origin + view.scale * symbol.centre, 14 * view.scale
        if not (
            margin < at.real < view.size[0] - margin and margin < at.imag < view.size[1] - margin
        ):
            self._aim(view.origin + complex(*view.size) / 2 - at, view.scale)

    def _inks(self) -> Inks:
        palette = self.model.appearance.palette
        _, blue, red = palette.states
        if sum(red) < 150:  # the greyscale palette's black would vanish on the dark panel
            blue, red = palette.line, palette.rim
        return Inks(rgb(BACKDROP), rgb(TEXT), blue, red, rgb(WARNING))

    def _key(self) -> Hashable:
        if self.chosen and not (
            self.canvas.ringed or self.canvas.hover_point(*self.canvas.gui.pointer)
        ):
            self.chosen = None
        seen = self._seen if self.as_discs else None
        return self.view, self.moment, self.chosen, self.model.appearance.palette, seen

    def _paint(self, surface: pygame.Surface) -> None:
        view, schematic, moment, inks = self.view, self.schematic, self.moment, self._inks()
        layers, key = self._layers, (view, schematic, inks)
        size, place = view.size, (view.origin, view.scale)
        if "still" not in layers or layers["still"][0] != key:
            layers["still"] = key, np.full(size[::-1], scan.packed(inks.ground))
            raster.paint(layers["still"][1], schematic.still(inks), *place)
        state = key, moment._replace(locomotives=())
        if "coloured" not in layers or layers["coloured"][0] != state:
            layers["coloured"] = state, layers["still"][1].copy()
            raster.paint(layers["coloured"][1], schematic.colours(moment, inks), *place)
        pixels = layers["coloured"][1].copy()
        image = pygame.image.frombuffer(pixels.data.cast("B"), size, "BGRA")
        self._paint_discs(image)
        chosen = [frame(self.chosen, rgb(ACCENT), 4)] if self.chosen else []
        raster.paint(pixels, (*chosen, *schematic.locomotives(moment, inks)), *place)
        self.theme.box(surface, surface.get_rect(), BACKDROP, 6, LINE)
        inside = surface.get_rect().inflate(-self.theme.px(6), -self.theme.px(6))
        surface.blit(image, inside, inside)

    def _paint_discs(self, surface: pygame.Surface) -> None:
        simulation, view = self.model.simulation, self.view
        if self._discs_of != (key := (simulation, self.schematic)):
            self._discs_of, self.discs = key, {}
        radius = round(DISC_RADIUS * view.scale)
        for symbol in self.schematic.discs:
            at, name = view.origin + view.scale * symbol.centre, symbol.block.name
            if surface.get_rect().inflate(2 * radius, 2 * radius).collidepoint(at.real, at.imag):
                if name not in self.discs:
                    self.discs[name] = PartDisc(simulation, name)
                image = self.discs[name].image(radius, self.model.palette)
                put(surface, image, center=(at.real, at.imag))

    def _describe(self) -> str:
        if not self.chosen:
            return _KEYS_HINT if self.canvas.ringed else _HINT
        name, kind, parts = self.chosen.block
        if kind == "register":
            return f"{name}: a register that holds {short_count(dict(self.moment.values)[name])}"
        if self.chosen.line is not None:
            return f"Line {self.chosen.line}: {len(parts)} part{'s' * (len(parts) > 1)}"
        if kind == "group":
            return f"{name}: {len(parts)} parts"
        part = self.model.scenario.railway.part(name).kind
        if part.has_colour:
            return f"{name}: a {'red' if name in self.moment.red else 'blue'} {part.name}"
        kind = part.name
        return f"The {kind}" if name == kind else f"{name}: a {kind.replace('-', ' ')}"

    def _on(self, event: pygame.Event, pixel: tuple[int, int]) -> bool:
        at, view = complex(*pixel), self.view
        if event.type == pygame.KEYDOWN:
            return self._on_key(chord_of(event))
        if event.type == pygame.MOUSEWHEEL:
            self._zoom(1.15 ** wheel_turns(event), at)
        elif event.type == pygame.MOUSEMOTION and self._press:
            start, origin = self._press
            self._dragged |= abs(at - start) > self.theme.px(_SLOP)
            if self._dragged:
                self._aim(origin + at - start, view.scale)
        elif event.type == pygame.MOUSEMOTION:
            self.chosen = self.schematic.symbol_at((at - view.origin) / view.scale)
        elif getattr(event, "button", 0) != pygame.BUTTON_LEFT:
            return False
        elif event.type == pygame.MOUSEBUTTONDOWN:
            self._press, self._dragged = (at, view.origin), False
        elif self._press:
            self._press = None
            if not self._dragged:
                self.chosen = self.schematic.symbol_at((at - view.origin) / view.scale)
                self.canvas.gui.call(self._fly)
        return True

    def _on_key(self, chord: str) -> bool:
        symbols = self.schematic.plan.symbols
        if chord in HEADINGS:
            heading = HEADINGS[chord].conjugate()
            self.chosen = _next(symbols, self.chosen, heading) if self.chosen else symbols[0]
        elif chord in ("pageup", "pagedown"):
            step = 1 if chord == "pagedown" else -1
            place = symbols.index(self.chosen) + step if self.chosen else 0
            self.chosen = symbols[place % len(symbols)]
        elif chord in ("+", "=", "-"):
            self._zoom(0.8 if chord == "-" else 1.25, complex(*self.view.size) / 2)
        elif chord == "home":
            self.show_all()
        elif chord == "enter":
            self.canvas.gui.call(self._fly)
        else:
            return False
        if self.chosen:
            self._reveal(self.chosen)
        return True

    def _fly(self) -> None:
        if self.chosen:
            self._show_disc()
            self.model.fly_to_part(self.schematic.entrance(self.chosen))


def _next(symbols: tuple[Symbol, ...], start: Symbol, heading: complex) -> Symbol:
    """The nearest block in a direction, those straight ahead counting as nearer."""
    ways = [((symbol.centre - start.centre) / heading, k) for k, symbol in enumerate(symbols)]
    ahead = [(way.real + 2 * abs(way.imag), k) for way, k in ways if way.real > 1]
    return symbols[min(ahead)[1]] if ahead else start
