"""The dialog that adds a stop at the present step and view, or changes one."""

from functools import partial

from pentagrid.errors import PentagridError
from pentagrid.geometry.numerals import short_count, to_digits
from pentagrid.scenario.model import Stop
from pentagrid.text.counts import parse_count
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Dialog
from pentagrid.window.ui.theme import TEXT
from pentagrid.window.ui.widgets import Choice


class StopDialog(Dialog):
    """A stop's words. It takes the step, the view, and the pinned and selected cells on show."""

    width = 640

    def __init__(self, model: WindowModel, stop: Stop | None) -> None:
        self._model = model
        self._stop = stop
        self.title = "Edit this stop" if stop else "Add a stop"
        until = to_digits(stop.until) if stop and stop.until > stop.step else ""
        self._typed = {"text": stop.text if stop else "", "title": stop.title if stop else ""}
        self._typed["until"] = until
        self._moved = stop is None
        model.playback.pause()

    def build(self, form: Form) -> None:
        step = short_count(self._model.simulation.step)
        for key, label, hint in (
            ("text", "Text", "What to say here"),
            ("title", "Title", "Optional"),
            ("until", "Play until", "Optional: a later step"),
        ):
            change = partial(self._typed.__setitem__, key)
            form.entry(self._typed[key], change, label, hint, self._accept)
        form.text(lambda: self._typed["text"], TEXT, lines=4)  # the entry shows only a part
        here = f"step {step} and the present view, with the pinned and selected cells"
        if self._stop:
            move = Choice(f"Move it to {here}", self._move, selected=lambda: self._moved)
            form.row(move, "switch")
        else:
            form.text(f"It is at {here}.")
        form.gap()
        delete = [Choice("Delete", partial(self._write, None))] if self._stop else []
        accept = Choice("OK", self._accept, primary=True)
        form.buttons(*delete, Choice("Cancel", self.close), accept)

    def _move(self) -> None:
        self._moved = not self._moved

    def _accept(self) -> None:
        from pentagrid.scenario.edit.open_file import count_value, view_keys

        model = self._model
        (text, title, until) = map(str.strip, self._typed.values())
        if not text:
            raise PentagridError("A stop needs a text.")
        try:
            last = count_value(parse_count(until)) if until else None
        except ValueError as error:
            raise PentagridError(f"Play until: {error}") from None
        keys: dict[str, object] = {"title": title or None, "text": text, "until": last}
        if self._moved:
            selection = model.selection
            name = model.scenario.tiling.cell_name
            view = view_keys(model.view(), model.scenario.tiling)
            view["follow"] = bool(until and view["follow"])
            keys = {"step": view.pop("step"), **keys, "view": view}
            if selection.pinned:
                keys["marked"] = list(map(name, selection.pinned))
            keys["cell"] = None if selection.selected is None else name(selection.selected)
        self._write(keys)

    def _write(self, keys: dict[str, object] | None) -> None:
        from pentagrid.scenario.edit.stops import set_stop

        model = self._model
        index = self._stop.index if self._stop else None
        change = partial(set_stop, index, keys)
        shown = len(model.scenario.stops) if index is None else index

        def show() -> None:
            for place, stop in enumerate(model.scenario.stops):
                if stop.index == shown:
                    model.guide.show(place)

        scenario = model.scenario
        if scenario.listing:
            model.file.program.rewrite(change)
            model.file.edited()
            model.file.lay_program(dict(scenario.settings), scenario.construction, show)
        else:
            model.file.document.rewrite(change)
            model.show_edits()
            show()
        self.close()
