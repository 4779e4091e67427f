"""The Help menu."""

from pentagrid.scenario.catalogue import FIRST_LESSON
from pentagrid.window.dialogs.finders import command_finder
from pentagrid.window.dialogs.help_sheet import Glossary, HelpSheet
from pentagrid.window.frame.controls import Controls
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.actions import Action


def actions(model: WindowModel, controls: Controls) -> list[Action]:
    table = controls.actions
    show = controls.dialogs.show
    side = controls.side
    return [
        Action("lesson", "Start the lesson", lambda: model.file.open(FIRST_LESSON), (), "play"),
        Action("glossary", "Glossary", lambda: show(Glossary()), (), "book-open"),
        Action("keys", "Keys and mouse", lambda: show(HelpSheet(table)), ("f1", "?"), "keyboard"),
        Action(
            "find", "Find a command…", lambda: show(command_finder(table)), ("ctrl+k",), "search"
        ),
        Action("menus", "Open the menus", controls.menu_bar.open, ("f10",), in_menu=False),
        Action("focus", "Give a panel the keyboard", side.next_focus, ("f6",), in_menu=False),
    ]
