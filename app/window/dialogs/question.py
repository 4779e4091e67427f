"""A question, with a button for each answer."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from pentagrid.window.panels.base import Dialog
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.theme import TEXT
from pentagrid.window.ui.widgets import Choice

if TYPE_CHECKING:
    from pentagrid.window.app import App


class Question(Dialog):
    """The primary answer has the keyboard."""

    def __init__(self, app: "App", title: str, text: str, choices: Sequence[Choice]) -> None:
        super().__init__(app)
        self.title, self.text, self.choices = title, text, choices

    def build(self, form: Form) -> None:
        form.text(self.text, TEXT)
        form.gap(10)
        form.buttons(*(replace(c, run=partial(self._answer, c)) for c in self.choices))

    def _answer(self, choice: Choice) -> None:
        self.close()
        choice.run()
