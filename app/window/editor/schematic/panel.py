"""The Schematic panel: the whole circuit as a flat diagram, live. Edit adds tools under it."""

from collections.abc import Callable, Hashable, Iterator
from functools import lru_cache, partial
from itertools import accumulate
from typing import TYPE_CHECKING

import pygame

from pentagrid.geometry.numerals import short_count
from pentagrid.schematic.plan import Symbol
from pentagrid.schematic.schematic import Moment, Schematic
from pentagrid.schematic.symbols import Drawn, Inks, frame
from pentagrid.schematic.timing import Timing
from pentagrid.text.counts import count_of
from pentagrid.window.dialogs.picker import Picker, PickerItem, matching
from pentagrid.window.editor.laying import Laying
from pentagrid.window.editor.schematic.discs import PartDiscs
from pentagrid.window.editor.schematic.pointer import Gesture, SchematicPointer
from pentagrid.window.editor.schematic.timing import TimingStrip
from pentagrid.window.editor.schematic.view import SchematicView
from pentagrid.window.model.jobs import Job
from pentagrid.window.model.throttle import Throttle
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.keys import HEADINGS, chord_of, wheel_turns
from pentagrid.window.ui.panes import Panel, Show
from pentagrid.window.ui.plan_view import Layers, inks_of, next_towards, show
from pentagrid.window.ui.theme import ACCENT, MUTED, put, rgb, surface_of
from pentagrid.window.ui.widgets import Choice

if TYPE_CHECKING:  # they need tomlkit, and most windows never edit
    from pentagrid.window.editor.schematic.canvas import EditedCanvas
    from pentagrid.window.editor.schematic.editor import SchematicEditor

#: The mode in which the keys of the schematic's tools come first.
EDITING = "editing-the-schematic"

#: The tools that have buttons, as far as there is room. More lists the rest.
_TOOLS = (
    *("part", "connect", "flip", "probe", "locomotive", "erase", "open", "undo"),
    *("rename", "counter", "circuit", "port", "copy", "cut", "paste"),
)
# In logical pixels.
_SLOP = 4
_FOOT = 24
_TOOL_ROW = 44
_LEAST_CANVAS = 110

_HINT = "Click to fly there."
_KEYS_HINT = "Arrows choose, Enter flies, + and − zoom."

_in_sight = lru_cache(maxsize=1)(Schematic.within)


