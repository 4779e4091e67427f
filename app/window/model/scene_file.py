"""The window's dealings with its document: opening, laying and saving it, and what they ask."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from pentagrid.errors import PentagridError
from pentagrid.scenario.edit.document import Document, Overrides
from pentagrid.scenario.edit.program_text import ProgramText
from pentagrid.scenario.edit.version import LaidText
from pentagrid.scenario.model import Scenario, View
from pentagrid.scenario.read.loading import FORMAT, load_scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.storage import recent, recovery
from pentagrid.scenario.storage.watch import digest_on_disk
from pentagrid.window.model import opening
from pentagrid.window.model.jobs import Call, Job, Jobs
from pentagrid.window.model.notices import NameRequest, Notices, Question
from pentagrid.window.model.opening import Opened
from pentagrid.window.model.playback import Playback
from pentagrid.window.model.throttle import Throttle

if TYPE_CHECKING:  # tomlkit is slow to import, and most windows never edit
    from pentagrid.scenario.edit.toml_draft import TomlDraft

_EMPTY = f"format = {FORMAT}\n"
_WATCH_EVERY = 0.5  # seconds
_UNDONE = "That could not be laid, and has been undone"


class SceneFile:
    """The document of the scene on show, and the two jobs that work for it.

    One job opens another document, and the other lays this one. Meanwhile the old scene stays.
    Whatever the user does to this document cancels the opening, since it is their later wish.

    `show` takes a run, whether to keep the view and whether to play. `view` gives what is saved.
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
        self._show = show
        self._view = view
        self._opening = Job(jobs)
        self._opening_name = ""
        self._laying = Job(jobs)
        self._watching = Throttle(_WATCH_EVERY)
        self._hold(Opened(Document.of(self._scenario), playback.simulation))

    def _hold(self, opened: Opened) -> None:
        """Begin afresh with another document."""
        self._document = opened.document
        #: The document as the program's editor sees it, if it is a program.
        self.program = ProgramText(opened.document)
        #: The recovery file that the document came from, if it did.
        self.recovered = opened.recovered
        #: What is to be done once the edits are laid.
        self._once_laid: list[Call] = []
        #: Whether a file that the scenario names has changed, and is still to be read.
        self._must_reread = False
        #: Whether reading it failed together with an edit, so that either may be to blame.
        self._reread_put_off = False
        if opened.recovered:
            opened.document.adopt_recovery(opened.recovered)
        if opened.failure:
            self.program.note_failure(opened.failure, opened.document.source)
        if self.path and not recovery.is_recovery(self.path):
            recent.note(self.path)

    @property
    def _scenario(self) -> Scenario:
        return self._playback.simulation.scenario

    @property
    def document(self) -> Document:
        """The scene's text, to be edited. Call `edited` after each change."""
        if not self._scenario.text and not self._document.is_program:
            raise PentagridError(self.why_fixed())
        return self._document

    @property
    def path(self) -> Path | None:
        """The user's file; None for a bundled or a new scene."""
        return self._document.path

    @property
    def folder(self) -> Path:
        """Where a file dialog begins."""
        try:
            return self.path.parent if self.path else Path.cwd()
        except OSError:  # the current folder has been deleted
            return Path.home()

    @property
    def unsaved(self) -> bool:
        """Whether there are edits that are in no file."""
        return self._document.dirty

    @property
    def is_laid(self) -> bool:
        """Whether the disc shows the text as it is now."""
        return not self._document.behind

    @property
    def is_scenario(self) -> bool:
        """Whether the scene is a scenario file, and neither a program nor made in code."""
        return bool(self._scenario.text) and not self._document.is_program

    @property
    def opening(self) -> str:
        """The name of the file that is being opened, or of the program that is being laid."""
        if self._opening.busy:
            return self._opening_name
        if self._laying.busy and self._document.is_program:
            return Path(self._document.source).name
        return ""

    def why_fixed(self) -> str:
        """Why the scene's cells cannot be edited."""
        if self._document.is_program:
            return "A program's cells follow from its text. Press E to edit that."
        return "This scenario was made in code, so it has no file to edit or save."

    # Opening

    def new(self, then: Call, tables: str = "") -> None:
        """Begin a scenario that has nothing but `tables`, and `then` do something with it."""
        scenario = load_scenario(_EMPTY + tables, "untitled")
        self.take(Opened(Document.of(scenario), ScenarioRun(scenario), paused=True), then)

    def take(self, opened: Opened, then: Call | None = None) -> None:
        """Show a document that is open already, and `then` do something with it."""

        def begin() -> None:
            self._opening.cancel()
            self._opened(then, opened)

        self.leave(begin)

    def new_program(self, then: Call) -> None:
        """Begin a program from a small example, and `then` do something with it."""
        done = partial(self._opened, then)
        self.leave(partial(self._start_opening, "a new program", opening.new_program, done))

    def open(self, source: str | Path, then: Call | None = None) -> None:
        """Open a bundled name, a path or a pattern. A recovery file opens as unsaved edits."""
        file = Path(source)
        if recovery.is_recovery(file):
            work = partial(opening.recover, file)
        else:
            work = partial(opening.open_source, str(source))
        done = partial(self._opened, then)
        self.leave(partial(self._start_opening, file.name or str(source), work, done))

    def reload(self) -> None:
        """Read the file again, keeping the camera."""
        self.leave(self._reload)

    def leave(self, then: Call) -> None:
        """Do something that drops the scene, once the user has said what becomes of their edits."""
        if not self.unsaved:
            then()
            return
        self._opening.cancel()  # or another document might come while the question stands
        text = f"“{self._scenario.title}” has edits that are not saved."
        answers = {"Discard": then, "Cancel": None, "Save": partial(self.save, then)}
        self._notices.ask(Question("Save your edits?", text, answers, "Save", urgent=True))

    def discard(self) -> None:
        """Give up the edits, with their recovery file and whatever waits for them."""
        self._laying.cancel()
        self._once_laid = []
        self._document.count_as_saved()

    def _reload(self) -> None:
        if self.path:
            scenario = self._scenario
            given = dict(scenario.settings), scenario.construction, self._document.overrides
            work = partial(opening.reopen, self.path, *given)
            self._start_opening(self.path.name, work, self._reloaded)

    def _start_opening(
        self, name: str, work: Callable[[], Opened], done: Callable[[Opened], object]
    ) -> None:
        self._opening_name = name
        self._opening.start(work, done)

    def _opened(self, then: Call | None, opened: Opened) -> None:
        self.discard()
        self._hold(opened)
        self._show(opened.run, False, not opened.paused)
        self._notices.say(self._scenario.caution)
        if opened.recovered:  # the last document may have kept, and just deleted, this very file
            self._keep_copy()
        if then:
            then()

    @property
    def _plays_when_reloaded(self) -> bool:
        """It does unless the user has paused it. A stop that waits is played again."""
        waits_at_stop = self._playback.pacer is not None and bool(self._scenario.stops)
        return self._playback.running or self._playback.finished or waits_at_stop

    def _reloaded(self, opened: Opened) -> None:
        opened.document.follow_on_from(self._document)
        self.discard()
        self._hold(opened)
        self._show(opened.run, True, self._plays_when_reloaded)
        self._notices.say(self._scenario.caution or f"Reloaded {self._opening_name}")

    # Editing and laying

    def edited(self) -> None:
        """Follow a change of the text: keep a copy of it, and have a scenario laid if need be."""
        self._opening.cancel()
        self._keep_copy()
        if self._document.is_program:  # it is laid when the user runs it
            self._laying.cancel()
            self._once_laid = []
        else:
            self._lay_scenario()

    def rewrite(
        self, change: Callable[["TomlDraft"], object], then: Call | None = None, message: str = ""
    ) -> None:
        """Change the TOML of a scenario or a program, show it, and `then` do something."""
        self.document.rewrite(change)
        self._show_text(then)
        if message:
            self._notices.say(message)

    def replace_text(self, text: str, then: Call | None = None) -> None:
        """Put another text in the document as one edit, show it, and `then` do something."""
        self.document.replace_text(text)
        self._show_text(then)

    def use_kit(self, kit: str, then: Call) -> None:
        """Build the scene from another kit, as one edit, and `then` do something."""
        self.document.use_kit(kit)
        self._show_text(then)

    def when_laid(self, then: Call) -> None:
        """Do something as soon as the disc shows the text. It is dropped if the laying fails."""
        if self.is_laid:
            then()
        elif self._document.is_program:
            self.lay_program({}, self._scenario.construction, then)
        else:
            self._once_laid.append(then)
            if not self._laying.busy:
                self._lay_scenario()

    def lay_program(
        self, settings: Mapping[str, int], construction: str, then: Call | None = None
    ) -> None:
        """Lay the program as it now reads, with these starting values and of these parts."""
        document = self._document
        source = document.source

        def done(run: ScenarioRun) -> None:
            document.program_laid(run.scenario)
            self._give_home(run)  # it may have been saved elsewhere meanwhile
            self._show(run, False, True)
            self._notices.say(run.scenario.caution)
            if then:
                then()

        def failed(error: Exception) -> None:
            if isinstance(error, PentagridError) and document.behind and not settings:
                self.program.note_failure(error, source)
            raise error

        self._opening.cancel()
        given = document.text, source, document.path, dict(settings), construction
        self._laying.start(
            partial(opening.lay_program, *given, document.overrides.rule), done, failed
        )

    def _show_text(self, then: Call | None) -> None:
        if self._document.is_program:
            self.edited()
            self.lay_program(dict(self._scenario.settings), self._scenario.construction, then)
            return
        if self.is_laid:
            self._show(ScenarioRun(self._document.scenario), True, False)
        self.edited()
        if then:
            self.when_laid(then)

    def _keep_copy(self) -> None:
        """A failure here must not stop the edit, which can still be laid and saved."""
        try:
            self._document.write_recovery()
        except PentagridError as error:
            warning = f"No copy of your edits could be kept, so save them soon. {error}"
            self._notices.say(warning, error=True)

    def _lay_scenario(self) -> None:
        """Lay the scenario as it is now, in place of any earlier version that is being laid."""
        document = self._document
        if not (document.behind or self._must_reread):
            self._laying.cancel()
            self._caught_up()
            return
        overrides = Overrides() if document.dirty else document.overrides
        work = partial(opening.lay_version, document.version(self._must_reread), overrides)
        self._laying.start(work, self._scenario_laid, self._scenario_failed)

    def _scenario_laid(self, result: tuple[LaidText, ScenarioRun]) -> None:
        laid, run = result
        before = self._scenario.other_files
        was_reread = self._must_reread
        self._must_reread = False
        self._reread_put_off = False
        self._document.take(laid)
        if was_reread:
            self._document.watch_other_files()
        if laid.only_boxes_moved:
            self._update_run()
        else:
            plays = self._plays_when_reloaded if was_reread else self._playback.running
            self._show(run, True, plays)
        if was_reread and not self._notices.message.startswith(_UNDONE):
            now = run.scenario.other_files
            changed = [path.name for path in now if now[path] != before.get(path)]
            self._notices.say(f"Reloaded {', '.join(changed) or 'its files'}")
        self._keep_copy()
        self._caught_up()

    def _scenario_failed(self, error: Exception) -> None:
        if self._must_reread:  # go on with the other files' old texts
            self._must_reread = False
            self._reread_put_off = self._document.behind
            self._lay_scenario()
            raise error
        self._must_reread = self._reread_put_off
        self._reread_put_off = False
        self._once_laid = []
        self._document.retreat()
        self._keep_copy()
        self._lay_scenario()
        if isinstance(error, PentagridError):
            raise PentagridError(f"{_UNDONE}: {error}")
        raise error

    def _caught_up(self) -> None:
        waiting = self._once_laid
        self._once_laid = []
        self._notices.attempt(*waiting)

    def _update_run(self) -> None:
        """Let the run go on, as that of the document's scenario, which has the same cells."""
        run = self._playback.simulation
        run.scenario = replace(self._document.scenario, configuration=run.configuration)

    def _give_home(self, run: ScenarioRun) -> None:
        """Give a program's run the document's name and path, and a title that was that name."""
        old = run.scenario
        source = self._document.source
        title = Path(source).stem if old.title == Path(old.source).stem else old.title
        run.scenario = replace(old, title=title, source=source, path=self.path)

    # Saving

    def save(self, then: Call | None = None) -> None:
        """Write the file, with the view. `then` is done only once the work is safe."""
        if self.path:
            self._save(self._document, self.path, then)
        else:
            self.save_as(then)

    def save_as(self, then: Call | None = None) -> None:
        """Ask for a name, and write the file. `then` is done only once the work is safe."""
        document = self.document
        self._opening.cancel()
        name = (Path(document.source).stem or "untitled") + document.suffix
        chosen = partial(self._save, document, then=then)
        self._notices.ask(NameRequest(self.path or self.folder / name, chosen))

    def _save(
        self, document: Document, path: Path, then: Call | None, agreed: str | None = None
    ) -> None:
        """Write, or first wait for the cells, or ask. Each of those comes back here.

        So the disk is looked at just before the writing. `agreed` is the digest of the file that
        the user has agreed to replace.
        """
        if document is not self._document:
            raise PentagridError(f"{path} was not written: another scenario has been opened.")
        self._opening.cancel()
        again = partial(self._save, document, path, then)
        reason = document.reason_to_ask(path)
        found = digest_on_disk(path)
        if reason and found != agreed:
            answers = {"Replace": partial(again, found), "Cancel": None}
            self._notices.ask(Question("Replace the file?", f"{path} {reason}.", answers, "Cancel"))
        elif document.behind and not document.is_program:
            self._notices.say("It will be saved as soon as its cells are laid.")
            self.when_laid(partial(again, agreed))
        else:
            self._write(path)
            if then:
                then()

    def _write(self, path: Path) -> None:
        document = self._document
        document.save(path, self._view())
        if document.is_program:
            self._give_home(self._playback.simulation)
        else:
            self._update_run()
            if self._must_reread:  # what is being laid is the text from before the save
                self._lay_scenario()
        recent.note(path.absolute())
        self._notices.say(f"Saved {path}")

    # Changes by other programs

    def _reread(self) -> None:
        """Lay the text with the files that it names as they now are. The edits and undo stay."""
        if not self._document.is_program:
            self._must_reread = True
            self._lay_scenario()
        elif self.is_laid:  # or else they are read when it is run
            self.lay_program(dict(self._scenario.settings), self._scenario.construction)

    def watch(self, seconds: float) -> None:
        """Look now and then whether the file, or one that it names, has changed on disk."""
        if not self._watching.due(seconds, wanted=not self.opening):
            return
        if self._document.other_files_changed():
            self._reread()
        if not self.path or not self._document.file_changed():
            return
        if not self.unsaved:
            self._reload()
            return
        text = f"{self.path.name} was changed by another program, and you have unsaved edits."
        answers = {"Reload, and lose mine": self._reload, "Keep my edits": None}
        self._notices.ask(Question("The file has changed", text, answers, "Keep my edits"))
