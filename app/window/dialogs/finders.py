"""Finding a command, a scenario, a place or a step by typing."""

from functools import partial

from pentagrid.geometry.cells import CENTRE, Cell
from pentagrid.geometry.numerals import short_count
from pentagrid.scenario import catalogue
from pentagrid.text.counts import parse_count
from pentagrid.window.dialogs.picker import Picker, PickerItem, matching
from pentagrid.window.model.playback import Playback
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.actions import Actions

#: By the name of a command: what a newcomer may call it, beside the words of its title.
ALIASES = {
    "open": "load import",
    "recent": "history",
    "screenshot": "save png picture image photo capture",
    "export": "pdf svg tikz latex figure print record film video movie gif mp4 animation html web",
    "new-automaton": "tiling heptagrid",
    "new-program": "code write",
    "quit": "exit close",
    "play": "play start stop pause run go",
    "restart": "reset rewind",
    "faster": "speed",
    "zoom-in": "magnify",
    "home": "centre center",
    "full-screen": "fullscreen present presentation slides talk",
    "hide-side": "sidebar panel",
    "larger": "font text size bigger",
    "overlay-names": "labels coordinates numbers",
    "projection-disc": "poincare poincaré disk model",
    "palette-paper": "color colors colour colours theme palette",
    "palette-greyscale": "gray grayscale",
    "palette-colour-blind": "colorblind color-blind",
    "lesson": "tutorial learn introduction",
    "keys": "help shortcuts keyboard",
    "kit": "two-states",
    "add-stop": "caption annotate bookmark",
    "describe": "rename",
    "wiring": "wire circuit",
    "timing": "waveform",
    "scenarios": "examples demos gallery library exercises",
    "about": "legend information",
    "cell": "inspect neighbours neighbors",
    "table": "trace",
    "edit": "draw paint build erase delete track place random",
    "runs": "derive deriving rules synthesise synthesize infer solve",
    "schematic": "diagram map overview",
    "program": "registers listing",
    "objects": "population plot graph census gliders oscillators",
    "goal": "task hint",
}


def command_finder(model: WindowModel, actions: Actions) -> Picker:
    """Every command by its title, alias or tip, and every bundled scenario by its title or name."""
    commands = [
        PickerItem(
            action.label,
            action.icon or " ",
            partial(actions.attempt, action),
            action.key,
            about=action.tip,
            aliases=ALIASES.get(action.name, "").split(),
        )
        for action in sorted(actions.present(), key=lambda action: not action.usable)
        if action.name != "find"
    ]
    scenarios = [
        PickerItem(entry.title, "library", partial(model.file.open, entry.name), entry.name)
        for entry in catalogue.bundled()
    ]
    search = partial(matching, commands + scenarios)
    return Picker("Find a command or a scenario", "Type a few letters", search)


def place_finder(model: WindowModel) -> Picker:
    """A cell, a part or a probe, by its name."""
    placeholder = f"A cell such as {_example_cell(model)}, or the name of a part"
    return Picker("Go to", placeholder, partial(_find_place, model, _named_places(model)))


def _example_cell(model: WindowModel) -> str:
    return model.scenario.tiling.short_name(58)


def _cell_item(model: WindowModel, cell: Cell, hint: str) -> PickerItem:
    name = model.scenario.tiling.short_name(cell)
    return PickerItem(name, "pentagon", partial(model.selection.visit, cell), hint)


def _part_item(model: WindowModel, name: str, kind: str) -> PickerItem:
    return PickerItem(name, "component", partial(model.fly_to_part, name), kind)


def _named_places(model: WindowModel) -> list[PickerItem]:
    scenario = model.scenario
    parts = scenario.railway.netlist.parts
    places = [_part_item(model, name, part.kind) for name, part in parts.items()]
    for name, cell in scenario.configuration.probes.items():
        places.append(PickerItem(name, "flag", partial(model.selection.visit, cell), "probe"))
    places += [_cell_item(model, cell, "pinned") for cell in model.selection.pinned]
    return [*places, _cell_item(model, CENTRE, "the centre")]


def _find_place(model: WindowModel, places: list[PickerItem], text: str) -> list[PickerItem]:
    """The cell of that name, or else the places that match. Raises ValueError if none does."""
    railway = model.scenario.railway
    name = text.strip()
    try:
        return [_cell_item(model, model.scenario.tiling.parse_cell(text), "cell")]
    except ValueError:
        if found := matching(places, text):
            return found
        if name[:1] in "@0123456789" or not railway.netlist.parts:  # a cell was meant
            raise
    try:  # a part inside a register, of which there is no list
        return [_part_item(model, name, railway.part(name).kind.name)]
    except KeyError:
        example = _example_cell(model)
        raise ValueError(f"No part or probe has that name. A cell is written {example}.") from None


def parse_step(text: str, now: int) -> int:
    """`1,200`, `3e40`, `10^100`, or one of these after + or -. Raises ValueError."""
    text = text.strip()
    if text.startswith("+"):
        return now + parse_count(text[1:])
    if text.startswith("-"):
        return max(0, now - parse_count(text[1:]))
    return parse_count(text)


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
