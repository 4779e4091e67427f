"""The cells that the user has singled out, and what a click on a cell does."""

from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell
from pentagrid.window.model.camera import CameraControl

MOST_PINNED = 24


class CellHandler:
    """What the left button does on the disc, in place of selecting."""

    def press(self, cell: Cell) -> bool:
        """The button went down. Say whether a drag is the tool's; if not, it moves the plane."""
        return False

    def press_outside(self) -> bool:
        """The button went down beyond the rim. Say whether a drag is the tool's."""
        return False

    def drag(self, cell: Cell) -> None:
        """The pointer is over this cell, in a drag that is the tool's."""

    def release(self) -> None:
        """A drag that was the tool's has ended."""

    def click(self, cell: Cell) -> None:
        """A cell was clicked, and `press` did not take the drag."""


class CellSelection:
    """The selected cell, the one under the pointer, and those pinned to the execution table."""

    def __init__(self, camera: CameraControl) -> None:
        self._camera = camera
        self.tool: CellHandler | None = None
        self.hovered: Cell | None = None
        #: The pixel that `hovered` is worked out from, if the pointer is on the disc.
        self.pointer: tuple[int, int] | None = None
        self.clear()

    def clear(self) -> None:
        """Forget what belongs to one scene."""
        self.selected: Cell | None = None
        self.pinned: list[Cell] = []
        #: The mouse button that went down on the disc and is still down, or 0.
        self.button = 0

    @property
    def inspected(self) -> Cell | None:
        """The cell that is being asked about: the selected one, else the one under the pointer."""
        return self.hovered if self.selected is None else self.selected

    @property
    def cursor(self) -> Cell:
        """The cell that keys act on: the inspected one, else the one in the middle."""
        return self._camera.current.cell if self.inspected is None else self.inspected

    def visit(self, cell: Cell) -> None:
        """Select a cell, and glide it to the middle."""
        self.selected = cell
        self._camera.fly(cell)

    def cross(self, side: int) -> None:
        """Move the selection across a side, from 0, and bring it to the middle."""
        self.visit(self._camera.current.tiling.sides(self.cursor)[side])

    def pin(self, cell: Cell) -> None:
        """Add a cell to the execution table, or take it off."""
        if cell in self.pinned:
            self.pinned.remove(cell)
        elif len(self.pinned) < MOST_PINNED:
            self.pinned.append(cell)
        else:
            raise PentagridError(f"At most {MOST_PINNED} cells can be pinned.")

    def click(self, cell: Cell) -> None:
        """Use the tool on a cell. With no tool, visit it; or deselect it, if it has been."""
        camera = self._camera.current
        if self.tool:
            self.tool.click(cell)
        elif cell == self.selected == camera.cell and abs(camera.offset) < 0.01:
            self.selected = None
        else:
            self.visit(cell)

    def enter(self, cell: Cell | None = None) -> None:
        """Press and release on a cell: by default the selected one, else the one in the middle."""
        if cell is None:
            cell = self._camera.current.cell if self.selected is None else self.selected
        tool = self.tool
        if tool and tool.press(cell):
            tool.release()
        else:
            self.click(cell)
