"""The View menu, and the keys that select cells. The dock adds a command for each panel."""

from functools import partial

from pentagrid.geometry.projection import PROJECTIONS, Projection
from pentagrid.picture.palettes import PALETTES, Palette
from pentagrid.scenario.model import ONLY_CHANGES, OVERLAYS
from pentagrid.window.frame.controls import Controls
from pentagrid.window.model.window_model import Appearance, WindowModel
from pentagrid.window.ui.actions import Action, block

_action = partial(Action, group="View")
_unlisted = partial(Action, group="View", in_menu=False)


def actions(model: WindowModel, controls: Controls) -> list[Action]:
    """The menu from top to bottom, and then the commands that it leaves out."""
    look = model.appearance
    return [
        *_window_actions(controls),
        *block(*(_overlay(model, name) for name in OVERLAYS)),
        *block(*(_projection(model, projection) for projection in PROJECTIONS.values())),
        *block(*(_palette(look, palette) for palette in PALETTES.values())),
        *_selecting_actions(model, controls),
    ]


def _window_actions(controls: Controls) -> list[Action]:
    dock = controls.dock
    larger = partial(controls.magnify, 1)
    smaller = partial(controls.magnify, -1)
    blank = partial(controls.set_blank, True)

    def toggle_side() -> None:
        dock.hidden = not dock.hidden

    def toggle_enlarged() -> None:
        if dock.enlarged:
            dock.show_disc()
        else:
            dock.enlarge()

    return [
        _action("hide-side", "Hide the side", toggle_side, selected=lambda: dock.hidden),
        _action("larger", "Larger controls", larger, ("ctrl++", "ctrl+="), "a-arrow-up"),
        # SDL calls the minus key of AZERTY by its digit.
        _action("smaller", "Smaller controls", smaller, ("ctrl+-", "ctrl+6"), "a-arrow-down"),
        _unlisted("blank", "Blank the screen", blank, ("b", "."), within="full-screen"),
        _unlisted(
            "enlarge",
            "Enlarge the schematic or table",
            toggle_enlarged,
            ("v",),
            "maximize-2",
            enabled=lambda: "lower" in dock.open,
            selected=lambda: dock.enlarged,
            why="Open the schematic or the table first.",
        ),
    ]


def _overlay(model: WindowModel, name: str) -> Action:
    look = model.appearance

    def toggle() -> None:
        look.overlays ^= {name}
        if name == "unlisted" and name in look.overlays and model.scenario.lists_only_changes:
            model.notices.say(f"Nothing is marked. {ONLY_CHANGES}")

    label, meaning = OVERLAYS[name]
    return _action(
        f"overlay-{name}", label, toggle, selected=lambda: name in look.overlays, tip=meaning
    )


def _projection(model: WindowModel, projection: Projection) -> Action:
    return _action(
        f"projection-{projection.name}",
        f"{projection.name.capitalize()} projection",
        partial(model.project, projection),
        selected=lambda: model.appearance.projection is projection,
    )


def _palette(look: Appearance, palette: Palette) -> Action:
    def choose() -> None:
        look.palette = palette

    label = f"{palette.name.capitalize()} colours"
    return _action(
        f"palette-{palette.name}", label, choose, selected=lambda: look.palette is palette
    )


def _selecting_actions(model: WindowModel, controls: Controls) -> list[Action]:
    selection = model.selection

    def pin() -> None:
        selection.pin(selection.cursor)
        if selection.pinned:
            controls.dock.show("table")

    def cancel() -> None:
        is_searching = model.playback.busy and not model.playback.running
        if is_searching:
            model.playback.pause()
        else:
            selection.selected = None

    def cross(side: int) -> Action:
        return _unlisted(
            f"side-{side}",
            f"Select the cell across side {side}",
            partial(selection.cross, side - 1),
            (str(side),),
            enabled=lambda: side <= model.scenario.tiling.p,
            why=f"These cells have no side {side}.",
        )

    return [
        _unlisted("pin", "Pin or unpin the cell", pin, ("k",), "pin"),
        _unlisted("select", "Select the middle cell", selection.enter, ("enter",)),
        *map(cross, range(1, 10)),
        _unlisted("cancel", "Deselect, or stop a search", cancel, ("esc",)),
    ]
