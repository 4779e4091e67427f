"""Going to a step and a cell at which a rule fires, a frame's worth of searching at a time."""

import time
from collections.abc import Iterator
from functools import partial

from pentagrid.geometry.cells import Cell
from pentagrid.geometry.numerals import short_count
from pentagrid.scenario.firing import search
from pentagrid.scenario.run import ScenarioRun
from pentagrid.window.model.notices import Question
from pentagrid.window.model.state import WindowModel

_BUDGET = 0.012  # seconds of a frame


class RuleSearch:
    """It looks on from the present step, then from the start, then in the paper's tables."""

    def __init__(self, model: WindowModel) -> None:
        self._model = model
        #: The rule that is sought, and the step that the search has got to.
        self.label: int | str = ""
        self.reached: int | None = None
        self._work: Iterator[None] = iter(())

    def start(self, label: int | str) -> None:
        """If the selected cell follows the rule now, go on to its next firing."""
        self._model.playback.pause()
        self.label, self.reached, self._work = label, 0, self._search(label)
        self.tick()

    def stop(self) -> None:
        """Give the search up."""
        self.reached, self._work = None, iter(())

    def tick(self) -> None:
        """Search on."""
        end = time.perf_counter() + _BUDGET
        for _ in self._work:
            if time.perf_counter() > end:
                return
        self.stop()

    def _search(self, label: int | str) -> Iterator[None]:
        model, shown = self._model, self._model.simulation
        start, centre, selected = shown.step, model.camera.current.cell, model.selection.selected
        rule = None if selected is None else shown.rule(selected)
        first = start + bool(rule and rule.label == label)
        onward = shown.copy()
        onward.advance(first - start)
        for run in (onward, ScenarioRun(model.scenario))[: 1 + bool(first)]:
            for found in search(run, label, centre):
                if model.simulation is not shown or shown.step != start:
                    return  # the user has gone elsewhere
                if found:
                    self._go(*found)
                    return
                self.reached = run.step
                yield
        self._offer_another(label, short_count(onward.step))

    def _go(self, step: int, cell: Cell) -> None:
        self._model.guide.stop()
        self._model.playback.seek(step)
        self._model.selection.visit(cell)
        self._model.notices.say(f"Rule {self.label} fires here, at step {short_count(step)}.")

    def _offer_another(self, label: int | str, searched: str) -> None:
        from pentagrid.scenario.paper_runs import paper_runs

        model, text = self._model, f"Rule {label} was not seen to fire here, up to step {searched}."
        for run in paper_runs() if model.scenario.automaton.is_paper else ():
            for cell, row in run.rows.items():
                if label in row:
                    go = partial(self._go, run.offset + row.index(label), cell)
                    answers = {"Stay": None, "Open": partial(model.file.open, run.scenario, go)}
                    text += f" It does in the paper's table {run.table}: “{run.scenario}”."
                    model.notices.ask(Question("Open another scene?", text, answers, "Open"))
                    return
        model.notices.say(text)
