"""Opening a file for the window. It is slow, so all this is called in a thread."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from pentagrid.errors import PentagridError
from pentagrid.scenario import catalogue
from pentagrid.scenario.edit.open_text import OpenText
from pentagrid.scenario.edit.program_text import ProgramText
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.opening import open_scenario
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.storage import recovery
from pentagrid.scenario.storage.watch import FileWatch
from pentagrid.schematic.schematic import choices_of
from pentagrid.text.pattern_syntax import form_of
from pentagrid.text.reading import read_text

if TYPE_CHECKING:
    from pentagrid.scenario.edit.document import Document


class Opened(NamedTuple):
    """A run, with the watch on its file."""

    simulation: ScenarioRun
    watch: FileWatch
    #: The text as it is edited, if that has begun.
    edits: OpenText | None = None
    #: Whether it waits for the user, and does not run.
    paused: bool = False
    #: The recovery file that it came from, if it did.
    recovered: Path | None = None


def _run(scenario: Scenario) -> ScenarioRun:
    """A run of a scenario. Its schematic is laid too, to spare the frame that first shows it."""
    choices_of(scenario)
    return ScenarioRun(scenario)


def scenario_file(source: str, like: Scenario | None = None) -> Opened:
    """A bundled name or a path; with the inputs, rule and construction of `like`, to reload it."""
    watch = FileWatch(Path(os.path.expanduser(source)))  # before the file is read
    given = (dict(like.settings), like.rule, like.construction) if like else (None, "", "")
    try:
        scenario = open_scenario(source, *given)
    except PentagridError:
        if form_of(source):
            raise
        file, name, path = catalogue.locate(source)
        if like or not catalogue.is_program(file) or form_of(read_text(file)):
            raise
        program = ProgramText(read_text(file), name, path)
        if not program.errors:
            raise
        return unfinished(program, watch)
    return Opened(_run(scenario), watch)


def reread(text: str, like: Scenario) -> "tuple[Document, ScenarioRun]":
    """A scenario's text, with the files that it names read afresh."""
    from pentagrid.scenario.edit.document import Document

    document = Document(text, like.source, like.path)
    return document, _run(replace(document.scenario, rule=like.rule))


def laid(
    program: ProgramText, watch: FileWatch, settings: Mapping[str, int], construction: str
) -> Opened:
    """A program as it now reads."""
    from pentagrid.scenario.read.programs import load_program

    scenario = load_program(program.text, program.source, settings, program.path, construction)
    return Opened(_run(scenario), watch, program)


def unfinished(program: ProgramText, watch: FileWatch) -> Opened:
    """A program to be worked on. If it cannot be laid yet, the disc shows one that just halts."""
    try:
        return laid(program, watch, {}, "")._replace(paused=True)
    except PentagridError:
        idle = laid(ProgramText("halt", program.source, program.path), watch, {}, "")
        return idle._replace(edits=program, paused=True)


def recovered(file: Path) -> Opened:
    """The edits in a recovery file, at their old home."""
    from pentagrid.scenario.edit.document import Document

    edits = recovery.read(file)
    watch = FileWatch(edits.path)
    if file.suffix == ProgramText.suffix:
        return unfinished(ProgramText(*edits), watch)._replace(recovered=file)
    document = Document.recover(edits)
    return Opened(_run(document.scenario), watch, document, True, file)
