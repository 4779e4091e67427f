"""The editor: which tool is in hand, the cell it is aimed at, and the preview on the disc."""

import cmath

from pentagrid.geometry.cells import Cell
from pentagrid.picture.style import Ring
from pentagrid.window.editor.cell_tools import EraseTool, LocomotiveTool, ProbeTool
from pentagrid.window.editor.connect_tool import ConnectTool
from pentagrid.window.editor.laying import Laying
from pentagrid.window.editor.paint_tools import FillTool, PaintTool
from pentagrid.window.editor.part_tools import FlipTool, PartTool, TurnTool
from pentagrid.window.editor.select_tool import InBox, SelectTool
from pentagrid.window.editor.tool import InSight, Preview, Tool
from pentagrid.window.editor.track_tool import TrackTool
from pentagrid.window.model.window_model import WindowModel


class Editor:
    """The tools, and the one in hand. With none, the disc behaves as outside the editor."""

    def __init__(self, model: WindowModel, in_sight: InSight, in_box: InBox) -> None:
        self.model = model
        given = (model, in_sight)
        self.draw = TrackTool(*given)
        self.place = PartTool(*given)
        self.connect = ConnectTool(*given)
        self.erase = EraseTool(*given)
        self.paint = PaintTool(*given)
        self.fill = FillTool(*given)
        others = (kind(*given) for kind in (LocomotiveTool, TurnTool, FlipTool))
        self.tools: tuple[Tool, ...] = (self.draw, self.place, self.connect, *others)
        self.select = SelectTool(*given, in_box)
        self.tools += self.paint, self.fill, self.select, ProbeTool(*given), self.erase
        self.tool: Tool | None = None
        self.laying = Laying(model)
        self.preview = Preview("")
        self._scene: tuple[object, object] = None, None
        self._previewed: object = None
        #: Whether the keys have had the cursor since the pointer was last on the disc.
        self.by_keys = False

    @property
    def cursor(self) -> Cell:
        """The cell that keys act on: under the pointer, else selected, else in the middle."""
        selection = self.model.selection
        return selection.cursor if selection.hovered is None else selection.hovered

    def take(self, tool: Tool | None) -> None:
        """Take up a tool, or none. A railway is edited at step 0, so a tool goes back there."""
        if self.tool and self.tool is not tool:
            self.tool.let_go()
        self.tool = self.model.selection.tool = tool
        self.preview = Preview("")
        self._previewed = None
        self.model.appearance.sketch = ()
        if tool:
            self.paint.refresh()
            self.place.refresh()
            self.model.playback.seek(
                0 if self.model.scenario.has_railway else self.model.simulation.step
            )
            if self.model.camera.mode:
                self.model.camera.set_mode(None)

    def take_or_cycle(self, tool: Tool) -> None:
        """Take up a tool, or go on to its next setting if it is in hand."""
        if self.tool is tool and (options := list(tool.options)):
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
        self.model.selection.pointer = self.model.selection.hovered = None
        self.by_keys = True
        self.model.selection.visit(cell)

    def travel(self, forward: bool) -> None:
        """Undo or redo an edit of the scenario's file, or of the program's text."""
        file = self.model.file
        document = file.document
        if not (document.redo() if forward else document.undo()):
            self.model.notices.say(f"There is nothing to {'redo' if forward else 'undo'}.")
        elif document.is_program:
            file.edited()
        else:
            self.laying.show_edits()
            self.catch_up()

    def catch_up(self) -> None:
        """Tell the tool if the scene has changed."""
        if self.tool and not self.tool.serves():
            self.take(None)
        if self.tool and self._scene[0] is not self.model.scenario:
            if self._scene[1] is not self.model.file.document:
                self.tool.let_go()
            self._scene = self.model.scenario, self.model.file.document
            self.tool.refresh()

    def tick(self) -> None:
        """Work out the preview again if anything that it depends on has changed."""
        tool = self.tool
        selection = self.model.selection
        palette = self.model.appearance.palette
        self.catch_up()
        if tool is None or self.tool is None:
            return
        # A ghost would only be in the way of a running scene, or of a pan.
        hidden = self.model.playback.busy or (selection.button and selection.hovered is None)
        state = (
            tool.option,
            tool.progress,
            self.place.turns,
            self.place.snaps,
            self.model.simulation,
        )
        typed = self.fill.seed, self.fill.percent
        self.by_keys &= selection.hovered is None
        aimed = self.cursor if self.by_keys or selection.hovered is not None else None
        key = hidden or (aimed, self.model.camera.current.cell, palette, state, typed)
        if key != self._previewed:
            self._previewed = key
            if hidden:
                self.preview = Preview("")
                self.model.appearance.sketch = ()
                return
            self.preview = tool.waiting() if aimed is None else tool.preview(aimed)
            colour = palette.line if self.preview.refused else palette.accent
            ring = () if aimed is None else (Ring(aimed, colour, 2.5),)
            self.model.appearance.sketch = (*ring, *self.preview.annotations)
