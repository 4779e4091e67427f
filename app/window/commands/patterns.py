"""The Edit menu's entries for patterns: the clipboard, and another rule."""

from functools import partial

from pentagrid.automaton.patterns.pattern import Pattern
from pentagrid.errors import PentagridError
from pentagrid.text.pattern_syntax import form_of
from pentagrid.window.dialogs.new_automaton import ChangeRuleDialog
from pentagrid.window.editor.editor import Editor
from pentagrid.window.frame.dock import Dock
from pentagrid.window.ui import clipboard
from pentagrid.window.ui.actions import Action
from pentagrid.window.ui.panes import Show


def actions(editor: Editor, dock: Dock, show: Show) -> list[Action]:
    """Pasting and selecting all open the editor themselves."""
    model = editor.model
    tool = editor.select

    def can_select() -> bool:
        return model.file.is_scenario and tool.serves()

    def has_selection() -> bool:
        return editor.tool is tool and bool(tool.selected)

    def take_tool() -> None:
        dock.show("edit")
        editor.take(tool)
        editor.catch_up()

    def select_all() -> None:
        take_tool()
        tool.let_go()
        tool.select(model.simulation.held())

    def copy(cut: bool = False) -> None:
        pattern = tool.pattern()
        clipboard.copy(str(pattern))
        if cut:
            tool.delete()
        model.notices.say(f"{'Cut' if cut else 'Copied'} {len(pattern):,} cells, as text.")

    def paste() -> None:
        """A pattern that this scene cannot take opens as a scene."""
        text = clipboard.paste()
        if not form_of(text):
            raise PentagridError("The clipboard holds no pattern.")
        pattern = Pattern.parse(text)
        automaton = model.scenario.automaton
        if not can_select() or pattern.tiling is not automaton.tiling:
            model.file.open(text)
            return
        take_tool()
        tool.hold(pattern)
        if pattern.automaton and pattern.automaton.name != automaton.name:
            model.notices.say(f"The pattern is for {pattern.automaton.name}, not {automaton.name}.")

    def change_rule() -> None:
        show(ChangeRuleDialog(model))

    act = partial(Action, group="Edit", enabled=has_selection, why="Select some cells first.")
    turning = partial(act, within="edit", enabled=lambda: editor.tool is tool and tool.can_turn)
    whole = partial(act, enabled=can_select, why="This is for scenes with no railway.")
    return [
        act("cut", "Cut", partial(copy, True), ("ctrl+x",), "scissors", divides=True),
        act("copy", "Copy", copy, ("ctrl+c",), "copy"),
        act("paste", "Paste a pattern", paste, ("ctrl+v",), "clipboard-paste", enabled=None),
        whole("select-all", "Select all", select_all, ("ctrl+a",)),
        turning("mirror", "Mirror", partial(tool.turn, 0), ("m",), "flip-horizontal-2"),
        whole("change-rule", "Change the rule…", change_rule, ("ctrl+u",)),
    ]
