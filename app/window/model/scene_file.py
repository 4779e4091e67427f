"""The file behind the scene: opening, saving, reloading, and never losing unsaved work."""

import os
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from pentagrid.errors import PentagridError
from pentagrid.scenario.edit.open_text import OpenText
from pentagrid.scenario.edit.program_text import EXAMPLE, ProgramText
from pentagrid.scenario.model import Scenario, View
from pentagrid.scenario.read.loading import FORMAT, load_scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.storage import recovery
from pentagrid.scenario.storage.watch import FileWatch
from pentagrid.window.model import opening
from pentagrid.window.model.jobs import Jobs
from pentagrid.window.model.notices import NameRequest, Notices, Question
from pentagrid.window.model.opening import Opened
from pentagrid.window.model.playback import Playback

if TYPE_CHECKING:  # tomlkit is slow to import, and most windows never edit
    from pentagrid.scenario.edit.document import Document

_EMPTY = f"format = {FORMAT}\n"
_WATCH_EVERY = 0.5  # seconds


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
        self._playback = playback
        self._notices = notices
        self._jobs = jobs
        self._show = show
        self._view = view
        #: The name of what is being opened.
        self.opening = ""
        self._request = 0
        self._once_laid: Callable[[], object] | None = None
        self._waited = 0.0
        #: The text as it is edited, once that has begun.
        self.edits: OpenText | None = None
        self._take(Opened(playback.simulation, FileWatch(self._scenario.path)))

    def _take(self, opened: Opened) -> None:
        scenario = opened.simulation.scenario
        self.path = scenario.path
        self._watch = opened.watch
        self._rule, self._others_watch = scenario.rule, FileWatch(*scenario.other_files)
        if self.edits and self.edits is opened.edits:  # the same program, laid again
            return
        self.discard()
        self.edits = opened.edits
        #: The recovery file that the scene came from, if it did.
        self.recovered = opened.recovered
        self._behind = False  # the file holds a change that the scene does not
        if self.edits and self.recovered:
            self.edits.recovered_from(self.recovered)
            self._behind = _is_newer(self.path, self.recovered)

    @property
    def _scenario(self) -> Scenario:
        return self._playback.simulation.scenario

    @property
    def unsaved(self) -> bool:
        """Whether there are edits that are in no file."""
        return self.edits is not None and self.edits.dirty

    @property
    def document(self) -> "Document":
        """The scene's file, to be edited. It is parsed when first asked for."""
        from pentagrid.scenario.edit.document import Document

        if not self.has_document():
            raise PentagridError(self.why_fixed())
        if not isinstance(self.edits, Document):
            scenario = self._scenario
            self.edits = Document(scenario.text, scenario.source, self.path, scenario.other_files)
        return self.edits

    @property
    def program(self) -> ProgramText:
        """The text of the program on show, to be edited."""
        if not isinstance(self.edits, ProgramText):
            self.edits = ProgramText(self._scenario.text, self._scenario.source, self.path)
        return self.edits

    @property
    def is_laid(self) -> bool:
        """Whether the disc shows the text as it is now. A program's changes wait to be run."""
        return not isinstance(self.edits, ProgramText) or self.edits.text == self._scenario.text

    def why_fixed(self) -> str:
        """Why there is no `document`."""
        if self._scenario.listing:
            return "A program's cells follow from its text. Press E to edit that."
        return "This scene was made in code, so it has no file to edit or save."

    @property
    def folder(self) -> Path:
        """Where a file dialog begins."""
        try:
            return self.path.parent if self.path else Path.cwd()
        except OSError:  # the current folder has been deleted
            return Path.home()

    def has_document(self) -> bool:
        """Whether the scene is a scenario file, and neither a program nor made in code."""
        return bool(self._scenario.text) and not self._scenario.listing

    def edited(self) -> None:
        """Keep a copy of the changed document. A file that is still being opened is given up."""
        self._request = self._request + 1
        self.opening = ""
        if self.edits:
            self.edits.write_recovery()

    def caught_up(self, laid: bool = True) -> None:
        """The laying has ended: make any save that was waiting for it, unless it has failed."""
        save = self._once_laid
        self._once_laid = None
        if save and laid:
            save()

    def discard(self) -> None:
        """Give up the edits, and their recovery file."""
        if self.edits:
            self.edits.discard_recovery()
        self.edits = None
        self._once_laid = None

    def new(self, then: Callable[[], object], tables: str = "") -> None:
        """Begin a scenario that has nothing but `tables`."""
        scenario = load_scenario(_EMPTY + tables, "untitled")

        def begin() -> None:
            run = ScenarioRun(scenario)
            self._take(Opened(run, FileWatch(None)))
            self.edited()
            self._show(run, False, False)
            then()

        self.leave(begin)

    def new_program(self, then: Callable[[], object]) -> None:
        """Begin a program, from a small example."""
        work = partial(opening.unfinished, ProgramText(EXAMPLE, "untitled", None), FileWatch(None))
        self.leave(partial(self._start, "a new program", work, then))

    def open(self, source: str | Path, then: Callable[[], object] | None = None) -> None:
        """Open a bundled name or a path. A recovery file opens as unsaved edits of its scene."""
        work = partial(opening.scenario_file, str(source))
        file = Path(source)
        if recovery.is_recovery(file):
            work = partial(opening.recovered, file)
        self.leave(partial(self._start, file.name or str(source), work, then))

    def reload(self) -> None:
        """Read the file again, keeping the camera."""
        self.leave(self._reload)

    def lay_program(
        self,
        settings: Mapping[str, int],
        construction: str,
        then: Callable[[], object] | None = None,
    ) -> None:
        """Lay the program as it now reads, with these starting values and of these parts."""
        work = partial(opening.laid, self.program, self._watch, settings, construction)
        self._start(Path(self._scenario.source).name, work, then)

    def save(self, then: Callable[[], object] | None = None) -> None:
        """Write the file, with the view. `then` is done only once the work is safe."""
        path = self.path
        if path is None:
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

        suffix = (ProgramText if self._scenario.listing else OpenText).suffix
        name = (Path(self._scenario.source).stem or "untitled") + suffix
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
        source = str(self.path)
        like = replace(self._scenario, rule=self._rule)
        self._start(Path(source).name, partial(opening.scenario_file, source, like), again=True)

    def _reread_others(self) -> None:
        """Read again the files that the scenario names. The edits and their undo stay."""
        edits = self.edits
        before = self._scenario
        text = edits.text if edits else before.text

        def done(job: "Future[tuple[Document, ScenarioRun]]") -> None:
            if before is not self._scenario:  # there has been an edit, or another file
                self._reread_others()
                return
            fresh, run = job.result()
            self.edits = self.edits or fresh
            self.document.reread(fresh)
            now = run.scenario.other_files
            self._others_watch = FileWatch(*now)
            self._show(run, True, self._playback.running or self._playback.finished)
            changed = [path.name for path in now if now[path] != before.other_files.get(path)]
            self._notices.say(f"Reloaded {', '.join(changed or ['its files'])}")

        if before.other_files:
            self._jobs.start(partial(opening.reread, text, replace(before, rule=self._rule)), done)

    def _start(
        self,
        name: str,
        work: Callable[[], Opened],
        then: Callable[[], object] | None = None,
        again: bool = False,
    ) -> None:
        self._request += 1
        request = self._request
        self.opening = name

        def done(job: Future[Opened]) -> None:
            if request != self._request:  # overtaken by another file, or by an edit
                return
            self.opening = ""
            opened = job.result()
            self._take(opened)
            running = not again or self._playback.running or self._playback.finished
            self._show(opened.simulation, again, running and not opened.paused)
            self._notices.say(self._scenario.caution or (f"Reloaded {name}" if again else ""))
            if then:
                then()

        self._jobs.start(work, done)

    def _confirm(self, path: Path, why: str, then: Callable[[], object] | None) -> None:
        answers = {"Replace": partial(self._write, path, then), "Cancel": None}
        self._notices.ask(Question("Replace the file?", f"{path} {why}.", answers, "Cancel"))

    def _write(self, path: Path, then: Callable[[], object] | None) -> None:
        if self.edits and self.edits.behind:
            self._once_laid = partial(self._write, path, then)
            self._notices.say("It will be saved as soon as its cells are laid.")
            return
        run = self._playback.simulation  # it goes on, under the new name and with the new home
        if run.scenario.listing:
            self.program.save(path)
            run.scenario = replace(run.scenario, source=str(path), path=path)
        else:
            self.document.save(path, self._view())
            run.scenario = replace(self.document.scenario, configuration=run.configuration)
        self.path, self._watch, self._behind = path, FileWatch(path), False
        self._rule = ""  # the file names it now
        self._notices.say(f"Saved {path}")
        if then:
            then()
