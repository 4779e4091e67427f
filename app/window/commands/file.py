"""The File menu."""

from collections.abc import Callable
from functools import partial

from pentagrid.schematic.timing import Timing
from pentagrid.window.commands.screenshot import take_screenshot
from pentagrid.window.dialogs.files import open_dialog, recent_dialog
from pentagrid.window.dialogs.new_automaton import RuleDialog
from pentagrid.window.disc.view import DiscView
from pentagrid.window.frame.dock import Dock
from pentagrid.window.model import recovery
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.actions import Action
from pentagrid.window.ui.panes import Show


def _shows_only_schematic(model: WindowModel, dock: Dock) -> bool:
    has_parts = bool(model.scenario.railway.netlist.parts)
    return dock.enlarged and "schematic" in dock.names and has_parts


def exporter(model: WindowModel, dock: Dock, disc: DiscView, show: Show) -> Callable[..., None]:
    """What opens the export dialog. There is one, so that it remembers the format and the size."""
    dialog = None

    def export(timing: Timing | None = None) -> None:
        from pentagrid.window.dialogs.export import ExportDialog  # with all of `figures`

        nonlocal dialog
        dialog = dialog or ExportDialog(model, disc)
        show(dialog)
        if timing:
            dialog.offer("timing", (timing.start, timing.stop))
        elif _shows_only_schematic(model, dock):
            dialog.offer("schematic")

    return export


def actions(
    model: WindowModel, dock: Dock, disc: DiscView, show: Show, export: Callable[[], None]
) -> list[Action]:
    """The File menu, but for New program. `export` opens the export dialog."""
    act = partial(Action, group="File")
    file = model.file
    new = partial(file.new, lambda: dock.show("edit"))

    def shoot() -> None:
        take_screenshot(model, disc, _shows_only_schematic(model, dock))

    def ask() -> None:
        show(RuleDialog(model, new))

    def browse() -> None:
        show(open_dialog(file.folder, file.open))

    def browse_recent() -> None:
        show(recent_dialog(file.open))

    def recover() -> None:
        if not recovery.offer(model):
            model.notices.say("No window has left unsaved edits behind.")

    saving = partial(act, enabled=lambda: bool(model.scenario.text), why=file.why_fixed)
    reading = partial(
        act, enabled=lambda: bool(file.path), why="This scenario has no file of yours yet."
    )
    return [
        act("new", "New scenario", new, ("ctrl+n",), "file-plus", rank=-2),
        act("new-automaton", "New automaton…", ask, icon="hexagon"),
        act("open", "Open…", browse, ("ctrl+o",), "folder-open", divides=True),
        act("recent", "Open recent…", browse_recent, icon="clock"),
        reading("reload", "Reload", file.reload, icon="refresh-cw"),
        act("recover", "Recover edits…", recover, icon="history"),
        saving("save", "Save", file.save, ("ctrl+s",), "save", divides=True),
        saving("save-as", "Save as…", file.save_as, ("ctrl+shift+s",)),
        act("screenshot", "Screenshot", shoot, ("s",), "camera", divides=True),
        act("export", "Export…", export, ("ctrl+e",), "share"),
        act("quit", "Quit", model.quit, ("ctrl+q",), "power", divides=True, rank=1),
    ]
