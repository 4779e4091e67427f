"""The schematic panel: the whole circuit as a flat diagram, live. A click on a part flies there."""

from collections.abc import Callable, Hashable

import pygame

from pentagrid.geometry.camera import Camera
from pentagrid.geometry.numerals import short_count
from pentagrid.picture.canvas import Canvas
from pentagrid.picture.palettes import Palette
from pentagrid.picture.raster.painter import Painter
from pentagrid.picture.scene import Scene
from pentagrid.picture.style import Style
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.schematic.plan import DISC_RADIUS, Symbol
from pentagrid.schematic.schematic import Schematic, choices_of, legible
from pentagrid.schematic.symbols import frame
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.keys import HEADINGS, chord_of, wheel_turns
from pentagrid.window.ui.panes import Panel
from pentagrid.window.ui.plan_view import Layers, Viewport, inks_of, next_towards, show
from pentagrid.window.ui.theme import ACCENT, MUTED, put, rgb, surface_of

# In logical pixels to the plan's unit: names are legible, and nothing looks swollen.
_CLEAR = 0.68
_LARGEST = 1.5
_MOST_ZOOM = 3.0
_CLEAR_DISCS = 0.8
_PAUSE = 1 / 24  # between two looks at a running simulation
_SLOP = 4
_FOOT = 24
_HINT = "Click a part to fly there. Scroll to zoom; F6 for keys."
_KEYS_HINT = "Arrows choose, Enter flies there, + and − zoom."
_DEPTH = 5  # side-steps from the part that are drawn


class PartDisc:
    """One part, as a camera sees it."""

    def __init__(self, simulation: ScenarioRun, camera: Camera) -> None:
        self._simulation = simulation
        self._camera = camera
        self._scene = Scene(simulation)
        self._painter = Painter(ground=None)
        self._near = set(simulation.automaton.tiling.ball(self._camera.cell, _DEPTH))
        self._shown: tuple[Hashable, object] | None = None

    def image(self, radius: int, palette: Palette) -> pygame.Surface:
        """The part's disc at the present step, with nothing beyond the rim."""
        changes = self._simulation.changes(self._camera.cell, _DEPTH)
        key = (radius, palette), {cell: changes[cell] for cell in self._near.intersection(changes)}
        if key != self._shown:
            side = 2 * radius + 2
            style = Style(palette, frozenset({"track"}), depth=_DEPTH)
            canvas = Canvas(side, side, radius, 1.5, hairline=0.7)
            self._painter.paint(self._scene.picture(self._camera, canvas, style))
            self._image = surface_of(self._painter.pixels, opaque=False)
            self._shown = key
        return self._image


