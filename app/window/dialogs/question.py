"""A question, with a button for each answer."""

from functools import partial

from pentagrid.window.model.notices import Question
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Dialog
from pentagrid.window.ui.theme import TEXT
from pentagrid.window.ui.widgets import Choice


class QuestionDialog(Dialog):
    """One of the model's questions. Any answer closes it, and the default has the keyboard."""

    def __init__(self, question: Question) -> None:
        self.title, self._text, answers, default, _ = question
        self._choices = [
            Choice(label, partial(self.close_and, run), primary=label == default)
            for label, run in answers.items()
        ]

    def build(self, form: Form) -> None:
        form.text(self._text, TEXT)
        form.gap(10)
        form.buttons(*self._choices)
