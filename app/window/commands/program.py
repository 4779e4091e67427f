"""The commands for writing programs, in the File and Edit menus."""

from functools import partial

from pentagrid.window.frame.controls import Controls
from pentagrid.window.panels.program import ProgramPanel
from pentagrid.window.ui.actions import Action
from pentagrid.window.ui.entry import press


def actions(panel: ProgramPanel, controls: Controls) -> list[Action]:
    """While a program is on show, E edits its text and not its cells."""
    controls.actions.modes["a-program"] = panel.available
    controls.actions.modes["text"] = lambda: panel.listing.caret
    act = partial(Action, group="Edit", within="a-program", rank=-1)

    def edit() -> None:
        lower = controls.dock.open.get("lower")
        if lower:  # the listing gets the height, but an exercise's task stays in sight
            controls.dock.close(lower.name)
        controls.dock.show(panel.name)
        panel.edit()

    def run() -> None:
        controls.dock.show(panel.name)
        panel.run()

    def on_text(label: str, key: str, icon: str | None = None) -> Action:
        change = partial(panel.listing.change, partial(press, chord=key))
        return Action(f"text-{key}", label, change, (key,), icon, group="Edit", within="text")

    new = partial(panel.model.file.new_program, edit)
    return [
        Action("new-program", "New program", new, icon="file-code", group="File", rank=-1),
        act("edit-program", "Edit the program", edit, ("e",), "pencil"),
        act("run-program", "Run the program", run, ("ctrl+enter",), "play"),
        on_text("Cut", "ctrl+x", "scissors"),
        on_text("Copy", "ctrl+c", "copy"),
        on_text("Paste", "ctrl+v", "clipboard-paste"),
        on_text("Select all", "ctrl+a"),
    ]
