"""The export dialog's preview, in which notes and arrows are put on cells by clicking."""

from functools import partial

import pygame

from pentagrid.errors import PentagridError
from pentagrid.figures.preview import ExportPreview, Request, preview
from pentagrid.geometry.cells import Cell
from pentagrid.window.model.jobs import Job
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.entry import TextEntry
from pentagrid.window.ui.form import CONTROL, GAP, Form
from pentagrid.window.ui.panes import Dialog
from pentagrid.window.ui.theme import ACCENT_FILL, BACKDROP, MUTED, WARNING, put
from pentagrid.window.ui.widgets import Choice

_HEIGHT = 360  # of the picture, in logical pixels


class PreviewColumn:
    """The picture, and under it the tools that mark it."""

    def __init__(self, model: WindowModel, dialog: Dialog) -> None:
        self._model = model
        self._dialog = dialog
        self._drawing = Job(model.jobs)
        #: The latest preview; it stays in sight while the next is drawn.
        self.shown: ExportPreview | None = None
        self.notes: dict[Cell, str] = {}
        self.arrows: list[tuple[Cell, Cell]] = []
        #: The cell whose note is being typed, or at which an arrow is to begin.
        self.picked: Cell | None = None
        self.tool = "Note"
        self._request: Request | None = None
        self._count = 0  # of the previews drawn
        self._room = 0, 0
        self._fault = ""

    def clear(self) -> None:
        """Forget the picture. Its marks stay."""
        self._drawing.cancel()
        self.shown = None
        self._request = None
        self._fault = ""
        self.picked = None

    def remove_marks(self) -> None:
        """Forget the notes and the arrows."""
        self.notes = {}
        self.arrows = []
        self.picked = None

    def show(self, request: Request) -> None:
        """Draw another export in the background, unless it is the one in hand."""
        if request != self._request:
            self._request = request
            self._draw()

    @property
    def warning(self) -> str:
        """What the export will lack, or why it cannot be drawn."""
        if self._fault or not self.shown:
            return self._fault
        return "; ".join(self.shown.warnings)

    def build(self, form: Form, takes_marks: bool) -> TextEntry | None:
        """Lay the widgets. Gives the line of the note that is being typed, if there is one."""
        px = form.theme.px
        self._theme = form.theme
        for_tools = 2 * px(GAP + CONTROL) + px(GAP) + 2 * form.theme.line_height("small")
        rect = form.take(max(px(120), min(px(_HEIGHT), form.room - for_tools)))
        on_event = self._on_event if takes_marks else None
        form.draw(rect, self._paint, self._state, on_event, "Preview")
        if self._room != rect.size:
            self._room = rect.size
            self._draw()
        entry = self._build_tools(form) if takes_marks else None
        form.y = rect.bottom + 2 * px(GAP + CONTROL)  # the dialog is as high without the tools
        form.text(lambda: self.warning, WARNING, "small", lines=2)
        return entry

    def _build_tools(self, form: Form) -> TextEntry | None:
        form.buttons(
            self._tool_button("Note", "Click a cell in the preview, then type"),
            self._tool_button("Arrow", "Click the cell that it starts at, then the one it ends at"),
            Choice("Clear", self.remove_marks, enabled=lambda: bool(self.notes or self.arrows)),
        )
        cell = self.picked
        if cell is None or self.tool != "Note":
            hint = form.take(form.theme.px(CONTROL))
            form.image(hint, form.theme.text(self._hint(), MUTED, width=hint.width))
            return None
        label = f"On {self._model.scenario.tiling.short_name(cell)}"
        write = partial(self._write, cell)
        return form.entry(self.notes.get(cell, ""), write, label, "your words", self._drop_cell)

    def pixel_of(self, cell: Cell) -> tuple[int, int]:
        """Where a cell is, from the top left of the picture's room."""
        assert self.shown
        x, y = self.shown.pixel_of(cell)
        return x + self._frame.left, y + self._frame.top

    @property
    def _frame(self) -> pygame.Rect:
        """Where the picture lies in its room."""
        assert self.shown
        height, width, _ = self.shown.pixels.shape
        return pygame.Rect(0, 0, width, height).move_to(
            center=pygame.Rect((0, 0), self._room).center
        )

    def _draw(self) -> None:
        if self._request and all(self._room):
            self._drawing.start(partial(preview, self._request, self._room), self._take, self._fail)

    def _take(self, drawn: ExportPreview) -> None:
        self.shown = drawn
        self._count += 1
        self._fault = ""

    def _fail(self, error: Exception) -> None:
        if not isinstance(error, PentagridError):
            raise error
        self.shown = None
        self._fault = str(error)

    def _state(self) -> tuple[object, ...]:
        return self._count, self._fault, self.picked, self._drawing.busy

    def _paint(self, surface: pygame.Surface) -> None:
        theme = self._theme
        whole = surface.get_rect()
        theme.box(surface, whole, BACKDROP, 6)
        if not self.shown:
            words = "Drawing…" if self._drawing.busy else "No preview"
            put(surface, theme.text(words, MUTED), center=whole.center)
            return
        frame = self._frame
        surface.blit(pygame.image.frombytes(self.shown.pixels.tobytes(), frame.size, "RGBA"), frame)
        if self.picked is not None and self.shown.page.discs and self.tool == "Arrow":
            pygame.draw.aacircle(surface, "white", self.pixel_of(self.picked), theme.px(7))
            pygame.draw.aacircle(surface, ACCENT_FILL, self.pixel_of(self.picked), theme.px(5))
        if self._drawing.busy:
            pygame.draw.aacircle(surface, ACCENT_FILL, (theme.px(10), theme.px(10)), theme.px(3))

    def _on_event(self, event: pygame.Event, place: tuple[int, int]) -> bool:
        is_click = event.type == pygame.MOUSEBUTTONUP and event.button == pygame.BUTTON_LEFT
        if is_click and self.shown:
            frame = self._frame
            self._click(self.shown.cell_at((place[0] - frame.left, place[1] - frame.top)))
        return event.type in (pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP)

    def _click(self, cell: Cell | None) -> None:
        start = self.picked
        self.picked = cell
        if self.tool == "Arrow" and start is not None and cell is not None:
            self.picked = None
            if (start, cell) in self.arrows:
                self.arrows.remove((start, cell))
            elif start != cell:
                self.arrows.append((start, cell))
        elif self.tool == "Note" and cell is not None:
            self._dialog.wants_keyboard = True
            self._dialog.stale = True

    def _write(self, cell: Cell, text: str) -> None:
        if text.strip():
            self.notes[cell] = text
        else:
            self.notes.pop(cell, None)

    def _hint(self) -> str:
        if self.tool == "Note":
            return "Click a cell to write on it."
        if self.picked is None:
            return "Click where it starts. A second time removes it."
        return "Now click where it ends."

    def _tool_button(self, tool: str, tip: str) -> Choice:
        def choose() -> None:
            self.tool = tool
            self._drop_cell()

        return Choice(tool, choose, tip=tip, selected=lambda: self.tool == tool)

    def _drop_cell(self) -> None:
        self.picked = None
