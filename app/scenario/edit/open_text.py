"""The text of a file while it is open: undo, saving and recovery, whatever the text means."""

from pathlib import Path

from pentagrid.errors import PentagridError
from pentagrid.scenario.storage.recovery import Recovered, RecoveryFile
from pentagrid.text.file_form import in_form_of
from pentagrid.text.reading import MAX_FILE_BYTES, read_bytes
from pentagrid.text.writing import atomic

_UNDO_CHARACTERS = 64_000_000  # the oldest steps are forgotten beyond this


class OpenText:
    """A text with its earlier versions, and the one that is in the file."""

    #: The ending of its files.
    suffix = ".toml"
    #: Whether the text has edits of its wires that are still being laid.
    behind = False

    def __init__(self, text: str, source: str, path: Path | None) -> None:
        self.text = text
        #: The user's file; None for a bundled or a new one.
        self.path = path
        self._saved: str | None = text
        #: What it is called in messages.
        self.source = source
        self._recovery = RecoveryFile(source, self.suffix)
        self._past: list[str] = []
        self._future: list[str] = []
        self._stroke: int | None = None  # how many edits the stroke in hand has made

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

    def begin_stroke(self) -> None:
        """Make the edits until `end_stroke` one step of undo."""
        self._stroke = 0

    def end_stroke(self) -> None:
        self._stroke = None

    def recovered_from(self, file: Path) -> None:
        """Count the text as unsaved, and keep it in that recovery file until it is saved."""
        self._saved = None
        self._recovery.adopt(file)

    def write_recovery(self) -> Path | None:
        """Bring the recovery file up to date, and say where it is; with nothing unsaved, delete it.

        It loads and lays nothing, and writes only if the text has changed.
        """
        if self.dirty:
            return self._recovery.write(Recovered(self._portable(), self.source, self.path))
        self.discard_recovery()
        return None

    def discard_recovery(self) -> None:
        """Delete the recovery file, because the user has given the edits up."""
        self._recovery.discard()

    def _portable(self) -> str:
        """The text as it would have to be in a file in another folder."""
        return self.text

    def _restore(self, text: str) -> None:
        """Called before undo or redo goes to a text. It may refuse, by an error."""

    def _write(self, target: Path, source: str, text: str) -> None:
        """Write a file whole or not at all, and make it the home of the text."""
        data = in_form_of(self._on_disk(), text)
        if len(data) > MAX_FILE_BYTES:
            raise PentagridError(f"{target}: a file has at most {MAX_FILE_BYTES:,} bytes")
        with atomic(target) as file:
            file.write(data)
        self.text = self._saved = text
        self.source, self.path = source, target.absolute()
        self.discard_recovery()

    def _on_disk(self) -> bytes:
        try:
            return read_bytes(self.path) if self.path and self.path.is_file() else b""
        except PentagridError:
            return b""

    def _change(self, text: str) -> None:
        """Make an edit that can be undone."""
        if not self._stroke:
            self._past.append(self.text)
            while len(self._past) > 1 and sum(map(len, self._past)) > _UNDO_CHARACTERS:
                del self._past[0]
        if self._stroke is not None:
            self._stroke += 1
        self._future.clear()
        self.text = text

    def _travel(self, source: list[str], target: list[str]) -> bool:
        if not source:
            return False
        self._restore(source[-1])
        target.append(self.text)
        self.text = source.pop()
        self._stroke = None if self._stroke is None else 0
        return True
