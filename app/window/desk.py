"""The file behind the scene: opening, saving, reloading, and never losing unsaved work."""

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from pentagrid.api import open_scenario
from pentagrid.errors import PentagridError
from pentagrid.scenario import catalogue
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.read.loading import FORMAT, load_scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.storage import recovery
from pentagrid.scenario.storage.watch import FileWatch
from pentagrid.text.reading import read_text
from pentagrid.window.dialogs.files import choose_to_open, choose_to_save
from pentagrid.window.ui.widgets import Choice

if TYPE_CHECKING:
    from pentagrid.scenario.edit.document import Document
    from pentagrid.window.app import App

_EMPTY = f"format = {FORMAT}\n"
_WATCH_EVERY = 0.5  # seconds


def _text_of(scenario: Scenario) -> str | None:
    """The file that a scenario came from; None for a program, or for one made in code."""
    file = scenario.path or catalogue.files().get(scenario.source)
    return read_text(file) if file and not scenario.listing else None


class Desk:
    """Files are read and laid in a thread; until that ends well, the old scene stays."""

    def __init__(self, app: "App") -> None:
        self.app = app
        #: The name of what is being opened.
        self.opening = ""
        self._request = 0
        self._waited = 0.0
        self._take(app.scenario.path, FileWatch(app.scenario.path), _text_of(app.scenario))

    def _take(self, path: Path | None, watch: FileWatch, text: str | None) -> None:
        self.path, self._watch, self._text = path, watch, text
        self._document: Document | None = None
        self._behind = False  # the file holds a change that the scene does not

    @property
    def unsaved(self) -> bool:
        """Whether there are edits that are in no file."""
        return self._document is not None and self._document.dirty

    @property
    def document(self) -> "Document":
        """The scene's file, to be edited. It is parsed when first asked for."""
        if self._text is None:
            cause = "A program is edited in its own file: this window reloads it as you save."
            raise PentagridError(cause if self.app.scenario.listing else "This scene has no file.")
        if self._document is None:
            from pentagrid.scenario.edit.document import Document

            self._document = Document(self._text, self.app.scenario.source, self.path)
        return self._document

    def has_file(self) -> bool:
        """Whether the scene is a file of the user's."""
        return self.path is not None

    def can_save(self) -> bool:
        """Whether the scene is a scenario file, the user's or a bundled one."""
        return self._text is not None

    def edited(self) -> None:
        """Show the document as it now is, paused at step 0."""
        self._request += 1
        self.opening = ""
        simulation = ScenarioRun(self.document.scenario)
        self.app.load(simulation, keep_view=True, running=False)
        if self.app.stage.pilot.following:  # or the camera would leave the place of the edit
            self.app.stage.pilot.follow(False)
        if self.app.notices.is_error:
            self.app.say("")

    def new(self) -> None:
        """Begin an empty scenario, with the editor open."""

        def begin() -> None:
            self._request += 1
            self.opening = ""
            self._take(None, FileWatch(None), _EMPTY)
            self.app.load(ScenarioRun(load_scenario(_EMPTY, "untitled")), False, False)
            self.app.dock.show("edit")

        self._guard(begin)

    def browse(self) -> None:
        """Ask for a file and open it."""
        choose_to_open(self.app, self._folder(), lambda path: self.open(str(path)))

    def open(self, source: str) -> None:
        """Open a bundled name or a path."""
        self._guard(partial(self._load, source, {}, again=False))

    def reload(self) -> None:
        """Read the file again, keeping the camera."""
        self._guard(self._reload)

    def set_registers(self, settings: Mapping[str, int]) -> None:
        """Lay the program again with other starting values."""
        self._load(str(self.path or self.app.scenario.source), settings, again=False)

    def save(self, then: Callable[[], object] | None = None) -> None:
        """Write the file, with the view. `then` is done only once the work is safe."""
        if (path := self._home()) is None:
            self.save_as(then)
        elif self._behind or self._watch.changed():
            self._behind = True
            self._confirm(path, "has changed on disk since it was opened", then)
        else:
            self._write(path, then)

    def save_as(self, then: Callable[[], object] | None = None) -> None:
        """Ask for a name, and write the file."""

        def chosen(path: Path) -> None:
            if os.path.lexists(path):
                self._confirm(path, "already exists", then)
            else:
                self._write(path, then)

        name = f"{Path(self.app.scenario.source).stem or 'untitled'}.toml"
        choose_to_save(self.app, self._home() or self._folder() / name, chosen)

    def quit(self) -> None:
        """Close the window."""
        self._guard(partial(setattr, self.app, "alive", False))

    def tick(self, seconds: float) -> None:
        """Look now and then whether the file has changed on disk."""
        self._waited += seconds
        if self._waited < _WATCH_EVERY or not self.path or self.opening or self.app.popups.top:
            return
        self._waited = 0.0
        if not self._watch.changed():
            return
        self._behind = True
        if not self.unsaved:
            self._reload()
            return
        self.app.ask(
            "The file has changed",
            f"{self.path.name} was changed by another program, and you have unsaved edits.",
            Choice("Reload, and lose mine", self._reload),
            Choice("Keep my edits", lambda: None, primary=True),
        )

    def _home(self) -> Path | None:
        """The file to save in. Work saved among the recovery files would be hard to find again."""
        return None if self.path and self.path.parent == recovery.folder() else self.path

    def _folder(self) -> Path:
        try:
            return home.parent if (home := self._home()) else Path.cwd()
        except OSError:  # the current folder has been deleted
            return Path.home()

    def _guard(self, then: Callable[[], object]) -> None:
        """Do something that drops the scene, once the user has said what becomes of their edits."""
        if not self.unsaved:
            then()
            return
        self.app.popups.close_all()
        self.app.ask(
            "Save your edits?",
            f"“{self.app.scenario.title}” has edits that are not saved.",
            Choice("Discard", then),
            Choice("Cancel", lambda: None),
            Choice("Save", partial(self.save, then), primary=True),
        )

    def _reload(self) -> None:
        self._load(str(self.path), dict(self.app.scenario.settings), again=True)

    def _load(self, source: str, settings: Mapping[str, int], again: bool) -> None:
        self._request += 1
        request, self.opening = self._request, Path(source).name or source
        watch = FileWatch(Path(os.path.expanduser(source)))  # before the file is read

        def work() -> tuple[ScenarioRun, str | None]:
            scenario = open_scenario(source, settings)
            return ScenarioRun(scenario), _text_of(scenario)

        def done(result: tuple[ScenarioRun, str | None] | PentagridError) -> None:
            if request != self._request:  # overtaken by another file, or by an edit
                return
            self.opening = ""
            if isinstance(result, PentagridError):
                raise result
            simulation, text = result
            self._take(simulation.scenario.path, watch, text)
            running = not again or self.app.playback.running or self.app.playback.finished
            self.app.load(simulation, keep_view=again, running=running)
            reloaded = f"Reloaded {Path(source).name}" if again else ""
            self.app.say(simulation.scenario.caution or reloaded)

        self.app.spawn(work, done)

    def _confirm(self, path: Path, why: str, then: Callable[[], object] | None) -> None:
        self.app.ask(
            "Replace the file?",
            f"{path} {why}.",
            Choice("Replace", partial(self._write, path, then)),
            Choice("Cancel", lambda: None, primary=True),
        )

    def _write(self, path: Path, then: Callable[[], object] | None) -> None:
        app, document = self.app, self.document
        document.save(path, app.stage.current_view())
        self.path, self._watch, self._behind = path, FileWatch(path), False
        # The run goes on, under the new name and with the new home.
        app.simulation.scenario = replace(
            document.scenario, configuration=app.simulation.configuration
        )
        app.say(f"Saved {path}")
        if then:
            then()
