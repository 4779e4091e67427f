"""The commands of the schematic's editor. They exist, with their keys, only while it is open."""

from functools import partial

from pentagrid.window.editor.board_panel import BoardPanel
from pentagrid.window.ui.actions import Action
from pentagrid.window.ui.keys import HEADINGS


def actions(panel: BoardPanel) -> list[Action]:
    """The rest of the Edit menu. A command that has nothing to act on says so when it is run."""

    def act(name: str, label: str, method: str, keys: str, icon: str, *given: object) -> Action:
        def run() -> None:
            getattr(panel.editor, method)(*given)

        return make(
            f"board-{name}",
            label,
            run,
            tuple(keys.split()),
            icon or None,
            in_menu=bool(icon),
            repeats=bool(given),
        )

    def run_later() -> None:
        laying.then_run = True

    laying, make = panel.laying, partial(Action, group="Edit", within=panel.name)
    hidden = partial(make, in_menu=False, repeats=True)
    return [
        act("part", "Add a part…", "add", "p", "component"),
        act("wire", "Wire two ports…", "wire", "j", "cable"),
        act("start", "Change the starting side, value or colour", "start", "c", "toggle-left"),
        act("probe", "Put on a probe, or take it off", "probe", "y", "flag"),
        act("locomotive", "Simple, double or no locomotive", "locomotive", "l", "train-front"),
        act("counter", "Add a counter", "counter", "n", "binary"),
        act("circuit", "Make the selection a circuit…", "group", "g", "group"),
        act("rename", "Rename…", "rename", "f2", "text-cursor-input"),
        act("delete", "Delete", "delete", "delete backspace", "trash-2"),
        act("use", "Select the box, or wire the port", "use", "enter", ""),
        act("all", "Select every box", "select_all", "ctrl+a", ""),
        act("none", "Select nothing", "choose", "esc", "", None),
        *(act(way, f"Move the cursor {way}", "step", way, "", to) for way, to in HEADINGS.items()),
        *(
            act(f"shift-{way}", f"Move the box {way}", "shift", f"shift+{way}", "", to)
            for way, to in HEADINGS.items()
        ),
        hidden(
            "board-run", "Run once it is laid", run_later, ("space",), enabled=lambda: laying.busy
        ),
        hidden("board-in", "Zoom the schematic in", partial(panel.zoom, 1.25), ("z",)),
        hidden("board-out", "Zoom the schematic out", partial(panel.zoom, 0.8), ("shift+z",)),
    ]
