"""The View menu, but for the panels, which the dock adds."""

from functools import partial

from pentagrid.geometry.projection import DISC, PROJECTIONS
from pentagrid.scenario.model import OVERLAYS
from pentagrid.window.frame.controls import Controls
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.actions import Action


def actions(model: WindowModel, controls: Controls) -> list[Action]:
    act = partial(Action, group="View")
    unlisted = partial(Action, group="View", in_menu=False)
    selection = model.selection
    appearance = model.appearance
    dock = controls.dock
    larger = partial(controls.magnify, 1)
    smaller = partial(controls.magnify, -1)
    widen = partial(unlisted, enabled=lambda: "lower" in dock.open, selected=lambda: dock.wide > 0)
    widen = partial(widen, why="Open the schematic, the table or the plot first.")

    def pin() -> None:
        selection.pin(selection.cursor)
        if selection.pinned:
            dock.show("table")

    def cancel() -> None:
        if model.playback.running or not model.playback.busy:
            selection.selected = None
        else:
            model.playback.pause()

    def overlay(number: int, name: str) -> Action:
        def toggle() -> None:
            appearance.overlays ^= {name}

        switch = partial(act, selected=lambda: name in appearance.overlays, divides=number == 1)
        key = "ctrl+l" if name == "locomotives" else f"ctrl+{number}"  # ctrl+6 is taken, below
        return switch(f"overlay-{name}", OVERLAYS[name][0], toggle, (key,))

    def side(k: int) -> Action:
        label = f"Select the cell across side {k}"
        cross = partial(selection.cross, k - 1)

        def exists() -> bool:
            return k <= model.scenario.tiling.p

        why = f"These cells have no side {k}."
        return unlisted(f"side-{k}", label, cross, (str(k),), enabled=exists, why=why)

    def next_projection() -> None:
        cycle = [*PROJECTIONS.values(), DISC]
        model.project(cycle[cycle.index(appearance.projection) + 1])
        model.notices.say(f"Projection: {appearance.projection.name}")

    return [
        *(overlay(number, name) for number, name in enumerate(OVERLAYS, 1)),
        act("projection", "Next projection", next_projection, ("x",), "globe"),
        act("pin", "Pin or unpin the cell", pin, ("k",), "pin", divides=True),
        unlisted("select", "Select the middle cell", selection.enter, ("enter",)),
        *map(side, range(1, 10)),
        unlisted("cancel", "Deselect, or stop a search", cancel, ("esc",)),
        widen("enlarge", "Enlarge the lower panel", dock.toggle_wide, ("v",), "maximize-2"),
        act("larger", "Larger controls", larger, ("ctrl++", "ctrl+="), "a-arrow-up"),
        # SDL calls the minus key of AZERTY by its digit.
        act("smaller", "Smaller controls", smaller, ("ctrl+-", "ctrl+6"), "a-arrow-down"),
    ]
