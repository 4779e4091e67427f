"""The dialog that changes a scenario's title and description."""

from functools import partial

from pentagrid.window.model.state import WindowModel
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Dialog
from pentagrid.window.ui.widgets import Choice


class DescribeDialog(Dialog):
    """The scenario's title and description."""

    title = "Title and description"

    def __init__(self, model: WindowModel) -> None:
        self._model = model
        self._before = {"title": model.scenario.title, "description": model.scenario.description}
        self._typed: dict[str, str] = {}

    def build(self, form: Form) -> None:
        for key, text in (self._before | self._typed).items():
            change = partial(self._typed.__setitem__, key)
            form.entry(" ".join(text.split()), change, key.capitalize(), on_enter=self._accept)
        form.buttons(Choice("Cancel", self.close), Choice("OK", self._accept, primary=True))

    def _accept(self) -> None:
        self._model.file.document.describe(**self._typed)
        self._model.show_edits()
        self.close()
