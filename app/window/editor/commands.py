"""The editor's entries in the table of actions."""

from functools import partial

from pentagrid.window.editor.editor import Editor
from pentagrid.window.editor.tool import Tool
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.actions import Action
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.keys import HEADINGS
from pentagrid.window.ui.panes import Dialog, Show
from pentagrid.window.ui.widgets import Choice


def actions(editor: Editor, show: Show) -> list[Action]:
    """The Edit menu. Most of its keys shadow the window's, and only while the panel is open."""
    file = editor.model.file
    act = partial(Action, group="Edit", enabled=lambda: file.is_scenario, why=file.why_fixed)
    history = partial(act, enabled=lambda: bool(editor.model.scenario.text), repeats=True)
    undo = partial(editor.travel, False)
    redo = partial(editor.travel, True)
    return [
        history("undo", "Undo", undo, ("ctrl+z",), "undo-2"),
        history("redo", "Redo", redo, ("ctrl+y", "ctrl+shift+z"), "redo-2"),
        act("describe", "Title and description…", lambda: show(DescribeDialog(editor.model))),
        *(_tool_action(editor, tool) for tool in editor.tools),
        *_keys(editor),
    ]


def _tool_action(editor: Editor, tool: Tool) -> Action:
    act = partial(Action, group="Edit", within="edit", divides=tool is editor.tools[0])
    act = partial(act, why=f"The {tool.name} tool has nothing to work on under this automaton.")
    name = f"tool-{tool.name.lower()}"
    take = partial(editor.take_or_cycle, tool)
    return act(
        name, tool.label, take, (tool.key,), tool.icon, tool.serves, lambda: editor.tool is tool
    )


def _keys(editor: Editor) -> list[Action]:
    act = partial(Action, group="Edit", within="edit", enabled=lambda: editor.tool is not None)
    act = partial(act, why="Take up a tool first.")
    ghost = partial(act, why="Take up a part, or select some cells, first.")
    ghost = partial(ghost, enabled=lambda: editor.tool is editor.place or selecting())
    drawing = partial(act, enabled=lambda: editor.draw.head is not None, repeats=True)
    drawing = partial(drawing, why="No track is being drawn.")
    family = partial(act, in_menu=False, repeats=True)

    def selecting() -> bool:
        return editor.tool is editor.select and editor.select.can_turn

    def turn(sides: int) -> None:
        if selecting():
            editor.select.turn(sides)
        else:
            editor.place.turn(editor.cursor, sides)
        editor.by_keys = True

    def number(k: int) -> None:
        if editor.draw.can_turn and k <= 4:
            editor.draw.make_turn(k)
            follow_the_track()
        elif k <= len(sides := editor.model.scenario.tiling.sides(editor.cursor)):
            editor.move_to(sides[k - 1])

    def use() -> None:
        editor.by_keys = True
        editor.model.selection.enter(editor.cursor)

    def erase() -> None:
        if selecting() and editor.select.selected:
            editor.select.delete()
        elif editor.erase.serves():
            editor.erase.click(editor.cursor)
        else:
            editor.model.paint({editor.cursor: 0})

    def take_back() -> None:
        editor.draw.take_back()
        follow_the_track()

    def follow_the_track() -> None:
        if editor.draw.head is not None:
            editor.move_to(editor.draw.head)

    return [
        ghost("ghost-left", "Turn left", partial(turn, 1), ("r",), "rotate-ccw", divides=True),
        ghost("ghost-right", "Turn right", partial(turn, -1), ("shift+r",), "rotate-cw"),
        drawing("take-back", "Take back", take_back, ("backspace",), "delete"),
        act("delete", "Erase at the cursor", erase, ("delete",)),
        act("apply", "Use the tool at the cursor", use, ("enter",), in_menu=False),
        act("escape", "End, or put the tool down", editor.escape, ("esc",), in_menu=False),
        *(
            family(f"cursor-{way}", f"Move the cursor {way}", partial(editor.move, heading), (way,))
            for way, heading in HEADINGS.items()
        ),
        *(
            family(f"way-{k}", f"Make a turn, or cross side {k}", partial(number, k), (str(k),))
            for k in range(1, 6)
        ),
    ]


class DescribeDialog(Dialog):
    """The scenario's title and description."""

    title = "Title and description"

    def __init__(self, model: WindowModel) -> None:
        self._model = model
        self._texts = [model.scenario.title, *model.scenario.description.split("\n\n")]

    def build(self, form: Form) -> None:
        labels = ["Title", "Description", *(f"Paragraph {k}" for k in range(2, len(self._texts)))]
        for k, (label, text) in enumerate(zip(labels, self._texts, strict=True)):
            form.entry(text, partial(self._texts.__setitem__, k), label, on_enter=self._accept)
        form.buttons(Choice("Cancel", self.close), Choice("OK", self._accept, primary=True))

    def _accept(self) -> None:
        title, *paragraphs = self._texts
        self._model.file.document.describe(title, "\n\n".join(filter(None, paragraphs)))
        self._model.show_edits()
        self.close()
