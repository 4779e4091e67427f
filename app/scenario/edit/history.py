"""The earlier and the later texts of a document, for undo and redo."""

from collections.abc import Callable
from typing import NamedTuple

_MOST_CHARACTERS = 64_000_000  # the oldest steps are forgotten beyond this


class Step(NamedTuple):
    """A text that undo or redo goes to."""

    text: str
    #: Whether the edit changed wires, so that laying the text may take a long search.
    is_slow: bool = False


class History:
    """Two stacks of texts. The present text is not among them: the document holds it."""

    def __init__(self) -> None:
        self.past: list[Step] = []
        self.future: list[Step] = []
        self._in_stroke = False
        self._stroke_has_step = False

    def begin_stroke(self) -> None:
        """Make the edits until `end_stroke` one step."""
        self._in_stroke = True
        self._stroke_has_step = False

    def end_stroke(self) -> None:
        """Make each edit a step of its own again."""
        self._in_stroke = False
        self._stroke_has_step = False

    def record(self, before: Step) -> None:
        """Note an edit, by the text that it replaces."""
        if self._stroke_has_step:
            first = self.past.pop()
            before = Step(first.text, first.is_slow or before.is_slow)
        self.past.append(before)
        self.future.clear()
        self._stroke_has_step = self._in_stroke
        while len(self.past) > 1 and sum(len(step.text) for step in self.past) > _MOST_CHARACTERS:
            del self.past[0]

    def move(self, present: str, forward: bool) -> str:
        """Take a step back or forward from the `present` text, and give the text that is there."""
        source, target = (self.future, self.past) if forward else (self.past, self.future)
        step = source.pop()
        target.append(Step(present, step.is_slow))
        self._stroke_has_step = False
        return step.text

    def convert(self, convert: Callable[[str], str]) -> None:
        """Pass every text through a function."""
        self.past = [Step(convert(step.text), step.is_slow) for step in self.past]
        self.future = [Step(convert(step.text), step.is_slow) for step in self.future]
