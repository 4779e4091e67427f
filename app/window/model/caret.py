"""The caret and the selection in a program's text, and what each key does there.

>>> from pentagrid.scenario.edit.document import Document
>>> caret = Caret(ProgramText(Document("inc X", is_program=True)))
>>> caret.key("end"), caret.key("enter"), caret.type("halt"), caret.program.code
(True, True, None, 'inc X\\nhalt')
"""

import re

from pentagrid.scenario.edit.program_text import ProgramText

_WORD_START = re.compile(r"\b\w|\Z")
_PAGE = 10  # lines


class Caret:
    """Places are offsets in the text. The selection lies between `anchor` and `at`."""

    def __init__(self, program: ProgramText) -> None:
        self.program = program
        self.at = self.anchor = 0
        self._column: int | None = None  # the one that Up and Down keep to
        self._text = program.code

    @property
    def place(self) -> tuple[int, int]:
        """The caret's line and column, from 0."""
        before = self.program.code[: self.at]
        return before.count("\n"), len(before) - before.rfind("\n") - 1

    @property
    def span(self) -> tuple[int, int]:
        """Where the selection starts and ends."""
        return min(self.at, self.anchor), max(self.at, self.anchor)

    @property
    def selected(self) -> str:
        """The selected text."""
        return self.program.code[slice(*self.span)]

    def go(self, line: int, column: int, select: bool = False) -> None:
        """Move to the nearest place that there is."""
        lines = self.program.code.split("\n")
        line = min(max(line, 0), len(lines) - 1)
        self._move(sum(map(len, lines[:line])) + line + min(column, len(lines[line])), select)

    def catch_up(self) -> None:
        """After undo or redo, go to the end of what it changed."""
        old, new = self._text, self.program.code
        if old != new:
            alike = (a == b for a, b in zip(old[::-1], new[::-1], strict=False))
            same = next((k for k, equal in enumerate(alike) if not equal), min(len(old), len(new)))
            self._text = new
            self._move(len(new) - same, False)

    def type(self, text: str) -> None:
        """Put text in place of the selection. A word is one step of undo."""
        (start, end) = self.span
        program = self.program
        if not text.isalnum() or start != end:
            program.document.begin_stroke()
        program.edit(program.code[:start] + text + program.code[end:])
        self.at = self.anchor = start + len(text)
        self._text = program.code
        self._column = None

    def key(self, chord: str) -> bool:
        """Move, select or delete; say whether the key is one that does."""
        select = "shift+" in chord
        chord = chord.replace("shift+", "")
        (line, column) = self.place
        text = self.program.code
        rows = {"up": -1, "down": 1, "pageup": -_PAGE, "pagedown": _PAGE}
        starts = [0, *(word.start() for word in _WORD_START.finditer(text))]
        places = {
            "left": self.span[0] if self.selected and not select else self.at - 1,
            "right": self.span[1] if self.selected and not select else self.at + 1,
            "ctrl+left": max((k for k in starts if k < self.at), default=0),
            "ctrl+right": min((k for k in starts if k > self.at), default=len(text)),
            "home": self.at - column,
            "end": (text + "\n").index("\n", self.at),
            "ctrl+home": 0,
            "ctrl+end": len(text),
        }
        if chord in rows:
            column = column if self._column is None else self._column
            self.go(line + rows[chord], column, select)
            self._column = column
        elif chord in places:
            self._move(places[chord], select)
        elif chord.endswith(("backspace", "delete")):
            if not self.selected:
                way = chord.replace("backspace", "left").replace("delete", "right")
                self._move(places[way], select=True)
            self.type("")
        elif chord == "enter":
            begun = text[self.at - column : self.at]
            self.type("\n" + begun[: len(begun) - len(begun.lstrip())])
        elif chord == "ctrl+a":
            self.anchor = 0
            self.at = len(text)
        else:
            return False
        return True

    def _move(self, at: int, select: bool) -> None:
        self.at = min(max(at, 0), len(self.program.code))
        self._column = None
        self.anchor = self.anchor if select else self.at
        self.program.document.begin_stroke()
