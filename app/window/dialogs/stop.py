"""The dialog that adds a stop at the present step and view, or changes one."""

from functools import partial

from pentagrid.errors import PentagridError
from pentagrid.geometry.numerals import short_count, to_digits
from pentagrid.scenario.model import Stop
from pentagrid.text.counts import parse_count
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.model.wording import in_window
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Dialog
from pentagrid.window.ui.theme import TEXT
from pentagrid.window.ui.widgets import Choice

#: For each line to type in: the stop's key, the line's label and what it says while it is empty.
_LINES = (
    ("text", "Text", "What to say here"),
    ("title", "Title", "Optional"),
    ("until", "Play until", "Optional: a later step"),
    ("result", "Result", "Optional: what to add at that step"),
)


class StopDialog(Dialog):
    """A stop's words. It takes the step, the view, and the pinned and selected cells on show."""

    width = 640

    def __init__(self, model: WindowModel, stop: Stop | None) -> None:
        self._model = model
        self._stop = stop
        self.title = "Edit this stop" if stop else "Add a stop"
        self._typed = {key: "" for key, _, _ in _LINES}
        #: Whether the stop is to take the step and the view that are on show.
        self._moved = stop is None
        self._show = "disc" if model.selection.selected is None else "rule"
        if stop:
            self._typed |= {"text": stop.text, "title": stop.title, "result": stop.result}
            self._typed["until"] = to_digits(stop.until) if stop.until > stop.step else ""
            self._show = stop.show
        model.playback.pause()

    def build(self, form: Form) -> None:
        for key, label, hint in _LINES:
            form.entry(self._typed[key], partial(self._type, key), label, hint, self._accept)
        form.choice(self._things_to_show(), lambda: self._show, self._choose, "Shows")
        form.text(self._preview, TEXT, lines=4)  # a line shows only a part of its text
        step = short_count(self._model.simulation.step)
        here = f"step {step} and the present view, with the pinned and selected cells"
        if self._stop:
            move = Choice(f"Move it to {here}", self._toggle_moved, selected=lambda: self._moved)
            form.row(move, "switch")
        else:
            form.text(f"It is at {here}.")
        form.gap()
        form.buttons(Choice("Cancel", self.close), Choice("OK", self._accept, primary=True))

    def _things_to_show(self) -> dict[str, str]:
        scenario = self._model.scenario
        things = {"disc": "The disc", "rule": "The cell's rule"}
        if scenario.railway.netlist.parts:
            things["schematic"] = "The schematic"
        if scenario.listing:
            things["program"] = "The program"
        return things

    def _preview(self) -> str:
        return in_window(f"{self._typed['text']} {self._typed['result']}")

    def _type(self, key: str, text: str) -> None:
        self._typed[key] = text.strip()

    def _choose(self, show: str) -> None:
        self._show = show

    def _toggle_moved(self) -> None:
        self._moved = not self._moved

    def _accept(self) -> None:
        from pentagrid.scenario.edit.stops import set_stop  # it needs tomlkit, which is slow

        model = self._model
        index = self._stop.index if self._stop else None
        written = len(model.scenario.stops) if index is None else index

        def show() -> None:
            indices = [stop.index for stop in model.scenario.stops]
            if written in indices:
                model.guide.show(indices.index(written))

        model.notices.say("")  # an earlier refusal no longer holds
        model.file.rewrite(partial(set_stop, index, self._keys()), show)
        self.close()

    def _keys(self) -> dict[str, object]:
        """The keys to write, with None for those to take out."""
        from pentagrid.scenario.edit.stops import stop_view_keys
        from pentagrid.scenario.edit.views import count_value

        model = self._model
        if not self._typed["text"]:
            raise PentagridError("A stop needs a text.")
        until = self._until()
        cell = self._stop.cell if self._stop and not self._moved else model.selection.selected
        if self._show == "rule" and cell is None:
            raise PentagridError("To show a rule, select its cell, and move the stop to it.")
        usual = "disc" if cell is None else "rule"
        keys: dict[str, object] = {
            "until": None if until is None else count_value(until),
            "title": self._typed["title"] or None,
            "text": self._typed["text"],
            "result": self._typed["result"] or None,
            "show": None if self._show == usual else self._show,
        }
        if not self._moved:
            return keys
        name = model.scenario.tiling.cell_name
        view = model.view()
        keys["view"] = stop_view_keys(view, model.scenario) | {
            "follow": bool(until and view.follow)
        }
        keys["cell"] = None if cell is None else name(cell)
        if model.selection.pinned:
            keys["marked"] = list(map(name, model.selection.pinned))
        return {"step": count_value(view.step)} | keys

    def _until(self) -> int | None:
        if not self._typed["until"]:
            return None
        try:
            until = parse_count(self._typed["until"])
        except ValueError as error:
            raise PentagridError(f"Play until: {error}") from None
        step = self._stop.step if self._stop and not self._moved else self._model.simulation.step
        if until < step:
            raise PentagridError(f"Play until: give a step after {short_count(step)}.")
        return until