class SchematicPanel(Panel):
    """The live schematic. What never changes is drawn once, so a step costs some blits."""

    name = "schematic"
    title = "Schematic"
    icon = "workflow"
    key = "m"
    slot = "lower"
    why = "This scenario has no parts, so it has no schematic."

    def __init__(
        self,
        model: WindowModel,
        laying: Laying,
        show_dialog: Show,
        show_disc: Callable[[], None],
        export: Callable[[Timing], object],
    ) -> None:
        super().__init__(model)
        self.laying = laying
        self.timing = TimingStrip(model, export)
        self.shows_timing = False
        #: While watching: the block under the pointer or chosen by the keys, and the present one.
        self.chosen: Symbol | None = None
        self.present: Symbol | None = None
        self.moment = Moment()
        self.discs: PartDiscs | None = None
        self._show_dialog = show_dialog
        self._show_disc = show_disc
        self._view: SchematicView | None = None
        self._edited: EditedCanvas | None = None
        self._has_canvas = False
        self._pointer = SchematicPointer()
        self._layers = Layers()
        self._looking = Throttle(1 / 24)
        self._seen: tuple[Hashable, ...] = ()
        model.on_load.append(self._loaded)

    @property
    def view(self) -> SchematicView:
        """The drawing on show."""
        self._view = self._view or SchematicView(self.model.scenario, Job(self.model.jobs))
        return self._view

    @property
    def editing(self) -> bool:
        """Whether the tools are out."""
        return self._edited is not None

    @property
    def editor(self) -> "SchematicEditor":
        """What carries out the tools' commands. It exists only while `editing`."""
        assert self._edited
        return self._edited.editor

    @property
    def wants_room(self) -> bool:
        return self.editing

    def can_edit(self) -> bool:
        """Whether the scene is a file of tracks and parts, even one that has none yet."""
        return self.model.file.is_scenario and self.model.scenario.has_railway

    def available(self) -> bool:
        railway = self.model.scenario.railway
        if railway.netlist.parts or self.editing or (self.shows_timing and self.timing.available()):
            return True
        return self.can_edit() and not railway.cells()  # a new scenario may be begun here

    def opens_with_scenario(self) -> bool:
        model = self.model
        if model.scenario.listing:
            return model.file.is_laid and not model.scenario.goal  # an exercise needs the room
        return model.guide.on and len(model.scenario.railway.netlist.parts) > 1

    def begin_editing(self) -> None:
        """Bring out the tools."""
        from pentagrid.window.editor.schematic.canvas import EditedCanvas
        from pentagrid.window.editor.schematic.editor import SchematicEditor

        editor = SchematicEditor(self.model, self.view, self.laying, self._show_dialog)
        self._edited = EditedCanvas(self.model, editor, self.view, self.laying)

    def end_editing(self) -> None:
        """Put the tools away, if they are out."""
        if self._edited:
            self._edited = None
            self.laying.focus = str

    def closed(self) -> None:
        self.end_editing()
        self.shows_timing = False

    def _loaded(self, kept_view: bool) -> None:
        if not kept_view or not self.can_edit():
            self.end_editing()
            self._view = None

    def contents(self) -> object:
        is_timed = self.shows_timing and self.timing.available()
        return self.editing, self._view, self.view.within, is_timed and self.timing.contents()

    def build(self, form: Form) -> None:
        px = form.theme.px
        height = form.room - px(_FOOT + 4)
        if self.editing:
            height -= px(_TOOL_ROW + 6) + 2 * form.theme.line_height("small")
        is_timed = self.shows_timing and self.timing.available()
        if is_timed:
            height -= self.timing.height(form.theme) + px(4)
        has_parts = bool(self.model.scenario.railway.netlist.parts)
        self._has_canvas = (
            self.editing or not is_timed or (has_parts and height >= px(_LEAST_CANVAS))
        )
        if self._has_canvas:
            rect = form.take(max(height, px(_LEAST_CANVAS)), 4)
            self.view.resize(rect.size, form.theme.scale)
            self._catch_up()
            self._look()
            self.canvas = form.draw(rect, self._paint, self._key, self._on, "Diagram")
        if is_timed:
            self.timing.build(form)
        if self._edited:
            self._build_status(form, self._edited)
            self._build_tools(form)
        self._build_foot(form)

    def _build_status(self, form: Form, edited: "EditedCanvas") -> None:
        def paint(area: pygame.Surface) -> None:
            area.blit(form.theme.paragraph(*edited.status(), "small", area.width, 2))

        form.draw(form.take(2 * form.theme.line_height("small"), 2), paint, edited.status)

    def _build_tools(self, form: Form) -> None:
        theme = form.theme
        names = [name if name == "undo" else f"schematic-{name}" for name in _TOOLS]
        tools = [
            form.action(name, label=word.title()) for name, word in zip(names, _TOOLS, strict=True)
        ]

        def width(label: str) -> int:
            return max(theme.text(label, style="tiny").width + theme.px(6), theme.px(42))

        widths = [width(word.title()) for word in _TOOLS]
        if sum(widths) > form.width:
            count = sum(end + width("More") <= form.width for end in accumulate(widths))
            more = Choice("More", partial(self._list_tools, form, names[count:]), "ellipsis")
            tools = [*tools[:count], more]
            widths = [*widths[:count], width("More")]
        row = form.take(theme.px(_TOOL_ROW), 4)
        edges = [row.x + row.width * end // sum(widths) for end in accumulate(widths, initial=0)]
        for tool, left, right in zip(tools, edges, edges[1:], strict=False):
            form.button(pygame.Rect(left, row.y, max(right - left, 1), row.height), tool, "tab")

    def _list_tools(self, form: Form, names: list[str]) -> None:
        actions = [form.gui.actions[name] for name in names]
        items = [PickerItem(one.label, one.icon or "", one.run, one.key) for one in actions]
        search = partial(matching, items)
        self._show_dialog(Picker("More tools", "Type a few letters", search, rows=len(items)))

    def _build_foot(self, form: Form) -> None:
        """The buttons keep to the right, and a line of text takes the room that is left."""
        theme = form.theme
        foot = form.take(theme.px(_FOOT), 0)
        buttons = []
        if self.can_edit() and not self.model.appearance.full_screen:
            label, icon = ("Done", "check") if self.editing else ("Edit circuit", "pencil")
            buttons.append((form.action("wiring", label=label, icon=icon), 106))
        if self.timing.available():
            buttons.append((form.action("timing", label="Timing"), 80))
        if self.view.within:
            buttons.append(
                (Choice("Out", self.view.leave, "log-out", "Go out of this circuit"), 62)
            )
        for choice, width in buttons:
            foot.width = max(foot.width - theme.px(width + 2), 1)
            form.button(pygame.Rect(foot.topright, (theme.px(width), foot.height)), choice, "tool")

        def describe(area: pygame.Surface) -> None:
            words = theme.text(self._describe(), MUTED, "small", area.width)
            put(area, words, midleft=(0, area.height // 2))

        form.draw(foot, describe, self._describe)

    def tick(self, seconds: float) -> None:
        self._pointer.tick(seconds)
        if self.shows_timing and self.timing.available():
            self.timing.tick()
        if self.stale or not self._has_canvas:
            return
        gui = self.canvas.gui
        if "edit" in gui.actions.panels or self.model.appearance.full_screen:
            self.end_editing()  # the two editors have the same keys, and a talk needs neither
        self._catch_up()
        if not self.canvas.hover_point(*gui.pointer):
            self.chosen = self.chosen if self.canvas.ringed else None
            if self._edited:
                self._edited.hovered = None
        if self._edited:
            self._edited.tick(is_pressed=bool(self._pointer.press))
        at_once = not self.model.playback.running
        if self._looking.due(seconds, self._seen != self._sight(), at_once):
            self._look()

    def _catch_up(self) -> None:
        if self._edited:
            self.editor.catch_up()
        elif self.view.is_live or not self.laying.busy:  # the last edits stay on show meanwhile
            self.view.catch_up(self.model.scenario, None, is_laid=True)

    def _sight(self) -> tuple[Hashable, ...]:
        """All that `moment` and `present` depend on."""
        model = self.model
        told = model.guide.told
        part = told.shot.part if told else None
        run = model.simulation
        return self.view.schematic, run, run.step, model.camera.current.cell, part

    def _look(self) -> None:
        self._seen = self._sight()
        before = self.present
        self.moment = self.view.moment(self.model.simulation)
        self.present = None if self.editing else self._present()
        if self.present and self.present is not before and not self._pointer.press:
            self.view.reveal(self.present.area)

    def _present(self) -> Symbol | None:
        """The instruction being carried out, else the part that the disc has in its middle."""
        model = self.model
        schematic = self.view.schematic
        if self.moment.line:
            return next((s for s in schematic.plan.symbols if s.line == self.moment.line), None)
        if model.scenario.listing and not model.simulation.step:
            return None  # no line has begun, and finding a program's parts is slow the first time
        if model.guide.told:
            return schematic.symbol_of(model.guide.told.shot.part or "")
        middle = model.camera.current.cell
        parts = model.scenario.railway.near(middle, 1).parts
        here = (part for part in parts if middle in part.track or middle in part.cells)
        return schematic.symbol_of(next((part.name for part in here), ""))

    def _key(self) -> Hashable:
        view = self.view
        if self._seen and self._seen[0] is not view.schematic:  # a command has just changed it
            self._look()
        run = self._seen if view.schematic.discs else None
        edits = self._edited and self._edited.key(self._pointer.press)
        shown = self.moment, self.chosen, self.present, self.model.palette
        return view.schematic, view.viewport, shown, run, edits

    def _paint(self, surface: pygame.Surface) -> None:
        schematic = self.view.schematic
        viewport = self.view.viewport
        moment = self.moment
        inks = inks_of(self.model.palette)
        seen = _in_sight(schematic, viewport.sight)
        pixels = self._layers.pixels(
            viewport,
            ((schematic, inks, self.editing), self._still(seen, inks)),
            (moment._replace(locomotives=()), seen.colours(moment, inks)),
        )
        run = self.model.simulation
        if not self.discs or (self.discs.schematic, self.discs.simulation) != (schematic, run):
            self.discs = PartDiscs(schematic, run)
        if self.view.is_live:
            self.discs.paint(surface_of(pixels, opaque=False), viewport, self.model.palette)
        show(surface, self.theme, viewport, pixels, self._on_top(inks))

    def _still(self, seen: Schematic, inks: Inks) -> Iterator[Drawn]:
        if self.view.schematic.plan.symbols or not self.editing:
            yield from seen.still(inks)
        if self._edited:
            yield from self._edited.still(inks)

    def _on_top(self, inks: Inks) -> Iterator[Drawn]:
        if self._edited:
            yield from self._edited.on_top(self.moment, self._pointer.press, inks)
            return
        if self.chosen:
            yield frame(self.chosen, rgb(ACCENT), 5)
        if self.present and self.present.line is None:  # an instruction has its own frame
            yield frame(self.present, inks.accent, 3)
        yield from self.view.schematic.locomotives(self.moment, inks)

    def _describe(self) -> str:
        if self.chosen and self.view.is_live and not self.editing:
            return self._describe_block(self.chosen)
        if self.view.within:
            return f"Inside {self.view.within}"
        has_blocks = self._has_canvas and self.view.schematic.plan.symbols
        if self.editing or self.model.appearance.full_screen or not has_blocks:
            return ""
        return _KEYS_HINT if self.canvas.ringed else _HINT

    def _describe_block(self, symbol: Symbol) -> str:
        name, kind, parts = symbol.block
        netlist = self.view.schematic.subject.netlist
        if kind == "register":
            return f"{name}: a register that holds {short_count(dict(self.moment.values)[name])}"
        if symbol.line is not None:
            return f"Line {symbol.line}: {count_of(len(parts), 'part')}"
        if kind == "group":
            return f"{name}: {count_of(len(parts), 'part')}. A double click goes inside."
        part = netlist.kind(name)
        what = part.name.replace("-", " ")
        if part.has_colour:
            what = f"{netlist.kit.colour_name(part.name, name in self.moment.red)} {what}"
        return f"{name}: a {what}"

    def _on(self, event: pygame.Event, pixel: tuple[int, int]) -> bool:
        at = complex(*pixel)
        call = self.canvas.gui.call
        if event.type == pygame.KEYDOWN:
            return self._on_key(chord_of(event))
        if event.type == pygame.MOUSEWHEEL:
            self.chosen = None
            call(partial(self.view.zoom, 1.15 ** wheel_turns(event), at))
            return True
        point = self.view.viewport.point(at)
        if self._edited:
            self._edited.hovered = self.editor.things.at(point)
        else:
            self.chosen = self.view.schematic.symbol_at(point)
        gesture = self._pointer.take(event, at, self.theme.px(_SLOP))
        if gesture:
            call(partial(self._follow, gesture))
        return True

    def _follow(self, gesture: Gesture) -> None:
        """Any button drags the drawing about, but for the left one while that edits."""
        if self._edited and gesture.button == pygame.BUTTON_LEFT:
            self._edited.follow(gesture)
        elif gesture.kind == "drag":
            self.view.pan(gesture.end - gesture.start)
        elif gesture.kind == "click":
            self._fly()
        elif gesture.kind == "double click":
            self._enter(self.view.viewport.point(gesture.end))

    def _on_key(self, chord: str) -> bool:
        gui = self.canvas.gui
        if self.editing:  # its keys are actions, some of which the sheet would keep
            action = gui.actions.for_key(chord)
            if action and action.within == EDITING:
                gui.call(action.run)
            return bool(action and action.within == EDITING)
        if chord in ("+", "=", "-"):
            self.chosen = None
            gui.call(partial(self.view.zoom, 0.8 if chord == "-" else 1.25))
        elif chord == "home":
            self.view.show_all()
        elif chord == "enter":
            gui.call(self._fly)
        elif chord in (*HEADINGS, "pageup", "pagedown") and self.view.schematic.plan.symbols:
            self.chosen = self._next_block(chord)
            self.view.reveal(self.chosen.area)
        else:
            return False
        return True

    def _next_block(self, chord: str) -> Symbol:
        """The block that an arrow key leads to; for Page Up and Page Down, the next in order."""
        symbols = self.view.schematic.plan.symbols
        if self.chosen not in symbols:
            return symbols[0]
        if chord in HEADINGS:
            return next_towards({one: one.centre for one in symbols}, self.chosen, HEADINGS[chord])
        step = 1 if chord == "pagedown" else -1
        return symbols[(symbols.index(self.chosen) + step) % len(symbols)]

    def _fly(self) -> None:
        if self.chosen and self.view.is_live:
            self._show_disc()
            self.model.fly_to_part(self.view.schematic.entrance(self.chosen))

    def _enter(self, point: complex) -> None:
        """Go inside the closed group at a point, or else the innermost frame round it."""
        plan = self.view.schematic.plan
        for symbol in (*plan.symbols, *reversed(plan.frames)):
            name, _, parts = symbol.block
            if symbol.area.holds(point) and any(part.startswith(f"{name}/") for part in parts):
                self.chosen = None
                self.view.enter(name)
            if symbol.area.holds(point):
                return
