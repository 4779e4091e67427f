"""Finding a command, a place or a step by typing."""

from functools import partial

from pentagrid.geometry.cells import CENTRE, Cell
from pentagrid.geometry.numerals import short_count
from pentagrid.text.counts import parse_count
from pentagrid.window.dialogs.picker import Picker, PickerItem, matching
from pentagrid.window.model.playback import Playback
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.actions import Actions


def command_finder(actions: Actions) -> Picker:
    """Every action, by its name."""
    items = [
        PickerItem(action.label, action.icon or " ", partial(actions.attempt, action), action.key)
        for action in sorted(actions.present(), key=lambda action: not action.usable)
        if action.name != "find"
    ]
    return Picker("Find a command", "Type a few letters", partial(matching, items))


def place_finder(model: WindowModel) -> Picker:
    """A cell, a part or a probe, by its name."""
    selection = model.selection
    railway = model.scenario.railway
    tiling = model.scenario.tiling
    example = tiling.short_name(58)

    def cell_item(cell: Cell, hint: str) -> PickerItem:
        return PickerItem(tiling.short_name(cell), "pentagon", partial(selection.visit, cell), hint)

    items = [
        *(
            PickerItem(name, "component", partial(model.fly_to_part, name), node.kind)
            for name, node in railway.netlist.parts.items()
        ),
        *(
            PickerItem(name, "flag", partial(selection.visit, cell), "probe")
            for name, cell in model.scenario.configuration.probes.items()
        ),
        *(cell_item(cell, "pinned") for cell in selection.pinned),
        cell_item(CENTRE, "the centre"),
    ]

    def search(text: str) -> list[PickerItem]:
        found = matching(items, text)
        try:
            return [cell_item(tiling.parse_cell(text), "cell")]
        except ValueError:
            if found:
                return found
            if text.strip()[:1] in "@0123456789" or not railway.netlist.parts:
                raise
        try:  # a part inside a register, of which there is no list
            kind = railway.part(text.strip()).kind.name
        except KeyError:
            raise ValueError(
                f"No part or probe has that name. A cell is written {example}."
            ) from None
        return [
            PickerItem(text.strip(), "component", partial(model.fly_to_part, text.strip()), kind)
        ]

    return Picker("Go to", f"A cell such as {example}, or the name of a part", search)


def parse_step(text: str, now: int) -> int:
    """`1,200`, `3e40`, `10^100`, or one of these after + or -. Raises ValueError."""
    text = text.strip()
    sign = text[:1] if text[:1] in ("+", "-") else ""
    value = parse_count(text.removeprefix(sign))
    return max(0, now + (value if sign == "+" else -value)) if sign else value


def step_finder(clock: Playback) -> Picker:
    """A step, by its number."""

    def item(step: int, hint: str = "") -> PickerItem:
        return PickerItem(f"Step {short_count(step)}", "hash", partial(clock.seek, step), hint)

    def search(text: str) -> list[PickerItem]:
        if text.strip():
            return [item(parse_step(text, clock.simulation.step))]
        furthest = clock.timeline.furthest
        return [item(0, "the start"), item(furthest, "the last seen"), item(furthest + 1000)]

    return Picker("Jump to a step", "1200, 3e40 or +50", search, rows=3)
