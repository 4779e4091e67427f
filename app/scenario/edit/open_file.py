"""A scenario file while it is open: a text that always loads."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Self

from pentagrid.errors import PentagridError
from pentagrid.geometry.numerals import to_digits
from pentagrid.geometry.tiling import Tiling
from pentagrid.scenario import catalogue
from pentagrid.scenario.edit.explicit_cells import with_record
from pentagrid.scenario.edit.open_text import OpenText
from pentagrid.scenario.edit.rule_choice import moved
from pentagrid.scenario.edit.toml_draft import TomlDraft
from pentagrid.scenario.model import Scenario, View
from pentagrid.scenario.read.loading import Loaded, load
from pentagrid.scenario.storage.recovery import Recovered
from pentagrid.text.fields import FileError


class OpenFile(OpenText):
    """`text` always loads, and `scenario` is what it gives."""

    def __init__(
        self,
        text: str,
        source: str = "Untitled",
        path: Path | None = None,
        other_files: Mapping[Path, str] | None = None,
    ) -> None:
        super().__init__(text, source, path)
        self._loaded = load(text, source, path, None, other_files)

    @classmethod
    def open(cls, source: str) -> Self:
        """A bundled scenario or a file."""
        return cls(*catalogue.scenario_text(source))

    @classmethod
    def recover(cls, edits: Recovered) -> Self:
        """The text of a recovery file, at its old home."""
        return cls(moved(edits.text, None, edits.path), edits.source, edits.path)

    @property
    def scenario(self) -> Scenario:
        """The scenario as it is now."""
        return self._loaded.scenario

    def reread(self, fresh: Self | None = None) -> None:
        """Load the same text again, as a file that it names has changed; or take `fresh`'s load."""
        self._loaded = fresh._loaded if fresh else load(self.text, self.source, self.path)

    def save(self, path: Path | str | None = None, view: View | None = None) -> None:
        """Write the file whole or not at all, with the view and the layout of its wires."""
        target = Path(path) if path else self.path
        if not target:
            raise PentagridError("this scenario has no file yet: give it a name")
        if target.suffix.lower() == ".rm":
            raise PentagridError(f"{target}: .rm is for programs; a scenario's name ends in .toml")
        text = self._complete(view)
        source = str(target) if path else self.source
        relocate = partial(moved, old=self.path, new=target.absolute())
        others = self.scenario.other_files
        text = relocate(text) if others else text
        loaded = load(text, source, target.absolute(), None, others)
        self._write(target, source, text)
        if others:
            self._past, self._future = (list(map(relocate, t)) for t in (self._past, self._future))
        self._loaded = loaded

    def _portable(self) -> str:
        return moved(self.text, self.path, None) if self.scenario.other_files else self.text

    def _restore(self, text: str) -> None:
        self._loaded = self._load(text)

    def _recorded(self) -> str:
        return with_record(self.text, self._loaded)

    def _complete(self, view: View | None) -> str:
        draft = TomlDraft(self._recorded())
        if view is not None:
            old, new = (view_keys(one, self.scenario.tiling) for one in (self.scenario.view, view))
            for key, value in new.items():
                if value != old[key]:
                    draft.set(("view", key), value)
        return draft.text

    def _load(self, text: str, effort: int | None = None, earlier: Loaded | None = None) -> Loaded:
        try:
            return load(text, self.source, self.path, effort, self.scenario.other_files, earlier)
        except FileError as error:  # its place is in a text that the user never sees
            raise PentagridError(error.cause) from None

    def _commit(self, text: str, loaded: Loaded) -> None:
        if text != self.text:
            self._change(text)
            self._loaded = loaded


def count_value(count: int) -> int | str:
    """A count as a file holds it: TOML's integers end at 2^63."""
    return count if count < 2**63 else to_digits(count)


def view_keys(view: View, tiling: Tiling) -> dict[str, object]:
    """A view as a file holds it."""
    return {
        "centre": tiling.cell_name(view.centre),
        "rotation": round(float(view.rotation) % 360, 6),
        "zoom": round(float(view.zoom), 6),
        "offset": [round(float(view.offset.real), 9), round(float(view.offset.imag), 9)],
        "follow": bool(view.follow),
        "step": count_value(view.step),
        "overlays": sorted(view.overlays),
        "projection": view.projection,
    }
