"""The editor: which tool is in hand, the cell it is aimed at, and the preview on the disc."""

import cmath
from collections.abc import Sequence
from functools import partial

from pentagrid.geometry.cells import Cell
from pentagrid.picture.style import Ring
from pentagrid.scenario.model import Stop
from pentagrid.window.editor.cell_tools import EraseTool, LocomotiveTool, ProbeTool
from pentagrid.window.editor.connect_tool import ConnectTool
from pentagrid.window.editor.laying import Laying
from pentagrid.window.editor.paint_tools import FillTool, PaintTool, paints_allowed
from pentagrid.window.editor.part_tools import FlipTool, PartTool, TurnTool
from pentagrid.window.editor.select_tool import InBox, SelectTool
from pentagrid.window.editor.tool import InSight, Preview, Tool
from pentagrid.window.editor.track_tool import TrackTool
from pentagrid.window.model.window_model import WindowModel


class Editor:
    """The tools, and the one in hand. With none, the disc behaves as outside the editor."""

    def __init__(self, model: WindowModel, in_sight: InSight, in_box: InBox) -> None:
        self.model = model
        self.draw = TrackTool(model, in_sight)
        self.place = PartTool(model, in_sight)
        self.connect = ConnectTool(model, in_sight)
        self.paint = PaintTool(model, in_sight)
        self.fill = FillTool(model, in_sight)
        self.select = SelectTool(model, in_sight, in_box)
        self.erase = EraseTool(model, in_sight)
        #: In the order of their buttons.
        self.tools: tuple[Tool, ...] = (
            self.draw,
            self.place,
            self.connect,
            LocomotiveTool(model, in_sight),
            TurnTool(model, in_sight),
            FlipTool(model, in_sight),
            self.paint,
            self.fill,
            self.select,
            ProbeTool(model, in_sight),
            self.erase,
        )
        self.tool: Tool | None = None
        self.laying = Laying(model)
        self.preview = Preview("")
        #: What the tool last caught up with, and what the preview was worked out from.
        self._scenario: object = None
        self._document: object = None
        self._previewed: object = None
        #: Whether the keys have had the cursor since the pointer was last on the disc.
        self.by_keys = False

    @property
    def cursor(self) -> Cell:
        """The cell that keys act on: under the pointer, else selected, else in the middle."""
        selection = self.model.selection
        return selection.cursor if selection.hovered is None else selection.hovered

    def first_tool(self) -> Tool:
        """The tool to begin with: the brush in a lesson or an exercise that is painted."""
        scenario = self.model.scenario
        if scenario.stops or paints_allowed(scenario):
            return self.paint
        return next(tool for tool in self.tools if tool.serves())

    def take(self, tool: Tool | None) -> None:
        """Take up a tool, or none. A tool pauses the scene and stills the camera."""
        model = self.model
        if self.tool and self.tool is not tool:
            self.tool.let_go()
        self.tool = tool
        model.selection.tool = tool
        self._show_preview(Preview(""))
        self._previewed = None
        if not tool:
            return
        self.paint.refresh()
        self.place.refresh()
        is_exercise = model.scenario.goal is not None  # it is worked on at its start
        rewinds = (tool.rewinds or is_exercise) and model.scenario.has_railway
        model.playback.seek(0 if rewinds else model.simulation.step)
        if model.camera.mode:
            model.camera.set_mode(None)

    def take_or_cycle(self, tool: Tool) -> None:
        """Take up a tool, or go on to its next setting if it is in hand."""
        options = list(tool.options)
        if self.tool is tool and options:
            tool.option = options[(options.index(tool.option) + 1) % len(options)]
        self.take(tool)

    def escape(self) -> None:
        """Let go of what the tool is in the middle of, or else of the tool."""
        if self.tool and self.tool.progress is not None:
            self.tool.let_go()
        else:
            self.take(None)

    def move(self, heading: complex) -> None:
        """Move the cursor to the neighbour that lies most nearly in a direction on screen."""
        cursor = self.cursor
        camera = self.model.camera.current
        # Directions as they will be once the camera has caught up with the cursor.
        back = camera.frame_of(cursor)
        turned = cmath.rect(1, back.angle) / heading

        def aim(cell: Cell) -> float:
            return ((back.inverse() @ camera.point_of(cell)) * turned).real

        self.move_to(max(camera.tiling.sides(cursor), key=aim))

    def move_to(self, cell: Cell) -> None:
        """Put the cursor on a cell and glide there. The pointer has no say until it next moves."""
        self.model.selection.pointer = None
        self.model.selection.hovered = None
        self.by_keys = True
        self.model.selection.visit(cell)

    def travel(self, forward: bool) -> None:
        """Undo or redo an edit of the scenario's file, or of the program's text."""
        file = self.model.file
        document = file.document
        has_moved = document.redo() if forward else document.undo()
        if not has_moved:
            self.model.notices.say(f"There is nothing to {'redo' if forward else 'undo'}.")
        elif document.is_program:
            file.edited()
        else:
            stops = self.model.scenario.stops
            self.laying.show_edits()
            self.catch_up()
            file.when_laid(partial(self._return_to_stop, stops))

    def _return_to_stop(self, stops_before: Sequence[Stop]) -> None:
        """After an undo, the present stop's caption must not stand beside step 0."""
        model = self.model
        place = model.guide.place
        if place is None:
            return
        if model.scenario.stops != stops_before:
            model.guide.show(place)
        elif model.scenario.has_railway and not (self.tool and self.tool.rewinds):
            model.playback.seek(model.scenario.stops[place].step)

    def catch_up(self) -> None:
        """Tell the tool if the scene has changed. Another file makes it let go."""
        if self.tool and not (self.model.file.is_scenario and self.tool.serves()):
            self.take(None)
        if not self.tool or self._scenario is self.model.scenario:
            return
        if self._document is not self.model.file.document:
            self.tool.let_go()
        self._scenario = self.model.scenario
        self._document = self.model.file.document
        self.tool.refresh()

    def tick(self) -> None:
        """Work out the preview again if anything that it depends on has changed."""
        self.catch_up()
        tool = self.tool
        if tool is None:
            return
        selection = self.model.selection
        is_pointing = selection.hovered is not None
        if is_pointing:
            self.by_keys = False
        is_panning = selection.button and not is_pointing
        if self.model.playback.busy or is_panning:  # a preview would only be in the way
            self._previewed = None
            self._show_preview(Preview(""))
            return
        aimed = self.cursor if self.by_keys or is_pointing else None
        state = aimed, self._state(tool)
        if state != self._previewed:
            self._previewed = state
            self._show_preview(tool.waiting() if aimed is None else tool.preview(aimed), aimed)

    def _state(self, tool: Tool) -> object:
        """All that a preview depends on, but for the cell that is aimed at."""
        model = self.model
        scene = model.simulation, model.camera.current.cell, model.appearance.palette
        settings = self.place.turns, self.place.snaps, self.fill.seed, self.fill.percent
        return scene, settings, tool.option, tool.progress

    def _show_preview(self, preview: Preview, aimed: Cell | None = None) -> None:
        palette = self.model.appearance.palette
        colour = palette.line if preview.refused else palette.accent
        ring = () if aimed is None else (Ring(aimed, colour, 2.5),)
        self.preview = preview
        self.model.appearance.sketch = (*ring, *preview.annotations)
