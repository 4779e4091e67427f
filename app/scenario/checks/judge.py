"""Whether a scenario or a program meets its goal, judged from the run of its cells.

>>> from pentagrid.scenario.read.loading import load_bundled
>>> judge(load_bundled("exercise-2")).message
"After 'tick', a locomotive should reach 'tick' again, but nothing moves after step 7."
"""

from collections.abc import Collection, Mapping, Sequence
from itertools import groupby, zip_longest
from typing import NamedTuple

from pentagrid.automaton.states import State
from pentagrid.automaton.stepping.motion import Event
from pentagrid.cancellation import stop_if_cancelled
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

_MOST_OTHER_PASSES = 100  # of each probe that is not judged, for each pass that is wanted


class Comparison(NamedTuple):
    """One thing that the goal asks for, beside what happened. Either may be empty."""

    wanted: str
    happened: str = ""
    #: None if it was not judged, since an earlier one was wrong.
    agrees: bool | None = None


class Judgement(NamedTuple):
    """Whether the goal is met, and in words what was seen or else the first difference."""

    met: bool
    message: str
    #: Where to see the difference: the step, or the registers that the program starts with.
    step: int | None = None
    inputs: Mapping[str, int] | None = None
    #: A row for each pass or case.
    compared: tuple[Comparison, ...] = ()


def paints_of(scenario: Scenario) -> tuple[State, ...]:
    """The states to offer if the scenario is an exercise that can be done by painting cells.

    They are the goal's `paints`. If it names none, they are all, unless the scenario has parts.
    """
    goal = scenario.goal
    if not goal or not goal.passes:
        return ()
    if goal.paints or scenario.railway.netlist.parts:
        return goal.paints
    return tuple(range(len(scenario.automaton.states)))


def asked_for(scenario: Scenario) -> tuple[Comparison, ...]:
    """The rows of a judgement of a scenario that has a goal, before anything has happened."""
    assert scenario.goal
    wanted = scenario.goal.passes or map(_in_words, scenario.goal.cases)
    return tuple(map(Comparison, wanted))


def judge(scenario: Scenario, teachers: Scenario | None = None) -> Judgement:
    """Run a scenario for as long as it takes to tell whether it meets its goal.

    Given the `teachers` scenario, it is judged by that one's goal and not by its own, and must
    differ from it only as the exercise allows. Probes that the teacher lacks are ignored.
    """
    if teachers:
        from pentagrid.scenario.checks.marking import unfair_changes  # it needs tomlkit

        for change in unfair_changes(teachers, scenario, paints_of(teachers)):
            return Judgement(False, change)
    teachers = teachers or scenario
    goal = teachers.goal
    assert goal
    if goal.cases:
        return _judge_cases(scenario, goal.cases)
    probes = set(map(fold, scenario.configuration.probes))
    for name in goal.passes:
        if fold(name) not in probes:
            return Judgement(False, f"There is no probe called {quoted(name)}.")
    watched = set(map(fold, [*teachers.configuration.probes, *goal.passes]))
    return _judge_passes(scenario, goal.passes, watched)


def _judge_passes(scenario: Scenario, wanted: Sequence[str], watched: Collection[str]) -> Judgement:
    """Compare the first passes of the `watched` probes, whose names are folded, with a goal's."""
    last_step, why_no_more = _scout(scenario, len(wanted), watched)
    events = ScenarioRun(scenario).passes(last_step, stop_if_cancelled)
    passes = _lined_up([event for event in events if fold(event.name) in watched], wanted)
    rows: list[Comparison] = []
    failure: Judgement | None = None
    for index, (name, event) in enumerate(zip_longest(wanted, passes)):
        agrees = bool(name and event and fold(name) == fold(event.name))
        happened = f"{event.name} at step {short_count(event.step)}" if event else "nothing"
        rows.append(Comparison(name or "nothing more", happened, None if failure else agrees))
        if not agrees and not failure:
            message = _difference(scenario, wanted, index, event, why_no_more)
            failure = Judgement(False, message, event.step if event else last_step)
    if failure:
        return failure._replace(compared=tuple(rows))
    step = passes[-1].step
    message = f"The probes are reached in the order wanted, by step {short_count(step)}."
    return Judgement(True, message, step, compared=tuple(rows))


