"""The commands for stops: going from one to the next, presenting them, and writing them."""

from functools import partial

from pentagrid.window.dialogs.stop import StopDialog
from pentagrid.window.frame.controls import Controls
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.actions import Action


def actions(model: WindowModel, controls: Controls) -> list[Action]:
    """All of them. Some keys act only in the mode "stops", or in the mode "full-screen"."""
    modes = controls.actions.modes
    modes["full-screen"] = lambda: model.appearance.full_screen
    modes["stops"] = lambda: model.appearance.full_screen or model.scenario.stops
    toggle = controls.toggle_full_screen
    view = partial(Action, group="View")
    return [
        *_reading(model),
        *_writing(model, controls),
        view("full-screen", "Full screen", toggle, ("f11", "f5"), "presentation", rank=-2),
        view("leave", "Leave full screen", toggle, ("esc",), within="full-screen", in_menu=False),
    ]


def _reading(model: WindowModel) -> list[Action]:
    """PgDn and PgUp are what a presenter's remote sends. With no stops, they go by shots."""
    guide = model.guide
    time = partial(Action, group="Time")

    def play_through() -> None:
        guide.show(guide.place or 0, waits=False)

    def has_next() -> bool:
        return guide.place != len(model.scenario.stops) - 1 or bool(model.next_scenario)

    return [
        time(
            "next-stop",
            "Next stop",
            model.next_stop,
            (".", "pagedown"),
            "chevron-right",
            enabled=has_next,
            why="This is the last stop.",
            divides=True,
        ),
        time(
            "last-stop",
            "Previous stop",
            model.previous_stop,
            (",", "pageup"),
            "chevron-left",
            enabled=lambda: guide.place != 0 or bool(model.previous_scenario),
            why="This is the first stop.",
        ),
        time(
            "play-through",
            "Play through the stops",
            play_through,
            enabled=lambda: bool(model.scenario.stops),
            why="This scenario has no stops.",
        ),
        time(
            "stop-again", "Play this stop again", guide.start, ("y",), within="stops", in_menu=False
        ),
    ]


def _writing(model: WindowModel, controls: Controls) -> list[Action]:
    """All but the first two act on the present stop, and have their buttons in the list."""

    def has_text() -> bool:
        return bool(model.scenario.text)

    def has_stop(offset: int = 0) -> bool:
        """Whether there is a stop so many places after the present one."""
        place = model.guide.place
        return has_text() and place is not None and 0 <= place + offset < len(model.scenario.stops)

    def why() -> str:
        return "There is no such stop." if has_text() else model.file.why_fixed()

    def add() -> None:
        controls.dialogs.show(StopDialog(model, None))

    def edit() -> None:
        controls.dialogs.show(StopDialog(model, model.scenario.stops[model.guide.place or 0]))

    def moving(name: str, title: str, offset: int) -> Action:
        return listed(name, title, partial(_move, model, offset), enabled=partial(has_stop, offset))

    act = partial(Action, group="Edit", why=why)
    listed = partial(act, enabled=has_stop, in_menu=False)
    return [
        act("add-stop", "Add a stop here…", add, ("ctrl+t",), "flag", has_text),
        act("list-stops", "List the stops", partial(controls.dock.show, "stops"), enabled=has_stop),
        listed("edit-stop", "Edit this stop…", edit),
        moving("stop-earlier", "Move this stop up", -1),
        moving("stop-later", "Move this stop down", 1),
        listed("delete-stop", "Delete this stop", partial(_delete, model)),
    ]


def _move(model: WindowModel, offset: int) -> None:
    from pentagrid.scenario.edit.stops import move_stop  # it needs tomlkit, which is slow

    place = model.guide.place or 0
    change = partial(move_stop, model.scenario, place, place + offset)
    model.file.rewrite(change, partial(model.guide.show, place + offset))


def _delete(model: WindowModel) -> None:
    from pentagrid.scenario.edit.stops import remove_stop

    place = model.guide.place or 0

    def show_the_next() -> None:
        if model.scenario.stops:
            model.guide.show(place)

    change = partial(remove_stop, model.scenario, place)
    model.file.rewrite(change, show_the_next, "The stop is deleted. Undo brings it back.")
