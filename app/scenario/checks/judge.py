"""Whether a scenario or a program meets its goal, judged from the run of its cells.

>>> from pentagrid.scenario.read.loading import load_bundled
>>> judge(load_bundled("exercise-2")).message
"Pass 2 should be 'tick', but none comes: all is at rest from step 7."
"""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from pentagrid.errors import PentagridError
from pentagrid.geometry.numerals import short_count
from pentagrid.scenario.goal import Case
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.read.programs import load_program
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.studies.compute import Computation
from pentagrid.text.names import fold, quoted

#: How long a pass is waited for, in steps of one locomotive. A jump counts as one.
PATIENCE = 100_000
MAX_INSTRUCTIONS = 100_000  # in one case


class Judgement(NamedTuple):
    """Whether the goal is met, and in words what was seen or else the first difference."""

    met: bool
    message: str
    #: Where to see the difference: the step, or the registers that the program starts with.
    step: int | None = None
    inputs: Mapping[str, int] | None = None


def judge(scenario: Scenario) -> Judgement:
    """Run a scenario that has a goal, for as long as it takes to tell."""
    assert scenario.goal
    cases = scenario.goal.cases
    if not cases:
        return _judge_passes(scenario, scenario.goal.passes)
    for case in cases:
        if verdict := _failure(scenario, case):
            return verdict
    return Judgement(True, f"The registers are right in every case ({len(cases)} tried).")


def _judge_passes(scenario: Scenario, wanted: Sequence[str]) -> Judgement:
    probes = {fold(name) for name in scenario.configuration.probes}
    if missing := [name for name in wanted if fold(name) not in probes]:
        return Judgement(False, f"There is no probe called {quoted(missing[0])}.")
    scout = ScenarioRun(scenario)
    last = 0
    failure = ""
    try:
        for _ in wanted:
            event = scout.next_event(["probe"], PATIENCE)
            if not event:
                break
            last = event.step
    except PentagridError as error:
        failure = f": {error}"
    done = 0
    # The scout gives one pass for each step; this gives all.
    for step, events in groupby(ScenarioRun(scenario).passes(last), lambda event: event.step):
        names = {fold(event.name): event.name for event in events}
        while names and done < len(wanted):  # passes at one step may be listed in any order
            if not names.pop(fold(wanted[done]), None):
                found = f"it is {quoted(min(names.values()))}, at step {short_count(step)}"
                return _difference(wanted, done, found, step)
            done += 1
        if done == len(wanted):
            when = f"by step {short_count(step)}"
            return Judgement(True, f"The probes are passed in the order wanted, {when}.", step)
    now = short_count(scout.step)
    if scout.at_rest:
        return _difference(wanted, done, f"none comes: all is at rest from step {now}", scout.step)
    return _difference(wanted, done, f"none has come by step {now}{failure}", last)


def _difference(wanted: Sequence[str], done: int, found: str, step: int) -> Judgement:
    return Judgement(False, f"Pass {done + 1} should be {quoted(wanted[done])}, but {found}.", step)


def _failure(scenario: Scenario, case: Case) -> Judgement | None:
    """Why a program fails a case, if it does. A register that it never names keeps its input."""
    named = {name.casefold() for name in ScenarioRun(scenario).readouts()}
    inputs = {name: value for name, value in case.inputs.items() if name.casefold() in named}
    text = "\n".join(scenario.listing)
    how = scenario.construction
    computation = Computation(load_program(text, "the program", inputs, None, how))
    given = ", ".join(f"{name} = {value}" for name, value in case.inputs.items()) or "no input"

    def watch() -> None:
        if computation.instructions > MAX_INSTRUCTIONS:
            raise PentagridError(f"the program has not halted in {MAX_INSTRUCTIONS:,} instructions")

    try:
        computation.finish(progress=watch)
    except PentagridError as error:
        return Judgement(False, f"With {given}, {error}.", inputs=inputs)
    values = {**case.inputs, **computation.simulation.readouts()}
    found = {name.casefold(): value for name, value in values.items()}
    for name, value in case.registers.items():
        result = found.get(name.casefold(), 0)
        if result != value:
            message = f"With {given}, {name} should end as {value}, but it is {result}."
            return Judgement(False, message, inputs=inputs)
    return None
