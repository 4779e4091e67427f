"""The editor's entries in the table of actions."""

from functools import partial

from pentagrid.window.dialogs.kits import kit_dialog
from pentagrid.window.editor.editor import Editor
from pentagrid.window.editor.tool import Tool
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.actions import Action
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.keys import HEADINGS
from pentagrid.window.ui.panes import Dialog, Show
from pentagrid.window.ui.widgets import Choice

#: An action that exists while the editor's panel is open. Its button is there, and in no menu.
_in_editor = partial(Action, group="Edit", within="edit", in_menu=False)


def actions(editor: Editor, show: Show) -> list[Action]:
    """The Edit menu, and the keys that shadow the window's while the editor's panel is open."""
    model = editor.model
    file = model.file

    def has_text() -> bool:
        return bool(model.scenario.text)

    def describe() -> None:
        show(DescribeDialog(model))

    def choose_kit() -> None:
        show(kit_dialog(model))

    act = partial(Action, group="Edit", why=file.why_fixed)
    history = partial(act, enabled=has_text, repeats=True)
    undo = partial(editor.travel, forward=False)
    redo = partial(editor.travel, forward=True)
    return [
        history("undo", "Undo", undo, ("ctrl+z",), "undo-2"),
        history("redo", "Redo", redo, ("ctrl+y", "ctrl+shift+z"), "redo-2"),
        act("describe", "Title and description…", describe, enabled=lambda: file.is_scenario),
        act(
            "kit",
            "Kit…",
            choose_kit,
            enabled=lambda: has_text() and model.scenario.has_railway,
            why="A kit is what a railway is made of, and this scenario has none in a file.",
        ),
        *(_tool_action(editor, tool) for tool in editor.tools),
        *_keys(editor),
    ]


def _tool_action(editor: Editor, tool: Tool) -> Action:
    return _in_editor(
        f"tool-{tool.name.lower()}",
        tool.label,
        partial(editor.take_or_cycle, tool),
        keys=(tool.key,),
        icon=tool.icon,
        enabled=tool.serves,
        selected=lambda: editor.tool is tool,
        why=f"The {tool.name} tool has nothing to work on under this automaton.",
    )


def _keys(editor: Editor) -> list[Action]:
    """The keys that work the tool in hand."""
    act = partial(_in_editor, enabled=lambda: editor.tool is not None, why="Take up a tool first.")
    turning = partial(
        act,
        enabled=lambda: editor.tool is editor.place or _is_selecting(editor),
        why="Take up a part, or select some cells, first.",
    )
    drawing = partial(
        act, enabled=lambda: editor.draw.head is not None, why="No track is being drawn."
    )
    take_back = partial(_take_back, editor)
    keys = [
        turning("ghost-left", "Turn left", partial(_turn, editor, 1), ("r",), "rotate-ccw"),
        turning("ghost-right", "Turn right", partial(_turn, editor, -1), ("shift+r",), "rotate-cw"),
        drawing("take-back", "Take back", take_back, ("backspace",), "delete", repeats=True),
        act("delete", "Erase at the cursor", partial(_erase, editor), ("delete",)),
        act("apply", "Use the tool at the cursor", partial(_use, editor), ("enter",)),
        act("escape", "End, or put the tool down", editor.escape, ("esc",)),
    ]
    for way, heading in HEADINGS.items():
        move = partial(editor.move, heading)
        keys.append(act(f"cursor-{way}", f"Move the cursor {way}", move, (way,), repeats=True))
    for digit in range(1, 10):
        label = f"Make a turn, or cross side {digit}" if digit <= 4 else f"Cross side {digit}"
        go = partial(_go_by_digit, editor, digit)
        keys.append(act(f"way-{digit}", label, go, (str(digit),), repeats=True))
    return keys


def _is_selecting(editor: Editor) -> bool:
    return editor.tool is editor.select and editor.select.can_turn


def _turn(editor: Editor, sides: int) -> None:
    if _is_selecting(editor):
        editor.select.turn(sides)
    else:
        editor.place.turn(editor.cursor, sides)
    editor.by_keys = True


def _go_by_digit(editor: Editor, digit: int) -> None:
    """Make that turn of the track in hand, or else move the cursor across that side."""
    sides = editor.model.scenario.tiling.sides(editor.cursor)
    if editor.draw.can_turn and digit <= 4:
        editor.draw.make_turn(digit)
        _follow_track(editor)
    elif digit <= len(sides):
        editor.move_to(sides[digit - 1])


def _use(editor: Editor) -> None:
    editor.by_keys = True
    editor.model.selection.enter(editor.cursor)


def _erase(editor: Editor) -> None:
    if _is_selecting(editor) and editor.select.selected:
        editor.select.delete()
    elif editor.erase.serves():
        editor.erase.click(editor.cursor)
    else:
        editor.model.paint({editor.cursor: 0})


def _take_back(editor: Editor) -> None:
    editor.draw.take_back()
    _follow_track(editor)


def _follow_track(editor: Editor) -> None:
    if editor.draw.head is not None:
        editor.move_to(editor.draw.head)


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
