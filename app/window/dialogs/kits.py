"""Choosing the kit that a railway is made of."""

import os
from functools import partial

from pentagrid.railway.kit import bundled_kit, bundled_kits
from pentagrid.text.counts import count_of
from pentagrid.window.dialogs.picker import Picker, PickerItem, matching
from pentagrid.window.model.window_model import WindowModel


def kit_dialog(model: WindowModel) -> Picker:
    """Ask for a bundled kit or a kit's file. The choice is an edit, so it can be undone."""
    had_stops = bool(model.scenario.stops)

    def built() -> None:
        model.fly_home()
        said = f"It is now built from the kit {model.scenario.railway.kit.name}."
        if had_stops and not model.scenario.stops:
            said += " Its stops told of the old kit, so they are now comments in its file."
        model.notices.say(said)

    def choose(kit: str) -> None:
        model.notices.say("Laying the cells…")
        model.file.use_kit(kit, built)

    def item(name: str) -> PickerItem:
        kit = model.scenario.railway.kit
        in_use = name == kit.name and not kit.path
        states = count_of(len(bundled_kit(name).automaton.states), "state")
        return PickerItem(name, "check" if in_use else "component", partial(choose, name), states)

    def search(text: str) -> list[PickerItem]:
        found = matching([item(name) for name in bundled_kits()], text)
        file = model.file.folder / os.path.expanduser(text.strip().strip("'\""))
        if os.path.isfile(file):
            found.append(PickerItem(file.name, "file-text", partial(choose, str(file)), "your own"))
        return found

    return Picker("Kit", "A bundled kit, or the path of a kit's file", search, rows=4)
