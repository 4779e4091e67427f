"""The file behind the scene: opening, saving, reloading, and never losing unsaved work."""

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from pentagrid.api import open_scenario
from pentagrid.errors import PentagridError
from pentagrid.scenario import catalogue
from pentagrid.scenario.model import Scenario, View
from pentagrid.scenario.read.loading import FORMAT, load_scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.storage import recovery
from pentagrid.scenario.storage.watch import FileWatch
from pentagrid.text.reading import read_text
from pentagrid.window.model.jobs import Jobs
from pentagrid.window.model.notices import NameRequest, Notices, Question
from pentagrid.window.model.playback import Playback

if TYPE_CHECKING:  # tomlkit is slow to import, and most windows never edit
    from pentagrid.scenario.edit.document import Document

_EMPTY = f"format = {FORMAT}\n"
_WATCH_EVERY = 0.5  # seconds


def _text_of(scenario: Scenario) -> str | None:
    """The file that a scenario came from; None for a program, or for one made in code."""
    file = scenario.path or catalogue.files().get(scenario.source)
    if not file or scenario.listing:
        return None
    if not scenario.rule:
        return read_text(file)
    from pentagrid.scenario.edit.rule_choice import with_rule

    return with_rule(read_text(file), scenario.source, scenario.rule)


class _Opened(NamedTuple):
    """What a thread has made of a file."""

    simulation: ScenarioRun
    watch: FileWatch
    text: str | None
    document: "Document | None" = None
    #: The recovery file that it came from, if it did.
    recovered: Path | None = None


def _recover(file: Path) -> _Opened:
    from pentagrid.scenario.edit.document import Document

    document = Document.recover(recovery.read(file))
    run, watch = ScenarioRun(document.scenario), FileWatch(document.path)
    return _Opened(run, watch, document.text, document, file)


def _is_newer(path: Path | None, than: Path) -> bool:
    try:
        return path is not None and path.stat().st_mtime > than.stat().st_mtime
    except OSError:
        return False


