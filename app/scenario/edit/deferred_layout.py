"""An open scenario whose wires can be edited at once, and laid afterwards."""

from collections.abc import Callable
from typing import Self, TypeVar

from pentagrid.errors import PentagridError
from pentagrid.scenario.edit.clock import paced
from pentagrid.scenario.edit.explicit_cells import with_record
from pentagrid.scenario.edit.netlist_edits import NetlistEdits
from pentagrid.scenario.edit.open_file import OpenFile
from pentagrid.scenario.edit.written_netlist import WrittenNetlist
from pentagrid.scenario.read.loading import Loaded
from pentagrid.text.fields import FileError

Result = TypeVar("Result")


class UnlaidFile(OpenFile):
    """After `rewire`, and undo of it, `scenario` is `behind` the text until that has been laid.

    `lay` may be called in a thread, and its result handed to `take`. Whatever else needs the
    cells in the meantime lays them itself.
    """

    _wiring: tuple[object, WrittenNetlist] | None = None
    #: The hashes of the texts that may need a search to be laid.
    _slow: frozenset[int] = frozenset()

    @property
    def wiring(self) -> WrittenNetlist:
        """The parts and wires of the text."""
        if not self._wiring or self._wiring[0] != (self.text, self.scenario.other_files):
            self._wiring = (
                (self.text, self.scenario.other_files),
                WrittenNetlist(self.text, self.scenario),
            )
        return self._wiring[1]

    def rewire(self, change: Callable[[NetlistEdits], Result]) -> Result:
        """Make an edit, which costs no laying. One that is refused changes nothing."""
        rewiring = NetlistEdits(self.wiring)
        result = change(rewiring)
        text = rewiring.draft.text
        if text != self.text:
            try:
                self._wiring = (
                    (text, self.scenario.other_files),
                    WrittenNetlist(text, self.scenario),
                )
            except FileError as error:
                raise PentagridError(error.cause) from None
            self._slow |= {hash(self.text), hash(text)}
            self._change(text)
            self.behind = True
        return result

    def lay(self, text: str) -> tuple[str, Loaded]:
        """A text with its clocks set and its layout written down, and what it then gives."""
        if text == self._saved:  # undo has come back to it
            return text, self._load(text)
        loaded = self._load(text, earlier=self._loaded)
        slower = paced(text, loaded.scenario)
        if slower != text:
            loaded = self._load(slower, earlier=loaded)
        return with_record(slower, loaded), loaded

    def take(self, text: str, loaded: Loaded) -> None:
        """Catch up, with what `lay` has made of the present text."""
        self._slow |= {hash(text)}
        self.text = text
        self._loaded = loaded
        self.behind = False

    def reread(self, fresh: Self | None = None) -> None:
        super().reread(fresh)
        self.behind &= fresh is not None and fresh.text != self.text

    def _recorded(self) -> str:
        if self.behind:
            self.take(*self.lay(self.text))
        return super()._recorded()

    def _restore(self, text: str) -> None:
        if hash(text) not in self._slow:
            super()._restore(text)
        self.behind = hash(text) in self._slow

    def _commit(self, text: str, loaded: Loaded) -> None:
        self.behind &= text == self.text
        super()._commit(text, loaded)
