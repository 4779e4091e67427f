"""A scenario file while it is open: its text, undo, saving and recovery."""

from functools import partial
from pathlib import Path
from typing import Self

from pentagrid.errors import PentagridError
from pentagrid.geometry.numerals import to_digits
from pentagrid.geometry.tiling import Tiling
from pentagrid.scenario import catalogue
from pentagrid.scenario.edit.draft import TomlDraft
from pentagrid.scenario.edit.rule_choice import moved
from pentagrid.scenario.edit.unpacking import with_record
from pentagrid.scenario.model import Scenario, View
from pentagrid.scenario.read.loading import Loaded, load
from pentagrid.scenario.storage.recovery import RecoveryFile
from pentagrid.text.fields import FileError
from pentagrid.text.keeping import in_form_of
from pentagrid.text.reading import MAX_FILE_BYTES, read_bytes, read_text
from pentagrid.text.writing import atomic

_UNDO_CHARACTERS = 64_000_000  # the oldest steps are forgotten beyond this


class OpenFile:
    """`text` always loads, and `scenario` is what it gives."""

    def __init__(self, text: str, source: str = "Untitled", path: Path | None = None) -> None:
        self._loaded = load(text, source, path)
        self.text = self._saved = text
        #: The user's file; None for a bundled or a new scenario.
        self.path = path
        self._source = source
        self._recovery = RecoveryFile(source)
        self._past: list[str] = []
        self._future: list[str] = []
        self._stroke: int | None = None  # how many edits the stroke in hand has made

    @classmethod
    def open(cls, source: str) -> Self:
        """A bundled scenario or a file."""
        file, source, path = catalogue.locate(source)
        if catalogue.is_program(file):
            raise PentagridError(f"{source} is a program: change it in a text editor")
        return cls(read_text(file), source, path)

    @property
    def scenario(self) -> Scenario:
        """The scenario as it is now."""
        return self._loaded.scenario

    @property
    def dirty(self) -> bool:
        """Whether there are edits that are not saved."""
        return self.text != self._saved

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    def undo(self) -> bool:
        """Take back an edit, if there is one."""
        return self._travel(self._past, self._future)

    def redo(self) -> bool:
        """Make again an edit that was taken back, if there is one."""
        return self._travel(self._future, self._past)

    def reread(self) -> None:
        """Load the same text again, because its rule file has changed."""
        self._loaded = load(self.text, self._source, self.path)

    def begin_stroke(self) -> None:
        """Make the edits until `end_stroke` one step of undo."""
        self._stroke = 0

    def end_stroke(self) -> None:
        self._stroke = None

    def save(self, path: Path | str | None = None, view: View | None = None) -> None:
        """Write the file whole or not at all, with the view and the layout of its wires."""
        if not (target := Path(path) if path else self.path):
            raise PentagridError("this scenario has no file yet: give it a name")
        if target.suffix.lower() == ".rm":
            raise PentagridError(f"{target}: .rm is for programs; a scenario's name ends in .toml")
        text, source = self._complete(view), str(target) if path else self._source
        relocate = partial(moved, old=self.path, new=target.absolute())
        text = relocate(text) if self.scenario.automaton.path else text
        data = in_form_of(self._on_disk(), text)
        if len(data) > MAX_FILE_BYTES:
            raise PentagridError(f"{target}: a file has at most {MAX_FILE_BYTES:,} bytes")
        loaded = load(text, source, target.absolute())
        with atomic(target) as file:
            file.write(data)
        if self.scenario.automaton.path:
            self._past, self._future = (list(map(relocate, t)) for t in (self._past, self._future))
        self.text = self._saved = text
        self._loaded, self._source, self.path = loaded, source, target.absolute()
        self.discard_recovery()

    def write_recovery(self) -> Path | None:
        """Bring the recovery file up to date, and say where it is; with nothing unsaved, delete it.

        It loads and lays nothing, and writes only if the text has changed.
        """
        if self.dirty:
            has_file = self.scenario.automaton.path
            return self._recovery.write(
                moved(self.text, self.path, None) if has_file else self.text
            )
        self.discard_recovery()
        return None

    def discard_recovery(self) -> None:
        """Delete the recovery file, because the user has given the edits up."""
        self._recovery.discard()

    def _on_disk(self) -> bytes:
        try:
            return read_bytes(self.path) if self.path and self.path.is_file() else b""
        except PentagridError:
            return b""

    def _recorded(self) -> str:
        return with_record(self.text, self._loaded)

    def _complete(self, view: View | None) -> str:
        draft = TomlDraft(self._recorded())
        if view is not None:
            old, new = (_view_keys(one, self.scenario.tiling) for one in (self.scenario.view, view))
            for key, value in new.items():
                if value != old[key]:
                    draft.set(("view", key), value)
        return draft.text

    def _load(self, text: str, effort: int | None = None) -> Loaded:
        try:
            return load(text, self._source, self.path, effort)
        except FileError as error:  # its place is in a text that the user never sees
            raise PentagridError(error.cause) from None

    def _commit(self, text: str, loaded: Loaded) -> None:
        if text == self.text:
            return
        if not self._stroke:
            self._past.append(self.text)
            while len(self._past) > 1 and sum(map(len, self._past)) > _UNDO_CHARACTERS:
                del self._past[0]
        if self._stroke is not None:
            self._stroke += 1
        self._future.clear()
        self.text, self._loaded = text, loaded

    def _travel(self, source: list[str], target: list[str]) -> bool:
        if not source:
            return False
        self._loaded = self._load(source[-1])
        target.append(self.text)
        self.text = source.pop()
        self._stroke = None if self._stroke is None else 0
        return True


def _view_keys(view: View, tiling: Tiling) -> dict[str, object]:
    return {
        "centre": tiling.cell_name(view.centre),
        "rotation": round(float(view.rotation) % 360, 6),
        "zoom": round(float(view.zoom), 6),
        "offset": [round(float(view.offset.real), 9), round(float(view.offset.imag), 9)],
        "follow": bool(view.follow),
        # TOML's integers end at 2^63.
        "step": view.step if view.step < 2**63 else to_digits(view.step),
        "overlays": sorted(view.overlays),
        "projection": view.projection,
    }
