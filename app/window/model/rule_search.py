"""Going to a step and a cell at which a rule fires, a frame's worth of searching at a time."""

import time
from collections.abc import Iterator
from functools import partial

from pentagrid.geometry.cells import Cell
from pentagrid.geometry.numerals import short_count
from pentagrid.scenario.read.loading import load_bundled
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.studies.firing import search
from pentagrid.window.model.notices import Question
from pentagrid.window.model.window_model import WindowModel

_BUDGET = 0.012  # seconds of a frame
_BEYOND = 10  # steps past the end of a table of the paper
_PATIENCE = 100  # frames of searching from one step


class RuleSearch:
    """A search for a rule: from the present step, then from step 0, then in the paper's scenes."""

    def __init__(self, model: WindowModel) -> None:
        self._model = model
        #: The rule that is sought, and the step that the search has got to.
        self.label: int | str = ""
        self.reached: int | None = None
        self._frames = 0
        self._work: Iterator[None] = iter(())

    def start(self, label: int | str) -> None:
        """Begin a search. If the selected cell follows the rule now, it is for the next firing."""
        self._model.playback.pause()
        self.label = label
        self.reached = 0
        self._work = self._search(label)
        self.tick()

    def stop(self) -> None:
        """Give the search up."""
        self.reached = None
        self._work = iter(())

    def tick(self) -> None:
        """Search on."""
        end = time.perf_counter() + _BUDGET
        self._frames += 1
        for _ in self._work:
            if time.perf_counter() > end:
                return
        self.stop()

    def _search(self, label: int | str) -> Iterator[None]:
        model = self._model
        shown = self._model.simulation
        start = shown.step
        centre = model.camera.current.cell
        selected = model.selection.selected
        rule = None if selected is None else shown.rule(selected)
        onward = shown.copy()
        if rule and rule.label == label:
            onward.advance(1)
        runs = [onward, ScenarioRun(model.scenario)] if onward.step else [onward]
        for run in runs:
            last = self._frames + _PATIENCE
            for found in search(run, label, centre):
                if model.simulation is not shown or shown.step != start:
                    return  # the user has gone elsewhere
                if found:
                    self._go(*found)
                    return
                if self._frames > last:
                    break
                self.reached = run.step
                yield
        yield from self._offer_another(label, short_count(onward.step))

    def _go(self, step: int, cell: Cell) -> None:
        self._model.guide.stop()
        self._model.playback.seek(step)
        self._model.selection.visit(cell)
        self._model.notices.say(f"Rule {self.label} fires here, at step {short_count(step)}.")

    def _offer_another(self, label: int | str, searched: str) -> Iterator[None]:
        """Look in the paper's scenes, having `searched` this one up to a step in vain."""
        from pentagrid.scenario.checks.paper_runs import paper_runs

        model = self._model
        text = f"Rule {label} was not seen to fire here, up to step {searched}."
        papers = paper_runs() if model.scenario.automaton.is_paper else ()
        for paper in papers:
            run = ScenarioRun(load_bundled(paper.scenario))
            for found in search(run, label, run.scenario.view.centre):
                if found:
                    take = partial(model.file.open, paper.scenario, partial(self._go, *found))
                    text += f" It does in the paper's scenario “{run.scenario.title}”."
                    answers = {"Stay": None, "Open": take}
                    model.notices.ask(Question("Open another scenario?", text, answers, "Open"))
                    return
                if run.step > paper.offset + len(paper.times) + _BEYOND:
                    break
                self.reached = run.step
                yield
        model.notices.say(text)
