"""What is drawn over the cells, and in which colours."""

from pentagrid.geometry.projection import PROJECTIONS
from pentagrid.picture.palettes import PALETTES
from pentagrid.scenario.model import OVERLAYS
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Panel


class OverlaysPanel(Panel):
    """A switch for each overlay."""

    name = "overlays"
    title = "Overlays"
    icon = "layers"
    key = "o"

    def build(self, form: Form) -> None:
        appearance = self.model.appearance
        for name, (_, detail) in OVERLAYS.items():
            form.row(form.action(f"overlay-{name}", hint="", detail=detail), "switch")
        form.heading("Projection")
        form.choice(
            {one: name.capitalize() for name, one in PROJECTIONS.items()},
            lambda: appearance.projection,
            self.model.project,
            columns=2,
        )
        form.heading("Colours")
        form.choice(
            {name: name.capitalize() for name in PALETTES},
            lambda: appearance.palette.name,
            lambda name: setattr(appearance, "palette", PALETTES[name]),
            columns=None if form.width > form.theme.px(270) else 1,
        )
