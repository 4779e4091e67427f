"""The board of a document, and the cursor and the selection on it."""

from collections.abc import Iterable

from pentagrid.errors import PentagridError
from pentagrid.scenario.edit.document import Document
from pentagrid.scenario.edit.written_netlist import WrittenNetlist, WrittenPort
from pentagrid.schematic.board import Board, Box, Square, Thing, squares_for
from pentagrid.window.editor.laying import Laying
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.plan_view import next_towards


class BoardSelection:
    """Where the boxes lie and which are chosen. Nothing here changes the document."""

    def __init__(self, model: WindowModel, document: Document, laying: Laying) -> None:
        self.model = model
        self.document = document
        self.laying = laying
        self.cursor: Thing | None = None
        #: In the order in which they were picked.
        self.selected: list[Box] = []
        #: The empty square that the next part goes to, if one has been clicked.
        self.vacant: Square | None = None
        # Boxes that have gone are remembered, since undo may bring them back.
        self._squares: dict[Box, Square] = {}
        self._board: Board | None = None
        self._railway: object = None
        laying.focus = lambda: next(iter(self._members()), "")

    @property
    def wiring(self) -> WrittenNetlist:
        """The document's parts and wires."""
        return self.document.wiring

    @property
    def is_live(self) -> bool:
        """Whether the run on show is of the present wires."""
        return not (self.document.behind or self.laying.busy)

    @property
    def board(self) -> Board:
        """The board as it is now."""
        laid = self.model.scenario if self.is_live else None
        railway = laid and laid.railway
        if not self._board or self._board.wiring is not self.wiring or self._railway is not railway:
            squares = squares_for(self.wiring, self._squares)
            self._put(squares.items())
            self._board = Board(self.wiring, squares, laid)
            self._railway = railway
            self.selected = [box for box in self.selected if box in squares]
            if self.cursor not in self._board.points:
                self.cursor = None
        return self._board

    def choose(self, thing: Thing | None) -> None:
        """Put the cursor on something, and select nothing else."""
        self.cursor = thing
        self.selected = []
        self.vacant = None

    def pick(self, box: Box) -> None:
        """Add a box to the selection, or take it out."""
        self.cursor = box
        self.vacant = None
        self.selected = [b for b in self.selected if b != box] + [box] * (box not in self.selected)

    def select_within(self, middle: complex, size: complex) -> None:
        """Select the boxes that a rectangle touches, from the top left."""
        board = self.board
        self.choose(None)
        for box, symbol in board.boxes.items():
            off = symbol.centre - middle
            reach = (size + symbol.size) / 2
            if abs(off.real) < reach.real and abs(off.imag) < reach.imag:
                self.pick(box)

    def select_all(self) -> None:
        """Select every box."""
        self.select_within(0j, 2 * self.board.size)

    def step(self, heading: complex) -> None:
        """Move the cursor to the next pin or box in a direction."""
        points = self.board.points
        self.vacant = None
        if self.cursor is None:
            self.cursor = next(iter(points), None)
        else:
            self.cursor = next_towards(points, self.cursor, heading)

    def move(self, box: Box, square: Square) -> None:
        """Move a box. One that is in its way takes the square that it leaves."""
        squares = self.board.squares
        square = (max(square[0], 0), max(square[1], 0))
        others = [(other, squares[box]) for other in squares if squares[other] == square]
        self._put([*others, (box, square)])
        self._board = None

    def shift(self, heading: complex) -> None:
        """Move the box at the cursor by a square."""
        box = self._boxes()[-1]
        column, row = self.board.squares[box]
        self.move(box, (column + int(heading.real), row - int(heading.imag)))

    def _boxes(self) -> list[Box]:
        if not self.selected and self.cursor is None:
            raise PentagridError("Choose a box first.")
        cursor = self.cursor
        return self.selected or [cursor.member if isinstance(cursor, WrittenPort) else cursor or ""]

    def _members(self) -> list[str]:
        chosen = self._boxes() if self.selected or self.cursor is not None else []
        return [box for box in chosen if isinstance(box, str)]

    def _pin(self, is_entry: bool) -> WrittenPort:
        """The pin at the cursor. A box stands for its first entry or exit."""
        pins = self.wiring.pins.get(self.cursor, []) if isinstance(self.cursor, str) else []
        self.cursor = next((pin for pin in pins if pin.is_entry == is_entry), self.cursor)
        if not isinstance(self.cursor, WrittenPort):
            raise PentagridError("Choose a port first: one of the dots on a box.")
        return self.cursor

    def _put(self, squares: Iterable[tuple[Box, Square]]) -> None:
        for box, square in squares:  # the latest to be put in a square has it
            self._squares.pop(box, None)
            self._squares[box] = square

    def _place(self, box: Box, square: Square | None) -> None:
        self._squares.pop(box, None)
        self._put([(box, square)] if square else [])
        self.choose(box)
