"""The export dialog: the present view in any format, and the command that makes the same file.

An export's options come from three places: what the window shows, what is clicked in the preview,
and what is typed or switched here. `given` joins them in the form of a command line, and the
preview, the command and the file are all made from that. The widgets only set what they stand
for; `_review` notices the change.
"""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path

from pentagrid.errors import PentagridError
from pentagrid.figures.background import TaskResult, packed, run_apart
from pentagrid.figures.command_line import Typed, command_line
from pentagrid.figures.kinds import KINDS, ExportKind
from pentagrid.figures.options.figure import format_of
from pentagrid.figures.options.table import Option, Subject, options_of, subject_of
from pentagrid.figures.preview import Request
from pentagrid.geometry.numerals import to_digits
from pentagrid.scenario import catalogue
from pentagrid.schematic.timing import Timing
from pentagrid.text.writing import plain_stem
from pentagrid.window.dialogs.export_preview import PreviewColumn
from pentagrid.window.dialogs.export_view import (
    Words,
    annotation_options,
    camera_options,
    present_step,
)
from pentagrid.window.disc.view import DiscView
from pentagrid.window.model.jobs import Job, report
from pentagrid.window.model.notices import Question
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui import clipboard
from pentagrid.window.ui.form import CONTROL, GAP, Form
from pentagrid.window.ui.panes import Dialog
from pentagrid.window.ui.theme import ERROR, TEXT, WARNING, cut
from pentagrid.window.ui.widgets import Choice

_GIF_STEPS = 40

# What is offered before "More options" is pressed.
_USUAL_KINDS = ("Disc", "Schematic", "Film", "Page")
_USUAL_FORMATS = ("pdf", "svg", "png", "gif", "webp", "mp4", "html")
_USUAL_OPTIONS = ("steps", "seconds", "width", "labels")

#: What belongs to one view, and is forgotten when the dialog is opened on another run or step.
_OF_ONE_VIEW = ("steps", "start", "title", "follow", "fit", "note", "arrow")
_MEND_IT = "First mend what the red message names."


