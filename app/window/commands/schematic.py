"""The commands of the schematic. Those that edit exist only while its tools are out."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from pentagrid.window.editor.schematic.panel import EDITING, SchematicPanel
from pentagrid.window.frame.controls import Controls
from pentagrid.window.ui.actions import Action
from pentagrid.window.ui.keys import HEADINGS


def actions(panel: SchematicPanel, controls: Controls) -> list[Action]:
    """All of them. A command that has nothing to act on says so when it is run."""
    dock = controls.dock
    controls.actions.modes[EDITING] = lambda: panel.editing

    def toggle_editing() -> None:
        if panel.editing:
            panel.end_editing()
            dock.show_disc()
            if not panel.available():
                dock.close(panel.name)
            dock.update()
            return
        panel.begin_editing()
        dock.close("edit")  # the two editors have the same keys
        dock.show(panel.name)
        if "goal" in dock.names:  # the task stays at the side
            dock.enlarge()

    def toggle_timing() -> None:
        panel.shows_timing = not panel.shows_timing
        if panel.available():
            dock.show(panel.name)
        else:
            dock.close(panel.name)

    return [
        Action(
            "wiring",
            "Edit on the schematic",
            toggle_editing,
            ("shift+w",),
            "cable",
            panel.can_edit,
            lambda: panel.editing,
            group="Edit",
            why="Only a scenario of tracks and parts can be edited on the schematic.",
            tip="Build a circuit from parts and wires.",
        ),
        Action(
            "timing",
            "Timing diagram",
            toggle_timing,
            icon="activity",
            enabled=panel.timing.available,
            selected=lambda: panel.shows_timing,
            group="Time",
            rank=1,
            why="A timing diagram needs a probe or a counter.",
        ),
        *_tools(panel),
        *_keys(panel),
    ]


def _action(name: str, label: str, run: Callable[[], object], keys: str, icon: str = "") -> Action:
    action = Action(f"schematic-{name}", label, run, tuple(keys.split()), icon or None)
    return replace(action, group="Edit", within=EDITING, in_menu=False)


def _tools(panel: SchematicPanel) -> list[Action]:
    """They have the disc's words and keys. `panel.editor` exists only once editing has begun."""
    tools: list[tuple[str, str, Callable[[], object], str, str]] = [
        ("part", "Add a part…", lambda: panel.editor.add(), "p", "component"),
        ("connect", "Connect two ports…", lambda: panel.editor.connect(), "j", "cable"),
        ("flip", "Flip a start", lambda: panel.editor.flip(), "c", "toggle-left"),
        ("probe", "Put on a probe, or take it off", lambda: panel.editor.probe(), "y", "flag"),
        ("locomotive", "Drop a locomotive", lambda: panel.editor.locomotive(), "l", "train-front"),
        ("erase", "Erase", lambda: panel.editor.erase(), "x delete backspace", "eraser"),
        ("open", "Open the circuit", lambda: panel.editor.open(), "o", "log-in"),
        ("rename", "Rename…", lambda: panel.editor.rename(), "f2", "text-cursor-input"),
        ("counter", "Add a counter", lambda: panel.editor.counter(), "n", "binary"),
        ("circuit", "Make the selection a circuit…", lambda: panel.editor.group(), "g", "group"),
        (
            "port",
            "Make a port of the circuit, or end one",
            lambda: panel.editor.port(),
            "i",
            "plug",
        ),
        ("copy", "Copy the boxes", lambda: panel.editor.copy(), "ctrl+c", "copy"),
        ("cut", "Cut the boxes", lambda: panel.editor.cut(), "ctrl+x", "scissors"),
        ("paste", "Paste boxes", lambda: panel.editor.paste(), "ctrl+v", "clipboard-paste"),
    ]
    return [_action(*tool) for tool in tools]


def _keys(panel: SchematicPanel) -> list[Action]:
    def step(heading: complex) -> None:
        panel.editor.selection.step(heading)

    def shift(heading: complex) -> None:
        panel.editor.shift(heading)

    def select_all() -> None:
        panel.editor.selection.select_within(None)

    repeating = [
        _action("in", "Zoom the schematic in", lambda: panel.view.zoom(1.25), "z"),
        _action("out", "Zoom the schematic out", lambda: panel.view.zoom(0.8), "shift+z"),
    ]
    for way, heading in HEADINGS.items():
        repeating += [
            _action(f"cursor-{way}", f"Move the cursor {way}", partial(step, heading), way),
            _action(f"box-{way}", f"Move the box {way}", partial(shift, heading), f"shift+{way}"),
        ]
    run_later = _action("run", "Run once it is laid", panel.laying.run_later, "space")
    return [
        _action("use", "Select the box, or connect the port", lambda: panel.editor.use(), "enter"),
        _action("all", "Select every box", select_all, "ctrl+a"),
        _action(
            "none", "Select nothing, or leave the circuit", lambda: panel.editor.escape(), "esc"
        ),
        replace(run_later, enabled=lambda: panel.laying.busy),
        *(replace(action, repeats=True) for action in repeating),
    ]
