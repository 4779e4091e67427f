"""The caret and the selection in a text that is being typed, and what each key does there.

>>> caret = Caret("inc X")
>>> caret.key("end"), caret.key("enter"), caret.type("halt"), caret.text
(True, True, None, 'inc X\\nhalt')
"""

import re

from pentagrid.scenario.edit.program_text import ProgramText

_WORD_START = re.compile(r"\b\w|\Z")
#: The keys that move up and down, and by how many lines.
_ROWS = {"up": -1, "down": 1, "pageup": -10, "pagedown": 10}
#: The keys that delete, and the move that each deletes over.
_DELETING = {
    "backspace": "left",
    "delete": "right",
    "ctrl+backspace": "ctrl+left",
    "ctrl+delete": "ctrl+right",
}


class Caret:
    """Places are offsets in the text. The selection lies between `anchor` and `at`."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.at = 0
        self.anchor = 0
        self._column: int | None = None  # the one that Up and Down keep to

    @property
    def place(self) -> tuple[int, int]:
        """The caret's line and column, from 0."""
        before = self.text[: self.at]
        return before.count("\n"), len(before) - before.rfind("\n") - 1

    @property
    def span(self) -> tuple[int, int]:
        """Where the selection starts and ends."""
        return min(self.at, self.anchor), max(self.at, self.anchor)

    @property
    def selected(self) -> str:
        """The selected text."""
        return self.text[slice(*self.span)]

    def go(self, line: int, column: int, select: bool = False) -> None:
        """Move to the nearest place that there is."""
        lines = self.text.split("\n")
        line = min(max(line, 0), len(lines) - 1)
        start = sum(len(earlier) + 1 for earlier in lines[:line])
        self._move(start + min(column, len(lines[line])), select)

    def select_word(self) -> None:
        """Select the word at the caret, if there is one."""
        for word in re.finditer(r"\w+", self.text):
            if word.start() <= self.at <= word.end():
                self.anchor, self.at = word.span()

    def type(self, text: str) -> None:
        """Put text in place of the selection."""
        start, end = self.span
        self.text = self.text[:start] + text + self.text[end:]
        self.at = start + len(text)
        self.anchor = self.at
        self._column = None

    def key(self, chord: str) -> bool:
        """Move, select or delete; say whether the key is one that does."""
        select = "shift+" in chord
        chord = chord.replace("shift+", "")
        line, column = self.place
        places = self._places(select)
        if chord in _ROWS:
            column = column if self._column is None else self._column
            self.go(line + _ROWS[chord], column, select)
            self._column = column
        elif chord in places:
            self._move(places[chord], select)
        elif chord in _DELETING:
            if not self.selected:
                self._move(places[_DELETING[chord]], select=True)
            self.type("")
        elif chord == "enter":
            begun = self.text[self.at - column : self.at]
            indent = begun.removesuffix(begun.lstrip())
            self.type("\n" + indent)
        elif chord == "ctrl+a":
            self.anchor = 0
            self.at = len(self.text)
        else:
            return False
        return True

    def _places(self, select: bool) -> dict[str, int]:
        """Where each key that moves along the text would put the caret."""
        text = self.text
        words = [0, *(word.start() for word in _WORD_START.finditer(text))]
        start, end = self.span
        drops_selection = start < end and not select
        return {
            "left": start if drops_selection else self.at - 1,
            "right": end if drops_selection else self.at + 1,
            "ctrl+left": max((word for word in words if word < self.at), default=0),
            "ctrl+right": min((word for word in words if word > self.at), default=len(text)),
            "home": self.at - self.place[1],
            "end": (text + "\n").index("\n", self.at),
            "ctrl+home": 0,
            "ctrl+end": len(text),
        }

    def _move(self, at: int, select: bool) -> None:
        self.at = min(max(at, 0), len(self.text))
        self._column = None
        self.anchor = self.anchor if select else self.at


class ProgramCaret(Caret):
    """A caret in a program, whose document gets each edit. A word is one step of undo."""

    def __init__(self, program: ProgramText) -> None:
        super().__init__(program.code)
        self.program = program

    def catch_up(self) -> None:
        """After undo or redo, go to the end of what it changed."""
        old = self.text
        self.text = self.program.code
        if self.text != old:
            self._move(len(self.text) - _common_ending(old, self.text), select=False)

    def type(self, text: str) -> None:
        if self.selected or not text.isalnum():
            self.program.document.begin_stroke()
        super().type(text)
        self.program.edit(self.text)
        self.text = self.program.code

    def _move(self, at: int, select: bool) -> None:
        super()._move(at, select)
        self.program.document.begin_stroke()


def _common_ending(one: str, other: str) -> int:
    """How many characters are the same at the ends of two texts."""
    length = 0
    while length < min(len(one), len(other)) and one[-1 - length] == other[-1 - length]:
        length += 1
    return length
