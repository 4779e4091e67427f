"""What each instruction of a running program comes to, and the part at which that shows."""

from collections.abc import Hashable, Iterator
from typing import NamedTuple

from pentagrid.guide.captions import listed
from pentagrid.guide.roles import nth
from pentagrid.machine.flow import units_of
from pentagrid.machine.instruction import Instruction
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.read.programs import unit_of
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.studies.compute import reaching_a_halt

#: The `case` of a program's last outcome.
ANSWER = "answer"

_EFFORT = 30  # of each piece of the search for the next event
_LEAD = 4  # steps before an event, from which it is shown


class Outcome(NamedTuple):
    """A register's cell as it flips, the one that shows it empty, a switch, or the halt."""

    part: str
    step: int
    last: int
    caption: str
    #: The same for outcomes that are alike.
    case: Hashable
    #: What to write on the part's colour cell.
    note: str = ""
    heading: str = ""


def outcomes(simulation: ScenarioRun) -> Iterator[Outcome | None]:
    """One for each instruction but `goto`, until the program halts or its cells repeat."""
    scenario = simulation.scenario
    seen = set[int]()
    by_line = {one.line: one for one in scenario.instructions}
    may_halt = reaching_a_halt(scenario.instructions)
    warned = False
    start = simulation.readouts()
    while not simulation.at_rest:
        yield None
        if not simulation.next_event(["instruction"], _EFFORT):
            continue
        instruction = by_line[simulation.line or 0]
        state = hash(simulation.snapshot())
        if state in seen:
            words = "every cell is as it was the last time here, so the program loops for ever."
            yield _at_entry(simulation, instruction, words, None)
            return
        seen.add(state)
        for outcome in _outcomes_of(simulation, instruction, start):
            if outcome and instruction.line not in may_halt and not warned:
                words = f"{outcome.caption} No way leads on to a halt: it will run for ever."
                outcome = outcome._replace(caption=words)
                warned = True
            yield outcome


def _outcomes_of(
    run: ScenarioRun, instruction: Instruction, start: dict[str, int]
) -> Iterator[Outcome | None]:
    """Those of an instruction that has just begun. `start` has the registers' first values."""
    if instruction.register and instruction.operation in ("inc", "dec"):
        yield from _call(run, instruction, instruction.register)
    elif instruction.register:
        yield from _whole_line(run, instruction, instruction.register)
    elif instruction.operation == "halt":
        yield _halt(run, instruction)
        if run.readouts():
            yield _answer(run, start)


def _at_entry(run: ScenarioRun, instruction: Instruction, words: str, case: Hashable) -> Outcome:
    """An outcome that is told as the locomotive enters the instruction."""
    caption = f"{_heading(run.scenario, instruction)} {words}"
    return Outcome(f"{instruction.group}/entry", run.step - _LEAD, run.step, caption, case)


def _place(scenario: Scenario, line: int) -> str:
    """The halt that follows a program's text has no line."""
    return f"line {line}" if line <= len(scenario.listing) else "the end of the program"


def _heading(scenario: Scenario, instruction: Instruction) -> str:
    place = _place(scenario, instruction.line)
    if instruction.line > len(scenario.listing):
        return f"At {place},"
    return f"{place.capitalize()}, {instruction.words}:"


def _halt(run: ScenarioRun, instruction: Instruction) -> Outcome:
    """The end of the locomotive, at the last part that it enters. The run goes on to its rest."""
    part = f"{instruction.group}/entry"
    step = run.step - _LEAD
    while event := run.next_event(["part"]):
        if event.name.startswith(f"{instruction.group}/"):
            part = event.name
            step = event.step - 2
    words = f"{_heading(run.scenario, instruction)} the locomotive ends here."
    return Outcome(part, step, min(run.step, step + 12), words, None)


def _answer(run: ScenarioRun, start: dict[str, int]) -> Outcome:
    """The registers of a halted program, told at the last unit of the one that has grown most."""
    values = run.readouts()
    name = max(values, key=lambda name: (values[name] > 0, values[name] - start[name]))
    number = max(values[name], 1)
    bit = unit_of(run.scenario.construction, run.railway.kit).bit
    part = f"{units_of(name)}/{number - 1}/{bit}"
    colour = run.railway.kit.colour_name("controller", red=values[name] == 0)
    fact = f"the last that is {colour}" if values[name] else f"and even that is {colour}"
    unit = nth(number)
    words = f"The answer is {listed(values)}. This is the cell of {name}’s {unit} unit, {fact}."
    return Outcome(part, run.step, run.step, words, ANSWER, f"{name}: {unit}", "The answer")


def _whole_line(run: ScenarioRun, instruction: Instruction, name: str) -> Iterator[Outcome | None]:
    """A line that calls its registers many times is told at its entry, by what it comes to."""
    ahead = run.copy()
    before = run.readouts()
    while not ahead.at_rest and not ahead.next_event(["instruction"], _EFFORT):
        yield None
    after = ahead.readouts()[name]
    if instruction.target:
        found = " and ".join(f"{one} is {before[one]:,}" for one in instruction.registers)
        words = f"{found}, so the locomotive goes on to {_place(run.scenario, ahead.line or 0)}."
    elif after == before[name]:
        words = f"{name} stays at {after:,}."
    else:
        words = f"one unit at a time, {name} goes from {before[name]:,} to {after:,}."
    yield _at_entry(run, instruction, words, instruction)


def _call(run: ScenarioRun, instruction: Instruction, name: str) -> Iterator[Outcome | None]:
    """An `inc` or a `dec` is told at the unit that flips, or at the one that shows it empty."""
    before = run.readouts()[name]
    heading = _heading(run.scenario, instruction)
    is_empty = instruction.operation == "dec" and not before
    while not run.at_rest:
        yield None
        event = run.next_event(["part" if is_empty else "colour"], _EFFORT)
        if not event or not event.name.startswith(f"{name}/units/"):
            continue
        step, _, part = event
        if is_empty and run.railway.part(part).kind.has_colour and not run.is_red(part):
            target = _place(run.scenario, instruction.target or instruction.then or 0)
            words = (
                f"{heading} {name} is 0, so this controller of its first unit is "
                f"{run.colour_name(part)}. It lets the locomotive turn back, towards {target}."
            )
            yield Outcome(part, step - 1, step + 5, words, (instruction, 0))
            return
        after = run.readouts()[name]
        if not is_empty and after != before:
            unit = f"{nth(max(after, before))} unit"
            words = (
                f"{heading} the cell of {name}’s {unit} turns {run.colour_name(part)}, "
                f"so {name} goes from {before:,} to {after:,}."
            )
            yield Outcome(part, step - _LEAD, step + 1, words, instruction, f"{name}: {unit}")
            return
