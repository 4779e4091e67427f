"""The editor: which tool is in hand, the cell it is aimed at, and the preview on the disc."""

import cmath
from typing import TYPE_CHECKING

from pentagrid.geometry.cells import Cell, sides
from pentagrid.picture.style import Ring
from pentagrid.window.editor.cell_tools import Erase, Locomotive, Paint, Probe
from pentagrid.window.editor.connect_tool import Connect
from pentagrid.window.editor.part_tools import Flip, Place, Turn
from pentagrid.window.editor.tool import Bench, Preview, Tool
from pentagrid.window.editor.track_tool import Draw

if TYPE_CHECKING:
    from pentagrid.window.app import App


class Editor:
    """With no tool in hand the disc behaves as it does outside the editor."""

    def __init__(self, app: "App") -> None:
        self.app = app
        self.bench = bench = Bench(app)
        self.draw, self.place, self.connect = Draw(bench), Place(bench), Connect(bench)
        self.erase = Erase(bench)
        self.tools: tuple[Tool, ...] = (
            *(self.draw, self.place, self.connect, Locomotive(bench)),
            *(Turn(bench), Flip(bench), Probe(bench), Paint(bench), self.erase),
        )
        self.tool: Tool | None = None
        self.preview = Preview("")
        self._scene: tuple[object, object] = None, None
        self._previewed: object = None

    @property
    def cursor(self) -> Cell:
        """The cell that keys act on: under the pointer, else selected, else in the middle."""
        stage = self.app.stage
        return stage.cursor if stage.hovered is None else stage.hovered

    def take(self, tool: Tool | None) -> None:
        """Take up a tool, or none. Edits are made to step 0, so a tool goes back there."""
        if self.tool and self.tool is not tool:
            self.tool.let_go()
        stage = self.app.stage
        self.tool = stage.tool = tool
        self.preview, self._previewed, stage.view.sketch = Preview(""), None, ()
        if tool:
            self.app.playback.seek(0)
            if stage.pilot.following:
                stage.pilot.hold(stage.pilot.camera)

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

    def apply(self) -> None:
        """Do to the cursor's cell what a click would."""
        if tool := self.tool:
            if tool.press(self.cursor):
                tool.release()
            else:
                tool.click(self.cursor)

    def move(self, heading: complex) -> None:
        """Move the cursor to the neighbour that lies most nearly in a direction on screen."""
        cursor, camera = self.cursor, self.app.stage.pilot.camera
        # Directions as they will be once the camera has caught up with the cursor.
        back = camera.frame_of(cursor)
        turned = cmath.rect(1, back.angle) / heading

        def aim(cell: Cell) -> float:
            return ((back.inverse() @ camera.point_of(cell)) * turned).real

        self.move_to(max(sides(cursor), key=aim))

    def move_to(self, cell: Cell) -> None:
        """Put the cursor on a cell and glide there. The pointer has no say until it next moves."""
        stage = self.app.stage
        stage.move(None)
        stage.hovered = None
        stage.visit(cell)

    def travel(self, forward: bool) -> None:
        """Undo, or redo."""
        document = self.bench.document
        if document.redo() if forward else document.undo():
            self.bench.show()
            self.catch_up()
        else:
            self.app.say(f"There is nothing to {'redo' if forward else 'undo'}.")

    def catch_up(self) -> None:
        """Tell the tool if the scene has changed."""
        if self.tool and self._scene[0] is not self.app.scenario:
            if self._scene[1] is not self.bench.document:
                self.tool.let_go()
            self._scene = self.app.scenario, self.bench.document
            self.tool.refresh()

    def tick(self) -> None:
        """Work out the preview again if anything that it depends on has changed."""
        tool, stage = self.tool, self.app.stage
        if tool is None:
            return
        self.catch_up()
        # A ghost would only be in the way of a running scene, or of a pan.
        hidden = self.app.playback.busy or (stage.held and stage.hovered is None)
        state = tool.option, tool.progress, self.place.turns, self.app.simulation
        key = hidden or (self.cursor, stage.view.camera.cell, self.bench.palette, state)
        if key != self._previewed:
            self._previewed = key
            if hidden:
                stage.view.sketch = ()
                return
            self.preview = tool.preview(self.cursor)
            colour = self.bench.palette.line if self.preview.refused else self.bench.palette.accent
            stage.view.sketch = (Ring(self.cursor, colour, 2.5), *self.preview.marks)
