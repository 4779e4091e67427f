"""What every tool has: the document to change, the scene to look at, and a preview to give."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell
from pentagrid.picture.palettes import Colour, Palette
from pentagrid.picture.style import CellMark, Tint
from pentagrid.window.editor.survey import Survey

if TYPE_CHECKING:
    from pentagrid.scenario.edit.document import Document
    from pentagrid.window.app import App


@dataclass(frozen=True)
class Preview:
    """What a click would do: marks for the disc, and a sentence for the panel."""

    text: str
    marks: tuple[CellMark, ...] = ()
    refused: bool = False


class Bench:
    """The window, as tools see it."""

    def __init__(self, app: "App") -> None:
        self.app = app
        self._survey: Survey | None = None

    @property
    def document(self) -> "Document":
        """The file being edited."""
        return self.app.desk.document

    @property
    def palette(self) -> Palette:
        """The colours on the disc."""
        return self.app.stage.view.style.palette

    @property
    def survey(self) -> Survey:
        """The railway on show."""
        if not (railway := self.app.scenario.railway.pieces):
            raise PentagridError("This circuit is too large to edit cell by cell: edit its file.")
        if self._survey is None or self._survey.railway is not railway:
            self._survey = Survey(railway)
        return self._survey

    def show(self, message: str = "") -> None:
        """Put the document's scene in the window, and say what was done to it."""
        self.app.desk.edited()
        self.app.say(message)

    def in_sight(self, cells: Iterable[Cell]) -> list[Cell]:
        """Those of the cells that are drawn."""
        row = self.app.stage.view.tiles().row
        return [cell for cell in dict.fromkeys(cells) if row(cell) is not None]

    def tints(self, cells: Iterable[Cell], colour: Colour, amount: float) -> list[CellMark]:
        """A tint on each of the cells that is in sight."""
        return [Tint(cell, colour, amount) for cell in self.in_sight(cells)]

    def keep_in_reach(self, cell: Cell, distance: float = 1.5) -> None:
        """Glide to a cell if it is so far from the middle that its neighbours are hard to hit."""
        if self.app.stage.pilot.camera.distance_to(cell) > distance:
            self.app.stage.fly_to(cell)


class Tool:
    """A click or Enter acts on a cell, and a drag pans, unless `press` takes it."""

    name: ClassVar[str]
    icon: ClassVar[str]
    key: ClassVar[str]
    #: What it is for, and how it is used.
    label: ClassVar[str]
    advice: ClassVar[str]
    #: Its settings and their captions. Its key, pressed again, goes on to the next.
    options: ClassVar[Mapping[str, str]] = {}

    def __init__(self, bench: Bench) -> None:
        self.bench = bench
        self.option = next(iter(self.options), "")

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

    def press(self, cell: Cell) -> bool:
        """Say whether it takes the drag that may follow."""
        return False

    def drag(self, cell: Cell) -> None:
        """The pointer is over this cell, in a drag that it took."""

    def release(self) -> None:
        """That drag is over."""

    def click(self, cell: Cell) -> None:
        """A press that it did not take ended where it began."""
