"""The editor's palette."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import pygame

from pentagrid.geometry.routes import separation
from pentagrid.window.editor.editor import Editor
from pentagrid.window.editor.tool import Tool
from pentagrid.window.panels.base import Dialog, Panel
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.theme import RAISED, TEXT, WARNING, put
from pentagrid.window.ui.widgets import Choice

if TYPE_CHECKING:
    from pentagrid.window.app import App

_MOST_ENDS = 24
_STATUS_LINES = 3


class EditPanel(Panel):
    """The tools, the settings of the one in hand, and what a click would do."""

    name, title, icon, key = "edit", "Edit", "pencil", "e"

    def __init__(self, app: "App", editor: Editor) -> None:
        super().__init__(app)
        self.editor = editor
        self._built_for: Tool | None = None

    def available(self) -> bool:
        return self.app.desk.can_save() and bool(self.app.scenario.railway.pieces)

    def opened(self) -> None:
        self.editor.take(self.editor.draw)

    def closed(self) -> None:
        self.editor.take(None)

    def tick(self, seconds: float) -> None:
        self.editor.tick()
        if self._built_for is not self.editor.tool:
            self.rebuild()

    def build(self, form: Form) -> None:
        editor, document = self.editor, self.editor.bench.document
        self._built_for = tool = editor.tool
        self._tools(form)
        form.buttons(
            replace(self.app.actions.choice("undo"), enabled=lambda: document.can_undo),
            replace(self.app.actions.choice("redo"), enabled=lambda: document.can_redo),
            self.app.actions.choice("save"),
        )
        if tool is None:
            form.heading("Look around")
            form.text("Take a tool to change the scene. Space runs it; Esc puts a tool down.")
            form.actions("describe")
            return
        form.heading(tool.label)
        self._status(form)
        if tool.options:
            columns = 2 if len(tool.options) > 3 else None
            choose = partial(setattr, tool, "option")
            form.choice(tool.options, lambda: tool.option, choose, columns=columns)
        if tool is editor.place:
            form.actions("ghost-left", "ghost-right")
        if tool is editor.draw:
            form.buttons(
                self.app.actions.choice("take-back"),
                Choice(
                    "End track", tool.let_go, "check", enabled=lambda: tool.progress is not None
                ),
            )
        form.text(tool.advice, style="small")
        if tool is editor.connect:
            self._open_ends(form)

    def _tools(self, form: Form) -> None:
        editor, px = self.editor, form.theme.px

        def choice(tool: Tool | None) -> Choice:
            name, icon, tip = "Look", "hand", "Put the tool down  (Esc)"
            if tool:
                name, icon, tip = tool.name, tool.icon, f"{tool.label}  ({tool.key.upper()})"
            return Choice(name, partial(editor.take, tool), icon, tip, lambda: editor.tool is tool)

        choices = [choice(tool) for tool in (*editor.tools, None)]
        columns = 5 if form.width >= px(280) else 4
        for first in range(0, len(choices), columns):
            strip = form.take(px(46), 2)
            width = strip.width // columns
            for k, each in enumerate(choices[first : first + columns]):
                rect = pygame.Rect(strip.x + k * width, strip.y, max(width, 1), strip.height)
                form.button(rect, each, "tab")
        form.gap()

    def _status(self, form: Form) -> None:
        theme, editor = form.theme, self.editor
        step, margin = theme.line_height("small"), theme.px(10)

        def paint(surface: pygame.Surface) -> None:
            text, room = editor.preview.text, surface.width - 2 * margin
            theme.box(surface, surface.get_rect(), RAISED)
            lines = theme.wrap(text[:1].upper() + text[1:], "small", room, _STATUS_LINES)
            top = (surface.height - step * (len(lines) - 1)) // 2
            for k, line in enumerate(lines):
                image = theme.text(line, WARNING if editor.preview.refused else TEXT, "small", room)
                put(surface, image, midleft=(margin, top + k * step))

        form.canvas(64, paint, lambda: (editor.preview.text, editor.preview.refused))

    def _open_ends(self, form: Form) -> None:
        tool, middle = self.editor.connect, self.app.stage.pilot.camera.cell
        ends = self.editor.bench.survey.railway.open_ends
        if len(ends) > _MOST_ENDS:
            ends = sorted(ends, key=lambda end: separation(middle, end.joint[0]))[:_MOST_ENDS]
        for heading, is_entry in (("Open exits", False), ("Open entries", True)):
            form.heading(heading)
            for end in (chosen := [end for end in ends if end.is_entry == is_entry]):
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


class Describe(Dialog):
    """The scenario's title and description."""

    title = "Title and description"

    def __init__(self, app: "App", editor: Editor) -> None:
        super().__init__(app)
        self._bench = editor.bench
        self._before = {"title": app.scenario.title, "description": app.scenario.description}
        self._typed: dict[str, str] = {}

    def build(self, form: Form) -> None:
        for key, text in (self._before | self._typed).items():
            change = partial(self._typed.__setitem__, key)
            form.entry(" ".join(text.split()), change, key.capitalize(), on_enter=self._accept)
        form.buttons(Choice("Cancel", self.close), Choice("OK", self._accept, primary=True))

    def _accept(self) -> None:
        self._bench.document.describe(**self._typed)
        self._bench.show()
        self.close()
