"""The list of a scenario's stops, in which they are chosen, reordered and edited."""

from functools import partial

from pentagrid.geometry.numerals import short_count
from pentagrid.guide.shots import shot_at_stop
from pentagrid.window.model.wording import WINDOW_WORDING
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Panel
from pentagrid.window.ui.widgets import Choice

_ROW = 26  # logical pixels


class StopsPanel(Panel):
    """A row for each stop, under the buttons that act on the present one."""

    name = "stops"
    title = "Stops"
    icon = "flag"
    why = "This scenario has no stops. The Edit menu adds one."
    stays_at_stops = True
    outlasts_scenario = False

    def available(self) -> bool:
        return bool(self.model.scenario.stops)

    def build(self, form: Form) -> None:
        if not self.model.appearance.full_screen:
            form.buttons(
                form.action("add-stop", label="Add…", icon=None),
                form.action("edit-stop", label="Edit…"),
                form.action("stop-earlier", label="Up"),
                form.action("stop-later", label="Down"),
                form.action("delete-stop", label="Delete"),
            )
        for place in range(len(self.model.scenario.stops)):
            form.row(self._row(place), height=_ROW)

    def _row(self, place: int) -> Choice:
        guide = self.model.guide
        shot = shot_at_stop(self.model.scenario, place, WINDOW_WORDING)
        steps = f"step {short_count(shot.step)}"
        if short_count(shot.last) != short_count(shot.step):
            steps = f"{short_count(shot.step)} to {short_count(shot.last)}"
        return Choice(
            f"{place + 1}. {shot.heading or shot.caption}",
            partial(guide.show, place),
            selected=lambda: guide.place == place,
            hint=steps,
        )
