"""What is drawn over the cells, and in which colours."""

from dataclasses import replace

from pentagrid.picture.palettes import PALETTES
from pentagrid.picture.style import OVERLAYS
from pentagrid.window.panels.base import Panel
from pentagrid.window.ui.form import Form

_MEANINGS = {
    "names": "n(s) is node n of sector s.",
    "sectors": "Five Fibonacci trees grow from 0(0).",
    "track": "The white cells that locomotives run on.",
    "parts": "Switches, forks, controllers and the rest.",
    "unlisted": "No rule covers them: they keep their state.",
}


class Overlays(Panel):
    """A switch for each overlay."""

    name, title, icon, key = "overlays", "Overlays", "layers", "o"

    def build(self, form: Form) -> None:
        stage = self.app.stage
        for name in OVERLAYS:
            choice = self.app.actions.choice(f"overlay-{name}")
            form.row(replace(choice, hint="", detail=_MEANINGS.get(name, "")), "switch")
        form.heading("Colours")
        form.choice(
            {name: name.capitalize() for name in PALETTES},
            lambda: stage.view.style.palette.name,
            stage.set_palette,
            columns=None if form.width > form.theme.px(270) else 1,
        )
