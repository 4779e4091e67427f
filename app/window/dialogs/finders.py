"""Finding a command, a place or a step by typing."""

import re
from functools import partial
from typing import TYPE_CHECKING

from pentagrid.geometry.cells import CENTRE, Cell, parse_cell, short_name
from pentagrid.geometry.numerals import short_count
from pentagrid.text.counts import parse_count
from pentagrid.window.dialogs.picker import Item, Picker

if TYPE_CHECKING:
    from pentagrid.window.app import App


def _matching(items: list[Item], text: str) -> list[Item]:
    """Those that hold every word: an exact match first, then those that begin so."""
    query = text.strip().casefold()
    found = [i for i in items if all(w in f"{i.label} {i.hint}".casefold() for w in query.split())]
    return sorted(
        found, key=lambda i: (i.label.casefold() != query, not i.label.casefold().startswith(query))
    )


def command(app: "App") -> None:
    """Every action, by its name."""
    items = [
        Item(action.label, action.icon or " ", action.run, action.key)
        for action in app.actions.present(app.dock.names)
        if action.usable and action.name != "find"
    ]
    app.show(Picker(app, "Find a command", "Type a few letters", partial(_matching, items)))


def go_to(app: "App") -> None:
    """A cell, a part or a probe, by its name."""
    stage, railway = app.stage, app.simulation.railway

    def cell_item(cell: Cell, hint: str) -> Item:
        return Item(short_name(cell), "pentagon", partial(stage.visit, cell), hint)

    items = [
        *(
            Item(name, "component", partial(stage.fly_to_part, name), node.kind)
            for name, node in railway.netlist.parts.items()
        ),
        *(
            Item(name, "flag", partial(stage.visit, cell), "probe")
            for name, cell in railway.probes.items()
        ),
        *(cell_item(cell, "pinned") for cell in stage.pinned),
        cell_item(CENTRE, "the centre"),
    ]

    def search(text: str) -> list[Item]:
        found = _matching(items, text)
        try:
            return [cell_item(parse_cell(text), "cell")]
        except ValueError:
            if found:
                return found
            if text.strip()[:1].isdigit():
                raise
        try:  # a part inside a register, of which there is no list
            kind = railway.part(text.strip()).kind.name
        except KeyError:
            raise ValueError("No part or probe has that name. A cell is written 12(3).") from None
        return [Item(text.strip(), "component", partial(stage.fly_to_part, text.strip()), kind)]

    app.show(Picker(app, "Go to", "A cell such as 12(3), or the name of a part", search))


def parse_step(text: str, now: int) -> int:
    """`1,200`, `3e40`, `10^100`, or one of these after + or -. Raises ValueError."""
    text = re.sub(r"[\s,_]", "", text)
    sign = text[:1] if text[:1] in ("+", "-") else ""
    value = parse_count(text.removeprefix(sign))
    return max(0, now + (value if sign == "+" else -value)) if sign else value


def jump(app: "App") -> None:
    """A step, by its number."""
    clock = app.playback

    def item(step: int, hint: str = "") -> Item:
        return Item(f"Step {short_count(step)}", "hash", partial(clock.seek, step), hint)

    def search(text: str) -> list[Item]:
        if text.strip():
            return [item(parse_step(text, app.simulation.step))]
        furthest = clock.timeline.furthest
        return [item(0, "the start"), item(furthest, "the last seen"), item(furthest + 1000)]

    app.show(Picker(app, "Jump to a step", "1200, 3e40 or +50", search, rows=3))
