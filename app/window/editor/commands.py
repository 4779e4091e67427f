"""The editor's entries in the table of actions."""

from functools import partial
from typing import TYPE_CHECKING

from pentagrid.geometry.cells import sides
from pentagrid.window.actions import Action
from pentagrid.window.editor.editor import Editor
from pentagrid.window.editor.panel import Describe, EditPanel
from pentagrid.window.editor.tool import Tool

if TYPE_CHECKING:
    from pentagrid.window.app import App

_HEADINGS = {"left": -1, "right": 1, "up": 1j, "down": -1j}


def install(app: "App") -> None:
    """Add the panel and its keys. Most of them shadow the window's only while it is open."""
    editor = Editor(app)
    panel = EditPanel(app, editor)
    app.dock.add(panel)
    act = partial(Action, group="Edit", enabled=app.desk.can_save)
    undo, redo = partial(editor.travel, False), partial(editor.travel, True)
    app.actions.add(
        act("undo", "Undo", undo, ("ctrl+z",), "undo-2", repeats=True),
        act("redo", "Redo", redo, ("ctrl+y", "ctrl+shift+z"), "redo-2", repeats=True),
        act("describe", "Title and description…", lambda: app.show(Describe(app, editor))),
        *(_tool_action(editor, tool) for tool in editor.tools),
        *_keys(editor),
    )


def _tool_action(editor: Editor, tool: Tool) -> Action:
    return Action(
        f"tool-{tool.name.lower()}",
        tool.label,
        partial(editor.take_or_cycle, tool),
        (tool.key,),
        tool.icon,
        "Edit",
        selected=lambda: editor.tool is tool,
        within="edit",
        divides=tool is editor.tools[0],
    )


def _keys(editor: Editor) -> list[Action]:
    act = partial(Action, group="Edit", within="edit", enabled=lambda: editor.tool is not None)
    ghost = partial(act, enabled=lambda: editor.tool is editor.place)
    family = partial(act, in_menu=False, repeats=True)

    def turn(fifths: int) -> None:
        editor.place.turns += fifths

    def number(k: int) -> None:
        if editor.draw.can_turn and k <= 4:
            editor.draw.make_turn(k)
            follow_the_track()
        else:
            editor.move_to(sides(editor.cursor)[k - 1])

    def take_back() -> None:
        editor.draw.take_back()
        follow_the_track()

    def follow_the_track() -> None:
        if editor.draw.head is not None:
            editor.move_to(editor.draw.head)

    return [
        ghost("ghost-left", "Turn left", partial(turn, 1), ("r",), "rotate-ccw", divides=True),
        ghost("ghost-right", "Turn right", partial(turn, -1), ("shift+r",), "rotate-cw"),
        act(
            "take-back",
            "Take back",
            take_back,
            ("backspace",),
            "delete",
            enabled=lambda: editor.draw.head is not None,
            repeats=True,
        ),
        act(
            "delete", "Erase at the cursor", lambda: editor.erase.click(editor.cursor), ("delete",)
        ),
        act("apply", "Use the tool at the cursor", editor.apply, ("enter",), in_menu=False),
        act("escape", "End, or put the tool down", editor.escape, ("esc",), in_menu=False),
        *(
            family(f"cursor-{way}", f"Move the cursor {way}", partial(editor.move, heading), (way,))
            for way, heading in _HEADINGS.items()
        ),
        *(
            family(f"way-{k}", f"Make a turn, or cross side {k}", partial(number, k), (str(k),))
            for k in range(1, 6)
        ),
    ]
