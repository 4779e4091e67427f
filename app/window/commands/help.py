"""The Help menu."""

from pentagrid.scenario.catalogue import FIRST_LESSON
from pentagrid.window.dialogs.finders import command_finder
from pentagrid.window.dialogs.help_sheet import Glossary, HelpSheet
from pentagrid.window.frame.controls import Controls
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.actions import Action


def actions(model: WindowModel, controls: Controls) -> list[Action]:
    """The menu from top to bottom, and the keys that reach the menus and the panels."""
    show = controls.dialogs.show

    def find() -> None:
        show(command_finder(model, controls.actions))

    def list_keys() -> None:
        show(HelpSheet(controls.actions))

    return [
        Action("lesson", "Start the lesson", lambda: model.file.open(FIRST_LESSON), icon="play"),
        Action("glossary", "Glossary", lambda: show(Glossary()), icon="book-open"),
        Action("keys", "Keys and mouse", list_keys, ("f1", "?"), "keyboard"),
        Action("find", "Find a command or a scenario…", find, ("ctrl+k",), "search"),
        Action("menus", "Open the menus", controls.menu_bar.open, ("f10",), in_menu=False),
        Action(
            "focus", "Give a panel the keyboard", controls.side.next_focus, ("f6",), in_menu=False
        ),
    ]
