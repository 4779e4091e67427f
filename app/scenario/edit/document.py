"""An open file: its path, its text, undo, and what is known of the disk.

>>> document = Document("format = 1")
>>> document.describe(title="Mine")
>>> document.scenario.title, document.dirty
('Mine', True)
>>> document.undo(), document.scenario.title, document.dirty
(True, 'Untitled', False)

The text is the truth, and the cells follow from it. An edit of a scenario rewrites the text and
loads it, so what is on screen is what a save will give back; one that is refused raises
PentagridError and changes nothing. Laying wires or a program may take seconds, so those edits only
change the text, and the cells are `behind` until a `version` of it has been laid.

tomlkit is slow to import and most windows never edit, so what needs it is imported late.
"""

import re
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, Self, TypeVar

from pentagrid.errors import PentagridError
from pentagrid.scenario import catalogue
from pentagrid.scenario.edit.history import History, Step
from pentagrid.scenario.edit.version import LaidText, Version, lay, without_place
from pentagrid.scenario.model import Scenario, View
from pentagrid.scenario.read.loading import Loaded, load
from pentagrid.scenario.storage.recovery import Recovered, RecoveryFile
from pentagrid.scenario.storage.watch import FileWatch, digest, digest_on_disk, text_on_disk
from pentagrid.text.fields import FileError
from pentagrid.text.file_form import in_form_of
from pentagrid.text.reading import MAX_FILE_BYTES, decode, read_bytes
from pentagrid.text.writing import atomic

if TYPE_CHECKING:
    from pentagrid.scenario.edit.netlist_edits import NetlistEdits
    from pentagrid.scenario.edit.toml_draft import TomlDraft
    from pentagrid.scenario.edit.written_netlist import WrittenNetlist

Result = TypeVar("Result")


class Overrides(NamedTuple):
    """The values of `--rule` and `--kit` that a file was opened with."""

    rule: str = ""
    kit: str = ""


