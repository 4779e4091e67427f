"""The commands for stops: going from one to the next, presenting them, and writing them."""

from functools import partial

from pentagrid.window.dialogs.stop import StopDialog
from pentagrid.window.frame.controls import Controls
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.actions import Action


def actions(model: WindowModel, controls: Controls) -> list[Action]:
    """PgDn and PgUp, which a presenter's remote sends, zoom unless there are stops to go to."""
    look = model.appearance
    guide = model.guide
    modes = controls.actions.modes
    modes["full-screen"] = lambda: look.full_screen
    modes["stops"] = lambda: look.full_screen or model.scenario.stops
    time = partial(Action, group="Time")
    back = partial(guide.skip, -1)
    paging = partial(time, within="stops", in_menu=False)

    def write(existing: bool) -> None:
        stop = model.scenario.stops[guide.place or 0] if existing else None
        controls.dialogs.show(StopDialog(model, stop))

    def why() -> str:
        return "This scene has no stops." if model.scenario.text else model.file.why_fixed()

    def has_stop() -> bool:
        return bool(model.scenario.text and model.scenario.stops)

    edit = partial(Action, group="Edit", why=why)
    toggle = controls.toggle_full_screen
    add = partial(edit, enabled=lambda: bool(model.scenario.text))
    change = partial(edit, enabled=has_stop)
    view = partial(Action, group="View")
    return [
        time("next-stop", "Next stop", model.next_stop, (".",), "chevron-right", divides=True),
        time("last-stop", "Previous stop", back, (",",), "chevron-left"),
        paging("onward", "Page to the next stop", model.next_stop, ("pagedown",)),
        paging("backward", "Page to the stop before", back, ("pageup",)),
        add("add-stop", "Add a stop here…", partial(write, False), ("ctrl+t",), "flag"),
        change("edit-stop", "Edit this stop…", partial(write, True), ("ctrl+shift+t",)),
        view("full-screen", "Full screen", toggle, ("f11", "f5"), "presentation", rank=-2),
        view("leave", "Leave full screen", toggle, ("esc",), within="full-screen", in_menu=False),
    ]
