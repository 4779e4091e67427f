"""The Edit menu's entries for patterns: the clipboard, and another rule."""

from functools import partial

from pentagrid.automaton.patterns.pattern import Pattern
from pentagrid.errors import PentagridError
from pentagrid.text.counts import count_of
from pentagrid.text.pattern_syntax import form_of
from pentagrid.window.dialogs.new_automaton import RuleDialog
from pentagrid.window.editor.editor import Editor
from pentagrid.window.frame.dock import Dock
from pentagrid.window.ui import clipboard
from pentagrid.window.ui.actions import Action
from pentagrid.window.ui.panes import Show


def actions(editor: Editor, dock: Dock, show: Show) -> list[Action]:
    """The clipboard's commands, Mirror and Change the automaton. Two of them open the editor."""
    tool = editor.select

    def has_selection() -> bool:
        return editor.tool is tool and bool(tool.selected)

    def change_rule() -> None:
        show(RuleDialog(editor.model))

    act = partial(Action, group="Edit", enabled=has_selection, why="Select some cells first.")
    turning = partial(act, within="edit", enabled=lambda: editor.tool is tool and tool.can_turn)
    whole = partial(
        act, enabled=partial(_can_select, editor), why="This is for scenarios with no railway."
    )
    paste = partial(_paste, editor, dock)
    return [
        act("cut", "Cut", partial(_copy, editor, cut=True), ("ctrl+x",), "scissors", divides=True),
        act("copy", "Copy", partial(_copy, editor), ("ctrl+c",), "copy"),
        act("paste", "Paste a pattern", paste, ("ctrl+v",), "clipboard-paste", enabled=None),
        whole("select-all", "Select all", partial(_select_all, editor, dock), ("ctrl+a",)),
        turning(
            "mirror", "Mirror", partial(tool.turn, 0), ("m",), "flip-horizontal-2", in_menu=False
        ),
        whole("change-rule", "Change the automaton…", change_rule, divides=True),
    ]


def _can_select(editor: Editor) -> bool:
    return editor.model.file.is_scenario and editor.select.serves()


def _take_select_tool(editor: Editor, dock: Dock) -> None:
    dock.show("edit")
    editor.take(editor.select)
    editor.catch_up()


def _select_all(editor: Editor, dock: Dock) -> None:
    _take_select_tool(editor, dock)
    editor.select.let_go()
    editor.select.select(editor.model.simulation.held())


def _copy(editor: Editor, cut: bool = False) -> None:
    pattern = editor.select.pattern()
    clipboard.copy(str(pattern))
    if cut:
        editor.select.delete()
    verb = "Cut" if cut else "Copied"
    editor.model.notices.say(f"{verb} {count_of(len(pattern), 'cell')}, as text.")


def _paste(editor: Editor, dock: Dock) -> None:
    """Take up the clipboard's pattern. One that this scene cannot take opens as a scene."""
    model = editor.model
    text = clipboard.paste()
    if not form_of(text):
        raise PentagridError("The clipboard holds no pattern.")
    pattern = Pattern.parse(text)
    automaton = model.scenario.automaton
    if not _can_select(editor) or pattern.tiling is not automaton.tiling:
        model.file.open(text)
        return
    _take_select_tool(editor, dock)
    editor.select.hold(pattern)
    if pattern.automaton and pattern.automaton.name != automaton.name:
        model.notices.say(f"The pattern is for {pattern.automaton.name}, not {automaton.name}.")