class ExportDialog(Dialog):
    """The options of an export, beside its preview. The export goes on if the dialog is closed."""

    title = "Export"
    width = 920

    def __init__(self, model: WindowModel, disc: DiscView) -> None:
        self.model = model
        self._disc = disc
        self.job = Job(model.jobs)
        self.preview = PreviewColumn(model, self)
        self._kind = KINDS[0]
        self._format = "pdf"
        self._file = ""
        self._shows_all = False
        #: By the option's name: what the user has typed or switched, and what the window shows.
        self._chosen: dict[str, str | bool] = {}
        self._seen: Words = {}
        self._opened_on: object = None
        self._reviewed: object = None
        self._command_shown = ""
        self._fault = ""

    def opened(self) -> None:
        self.model.playback.pause()
        moment = self.model.simulation, self.model.simulation.step
        if moment != self._opened_on:
            self._opened_on = moment
            self.preview.remove_marks()
            for name in _OF_ONE_VIEW:
                self._chosen.pop(name, None)
        self._chosen["labels"] = "names" in self._disc.style.overlays
        if self._kind not in self._kinds:
            self._kind = KINDS[0]
        if self._format not in self._kind.formats:
            self._format = self._kind.formats[0]
        self._file = self._free_name()
        self.preview.clear()
        self._reviewed = None

    def close(self) -> None:
        super().close()
        self.preview.clear()

    def offer(self, switch: str, steps: Sequence[int] = ()) -> None:
        """Once it is open, choose the kind of picture that a switch such as "timing" gives."""
        self._chosen["steps"] = ",".join(map(to_digits, steps))
        self._choose_kind(next(kind for kind in KINDS if switch in kind.switches))

    def tick(self, seconds: float) -> None:
        self._review()

    def contents(self) -> object:
        switches = [name for name, value in self._chosen.items() if value is True]
        choices = self._kind, self._format, self._shows_all, switches
        return choices, bool(self._fault), self.job.busy, self.preview.picked, self.preview.tool

    # The options.

    @property
    def given(self) -> Typed:
        """The options, as the command line would have them."""
        values = {option.name: self._value_of(option) for option in self._options}
        if values.get("fit"):  # it chooses the view
            for name in ("centre", "offset", "zoom", "crop", "follow"):
                values.pop(name, None)
        return {name: value for name, value in values.items() if value}

    @property
    def command(self) -> str:
        """What makes the same file from a terminal in the same folder."""
        scenario = self.model.scenario
        source = str(self.model.file.path or scenario.source or "untitled.toml")
        return command_line(self._kind.command, source, scenario, self.given, self._path)

    def _value_of(self, option: Option) -> bool | str | Sequence[str]:
        name = option.name
        chosen = self._chosen.get(name, "")
        seen = self._seen.get(name, "")
        if name in self._kind.switches or chosen is True:
            return True
        typed = chosen.strip() if isinstance(chosen, str) and self._hint(option) else ""
        if not option.separator:
            return typed or seen
        in_window = seen if isinstance(seen, list) else []
        words = [word.strip() for word in re.split(option.separator, typed)]
        return [*in_window, *self._clicked(name), *filter(None, words)]

    def _clicked(self, name: str) -> list[str]:
        """The words of the option "note" or "arrow" for what was clicked in the preview."""
        cell_name = self.model.scenario.tiling.cell_name
        if name == "note":
            return [f"{cell_name(cell)}={text}" for cell, text in self.preview.notes.items()]
        return list(map(cell_name, chain.from_iterable(self.preview.arrows)))

    def _read_window(self) -> Words:
        """What the window shows, as options."""
        model = self.model
        seen = camera_options(model, self._disc) | annotation_options(model, self._disc)
        if self._subject == "guided":  # it has its own camera and marks
            seen = {name: seen[name] for name in ("projection", "palette") if name in seen}
        step = model.simulation.step
        seen["steps"] = to_digits(step)
        if self._format == "gif":
            seen["steps"] = f"{to_digits(step)}-{to_digits(step + _GIF_STEPS - 1)}"
        seen["detail"] = model.guide.detail
        seen["reduced_motion"] = model.guide.reduced_motion
        return seen

    def _review(self) -> None:
        """If anything has changed, check the options. Show the preview, or else what is wrong."""
        model = self.model
        scenario = model.scenario
        # The camera may still be gliding when the dialog opens.
        sight = model.simulation, model.simulation.step, model.camera.current, self._disc.rect.size
        marks = dict(self.preview.notes), list(self.preview.arrows)
        state = sight, marks, self._kind, self._format, self._file, dict(self._chosen)
        if state == self._reviewed:
            return
        self._reviewed = state
        self._seen = self._read_window()
        given = self.given
        self._command_shown = _abridged(self.command)
        try:
            form = format_of(self._path or "The file", self._kind.formats)
            self._kind.check(scenario, form, given)
        except PentagridError as error:
            self._fault = str(error)
        else:
            self._fault = ""
            known = present_step(model)
            self.preview.show(Request(scenario, self._kind.command, form, given, known))

    @property
    def _kinds(self) -> list[ExportKind]:
        """The kinds of export that the scenario has something to show in."""
        has = {
            "schematic": bool(self.model.scenario.railway.netlist.parts),
            "timing": Timing.has_rows(self.model.simulation),
        }
        return [kind for kind in KINDS if all(has.get(name, True) for name in kind.switches)]

    @property
    def _subject(self) -> Subject:
        return subject_of(self._kind.command, self._kind.switches)

    @property
    def _options(self) -> list[Option]:
        """The options that have an effect on the chosen kind and format."""
        rows = options_of(self._kind.command).values()
        return [option for option in rows if not option.misplaced(self._format, self._subject)]

    def _hint(self, option: Option) -> str:
        """What an option's field says while it is empty; nothing if it has no field."""
        keys = *self._kind.switches, self._format, ""
        hint = next((option.hints[key] for key in keys if key in option.hints), "")
        seen = self._seen.get(option.name)
        return f"{_abridged(seen)}; {hint}" if hint and isinstance(seen, str) else hint

    @property
    def _path(self) -> str:
        name = os.path.expanduser(self._file.strip())
        return name if Path(name).suffix or not name else f"{name}.{self._format}"

    # The widgets.

    def build(self, form: Form) -> None:
        self._review()
        area = form.area.copy()
        left = form.beside(cut(area, "left", min(form.theme.px(400), form.width * 2 // 5)))
        cut(area, "left", form.theme.px(20))
        right = form.beside(area)
        takes_marks = any(option.name == "note" for option in self._options)
        self._build_choices(right)
        self._build_options(right)
        self._build_messages(right)
        form.focus = self.preview.build(left, takes_marks)
        self._build_buttons(right, left.y)
        form.take(right.y - form.y)

    def _build_choices(self, form: Form) -> None:
        kinds = {
            kind: kind.label
            for kind in self._kinds
            if self._shows_all or kind.label in _USUAL_KINDS or kind == self._kind
        }
        formats = {
            name: "TikZ" if name == "tex" else name.upper()
            for name in self._kind.formats
            if self._shows_all or name in _USUAL_FORMATS or name == self._format
        }
        columns = 4 if len(kinds) > 5 else None
        form.choice(kinds, lambda: self._kind, self._choose_kind, "Picture", columns)
        form.choice(formats, lambda: self._format, self._choose_format, "Format")

    def _build_options(self, form: Form) -> None:
        # An option that has been set stays in sight, so that nothing hidden has an effect.
        options = [
            option
            for option in self._options
            if self._shows_all or option.name in _USUAL_OPTIONS or self._chosen.get(option.name)
        ]
        fields = [option for option in options if self._hint(option)]
        lists = [option for option in fields if option.separator]
        for option in fields:
            if option not in lists:
                self._field(form, option)
        if lists:
            for half, option in zip(form.halves(), lists, strict=False):
                self._field(half, option)
        switches = [option for option in options if option.label and not option.hints]
        form.buttons(*map(self._switch, switches), label="Options")
        form.entry(self._file, self._name_file, "File", "a name or a path", self._export)

    def _field(self, form: Form, option: Option) -> None:
        typed = str(self._chosen.get(option.name, ""))
        change = partial(self._set, option.name)
        form.entry(typed, change, option.label, self._hint(option), self._export)

    def _switch(self, option: Option) -> Choice:
        on = bool(self._chosen.get(option.name))
        flip = partial(self._set, option.name, not on)
        icon = "check" if on else None
        return Choice(option.label, flip, icon, option.help.capitalize(), lambda: on)

    def _build_messages(self, form: Form) -> None:
        if self._fault:
            form.text(lambda: self._fault, ERROR, "body", lines=2)
        elif self._shows_all:
            form.text(lambda: self._command_shown, TEXT, "mono", lines=2)
        if not self._shows_all:
            return
        file = self.model.file
        if file.unsaved or not (file.path or self.model.scenario.source in catalogue.files()):
            words = "The command reads the scenario's file: save this scenario first."
            form.text(words, WARNING, "small")

    def _build_buttons(self, form: Form, bottom: int) -> None:
        """They end at `bottom` if there is room, so that they stay put as the options change."""
        more = Choice("Fewer options" if self._shows_all else "More options", self._show_more)
        copy = Choice("Copy command", self._copy, "copy", enabled=lambda: not self._fault)
        copy = replace(copy, why=_MEND_IT)
        last = replace(copy, label="Export", run=self._export, icon="share", primary=True)
        if self.job.busy:
            form.progress(self._progress)
            last = Choice("Stop", self._stop, "x", "Stop the export")
        form.y = max(form.y, bottom - form.theme.px(GAP + CONTROL))
        form.buttons(more, copy, last)

    def _progress(self) -> float:
        done = self.job.progress
        return done if isinstance(done, float) else 0.0

    # What the widgets do.

    def _show_more(self) -> None:
        self._shows_all = not self._shows_all

    def _set(self, name: str, value: str | bool) -> None:
        self._chosen[name] = value
        if value is True and name in ("fit", "follow"):  # the camera cannot do both
            self._chosen["fit" if name == "follow" else "follow"] = False

    def _free_name(self) -> str:
        """A name for the file that no file in the current folder has."""
        stem = plain_stem(self.model.scenario.source) or "figure"
        name = f"{stem}.{self._format}"
        number = 1
        while os.path.lexists(name):
            number += 1
            name = f"{stem}-{number}.{self._format}"
        return name

    def _name_file(self, text: str) -> None:
        self._file = text
        ending = os.path.splitext(text.strip())[1].lower().removeprefix(".")
        if ending in self._kind.formats:
            self._format = ending

    def _choose_format(self, form: str) -> None:
        is_our_name = self._file in ("", self._free_name())
        self._format = form
        stem = os.path.splitext(self._file)[0]
        self._file = self._free_name() if is_our_name else f"{stem}.{form}"

    def _choose_kind(self, kind: ExportKind) -> None:
        self._kind = kind
        self._choose_format(self._format if self._format in kind.formats else kind.formats[0])

    def _copy(self) -> None:
        clipboard.copy(self.command)
        self.model.notices.say("Copied the command")

    def _export(self) -> None:
        self._review()
        if self._fault or self.job.busy:
            return
        if not os.path.lexists(self._path):
            self._start()
            return
        answers = {"Replace": self._start, "Cancel": None}
        text = f"{self._path} already exists."
        self.model.notices.ask(Question("Replace the file?", text, answers, "Cancel"))

    def _start(self) -> None:
        task = packed(partial(self._kind.write, self.model.scenario, self._path, self.given))
        saved = partial(self._saved, os.path.abspath(self._path))
        self.job.start(partial(run_apart, task, report), saved)

    def _saved(self, path: str, outcome: TaskResult) -> None:
        message = "; ".join([f"Saved {path}", *outcome.warnings])
        self.model.notices.say(message, error=bool(outcome.warnings))
        self.close()

    def _stop(self) -> None:
        self.job.cancel()
        self.model.notices.say("Export stopped")


def _abridged(text: str) -> str:
    """A text with the middle left out of each long number. Deep cells have thousands of digits."""
    return re.sub(r"(\d{6})\d{12,}(\d{6})", r"\1…\2", text)
