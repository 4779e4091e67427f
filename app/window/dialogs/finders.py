"""Finding a command, a place or a step by typing."""

import re
from functools import partial
from typing import TYPE_CHECKING

from pentagrid.geometry.cells import CENTRE, Cell, parse_cell, short_name
from pentagrid.geometry.numerals import from_digits, short_count
from pentagrid.window.dialogs.picker import Item, Picker

if TYPE_CHECKING:
    from pentagrid.window.app import App

_MOST_EXPONENT = 10_000
_STEP = re.compile(r"([+-]?)(?:([0-9]+)|([0-9]+)(?:\.([0-9]*))?e([0-9]{1,9})|10\^([0-9]{1,9}))")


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
    match = _STEP.fullmatch(re.sub(r"[\s,_]", "", text.lower()))
    if not match:
        raise ValueError("Write a whole number: 1200, 3e40, 10^100, or +50 to go on from here.")
    sign, plain, whole, decimals, exponent, power = match.groups("")
    zeros = int(exponent or power or 0) - len(decimals)
    if not 0 <= zeros <= _MOST_EXPONENT:
        raise ValueError(f"A step is a whole number of at most {_MOST_EXPONENT:,} digits.")
    value = from_digits(plain or whole + decimals or "1") * int(10**zeros)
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
