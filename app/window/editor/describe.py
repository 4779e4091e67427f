"""The dialog that changes a scenario's title and description."""

from functools import partial

from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Dialog
from pentagrid.window.ui.widgets import Choice


class DescribeDialog(Dialog):
    """The scenario's title and description."""

    title = "Title and description"

    def __init__(self, model: WindowModel) -> None:
        self._model = model
        self._texts = [model.scenario.title, *model.scenario.description.split("\n\n")]

    def build(self, form: Form) -> None:
        labels = ["Title", "Description", *(f"Paragraph {k}" for k in range(2, len(self._texts)))]
        for k, (label, text) in enumerate(zip(labels, self._texts, strict=True)):
            form.entry(text, partial(self._texts.__setitem__, k), label, on_enter=self._accept)
        form.buttons(Choice("Cancel", self.close), Choice("OK", self._accept, primary=True))

    def _accept(self) -> None:
        title, *paragraphs = self._texts
        self._model.file.document.describe(title, "\n\n".join(filter(None, paragraphs)))
        self._model.show_edits()
        self.close()
