"""A scenario's text at one moment, as a value that can be laid in the background."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from pentagrid.errors import PentagridError
from pentagrid.scenario.read.loading import Loaded, load
from pentagrid.text.fields import FileError
from pentagrid.text.names import keyword


@dataclass(frozen=True)
class Version:
    """All that the cells of a scenario follow from."""

    text: str
    source: str
    path: Path | None
    #: The texts of the files that it names. Those that are not here are read from the disk.
    other_files: Mapping[Path, str]
    #: Gives what was laid before. Blocks of wires that have not changed since keep their cells.
    earlier: Callable[[], Loaded] | None = None
    #: Whether its wires have been edited. If not, laying leaves the text as it is.
    is_rewired: bool = False


class LaidText(NamedTuple):
    """A text, and what it gives."""

    text: str
    loaded: Loaded
    #: Whether it differs from what was laid before only in the places of boxes on the schematic.
    only_boxes_moved: bool = False


def lay(version: Version) -> LaidText:
    """Load a version. If it is rewired, also set its clocks and write its layout into its text."""
    from pentagrid.scenario.edit.clock import paced
    from pentagrid.scenario.edit.explicit_cells import with_record

    earlier = version.earlier() if version.earlier else None
    loaded = _load(version, version.text, earlier)
    if not version.is_rewired:
        return LaidText(version.text, loaded)
    if earlier and _circuit(earlier) == _circuit(loaded):
        return LaidText(with_record(version.text, loaded), loaded, only_boxes_moved=True)
    text = paced(version.text, loaded.scenario)
    if text != version.text:
        loaded = _load(version, text, loaded)
    return LaidText(with_record(text, loaded), loaded)


def without_place(error: FileError, source: str) -> PentagridError:
    """The error as it is told of an edited text, whose lines the user never sees."""
    return PentagridError(error.cause) if str(error).startswith(source) else error


def _load(version: Version, text: str, earlier: Loaded | None) -> Loaded:
    try:
        return load(text, version.source, version.path, None, version.other_files, earlier)
    except FileError as error:
        raise (without_place(error, version.source) if version.is_rewired else error) from None


def _circuit(loaded: Loaded) -> object:
    """All that a file says and all that was laid for it, but for the places of its boxes."""
    tables = {key: field.value for key, field in loaded.top.items() if key != "layout"}
    return _without_places(tables), loaded.built.record, loaded.scenario.other_files


def _without_places(value: object) -> object:
    if not isinstance(value, dict):
        return value
    return {
        key: _without_places(inner)
        for key, inner in value.items()
        if not (keyword(key) == "schematic" and _is_places(inner))
    }


def _is_places(table: object) -> bool:
    """A part may be called `schematic` too, but its table does not hold lists alone."""
    return isinstance(table, dict) and all(isinstance(place, list) for place in table.values())