class Document:
    """The text of a scenario or a program while it is open. It belongs to one thread.

    `source` is what messages call it, and `path` is the user's file: None for a bundled or a new
    one. A scenario's text always loads, but for edits that are still `behind`. A program's text
    may have errors.
    """

    def __init__(
        self,
        text: str,
        source: str = "Untitled",
        path: Path | None = None,
        is_program: bool = False,
    ) -> None:
        self.text = text
        self.source = source
        self.path = path
        self.is_program = is_program
        #: What the command line has put in place of the file's own, until the file is saved.
        self.overrides = Overrides()
        self._history = History()

        # What is known of the disk.
        self._saved: str | None = text
        #: The digest of the file that these edits began from. Any other is not replaced unasked.
        self._replaceable: str | None = digest(text)
        self._watch = FileWatch({path: text} if path else {})
        self._recovery = RecoveryFile(source, self.suffix)

        # What has been laid.
        self._laid_text: str | None = text
        self._loaded: Loaded | None = None
        #: What the text gave when it was opened, which spares `scenario` a second loading.
        self._opened: Scenario | None = None
        self._other_files: Mapping[Path, str] = {}
        self._others_watch = FileWatch({})
        self._wiring: WrittenNetlist | None = None

    @classmethod
    def open(cls, source: str, kit: str = "") -> Self:
        """A bundled scenario or a scenario file, by its name or its path; under `kit`, if given."""
        text, name, path = catalogue.scenario_text(source)
        if kit:
            from pentagrid.scenario.edit.kit_choice import with_kit

            text = with_kit(text, name, path, kit)
        document = cls(text, name, path)
        document.take(LaidText(text, load(text, name, path)))
        return document

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        """The document of a scenario or a program that has just been opened. It loads nothing."""
        document = cls(scenario.text, scenario.source, scenario.path, bool(scenario.listing))
        document._opened = scenario
        document._know_other_files(scenario.other_files)
        document.overrides = Overrides(scenario.rule, scenario.kit_option)
        if scenario.path and any(document.overrides):
            document._begin_from_file(scenario.path)
        return document

    @classmethod
    def recover(cls, file: Path, edits: Recovered) -> Self:
        """The `edits` of a recovery `file`, unsaved and at their old home."""
        from pentagrid.scenario.edit.other_paths import moved

        is_program = file.suffix == ".rm"
        text = moved(edits.text, None, edits.path, is_program)
        document = cls(text, edits.source, edits.path, is_program)
        document._saved = None
        document._replaceable = edits.replaceable
        if edits.path:
            document._watch = FileWatch({edits.path: text_on_disk(edits.path)})
        if not is_program:
            document.take(LaidText(text, load(text, edits.source, edits.path)))
        return document

    def _begin_from_file(self, path: Path) -> None:
        """An option has changed the text. Undo goes to the file's own, and Save asks first."""
        written = text_on_disk(path)
        if written != self.text:
            self._watch = FileWatch({path: written})
            self._replaceable = None
            if written:
                self._history.record(Step(written, is_slow=True))

    @property
    def suffix(self) -> str:
        """The ending of its files' names."""
        return ".rm" if self.is_program else ".toml"

    # The cells

    @property
    def behind(self) -> bool:
        """Whether the text has edits that are not laid yet."""
        return self.text != self._laid_text

    @property
    def loaded(self) -> Loaded:
        """The scenario as it was last laid, and where in the text each thing came from."""
        if self._loaded is None:
            self._loaded = self.load(self._laid_text or self.text)
            self._know_other_files(self._loaded.scenario.other_files)
        return self._loaded

    @property
    def scenario(self) -> Scenario:
        """The scenario as it was last laid."""
        return self._opened if self._opened and not self._loaded else self.loaded.scenario

    def loader(self) -> Callable[[], Loaded]:
        """A function for a job to call, which gives what `loaded` would give now."""
        loaded = self._loaded
        if loaded:
            return lambda: loaded
        text = self._laid_text or self.text
        return partial(load, text, self.source, self.path, None, self._other_files)

    @property
    def wiring(self) -> "WrittenNetlist":
        """The parts and wires of the text, whether or not they are laid."""
        from pentagrid.scenario.edit.written_netlist import WrittenNetlist

        if self._wiring is None or self._wiring.text != self.text:
            self._wiring = WrittenNetlist(self.text, self.scenario)
        return self._wiring

    def load(self, text: str, effort: int | None = None) -> Loaded:
        """What another text would give in this one's place. An `effort` lays its wires afresh."""
        try:
            return load(text, self.source, self.path, effort, self._other_files)
        except FileError as error:
            raise without_place(error, self.source) from None

    def version(self, reread: bool = False) -> Version:
        """The scenario's text as a value for `lay`. To `reread` is to read its other files anew."""
        is_rewired = self.behind and self.dirty
        others = {} if reread else self._other_files
        earlier = self.loader() if is_rewired else None
        return Version(self.text, self.source, self.path, others, earlier, is_rewired)

    def take(self, laid: LaidText) -> None:
        """Catch up, with what `lay` has made of the present version."""
        self.text = laid.text
        self._laid_text = laid.text
        self._loaded = laid.loaded
        self._opened = None
        self._know_other_files(laid.loaded.scenario.other_files)

    def catch_up(self) -> None:
        """Lay the scenario here and now, if it is behind."""
        if self.behind:
            self.take(lay(self.version()))

    def program_laid(self, program: Scenario | None) -> None:
        """Note the program that is on the disc; None if it comes from no text of this document."""
        self._laid_text = program.text if program else None
        self._know_other_files(program.other_files if program else {})

    def recorded(self) -> str:
        """The text with the `[layout]` that gives the same cells again. Edits begin from this."""
        from pentagrid.scenario.edit.explicit_cells import with_record

        self.catch_up()
        return with_record(self.text, self.loaded)

    def _know_other_files(self, texts: Mapping[Path, str]) -> None:
        if texts != self._other_files:
            self._other_files = texts
            self.watch_other_files()
            self._wiring = None

    # Edits

    def replace_text(self, text: str, loaded: Loaded | None = None) -> None:
        """Make an edit that can be undone. A scenario is loaded, unless `loaded` has been."""
        if text == self.text:
            return
        if self.is_program:
            self._change(text)
            return
        loaded = loaded or self.load(text)
        self._change(text)
        self.take(LaidText(text, loaded))

    def rewrite(self, change: Callable[["TomlDraft"], object]) -> None:
        """Make any change to a scenario, or to the TOML that follows a program, as one edit."""
        from pentagrid.scenario.edit.toml_draft import TomlDraft

        if not self.is_program:
            draft = TomlDraft(self.recorded())
            change(draft)
            self.replace_text(draft.text)
            return
        code, tables = catalogue.split_tables(self.text)
        draft = TomlDraft(tables)
        change(draft)
        changed = draft.text.lstrip("\n")
        gap = "\n" if changed and not tables else ""
        self.end_stroke()
        self.replace_text(code + gap + changed)

    def rewire(self, change: Callable[["NetlistEdits"], Result]) -> Result:
        """Edit the parts and wires, and give what `change` gives. It lays nothing."""
        from pentagrid.scenario.edit.netlist_edits import NetlistEdits
        from pentagrid.scenario.edit.written_netlist import WrittenNetlist

        edits = NetlistEdits(self.wiring)
        result = change(edits)
        text = edits.draft.text
        if text != self.text:
            try:
                self._wiring = WrittenNetlist(text, self.scenario)
            except FileError as error:
                raise PentagridError(error.cause) from None
            self._change(text, is_slow=True)
        return result

    def relay(self, effort: int = 1) -> None:
        """Lay the wires afresh, searching `effort` times as long as usual."""
        from pentagrid.scenario.edit.explicit_cells import with_record

        if self.loaded.built.record is None:
            raise PentagridError(f"{self.source} has no wires to lay")
        self.replace_text(with_record(self.text, self.load(self.text, effort)))

    def use_kit(self, kit: str) -> None:
        """Name another kit, by its bundled name or its file. It lays nothing."""
        from pentagrid.scenario.edit.kit_choice import program_with_kit, with_kit

        change = program_with_kit if self.is_program else with_kit
        try:
            text = change(self.text, self.source, self.path, kit)
        except FileError as error:
            raise without_place(error, self.source) from None
        if text != self.text:
            self.end_stroke()
            self._change(text, is_slow=True)

    def describe(self, title: str | None = None, description: str | None = None) -> None:
        """Change the title or the description. What reads as before is left as it is written."""

        def change(draft: "TomlDraft") -> None:
            if title not in (None, self.scenario.title):
                draft.set(("title",), title)
            if description is not None and description != self.scenario.description:
                old = self.loaded.top.get("description")
                draft.set(("description",), _rewrapped(description, old.text() if old else ""))

        self.rewrite(change)

    def _change(self, text: str, is_slow: bool = False) -> None:
        self._history.record(Step(self.text, is_slow))
        self.text = text

    # Undo

    @property
    def edit_count(self) -> int:
        """How many edits there are to take back."""
        return len(self._history.past)

    @property
    def can_undo(self) -> bool:
        """Whether there is an edit to take back."""
        return bool(self._history.past)

    @property
    def can_redo(self) -> bool:
        """Whether there is an edit to make again."""
        return bool(self._history.future)

    def follow_on_from(self, earlier: "Document") -> None:
        """Let undo go back to what was open before the file was read again."""
        if earlier.is_program != self.is_program:
            return
        self._history = earlier._history
        self.end_stroke()
        if earlier.text != self.text:
            self._history.record(Step(earlier.text, is_slow=True))

    def undo(self) -> bool:
        """Take back an edit. Says whether there was one."""
        return self._travel(forward=False)

    def redo(self) -> bool:
        """Make again an edit that was taken back. Says whether there was one."""
        return self._travel(forward=True)

    def begin_stroke(self) -> None:
        """Make the edits until `end_stroke` one step of undo."""
        self._history.begin_stroke()

    def end_stroke(self) -> None:
        """Make each edit a step of undo again."""
        self._history.end_stroke()

    def retreat(self) -> None:
        """Leave a text that cannot be laid, by one step towards the text that last was."""
        came_by_undo = any(step.text == self._laid_text for step in self._history.future)
        if came_by_undo or self.can_undo:
            self.text = self._history.move(self.text, forward=came_by_undo)
        elif self._laid_text is not None:
            self._change(self._laid_text, is_slow=True)

    def _travel(self, forward: bool) -> bool:
        steps = self._history.future if forward else self._history.past
        if not steps:
            return False
        step = steps[-1]
        lays_later = self.is_program or step.is_slow or self.behind
        loaded = None if lays_later else self.load(step.text)
        self.text = self._history.move(self.text, forward)
        if loaded:
            self.take(LaidText(self.text, loaded))
        return True

    # The disk

    @property
    def dirty(self) -> bool:
        """Whether there are edits that are not saved."""
        return self.text != self._saved

    def count_as_saved(self) -> None:
        """Note that the text has been kept somewhere else, so that leaving it loses nothing."""
        self._saved = self.text
        self.discard_recovery()

    def file_changed(self) -> bool:
        """True once for each change that another program makes to the file."""
        return self._watch.changed()

    def watch_other_files(self) -> None:
        """From now on, compare the files that the text names with what was last laid from them."""
        self._others_watch = FileWatch(self._other_files)

    def other_files_changed(self) -> bool:
        """True once for each change to the files that the scenario names."""
        return self._others_watch.changed()

    def reason_to_ask(self, path: Path) -> str:
        """Why saving at `path` needs the user's consent, as the end of a sentence; or nothing."""
        found = digest_on_disk(path)
        if found is None:
            return ""
        if path.absolute() != self.path:
            return "already exists"
        if found in (self._replaceable, digest(self.text)):
            return ""
        if self._replaceable is not None:
            return "has changed on disk since it was opened"
        if self.overrides.rule:
            return (
                f"would lose its own rules, since it was opened with --rule {self.overrides.rule}"
            )
        if self.overrides.kit:
            return f"would lose its own kit, since it was opened with --kit {self.overrides.kit}"
        return "holds work that these edits lack"

    def save(self, path: Path | str | None = None, view: View | None = None) -> None:
        """Write the file whole or not at all, at `path` or else where it is, and live there.

        A scenario is written with the layout of its wires, and with a `view` if one is given. A
        program is written as it is, errors and all. This asks nothing: see `reason_to_ask`.
        """
        from pentagrid.scenario.edit.other_paths import moved
        from pentagrid.scenario.edit.views import with_view

        target = Path(path) if path else self.path
        if not target:
            raise PentagridError("this scenario has no file yet: give it a name")
        self._check_suffix(target)
        source = str(target) if path else self.source
        home = target.absolute()
        text = self.text if self.is_program else with_view(self.recorded(), self.scenario, view)
        relocate = partial(moved, old=self.path, new=home, is_program=self.is_program)
        names_files = self._names_files()
        if names_files:
            text = relocate(text)
        loaded = None if self.is_program else load(text, source, home, None, self._other_files)
        written = self._write(target, text)

        if names_files:
            self._history.convert(relocate)
        if not self.behind:
            self._laid_text = text
        self._loaded = loaded
        self.text = text
        self.source = source
        self.path = home
        self.overrides = Overrides()
        self._replaceable = digest(written)
        self._watch = FileWatch({home: written})
        self.count_as_saved()

    def _check_suffix(self, target: Path) -> None:
        suffix = target.suffix.lower()
        if self.is_program and suffix == ".toml":
            raise PentagridError(f"{target}: .toml is for scenarios; a program's name ends in .rm")
        if not self.is_program and suffix == ".rm":
            raise PentagridError(f"{target}: .rm is for programs; a scenario's name ends in .toml")

    def _names_files(self) -> bool:
        """Whether the text may hold paths. Looking for them costs a reading of all its TOML."""
        return self.is_program or bool(self.scenario.other_files or self.scenario.next)

    def _write(self, target: Path, text: str) -> str:
        """Write a text in the encoding and line ends of the old file; give it as it will read."""
        try:
            old = read_bytes(self.path) if self.path and self.path.is_file() else b""
        except PentagridError:
            old = b""
        data = in_form_of(old, text)
        if len(data) > MAX_FILE_BYTES:
            raise PentagridError(f"{target}: a file has at most {MAX_FILE_BYTES:,} bytes")
        written = decode(data, str(target))
        with atomic(target) as file:
            file.write(data)
        return written

    def adopt_recovery(self, file: Path) -> None:
        """Go on keeping the unsaved edits in the recovery file that they came from."""
        self._recovery.adopt(file)

    def write_recovery(self) -> Path | None:
        """Bring the recovery file up to date, and say where it is; if all is saved, delete it."""
        from pentagrid.scenario.edit.other_paths import moved

        if not self.dirty:
            self.discard_recovery()
            return None
        text = self.text
        if self._names_files():
            text = moved(text, self.path, None, self.is_program)
        return self._recovery.write(Recovered(text, self.source, self.path, self._replaceable))

    def discard_recovery(self) -> None:
        """Delete the recovery file, because the edits are saved or given up."""
        self._recovery.discard()


def _rewrapped(description: str, written: str) -> str:
    """A description in which each paragraph that was `written` before keeps its line breaks."""
    paragraphs = re.split(r"\n\s*\n", written.strip())
    as_written = {" ".join(paragraph.split()): paragraph for paragraph in paragraphs}
    return "\n\n".join(as_written.get(one, one) for one in description.split("\n\n"))
