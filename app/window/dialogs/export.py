"""The export dialog: the present view in any format, and the command that makes the same file."""

import os
import re
from collections.abc import Callable, Hashable
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from pathlib import Path

from pentagrid.errors import PentagridError
from pentagrid.figures.background import Job, Typed, command
from pentagrid.figures.kinds import KINDS, ExportKind
from pentagrid.figures.options.figure import format_of
from pentagrid.figures.options.table import Option, Subject, options_of, subject_of
from pentagrid.geometry.numerals import to_digits
from pentagrid.scenario import catalogue
from pentagrid.scenario.model import Scenario, View
from pentagrid.scenario.read.loading import load_scenario
from pentagrid.schematic.timing import Timing
from pentagrid.text.writing import plain_stem
from pentagrid.window.disc.view import DiscView
from pentagrid.window.model.notices import Question
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui import clipboard
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Dialog
from pentagrid.window.ui.theme import ERROR, TEXT, WARNING
from pentagrid.window.ui.widgets import Choice

_GIF_STEPS = 40


def _decimal(number: float) -> str:
    """To six places, with no exponent and no trailing zeros."""
    return f"{number:.6f}".rstrip("0").rstrip(".")


def _abridged(text: str) -> str:
    """A cell or a step deep in a machine has thousands of digits."""
    return re.sub(r"(\d{6})\d{12,}(\d{6})", r"\1…\2", text)