def _scout(scenario: Scenario, count: int, watched: Collection[str]) -> tuple[int, str]:
    """A step by which so many passes have come, or else all that will; and why no more come."""
    run = ScenarioRun(scenario)
    last_step = 0
    # A pupil's own probes are passed too, and may be passed for ever.
    unwatched = len(scenario.configuration.probes) - len(watched)
    try:
        for _ in range(count * (1 + _MOST_OTHER_PASSES * unwatched)):
            stop_if_cancelled()
            event = run.next_event(["probe"], PATIENCE)
            if not event:
                break
            last_step = event.step
            count -= fold(event.name) in watched
            if not count:
                break
    except PentagridError as error:
        return last_step, f"it is not reached by step {short_count(run.step)}: {error}"
    if run.at_rest:
        return run.step, f"nothing moves after step {short_count(run.step)}"
    return last_step, f"it is not reached by step {short_count(run.step)}"


def _lined_up(events: Sequence[Event], wanted: Sequence[str]) -> list[Event]:
    """The passes to set against those wanted, one for one.

    Passes at one step are put in the order wanted, if they can be. After as many as are wanted,
    only a pass of a forbidden probe at that same step is kept.
    """
    names = list(map(fold, wanted))
    lined_up: list[Event] = []
    for _, group in groupby(events, lambda event: event.step):
        together = {fold(event.name): event for event in group}
        while together and len(lined_up) < len(names):
            due = names[len(lined_up)]
            lined_up.append(together.pop(due if due in together else min(together)))
        if len(lined_up) == len(names):
            return lined_up + [together[name] for name in sorted(together) if name not in names]
    return lined_up


def _difference(
    scenario: Scenario, wanted: Sequence[str], index: int, event: Event | None, why_none: str
) -> str:
    """In words, what was wanted as the pass with this index, and what happened instead."""
    happened = why_none
    if event:
        step = short_count(event.step)
        if index == len(wanted):
            return f"Nothing should reach {quoted(event.name)}, but it is reached at step {step}."
        happened = f"{quoted(event.name)} is reached instead, at step {step}"
    when = f"After {quoted(wanted[index - 1])}," if index else "First"
    who = "a locomotive" if scenario.has_railway else "something"
    again = " again" if index and fold(wanted[index]) == fold(wanted[index - 1]) else ""
    return f"{when} {who} should reach {quoted(wanted[index])}{again}, but {happened}."


def _judge_cases(scenario: Scenario, cases: Sequence[Case]) -> Judgement:
    """Run a program on each case, as far as the first that it fails."""
    named = {name.casefold() for name in ScenarioRun(scenario).readouts()}
    rows = [Comparison(_in_words(case)) for case in cases]
    for index, case in enumerate(cases):
        inputs = {name: value for name, value in case.inputs.items() if name.casefold() in named}
        try:
            found = _registers_at_halt(scenario, case, inputs)
        except PentagridError as error:
            happened = "no answer"
            fault = str(error)
        else:
            happened = _listed(found)
            fault = _wrong_register(case.registers, found)
        rows[index] = Comparison(rows[index].wanted, happened, agrees=not fault)
        if fault:
            message = f"With {_listed(case.inputs) or 'no input'}, {fault}."
            return Judgement(False, message, inputs=inputs, compared=tuple(rows))
    message = f"The registers are right in every case ({len(cases)} tried)."
    return Judgement(True, message, compared=tuple(rows))


def _registers_at_halt(scenario: Scenario, case: Case, inputs: Mapping[str, int]) -> dict[str, int]:
    """What a program leaves in the registers that a case asks about.

    `inputs` are those of the case that the program names. Any other register keeps its input.
    """
    text = "\n".join(scenario.listing)
    kit = scenario.railway.kit
    program = load_program(text, "the program", inputs, None, scenario.construction, kit)
    computation = Computation(program)

    def watch() -> None:
        stop_if_cancelled()
        if computation.instructions > MAX_INSTRUCTIONS:
            raise PentagridError(f"the program has not halted in {MAX_INSTRUCTIONS:,} instructions")

    computation.finish(progress=watch)
    values = {**case.inputs, **computation.simulation.readouts()}
    found = {name.casefold(): value for name, value in values.items()}
    return {name: found.get(name.casefold(), 0) for name in case.registers}


def _wrong_register(wanted: Mapping[str, int], found: Mapping[str, int]) -> str:
    for name, value in wanted.items():
        if found[name] != value:
            return f"{name} should end as {value}, but it is {found[name]}"
    return ""


def _in_words(case: Case) -> str:
    return f"{_listed(case.inputs) or 'No input'} gives {_listed(case.registers)}"


def _listed(values: Mapping[str, int]) -> str:
    return ", ".join(f"{name} = {value}" for name, value in values.items())
