"""The kinds of export. The dialog offers these, and its worker writes them."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from pentagrid.figures.disc.moments import Progress
from pentagrid.figures.export import export
from pentagrid.figures.films.film import FILM_FORMATS, Film, record
from pentagrid.figures.options.figure import FORMATS, STILL_FORMATS, Options
from pentagrid.figures.web.document import WEB_FORMATS, WebOptions, save_web_page
from pentagrid.scenario.model import Scenario


class ExportKind(NamedTuple):
    """A kind of export. Its options are those of its command in the table of options."""

    label: str
    command: str
    formats: tuple[str, ...]
    #: Takes the scenario, the format and the options, and raises PentagridError if they are wrong.
    check: Callable[[Scenario, str, Mapping[str, object]], object]
    #: Takes the scenario, the path and the options.
    write: Callable[[Scenario, str, Mapping[str, object], Progress], object]
    #: The switches of the command that pick this kind.
    switches: tuple[str, ...] = ()


KINDS = (
    ExportKind("Disc", "figure", FORMATS, Options.read, export),
    ExportKind("Schematic", "figure", FORMATS, Options.read, export, ("schematic",)),
    ExportKind("Discs", "figure", FORMATS, Options.read, export, ("schematic", "discs")),
    ExportKind("Slides", "figure", ("pdf",), Options.read, export, ("slides",)),
    ExportKind("Timing", "figure", STILL_FORMATS, Options.read, export, ("timing",)),
    ExportKind("Film", "film", FILM_FORMATS, Film.read, record),
    ExportKind("Page", "page", WEB_FORMATS, WebOptions.read, save_web_page),
)
