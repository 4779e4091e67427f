"""The export dialog: the present view in any format, and the command that makes the same file."""

import os
import re
from collections.abc import Callable, Hashable
from functools import partial
from pathlib import Path

from pentagrid.api import open_scenario
from pentagrid.errors import PentagridError
from pentagrid.figures.background import Job, command
from pentagrid.figures.film import FILM_FORMATS, Film, film_format
from pentagrid.figures.options import FORMATS, Options, format_of, usual_width
from pentagrid.geometry.numerals import short_count, to_digits
from pentagrid.scenario import catalogue
from pentagrid.scenario.model import Scenario, View
from pentagrid.scenario.read.loading import load_scenario
from pentagrid.text.writing import plain_stem
from pentagrid.window.disc.view import DiscView
from pentagrid.window.model.notices import Question
from pentagrid.window.model.state import WindowModel
from pentagrid.window.ui import clipboard
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Dialog
from pentagrid.window.ui.theme import ERROR, TEXT, WARNING
from pentagrid.window.ui.widgets import Choice

_GIF_STEPS = 40


def _decimal(number: float) -> str:
    """To six places, with no exponent and no trailing zeros."""
    return f"{number:.6f}".rstrip("0").rstrip(".")


class ExportDialog(Dialog):
    """The options of an export. The export goes on if the dialog is closed."""

    title, width = "Export", 560

    def __init__(self, model: WindowModel, disc: DiscView) -> None:
        self.model, self._disc = model, disc
        self.job: Job | None = None
        self._form = "pdf"
        self._typed = dict.fromkeys(("steps", "width", "dpi", "title", "file"), "")
        self._typed["seconds"] = ""
        self._on = dict.fromkeys(
            ("schematic", "discs", "film", "labels", "follow", "transparent"), False
        )
        self._view: dict[str, bool | str | list[str]] = {}
        self._step = self._last = "0"
        self._looked: Hashable = None
        self._shown = ""
        self._fault = ""

    def opened(self) -> None:
        model = self.model
        model.playback.pause()
        self._typed |= {"steps": "", "title": "", "file": self._free_name()}
        self._on["labels"] = "names" in model.appearance.overlays
        self._on["follow"] = False
        for name in ("schematic", "discs"):
            self._on[name] &= bool(model.scenario.railway.netlist.parts)
        self._look()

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
        view, usual, canvas = model.view(), model.scenario.view, self._disc.canvas
        cell_name = model.scenario.tiling.cell_name
        seen: dict[str, bool | str | list[str]] = {"centre": cell_name(view.centre)}
        if view.offset:
            seen["offset"] = [_decimal(view.offset.real), _decimal(view.offset.imag)]
        if view.rotation != usual.rotation or not canvas.projection.is_round:
            seen["rotation"] = _decimal(view.rotation)
        # A disc smaller than the window only has wider margins, which a figure does not want.
        if (zoom := max(view.zoom, 1)) != usual.zoom:
            seen["zoom"] = _decimal(zoom)
        if view.projection != View.projection:
            seen["projection"] = view.projection
        if zoom > 1 and canvas.projection.is_round:
            x, y = (min(zoom, side / 2 / canvas.radius) for side in (canvas.width, canvas.height))
            seen["crop"] = [_decimal(round(edge, 3)) for edge in (-x, -y, x, y)]
        if overlays := sorted(model.appearance.overlays - {"names"}):
            seen["overlay"] = overlays
        if pinned := list(map(cell_name, model.selection.pinned)):
            seen["highlight"] = seen["labels"] = pinned
        if model.selection.selected is not None:
            seen["neighbours"] = cell_name(model.selection.selected)
        self._view, self._step = seen, to_digits(model.simulation.step)
        self._last = to_digits(model.simulation.step + _GIF_STEPS - 1)
        self._review()

    @property
    def given(self) -> dict[str, bool | str | list[str]]:
        """The options, as the command line would have them."""
        gif, typed, on = self._form == "gif", self._typed, self._on
        if on["film"]:
            return self._given_for_film()
        usual = f"{self._step}-{self._last}" if gif else self._step
        given: dict[str, bool | str | list[str]] = {"steps": typed["steps"].strip() or usual}
        given |= {"schematic": True, "discs": on["discs"]} if on["schematic"] else self._view
        if not on["schematic"]:
            given |= {name: True for name in ("labels", "follow") if on[name]}
        if (palette := self.model.appearance.palette.name) != "paper":
            given["palette"] = palette
        for name in ("width", "dpi", "title") if self._form == "png" else ("width", "title"):
            if typed[name].strip():
                given[name] = typed[name]
        return given | ({"transparent": True} if on["transparent"] and not gif else {})

    def _given_for_film(self) -> dict[str, bool | str | list[str]]:
        guide, palette = self.model.guide, self.model.appearance.palette.name
        given = {name: self._view[name] for name in ("projection",) if name in self._view}
        given |= {
            name: text
            for name in ("seconds", "width", "title")
            if (text := self._typed[name].strip())
        }
        given |= {"detail": guide.detail, "reduced_motion": guide.reduced_motion}
        return given | ({"palette": palette} if palette != "paper" else {})

    @property
    def _formats(self) -> tuple[str, ...]:
        return FILM_FORMATS if self._on["film"] else FORMATS

    @property
    def command(self) -> str:
        """What makes the same file from a terminal in the same folder."""
        scenario, path = self.model.scenario, self.model.file.path
        source = str(path) if path else scenario.source or "untitled.toml"
        return command(source, scenario, self.given, self._path, self._verb)

    @property
    def _verb(self) -> str:
        return "film" if self._on["film"] else "figure"

    @property
    def _path(self) -> str:
        name = os.path.expanduser(self._typed["file"].strip())
        return name if Path(name).suffix or not name else f"{name}.{self._form}"

    def build(self, form: Form) -> None:
        def entry(name: str, label: str, placeholder: str) -> None:
            change = partial(self._type, name)
            form.entry(self._typed[name], change, label, placeholder, self._export)

        def switch(name: str, label: str, tip: str, usable: bool) -> Choice:
            def flip() -> None:
                self._switch(name, not self._on[name])

            on = usable and self._on[name]
            return Choice(label, flip, "check" if on else None, tip, lambda: on, lambda: usable)

        gif, disc = self._form == "gif", not self._on["schematic"]
        pictures = {"disc": "Disc", "schematic": "Schematic", "discs": "Discs", "film": "Film"}
        if not self.model.scenario.railway.netlist.parts:
            del pictures["schematic"], pictures["discs"]
        chosen = next((name for name in ("film", "discs", "schematic") if self._on[name]), "disc")
        formats = {name: "TikZ" if name == "tex" else name.upper() for name in self._formats}
        form.choice(formats, lambda: self._form, self._choose, "Format")
        form.choice(pictures, lambda: chosen, self._picture, "Picture")
        if self._on["film"]:
            entry("seconds", "Seconds", "the whole guided run")
            entry("width", "Width", "1280px" if self._form == "mp4" else "800px")
            entry("title", "Title", "the scenario's")
        else:
            now = short_count(self.model.simulation.step)
            steps = f"{_GIF_STEPS} from {now} on" if gif else now
            entry("steps", "Steps", f"{steps}; or type 0-5, 0-90:10 or 2,4,8")
            one, many = (usual_width(self._form, count, not disc) for count in (1, 4))
            entry("width", "Width", one if one == many else f"{one}, or {many} from four steps on")
            if self._form == "png":
                entry("dpi", "DPI", "300, or 96 for a width in px")
            entry("title", "Title", "none")
            form.buttons(
                switch("labels", "Cell names", "Name every cell where it is legible", disc),
                switch("follow", "Follow", "Keep the locomotive in the middle", disc),
                switch("transparent", "Transparent", "No white ground round the picture", not gif),
                label="Options",
            )
        entry("file", "File", "a name or a path")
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
        sound = Choice(
            "Export", self._export, "share", enabled=lambda: not self._fault, primary=True
        )
        copy = Choice("Copy command", self._copy, "copy", enabled=lambda: not self._fault)
        form.buttons(copy, stop if self.job else sound)

    def _free_name(self) -> str:
        stem = plain_stem(self.model.scenario.source) or "figure"
        names = (f"{stem}{f'-{k}' * (k > 1)}.{self._form}" for k in range(1, 10_000))
        return next((name for name in names if not os.path.lexists(name)), f"{stem}.{self._form}")

    def _type(self, name: str, text: str) -> None:
        self._typed[name] = text
        ending = os.path.splitext(text.strip())[1][1:].lower()
        if name == "file" and ending in self._formats and ending != self._form:
            self._form, self.stale = ending, True
        self._review()

    def _choose(self, form: str) -> None:
        name, suggested = self._typed["file"], self._free_name()
        self._form = form
        stem = os.path.splitext(name)[0]
        self._typed["file"] = self._free_name() if name in ("", suggested) else f"{stem}.{form}"
        self._review()
        self.stale = True

    def _picture(self, name: str) -> None:
        self._on |= {"film": name == "film", "discs": name == "discs"}
        self._on["schematic"] = name in ("schematic", "discs")
        self._choose(self._form if self._form in self._formats else self._formats[0])

    def _switch(self, name: str, value: bool) -> None:
        self._on[name] = value
        self._review()
        self.stale = True

    def _review(self) -> None:
        """Check the options as they are typed, and show either the command or what is wrong."""
        before, self._fault = self._fault, ""
        try:
            read, ending = (
                (Film.read, film_format) if self._on["film"] else (Options.read, format_of)
            )
            read(self.model.scenario, ending(self._path or "The file"), self.given)
        except PentagridError as error:
            self._fault = str(error)
        # A cell or a step deep in a machine has thousands of digits; the copy has them all.
        self._shown = re.sub(r"(\d{6})\d{12,}(\d{6})", r"\1…\2", self.command)
        if bool(before) != bool(self._fault):
            self.stale = True

    def _copy(self) -> None:
        clipboard.copy(self.command)
        self.model.notices.say("Copied the command")

    def _export(self) -> None:
        if self._fault or self.job:
            return
        if os.path.lexists(self._path):
            text, answers = (
                f"{self._path} already exists.",
                {"Replace": self._start, "Cancel": None},
            )
            self.model.notices.ask(Question("Replace the file?", text, answers, "Cancel"))
        else:
            self._start()

    def _portable(self) -> Scenario | Callable[[], Scenario]:
        """The scene, or for one that cannot be pickled, how another process can open it."""
        scenario, file = self.model.scenario, self.model.file
        if scenario.railway.pieces and scenario.automaton.is_paper:
            return scenario
        if file.can_save():
            return partial(load_scenario, file.document.text, scenario.source, file.path)
        source, settings = str(file.path or scenario.source), dict(scenario.settings)
        return partial(open_scenario, source, settings, "", scenario.construction)

    def _start(self) -> None:
        self.job = job = Job(self._portable(), self._path, self.given, self._verb)

        def done(result: bool | Exception) -> None:
            self.job, self.stale = None, True
            if isinstance(result, Exception):
                raise result
            self.model.notices.say(
                f"Saved {os.path.abspath(job.path)}" if result else "Export stopped"
            )
            if result:
                self.close()

        self.model.jobs.start(job.run, done)
        self.stale = True

    def _stop(self) -> None:
        if self.job:
            self.job.cancelled = True
