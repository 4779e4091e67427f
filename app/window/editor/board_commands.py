"""The commands of the schematic's editor. They exist, with their keys, only while it is open."""

from collections.abc import Callable
from functools import partial

from pentagrid.window.editor.board_panel import BoardPanel
from pentagrid.window.ui.actions import Action
from pentagrid.window.ui.keys import HEADINGS


def actions(panel: BoardPanel) -> list[Action]:
    """The rest of the Edit menu. A command that has nothing to act on says so when it is run."""
    act = partial(Action, group="Edit", within=panel.name)
    laying = panel.laying
    hidden = partial(act, in_menu=False)
    held = partial(hidden, repeats=True)
    when_laid = partial(hidden, enabled=lambda: laying.busy)

    def run(method: str, *given: object) -> Callable[[], object]:
        """The editor is made, and its modules imported, when the panel is first opened."""
        return lambda: getattr(panel.editor, method)(*given)

    return [
        act("board-part", "Add a part…", run("add"), ("p",), "component"),
        act("board-wire", "Wire two ports…", run("wire"), ("j",), "cable"),
        act("board-start", "Change the side, value or colour", run("start"), ("c",), "toggle-left"),
        act("board-probe", "Put on a probe, or take it off", run("probe"), ("y",), "flag"),
        act("board-locomotive", "Drop a locomotive", run("locomotive"), ("l",), "train-front"),
        act("board-counter", "Add a counter", run("counter"), ("n",), "binary"),
        act("board-circuit", "Make the selection a circuit…", run("group"), ("g",), "group"),
        act("board-rename", "Rename…", run("rename"), ("f2",), "text-cursor-input"),
        act("board-delete", "Delete", run("delete"), ("delete", "backspace"), "trash-2"),
        hidden("board-use", "Select the box, or wire the port", run("use"), ("enter",)),
        hidden("board-all", "Select every box", run("select_all"), ("ctrl+a",)),
        hidden("board-none", "Select nothing", run("choose", None), ("esc",)),
        when_laid("board-run", "Run once it is laid", laying.run_later, ("space",)),
        held("board-in", "Zoom the schematic in", partial(panel.zoom, 1.25), ("z",)),
        held("board-out", "Zoom the schematic out", partial(panel.zoom, 0.8), ("shift+z",)),
        *(
            held(f"board-{key}", f"Move the {what} {way}", run(method, heading), (key,))
            for way, heading in HEADINGS.items()
            for what, method, key in (("cursor", "step", way), ("box", "shift", f"shift+{way}"))
        ),
    ]
