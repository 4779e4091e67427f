"""Painting the frames of intended runs, with their conflicts, and deriving their rules."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, count
from string import ascii_lowercase

from pentagrid.automaton.deriving.derivation import DerivedRules
from pentagrid.automaton.deriving.intent import Frame, Intent, Need, Run
from pentagrid.automaton.deriving.solving import MarkSearch
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell
from pentagrid.picture.style import Annotation, Note, Ring, Tint
from pentagrid.scenario.read.runs import at_frame
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.studies.derive import SEARCH_WORDS, derived, solved
from pentagrid.text.names import fold
from pentagrid.window.editor.paint_tools import PaintTool
from pentagrid.window.editor.tool import InSight
from pentagrid.window.model.jobs import Job, report
from pentagrid.window.model.window_model import WindowModel

#: By the name of a run and a step, the cells in conflict and the index of each one's conflict.
_Marked = dict[tuple[str | None, int], dict[Cell, int]]


class FrameTool(PaintTool):
    """Paints the frame on show, or the still cells. Whatever the file says is shown, paused."""

    def __init__(self, model: WindowModel, in_sight: InSight) -> None:
        super().__init__(model, in_sight)
        #: The run on show, by its place in the file; None for the still cells.
        self.chosen: int | None = 0
        #: Its frame on show.
        self.step = 0
        #: The rules and the conflicts of the runs; None while they are being worked out.
        self.found: DerivedRules | None = None
        #: The search for marks and rules. Its progress is in words.
        self.deriving = Job(model.jobs)
        self._reviewing = Job(model.jobs)
        self._marked: _Marked = {}
        #: What `found` and the jobs are for.
        self._intent: Intent | None = None
        self._shown: ScenarioRun | None = None
        #: The step to pause at: nothing was intended beyond the last frame of an open run.
        self._end: int | None = None
        model.on_load.append(lambda kept_view: self._drop_stale_work())

    @property
    def runs(self) -> tuple[Run, ...]:
        """The scene's intended runs."""
        intent = self.model.scenario.intent
        return intent.runs if intent else ()

    @property
    def run(self) -> Run | None:
        """The run on show."""
        if self.chosen is None or not self.runs:
            return None
        return self.runs[min(self.chosen, len(self.runs) - 1)]

    def catch_up(self) -> None:
        """Follow an edit, an undo or another file."""
        if self.model.simulation is not self._shown:
            self.refresh()
            self.show(self.chosen, self.step)
        end = self._end
        if end is not None and self.model.simulation.step >= end:
            self._end = None
            self.model.playback.seek(end)
        intent = self.model.scenario.intent
        if intent and intent is not self._intent:
            self._intent = intent
            self._reviewing.start(partial(_reviewed, intent), self._take_review)

    def _drop_stale_work(self) -> None:
        """After an edit, what was found or is being sought is for other runs."""
        if self.model.scenario.intent is not self._intent:
            self._intent = None
            self.found = None
            self._marked = {}
            self._reviewing.cancel()
            self.deriving.cancel()

    def show(self, index: int | None, step: int, running: bool = False) -> None:
        """Put a frame on the disc. Run from there, it follows the scene's present rules."""
        self.chosen = None if index is None else max(0, min(index, len(self.runs) - 1))
        self.step = max(0, min(step, len(self.run.frames) - 1)) if self.run else 0
        if self.model.scenario.intent:
            scenario = at_frame(self.model.scenario, self.run.frames[self.step] if self.run else {})
            self.model.load(ScenarioRun(scenario), keep_view=True, running=running)
        self._shown = self.model.simulation
        run = self.run
        self._end = len(run.frames) - 1 if running and run and not run.closed else None

    def put_down(self) -> None:
        """Go back to the file's own start, which is what other edits are made to."""
        if self.model.simulation is self._shown and (self.chosen, self.step) != (0, 0):
            self.show(0, 0)
        self._shown = None
        self.deriving.cancel()

    def visit(self, need: Need) -> None:
        """Show a need's frame, with its cell in the middle."""
        self.show(self.runs.index(need.run) if need.run else None, need.step)
        self.model.camera.fly(need.cell)

    def annotations(self) -> Iterator[Annotation]:
        """The frame before, faintly, and the conflicts on the way from this one, or else to it."""
        run = self.run
        marked = self._marked.get((None, 0), {})
        if run:
            before = (self.step - 1) % len(run.frames)
            earlier = run.frames[before] if self.step or run.closed else {}
            for cell in self.in_sight(c for c in earlier if c not in run.frames[self.step]):
                yield Tint(cell, self.palette.states[earlier[cell]], 0.25)
            steps = (self._marked.get((run.name, step)) for step in (self.step, before))
            marked = next(filter(None, steps), {})
        for cell in self.in_sight(marked):
            yield Ring(cell, self.palette.unlisted)
            yield Note(cell, str(marked[cell] + 1), self.palette.unlisted)

    def release(self) -> None:
        cells = self._stroke
        self._stroke = {}
        state = self.model.scenario.automaton.state_named(self.option)
        intent = self.model.scenario.intent
        if cells and self.run and intent:
            still = intent.still
            frame = {**self.run.frames[self.step]}
            frame |= dict.fromkeys(cells, state)
            moving = {cell: now for cell, now in frame.items() if now != still.get(cell, 0)}
            self.splice(self.step, 1, moving)
        elif cells:
            self.edits.paint(dict.fromkeys(cells, state))
            self.model.show_edits()

    def splice(self, step: int, old: int, *new: Frame) -> None:
        """Replace `old` frames of the run on show, and show the first of the new ones."""
        run = self.run
        if run:
            self.write(replace(run, frames=(*run.frames[:step], *new, *run.frames[step + old :])))
            self.step = step

    def add_run(self) -> None:
        """Begin a run of one empty frame."""
        taken = {fold(run.name) for run in self.runs}
        names = chain(ascii_lowercase, map(str, count(27)))
        name = next(name for name in names if name not in taken)
        self.write(Run(name, ({},)), len(self.runs))
        self.chosen = len(self.runs) - 1
        self.step = 0

    def write(self, run: Run | None, index: int | None = None) -> None:
        """Replace or delete a run, by default the one on show."""
        from pentagrid.scenario.edit.runs import write_run

        index = (self.chosen or 0) if index is None else index
        loaded = self.document.loaded
        self.document.rewrite(partial(write_run, loaded=loaded, index=index, run=run))
        self.model.show_edits()

    def derive(self) -> None:
        """Find marks if there are conflicts, put the rules in the file, and watch the run."""
        self.catch_up()
        if self._intent:
            self.deriving.start(partial(solved, self._intent, report=report), self._take_rules)

    def _take_rules(self, result: tuple[DerivedRules, MarkSearch]) -> None:
        from pentagrid.scenario.edit.runs import write_derived

        found, search = result
        if found.conflicts:
            raise PentagridError(SEARCH_WORDS[search.verdict])
        loaded = self.document.loaded
        self.document.rewrite(lambda draft: write_derived(draft, loaded, found, search.marks))
        message = f"Rules derived: {len(found.rules):,}."
        if search.marks:
            message += f" Marks added: {len(search.marks):,}."
        self.model.show_edits(message)
        self.show(self.chosen or 0, 0, running=True)

    def _take_review(self, result: tuple[DerivedRules, _Marked]) -> None:
        self.found, self._marked = result


def _reviewed(intent: Intent) -> tuple[DerivedRules, _Marked]:
    """The rules of some intended runs, and where their conflicts are."""
    found = derived(intent)
    marked = defaultdict[tuple[str | None, int], dict[Cell, int]](dict)
    for need, index in found.at_odds():
        marked[need.run.name if need.run else None, need.step][need.cell] = index
    return found, marked