class SceneFile:
    """The file of the scene on show. Files are laid in a thread; meanwhile the old scene stays.

    `show` takes a simulation, whether to keep the view and whether to run. `view` is saved.
    """

    def __init__(
        self,
        playback: Playback,
        notices: Notices,
        jobs: Jobs,
        show: Callable[[ScenarioRun, bool, bool], None],
        view: Callable[[], View],
    ) -> None:
        self._playback, self._notices, self._jobs = playback, notices, jobs
        self._show, self._view = show, view
        #: The name of what is being opened.
        self.opening = ""
        self._request = 0
        self._waited = 0.0
        self._document: Document | None = None
        scenario = self._scenario
        self._take(_Opened(playback.simulation, FileWatch(scenario.path), _text_of(scenario)))

    def _take(self, opened: _Opened) -> None:
        scenario = opened.simulation.scenario
        self.path, self._watch, self._text = scenario.path, opened.watch, opened.text
        self._rule, self._others_watch = scenario.rule, FileWatch(*scenario.other_files)
        self.discard()
        self._document = opened.document
        #: The recovery file that the scene came from, if it did.
        self.recovered = opened.recovered
        self._behind = False  # the file holds a change that the scene does not
        if self._document and self.recovered:
            self._document.recovered_from(self.recovered)
            self._behind = _is_newer(self.path, self.recovered)

    @property
    def _scenario(self) -> Scenario:
        return self._playback.simulation.scenario

    @property
    def unsaved(self) -> bool:
        """Whether there are edits that are in no file."""
        return self._document is not None and self._document.dirty

    @property
    def document(self) -> "Document":
        """The scene's file, to be edited. It is parsed when first asked for."""
        if self._text is None:
            cause = "A program is edited in its own file: this window reloads it as you save."
            raise PentagridError(cause if self._scenario.listing else "This scene has no file.")
        if self._document is None:
            from pentagrid.scenario.edit.document import Document

            self._document = Document(
                self._text, self._scenario.source, self.path, self._scenario.other_files
            )
        return self._document

    @property
    def folder(self) -> Path:
        """Where a file dialog begins."""
        try:
            return self.path.parent if self.path else Path.cwd()
        except OSError:  # the current folder has been deleted
            return Path.home()

    def can_save(self) -> bool:
        """Whether the scene is a scenario file, the user's or a bundled one."""
        return self._text is not None

    def edited(self) -> None:
        """Keep a copy of the changed document. A file that is still being opened is given up."""
        self._request, self.opening = self._request + 1, ""
        if self._document:
            self._document.write_recovery()

    def discard(self) -> None:
        """Give up the edits, and their recovery file."""
        if self._document:
            self._document.discard_recovery()
        self._document = None

    def new(self, then: Callable[[], object], tables: str = "") -> None:
        """Begin a scenario that has nothing but `tables`."""
        scenario = load_scenario(text := _EMPTY + tables, "untitled")

        def begin() -> None:
            self._take(_Opened(run := ScenarioRun(scenario), FileWatch(None), text))
            self.edited()
            self._show(run, False, False)
            then()

        self.leave(begin)

    def open(self, source: str | Path) -> None:
        """Open a bundled name or a path. A recovery file opens as unsaved edits of its scene."""
        if recovery.is_recovery(file := Path(source)):
            self.leave(partial(self._start, file.name, False, partial(_recover, file)))
        else:
            self.leave(partial(self._load, str(source), again=False))

    def reload(self) -> None:
        """Read the file again, keeping the camera."""
        self.leave(self._reload)

    def lay_program(self, settings: Mapping[str, int], construction: str) -> None:
        """Lay the program again, with other starting values or of other parts."""
        self._load(str(self.path or self._scenario.source), False, settings, "", construction)

    def save(self, then: Callable[[], object] | None = None) -> None:
        """Write the file, with the view. `then` is done only once the work is safe."""
        if (path := self.path) is None:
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

        name = f"{Path(self._scenario.source).stem or 'untitled'}.toml"
        self._notices.ask(NameRequest(self.path or self.folder / name, chosen))

    def leave(self, then: Callable[[], object]) -> None:
        """Do something that drops the scene, once the user has said what becomes of their edits."""
        if not self.unsaved:
            then()
            return
        text = f"“{self._scenario.title}” has edits that are not saved."
        answers = {"Discard": then, "Cancel": None, "Save": partial(self.save, then)}
        self._notices.ask(Question("Save your edits?", text, answers, "Save", urgent=True))

    def watch(self, seconds: float) -> None:
        """Look now and then whether the file, or one that it names, has changed on disk."""
        self._waited += seconds
        if self._waited < _WATCH_EVERY or self.opening:
            return
        self._waited = 0.0
        if self._others_watch.changed():
            self._reread_others()
        if not self.path or not self._watch.changed():
            return
        self._behind = True
        if not self.unsaved:
            self._reload()
            return
        text = f"{self.path.name} was changed by another program, and you have unsaved edits."
        answers = {"Reload, and lose mine": self._reload, "Keep my edits": None}
        self._notices.ask(Question("The file has changed", text, answers, "Keep my edits"))

    def _reload(self) -> None:
        settings, construction = dict(self._scenario.settings), self._scenario.construction
        self._load(str(self.path), True, settings, self._rule, construction)

    def _reread_others(self) -> None:
        """The edits and their undo stay."""
        before = self._scenario.other_files
        self.document.reread()
        scenario = replace(self.document.scenario, rule=self._rule)
        self._others_watch = FileWatch(*(now := scenario.other_files))
        self._show(ScenarioRun(scenario), True, self._playback.running or self._playback.finished)
        changed = [path.name for path in now if now[path] != before.get(path)] or ["its files"]
        self._notices.say(f"Reloaded {', '.join(changed)}")

    def _load(
        self,
        source: str,
        again: bool,
        settings: Mapping[str, int] | None = None,
        rule: str = "",
        construction: str = "",
    ) -> None:
        def work() -> _Opened:
            watch = FileWatch(Path(os.path.expanduser(source)))  # before the file is read
            scenario = open_scenario(source, settings, rule, construction)
            return _Opened(ScenarioRun(scenario), watch, _text_of(scenario))

        self._start(Path(source).name or source, again, work)

    def _start(self, name: str, again: bool, work: Callable[[], _Opened]) -> None:
        self._request += 1
        request, self.opening = self._request, name

        def done(opened: _Opened | Exception) -> None:
            if request != self._request:  # overtaken by another file, or by an edit
                return
            self.opening = ""
            if isinstance(opened, Exception):
                raise opened
            self._take(opened)
            running = not again or self._playback.running or self._playback.finished
            self._show(opened.simulation, again, running and not opened.recovered)
            self._notices.say(self._scenario.caution or (f"Reloaded {name}" if again else ""))

        self._jobs.start(work, done)

    def _confirm(self, path: Path, why: str, then: Callable[[], object] | None) -> None:
        answers = {"Replace": partial(self._write, path, then), "Cancel": None}
        self._notices.ask(Question("Replace the file?", f"{path} {why}.", answers, "Cancel"))

    def _write(self, path: Path, then: Callable[[], object] | None) -> None:
        self.document.save(path, self._view())
        self.path, self._watch, self._behind = path, FileWatch(path), False
        self._rule = ""  # the file names it now
        # The run goes on, under the new name and with the new home.
        run = self._playback.simulation
        run.scenario = replace(self.document.scenario, configuration=run.configuration)
        self._notices.say(f"Saved {path}")
        if then:
            then()
