"""The editor's panel."""

from functools import partial

import pygame

from pentagrid.geometry.routes import separation
from pentagrid.window.editor.editor import Editor
from pentagrid.window.editor.tool import Tool
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Panel
from pentagrid.window.ui.theme import RAISED, TEXT, WARNING, put
from pentagrid.window.ui.widgets import Choice

_MOST_ENDS = 24
_STATUS_LINES = 3


def tool_grid(form: Form, choices: list[Choice], columns: int) -> None:
    """Icons over their names, in rows."""
    for first in range(0, len(choices), columns):
        strip = form.take(form.theme.px(46), 2)
        width = max(strip.width // columns, 1)
        for k, each in enumerate(choices[first : first + columns]):
            form.button(pygame.Rect(strip.x + k * width, strip.y, width, strip.height), each, "tab")


class EditPanel(Panel):
    """The tools, the settings of the one in hand, and what a click would do."""

    name = "edit"
    title = "Edit"
    icon = "pencil"
    key = "e"
    tip = "Build on the disc: paint cells, draw tracks and place parts."
    why = "Cells can be edited only in a scenario file whose cells are few enough to list."
    outlasts_scenario = False  # or a tool would be in hand in a scene that is only to be watched

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor.model)
        self.editor = editor

    @property
    def wants_room(self) -> bool:
        return True

    def available(self) -> bool:
        return self.model.file.is_scenario and bool(self.model.scenario.railway.pieces)

    def opened(self) -> None:
        self.editor.take(self.editor.first_tool())

    def closed(self) -> None:
        self.editor.take(None)

    def tick(self, seconds: float) -> None:
        self.editor.tick()

    def build(self, form: Form) -> None:
        """What is used most comes first, since the panel is short while a task is shown too."""
        tool = self.editor.tool
        document = self.model.file.document
        self._tools(form)
        if tool:
            self._settings(form, tool)
            self._status(form)
        else:
            form.text("Take a tool to change the cells. Space runs it; Esc puts a tool down.")
        form.buttons(
            form.action("undo", enabled=lambda: document.can_undo),
            form.action("redo", enabled=lambda: document.can_redo),
            form.action("save"),
        )
        if tool:
            form.text(tool.advice, style="small")
        else:
            form.actions("describe")
        if tool is self.editor.connect:
            self._open_ends(form)

    def _settings(self, form: Form, tool: Tool) -> None:
        """The settings and the buttons that only this tool has."""
        editor = self.editor
        if tool.options:
            columns = 3 if len(tool.options) > 3 and tool is not editor.fill else None
            choose = partial(setattr, tool, "option")
            form.choice(tool.options, lambda: tool.option, choose, columns=columns)
        if tool is editor.fill:
            form.entry(editor.fill.percent, partial(setattr, tool, "percent"), "Per cent")
            form.entry(editor.fill.seed, partial(setattr, tool, "seed"), "Seed")
        if tool in (editor.place, editor.select):
            form.actions("ghost-left", "ghost-right")
        if tool is editor.select:
            paste = form.action("paste", label="Paste")
            form.buttons(form.action("cut"), form.action("copy"), paste, form.action("mirror"))
        if tool is editor.draw:
            end = Choice(
                "End track", tool.let_go, "check", enabled=lambda: tool.progress is not None
            )
            form.buttons(form.action("take-back"), end)

    def contents(self) -> object:
        """The tool and its settings, which another automaton's states may change."""
        tool = self.editor.tool
        return tool, tool and tool.options

    def _tools(self, form: Form) -> None:
        tools = [tool for tool in self.editor.tools if tool.serves()]
        choices = [self._tool_choice(tool) for tool in (*tools, None)]
        tool_grid(form, choices, 5 if form.width >= form.theme.px(280) else 4)
        form.gap()

    def _tool_choice(self, tool: Tool | None) -> Choice:
        take = partial(self.editor.take, tool)

        def is_in_hand() -> bool:
            return self.editor.tool is tool

        if tool is None:
            return Choice("Look", take, "hand", "Put the tool down  (Esc)", is_in_hand)
        return Choice(tool.name, take, tool.icon, f"{tool.label}  ({tool.key.upper()})", is_in_hand)

    def _status(self, form: Form) -> None:
        theme = form.theme
        editor = self.editor
        margin = theme.px(10)

        def paint(surface: pygame.Surface) -> None:
            text = editor.preview.text
            room = surface.width - 2 * margin
            theme.box(surface, surface.get_rect(), RAISED)
            ink = WARNING if editor.preview.refused else TEXT
            words = theme.paragraph(text[:1].upper() + text[1:], ink, "small", room, _STATUS_LINES)
            put(surface, words, midleft=(margin, surface.height // 2))

        form.canvas(56, paint, lambda: (editor.preview.text, editor.preview.refused))

    def _open_ends(self, form: Form) -> None:
        tool = self.editor.connect
        middle = self.model.camera.current.cell
        ends = tool.index.railway.open_ends
        if len(ends) > _MOST_ENDS:
            ends = sorted(ends, key=lambda end: separation(middle, end.joint[0]))[:_MOST_ENDS]
        for heading, is_entry in (("Open exits", False), ("Open entries", True)):
            form.heading(heading)
            chosen = [end for end in ends if end.is_entry == is_entry]
            for end in chosen:
                choice = Choice(
                    end.name,
                    partial(tool.choose, end),
                    "log-in" if is_entry else "log-out",
                    selected=partial(tool.is_chosen, end),
                    enabled=partial(tool.suits, end),
                )
                form.row(choice)
            if not chosen:
                form.text("None.")