class ExportDialog(Dialog):
    """The options of an export. The export goes on if the dialog is closed."""

    title = "Export"
    width = 680

    def __init__(self, model: WindowModel, disc: DiscView) -> None:
        self.model = model
        self._disc = disc
        self.job: Job | None = None
        self._kind = KINDS[0]
        self._form = "pdf"
        self._file = ""
        #: By the option's name: what the user has typed or switched, and what the window shows.
        self._chosen: dict[str, str | bool] = {}
        self._seen: Typed = {}
        self._looked: Hashable = None
        self._shown = ""
        self._fault = ""

    def opened(self) -> None:
        model = self.model
        model.playback.pause()
        self._chosen |= dict.fromkeys(("steps", "start", "title", "follow", "note", "arrow"), "")
        self._chosen["labels"] = "names" in self._disc.style.overlays
        if self._kind not in self._kinds:
            self._kind = KINDS[0]
        self._file = self._free_name()
        self._look()

    def offer_timing(self, start: int, stop: int) -> None:
        """Once it is open, choose the timing diagram of some steps."""
        self._chosen["steps"] = f"{to_digits(start)},{to_digits(stop)}"
        self._choose_kind(next(kind for kind in KINDS if "timing" in kind.switches))

    def tick(self, seconds: float) -> None:
        # The camera may still be gliding when the dialog opens.
        if self._looked != self._sight():
            self._look()

    def _sight(self) -> Hashable:
        model = self.model
        return model.simulation, model.simulation.step, model.camera.current, self._disc.rect.size

    def _look(self) -> None:
        """Put what the window shows into options."""
        model = self.model
        self._looked = self._sight()
        view = model.view()
        usual = model.scenario.view
        canvas = self._disc.canvas
        cell_name = model.scenario.tiling.cell_name
        seen: dict[str, bool | str | list[str]] = {"centre": cell_name(view.centre)}
        if view.offset:
            seen["offset"] = [_decimal(view.offset.real), _decimal(view.offset.imag)]
        if view.rotation != usual.rotation or not canvas.projection.is_round:
            seen["rotation"] = _decimal(view.rotation)
        # A disc smaller than the window only has wider margins, which a figure does not want.
        zoom = max(view.zoom, 1)
        if zoom != usual.zoom:
            seen["zoom"] = _decimal(zoom)
        if view.projection != View.projection:
            seen["projection"] = view.projection
        if zoom > 1 and canvas.projection.is_round:
            x, y = (min(zoom, side / 2 / canvas.radius) for side in (canvas.width, canvas.height))
            seen["crop"] = [_decimal(round(edge, 3)) for edge in (-x, -y, x, y)]
        if overlays := sorted(self._disc.style.overlays - {"names"}):
            seen["overlay"] = overlays
        if pinned := list(map(cell_name, model.selection.pinned)):
            seen["highlight"] = seen["labels"] = pinned
        told = model.guide.told
        if told and (stop := told.shot.stop) and self._disc.style.notes:
            seen["note"] = [f"{cell_name(cell)}={text}" for cell, text in stop.notes]
        seen["arrow"] = [cell_name(cell) for link in self._disc.style.links for cell in link[:2]]
        if model.selection.selected is not None:
            seen["neighbours"] = cell_name(model.selection.selected)
        palette = model.appearance.palette.name
        if palette != "paper":
            seen["palette"] = palette
        if self._subject == "guided":  # it has its own camera and marks
            seen = {name: seen[name] for name in ("projection", "palette") if name in seen}
        step = model.simulation.step
        last = f"-{to_digits(step + _GIF_STEPS - 1)}" * (self._form == "gif")
        seen |= {"detail": model.guide.detail, "reduced_motion": model.guide.reduced_motion}
        self._seen = {"steps": to_digits(step) + last, **seen}
        self._review()

    @property
    def _kinds(self) -> list[ExportKind]:
        has = {
            "schematic": self.model.scenario.railway.netlist.parts,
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
        return [option for option in rows if not option.misplaced(self._form, self._subject)]

    def _hint(self, option: Option) -> str:
        """What an option's field says while it is empty; nothing if it has no field."""
        keys = *self._kind.switches, self._form, ""
        hint = next((option.hints[key] for key in keys if key in option.hints), "")
        seen = self._seen.get(option.name)
        return f"{_abridged(seen)}; {hint}" if hint and isinstance(seen, str) else hint

    @property
    def given(self) -> Typed:
        """The options, as the command line would have them."""
        given = {}
        for option in self._options:
            name = option.name
            chosen: bool | str | list[str] = self._chosen.get(name, "")
            if isinstance(chosen, str):
                chosen = chosen.strip() if self._hint(option) else ""
                if option.separator:
                    chosen = list(filter(None, map(str.strip, re.split(option.separator, chosen))))
            if value := name in self._kind.switches or chosen or self._seen.get(name):
                given[name] = value
        return given

    @property
    def command(self) -> str:
        """What makes the same file from a terminal in the same folder."""
        scenario = self.model.scenario
        path = self.model.file.path
        source = str(path) if path else scenario.source or "untitled.toml"
        return command(source, scenario, self.given, self._path, self._kind.command)

    @property
    def _path(self) -> str:
        name = os.path.expanduser(self._file.strip())
        return name if Path(name).suffix or not name else f"{name}.{self._form}"

    def build(self, form: Form) -> None:
        def switch(option: Option) -> Choice:
            on = bool(self._chosen.get(option.name))
            tip = option.help.capitalize()
            flip = partial(self._set, option.name, not on)
            return Choice(option.label, flip, "check" if on else None, tip, lambda: on)

        kinds = {kind: kind.label for kind in self._kinds}
        formats = {name: "TikZ" if name == "tex" else name.upper() for name in self._kind.formats}
        form.choice(kinds, lambda: self._kind, self._choose_kind, "Picture")
        form.choice(formats, lambda: self._form, self._choose_format, "Format")
        fields = [option for option in self._options if self._hint(option)]
        for k in range(0, len(fields), 2):
            for option, half in zip(fields[k : k + 2], form.halves(), strict=False):
                typed = self._chosen.get(option.name, "")
                change = partial(self._set, option.name)
                half.entry(str(typed), change, option.label, self._hint(option), self._export)
        switches = (option for option in self._options if option.label and not option.hints)
        form.buttons(*map(switch, switches), label="Options")
        form.entry(self._file, self._name_file, "File", "a name or a path", self._export)
        if self._fault:
            form.text(lambda: self._fault, ERROR, lines=3)
        else:
            form.text(lambda: self._shown, TEXT, "mono", lines=3)
        file = self.model.file
        if file.unsaved or not (file.path or self.model.scenario.source in catalogue.files()):
            form.text(
                "The command reads the scenario's file: save this scene first.", WARNING, "small"
            )
        if job := self.job:
            form.progress(lambda: job.done)
        stop = Choice("Stop", self._stop, "x", "Stop the export", enabled=lambda: bool(self.job))
        copy = Choice("Copy command", self._copy, "copy", enabled=lambda: not self._fault)
        copy = replace(copy, why="First mend what the message above the buttons names.")
        start = replace(copy, label="Export", run=self._export, icon="share", primary=True)
        form.buttons(copy, stop if self.job else start)

    def _free_name(self) -> str:
        stem = plain_stem(self.model.scenario.source) or "figure"
        names = (f"{stem}{f'-{k}' * (k > 1)}.{self._form}" for k in range(1, 10_000))
        return next((name for name in names if not os.path.lexists(name)), f"{stem}.{self._form}")

    def _set(self, name: str, value: str | bool) -> None:
        self._chosen[name] = value
        self.stale |= isinstance(value, bool)
        self._review()

    def _name_file(self, text: str) -> None:
        self._file = text
        ending = os.path.splitext(text.strip())[1][1:].lower()
        if ending in self._kind.formats and ending != self._form:
            self._form = ending
            self.stale = True
        self._look()

    def _choose_format(self, form: str) -> None:
        name = self._file
        suggested = self._free_name()
        self._form = form
        self.stale = True
        stem = os.path.splitext(name)[0]
        self._file = self._free_name() if name in ("", suggested) else f"{stem}.{form}"
        self._look()

    def _choose_kind(self, kind: ExportKind) -> None:
        self._kind = kind
        self._choose_format(self._form if self._form in kind.formats else kind.formats[0])

    def _review(self) -> None:
        """Check the options as they are typed, and show either the command or what is wrong."""
        before = self._fault
        self._fault = ""
        try:
            form = format_of(self._path or "The file", self._kind.formats)
            self._kind.check(self.model.scenario, form, self.given)
        except PentagridError as error:
            self._fault = str(error)
        self._shown = _abridged(self.command)
        if bool(before) != bool(self._fault):
            self.stale = True

    def _copy(self) -> None:
        clipboard.copy(self.command)
        self.model.notices.say("Copied the command")

    def _export(self) -> None:
        if self._fault or self.job:
            return
        if os.path.lexists(self._path):
            text = f"{self._path} already exists."
            answers = {"Replace": self._start, "Cancel": None}
            self.model.notices.ask(Question("Replace the file?", text, answers, "Cancel"))
        else:
            self._start()

    def _portable(self) -> Scenario | Callable[[], Scenario]:
        """The scene, or for one that cannot be pickled, how another process can open it."""
        scenario = self.model.scenario
        file = self.model.file
        if scenario.railway.pieces and scenario.automaton.is_paper:
            return scenario
        if file.has_document():
            return partial(load_scenario, file.document.text, scenario.source, file.path)
        from pentagrid.scenario.read.programs import load_program

        text = scenario.text
        settings = dict(scenario.settings)
        given = text, scenario.source, settings, file.path, scenario.construction
        return partial(load_program, *given) if text else scenario

    def _start(self) -> None:
        self.job = job = Job(self._portable(), self._path, self.given, self._kind)

        def done(ended: Future[bool]) -> None:
            self.job = None
            self.stale = True
            result = ended.result()
            saved = f"Saved {os.path.abspath(job.path)}{'; ' * bool(job.warning)}{job.warning}"
            self.model.notices.say(saved if result else "Export stopped", bool(job.warning))
            if result:
                self.close()

        self.model.jobs.start(job.run, done)
        self.stale = True

    def _stop(self) -> None:
        if self.job:
            self.job.cancelled = True