class SchematicPanel(Panel):
    """The live schematic. What never changes is drawn once, so a step costs some blits."""

    name = "schematic"
    title = "Schematic"
    icon = "workflow"
    key = "m"
    slot = "lower"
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
        #: The block that is marked as the present one.
        self.present: Symbol | None = None
        #: Whether groups stay open even if their names are then too small to read.
        self.opened_out = False
        self._scenario: Scenario | None = None
        self._choices: list[Schematic] = []
        self._press: tuple[complex, complex] | None = None
        self._dragged = False
        self._layers = Layers()
        self._seen: Hashable = None
        self._waited = 0.0

    def available(self) -> bool:
        return bool(self.model.scenario.railway.netlist.parts)

    def opens_with_scenario(self) -> bool:
        return bool(self.model.scenario.listing) and self.model.file.is_laid

    def build(self, form: Form) -> None:
        scenario = self.model.scenario
        if not self._scenario or self._scenario.railway is not scenario.railway:
            self._scenario, self._choices = scenario, choices_of(scenario)
            self.within = ""
            self.as_discs = False
        theme = form.theme
        height = max(form.room - theme.px(_FOOT + 8), theme.px(60))
        size = form.width, height
        choices = self._choices[: 1 if self.opened_out else None]
        if self.within or self.as_discs:
            choices = [Schematic.of(scenario, within=self.within, discs=self.as_discs)]
        self.schematic, fit = legible(choices, complex(*size), _CLEAR * theme.scale)
        plan = self.schematic.plan.size
        self._least = fit = min(fit, _LARGEST * theme.scale)
        # A long program is read by scrolling, at the width of the panel.
        if scenario.listing and not self.within and fit < _CLEAR * theme.scale:
            fit = min(size[0] / plan.real, 0.85 * theme.scale)
        fit = max(fit, _CLEAR_DISCS * theme.scale) if self.as_discs else fit
        self.view = Viewport(size, plan).aimed(0j, fit)
        if focus := self.schematic.symbol_of(self._focus):
            self.view = self.view.centred(focus.centre)
        self.chosen = self.present = self._press = None
        self._look()
        self.canvas = form.canvas(height / theme.scale, self._paint, self._key, self._on, "Diagram")
        foot = form.take(theme.px(_FOOT), 0)
        actions = form.gui.actions
        for name, label in (("timing", "Timing"), ("wiring", "Edit")):
            if actions[name].usable and foot.width > theme.px(200):
                foot.width -= theme.px(88)
                place = pygame.Rect(foot.topright, (theme.px(88), foot.height))
                form.button(place, form.action(name, label=label), "tool")

        def describe(area: pygame.Surface) -> None:
            words = theme.text(self._describe(), MUTED, "small", area.width)
            put(area, words, midleft=(0, area.height // 2))

        form.draw(foot, describe, self._describe)

    def tick(self, seconds: float) -> None:
        self._waited += seconds
        due = self._waited >= _PAUSE or not self.model.playback.running
        if due and not self.stale and self._seen != self._sight():
            self._look()

    def show_all(self) -> None:
        """Zoom out until the whole diagram is in sight."""
        self.view = self.view.aimed(0j, self._least)

    def _sight(self) -> Hashable:
        model = self.model
        told = model.guide.told
        part = told.shot.part if told else None
        return model.simulation, model.simulation.step, model.camera.current.cell, part

    def _look(self) -> None:
        simulation = self.model.simulation
        self._seen = self._sight()
        self._waited = 0.0
        self.moment = self.schematic.moment(simulation)
        before = self.present
        self.present = self._present()
        if self.present and self.present is not before and not self._press:
            self.view = self.view.revealing(self.present.centre)

    def _present(self) -> Symbol | None:
        """The instruction being carried out, else the part that the disc has in its middle."""
        if self.moment.line:
            symbols = self.schematic.plan.symbols
            return next((symbol for symbol in symbols if symbol.line == self.moment.line), None)
        if self.model.scenario.listing and not self.model.simulation.step:
            return None  # no line has begun, and finding a program's parts is slow the first time
        if guided := self.model.guide.told:
            return self.schematic.symbol_of(guided.shot.part or "")
        middle = self.model.camera.current.cell
        parts = self.model.scenario.railway.near(middle, 1).parts
        here = (part for part in parts if middle in part.track or middle in part.cells)
        return self.schematic.symbol_of(next((part.name for part in here), ""))

    def _zoom(self, factor: float, about: complex) -> None:
        view = self.view
        if self.stale or self._change_level(factor > 1, view.point(about)):
            self.stale = True
            return
        scale = min(max(view.scale * factor, self._least), _MOST_ZOOM * self.theme.scale)
        self.view = view.zoomed(scale, about)

    def _change_level(self, inwards: bool, point: complex) -> bool:
        """Zooming in goes from a program to its circuits, from boxes to symbols, and to discs."""
        symbols = self.schematic.plan.symbols
        scale = self.view.scale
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

    def _key(self) -> Hashable:
        if self.chosen and not (
            self.canvas.ringed or self.canvas.hover_point(*self.canvas.gui.pointer)
        ):
            self.chosen = None
        seen = self._seen if self.as_discs else None
        palette = self.model.appearance.palette
        return self.view, self.moment, self.chosen, self.present, palette, seen

    def _paint(self, surface: pygame.Surface) -> None:
        schematic = self.schematic
        moment = self.moment
        palette = self.model.appearance.palette
        inks = inks_of(palette)
        pixels = self._layers.pixels(
            self.view,
            ((schematic, inks), schematic.still(inks)),
            (moment._replace(locomotives=()), schematic.colours(moment, inks)),
        )
        self._paint_discs(surface_of(pixels, opaque=False))
        top = [frame(self.chosen, rgb(ACCENT), 5)] if self.chosen else []
        if self.present and self.present.line is None:  # an instruction has its own frame
            top.append(frame(self.present, inks.accent, 3))
        show(surface, self.theme, self.view, pixels, (*top, *schematic.locomotives(moment, inks)))

    def _paint_discs(self, surface: pygame.Surface) -> None:
        simulation = self.model.simulation
        view = self.view
        key = (simulation, self.schematic)
        if self._discs_of != key:
            self._discs_of = key
            self.discs = {}
        radius = round(DISC_RADIUS * view.scale)
        for symbol in self.schematic.discs:
            at = view.origin + view.scale * symbol.centre
            name = symbol.block.name
            if surface.get_rect().inflate(2 * radius, 2 * radius).collidepoint(at.real, at.imag):
                if name not in self.discs:
                    camera = self.schematic.camera(symbol, simulation.railway)
                    self.discs[name] = PartDisc(simulation, camera)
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
        at = complex(*pixel)
        view = self.view
        if event.type == pygame.KEYDOWN:
            return self._on_key(chord_of(event))
        if event.type == pygame.MOUSEWHEEL:
            self._zoom(1.15 ** wheel_turns(event), at)
        elif event.type == pygame.MOUSEMOTION and self._press:
            start, origin = self._press
            self._dragged |= abs(at - start) > self.theme.px(_SLOP)
            if self._dragged:
                self.view = view.aimed(origin + at - start)
        elif event.type == pygame.MOUSEMOTION:
            self.chosen = self.schematic.symbol_at(view.point(at))
        elif getattr(event, "button", 0) != pygame.BUTTON_LEFT:
            return False
        elif event.type == pygame.MOUSEBUTTONDOWN:
            self._press = (at, view.origin)
            self._dragged = False
        elif self._press:
            self._press = None
            if not self._dragged:
                self.chosen = self.schematic.symbol_at(view.point(at))
                self.canvas.gui.call(self._fly)
        return True

    def _on_key(self, chord: str) -> bool:
        symbols = self.schematic.plan.symbols
        if chord in HEADINGS:
            points = {symbol: symbol.centre for symbol in symbols}
            self.chosen = (
                next_towards(points, self.chosen, HEADINGS[chord]) if self.chosen else symbols[0]
            )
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
            self.view = self.view.revealing(self.chosen.centre)
        return True

    def _fly(self) -> None:
        if self.chosen:
            self._show_disc()
            self.model.fly_to_part(self.schematic.entrance(self.chosen))
