"""The bundled scenarios, a group at a time."""

from functools import partial

from pentagrid.scenario import catalogue
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Panel
from pentagrid.window.ui.widgets import Choice


class ScenariosPanel(Panel):
    """A list of the bundled scenarios. It opens on the group of the one on show."""

    name, title, icon, key = "scenarios", "Scenarios", "library", "b"
    takes_keyboard = True

    def opened(self) -> None:
        groups = [entry.group for entry in catalogue.bundled()]
        self._groups = {group: group for group in groups}
        self._group = (
            self.model.scenario.group if self.model.scenario.group in groups else groups[0]
        )

    def build(self, form: Form) -> None:
        columns = None if form.width > form.theme.px(270) else 2
        form.choice(self._groups, lambda: self._group, self._choose, columns=columns)
        for entry in catalogue.bundled():
            if entry.group == self._group:
                form.row(
                    Choice(
                        entry.title,
                        partial(self.model.file.open, entry.name),
                        tip=f"pentagrid {entry.name}",
                        selected=partial(self._is_shown, entry.name),
                        detail=" ".join(entry.description.split()),
                    )
                )
        form.gap()
        form.actions("open")

    def _choose(self, group: str) -> None:
        self._group, self.stale = group, True

    def _is_shown(self, name: str) -> bool:
        return self.model.scenario.source == name and self.model.scenario.path is None
