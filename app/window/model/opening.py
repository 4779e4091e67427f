"""The slow part of opening and laying a file. These functions are the work of jobs."""

import os
import time
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from pentagrid.cancellation import stop_if_cancelled
from pentagrid.errors import PentagridError
from pentagrid.scenario import catalogue
from pentagrid.scenario.edit.document import Document, Overrides
from pentagrid.scenario.edit.program_text import EXAMPLE
from pentagrid.scenario.edit.version import LaidText, Version, lay
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.opening import open_scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.storage import recovery
from pentagrid.schematic.schematic import latest_schematic
from pentagrid.text.pattern_syntax import form_of
from pentagrid.text.reading import read_text

#: Seconds in which an edit is drawn with no thread to compete with, and may be overtaken for free.
PAUSE = 0.1


class Opened(NamedTuple):
    """A new document and a run of it, which nothing else holds yet."""

    document: Document
    run: ScenarioRun
    #: Whether it waits for the user, and does not run.
    paused: bool = False
    #: The recovery file that it came from, if it did.
    recovered: Path | None = None
    #: Why a program could not be laid. The run is then of one that just halts.
    failure: PentagridError | None = None


def open_source(source: str) -> Opened:
    """A bundled name, a path or a pattern. A program opens even if it cannot be laid."""
    try:
        scenario = open_scenario(source)
    except PentagridError as error:
        if form_of(source) or not os.path.isfile(os.path.expanduser(source)):
            raise
        file, name, path = catalogue.locate(source)
        text = read_text(file)
        if form_of(text) or not catalogue.is_program(file):
            raise
        return _not_laid(Document(text, name, path, is_program=True), error)
    return Opened(Document.of(scenario), _run(scenario))


def reopen(
    path: Path, settings: Mapping[str, int], construction: str, overrides: Overrides
) -> Opened:
    """A file as it now reads, with the inputs, the construction and the overrides that it had."""
    scenario = open_scenario(str(path), settings, overrides.rule, construction, overrides.kit)
    return Opened(Document.of(scenario), _run(scenario))


def new_program() -> Opened:
    """A small example, to begin a program from."""
    return _to_write(Document(EXAMPLE, "untitled", is_program=True))


def recover(file: Path) -> Opened:
    """The edits in a recovery file, at their old home."""
    document = Document.recover(file, recovery.read(file))
    if document.is_program:
        return _to_write(document)._replace(recovered=file)
    return Opened(document, _run(document.scenario), paused=True, recovered=file)


def lay_version(version: Version, overrides: Overrides) -> tuple[LaidText, ScenarioRun]:
    """A scenario's text laid, and a run of it. The `overrides` are those that still hold."""
    time.sleep(PAUSE)
    stop_if_cancelled()
    laid = lay(version)
    scenario = replace(laid.loaded.scenario, rule=overrides.rule, kit_option=overrides.kit)
    return laid, _run(scenario)


def lay_program(
    text: str,
    source: str,
    path: Path | None,
    settings: Mapping[str, int],
    construction: str = "",
    rule: str = "",
) -> ScenarioRun:
    """A run of a program, from these starting values, in this construction and under this rule."""
    from pentagrid.scenario.read.programs import load_program

    return _run(load_program(text, source, settings, path, construction, rule=rule))


def _to_write(document: Document) -> Opened:
    try:
        run = lay_program(document.text, document.source, document.path, {})
    except PentagridError as error:
        return _not_laid(document, error)
    return Opened(document, run, paused=True)


def _not_laid(document: Document, error: PentagridError) -> Opened:
    document.program_laid(None)
    idle = lay_program("halt", document.source, document.path, {})
    return Opened(document, idle, paused=True, failure=error)


def _run(scenario: Scenario) -> ScenarioRun:
    """A run of a scenario. What the first frame will need is worked out too, to keep it short."""
    stop_if_cancelled()
    scenario.railway.near(scenario.view.centre, 0)
    latest_schematic(scenario)
    return ScenarioRun(scenario)
