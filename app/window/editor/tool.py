"""What every tool has: the document to change, the scene to look at, and a preview to give."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar, TypeAlias

from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell
from pentagrid.picture.palettes import Colour, Palette
from pentagrid.picture.style import Annotation, Tint
from pentagrid.railway.kit import Kit
from pentagrid.scenario.edit.document import Document
from pentagrid.window.editor.railway_index import RailwayIndex
from pentagrid.window.model.selection import CellHandler
from pentagrid.window.model.window_model import WindowModel

if TYPE_CHECKING:  # tomlkit is slow to import, and most windows never edit
    from pentagrid.scenario.edit.disc_edits import DiscEdits

#: Gives those of some cells that are drawn.
InSight: TypeAlias = Callable[[Iterable[Cell]], list[Cell]]


@dataclass(frozen=True)
class Preview:
    """What a click would do: annotations for the disc, and a sentence for the panel."""

    text: str
    annotations: tuple[Annotation, ...] = ()
    refused: bool = False


class Tool(CellHandler):
    """One way to edit: what a click or Enter does to a cell, and the preview of it."""

    name: ClassVar[str]
    icon: ClassVar[str]
    key: ClassVar[str]
    #: What it is for, and how it is used.
    label: ClassVar[str]
    advice: ClassVar[str]
    #: Its settings and their captions. Its key, pressed again, goes on to the next.
    options: Mapping[str, str] = {}
    #: Whether taking it up takes a railway back to step 0, which is the step that it edits.
    rewinds = True

    def __init__(self, model: WindowModel, in_sight: InSight) -> None:
        self.model = model
        self.in_sight = in_sight
        self._index: RailwayIndex | None = None
        self.option = next(iter(self.options), "")

    def serves(self) -> bool:
        """Whether it can be used on the scene on show."""
        return self.model.scenario.has_railway

    @property
    def progress(self) -> object:
        """Whatever it has in hand, which Esc lets go of; None if nothing."""
        return None

    def let_go(self) -> None:
        """Forget what it has in hand."""

    def refresh(self) -> None:
        """Catch up with a scene that has changed, perhaps by undo."""

    def preview(self, cell: Cell) -> Preview:
        """What a click on this cell would do."""
        return Preview("")

    def waiting(self) -> Preview:
        """What it shows while neither the pointer nor the keys are on a cell."""
        return Preview("Point at a cell, or choose one with the arrow keys.")

    @property
    def document(self) -> Document:
        """The file being edited."""
        return self.model.file.document

    @property
    def edits(self) -> "DiscEdits":
        """The edits that can be made to its cells and pieces."""
        from pentagrid.scenario.edit.disc_edits import DiscEdits

        return DiscEdits(self.document)

    @property
    def kit(self) -> Kit:
        """What the railway on show is made of."""
        return self.model.scenario.railway.kit

    @property
    def palette(self) -> Palette:
        """The colours on the disc."""
        return self.model.palette

    @property
    def index(self) -> RailwayIndex:
        """The railway on show."""
        railway = self.model.scenario.railway.pieces
        if not railway:
            raise PentagridError("This circuit is too large to edit cell by cell: edit its file.")
        if self._index is None or self._index.railway is not railway:
            self._index = RailwayIndex(railway)
        return self._index

    def tints(self, cells: Iterable[Cell], colour: Colour, amount: float) -> list[Annotation]:
        """A tint on each of the cells that is in sight."""
        return [Tint(cell, colour, amount) for cell in self.in_sight(cells)]

    def bring_near(self, cell: Cell, distance: float = 1.5) -> None:
        """Glide to a cell if it is so far from the middle that its neighbours are hard to hit."""
        if self.model.camera.current.distance_to(cell) > distance:
            self.model.camera.fly(cell)
