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

_EFFORT = 30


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
    """One for each instruction but `goto`, until the program halts or its cells repeat.

    None comes often, to let a caller pause.
    """
    scenario = simulation.scenario
    seen = set[int]()
    by_line = {one.line: one for one in scenario.instructions}
    hopeful = reaching_a_halt(scenario.instructions)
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
            step = simulation.step
            heading = _heading(scenario, instruction)
            yield Outcome(f"{instruction.group}/entry", step - 4, step, f"{heading} {words}", None)
            return
        seen.add(state)
        if instruction.register:
            tell = _call if instruction.operation in ("inc", "dec") else _whole_line
            for outcome in tell(simulation, instruction, instruction.register):
                if outcome and instruction.line not in hopeful and not warned:
                    words = f"{outcome.caption} No way leads on to a halt: it will run for ever."
                    outcome = outcome._replace(caption=words)
                    warned = True
                yield outcome
        elif instruction.operation == "halt":
            yield from _halt(simulation, instruction, start)


def _place(scenario: Scenario, line: int) -> str:
    """The halt that follows a program's text has no line."""
    return f"line {line}" if line <= len(scenario.listing) else "the end of the program"


def _heading(scenario: Scenario, instruction: Instruction) -> str:
    place = _place(scenario, instruction.line)
    if instruction.line > len(scenario.listing):
        return f"At {place},"
    return f"{place.capitalize()}, {instruction.words}:"


def _halt(run: ScenarioRun, instruction: Instruction, start: dict[str, int]) -> Iterator[Outcome]:
    """The end of the locomotive, and then the answer: at the register that has grown most."""
    part = f"{instruction.group}/entry"
    step = run.step - 4
    while event := run.next_event(["part"]):
        if event.name.startswith(f"{instruction.group}/"):
            part = event.name
            step = event.step - 2
    words = f"{_heading(run.scenario, instruction)} the locomotive ends here."
    yield Outcome(part, step, min(run.step, step + 12), words, None)
    if values := run.readouts():
        name = max(values, key=lambda name: (values[name] > 0, values[name] - start[name]))
        unit = nth(max(values[name], 1))
        bit = unit_of(run.scenario.construction).bit
        part = f"{units_of(name)}/{max(values[name] - 1, 0)}/{bit}"
        fact = "the last that is blue" if values[name] else "and even that is red"
        words = f"The answer is {listed(values)}. This is the cell of {name}’s {unit} unit, {fact}."
        yield Outcome(part, run.step, run.step, words, ANSWER, f"{name}: {unit}", "The answer")


def _whole_line(run: ScenarioRun, instruction: Instruction, name: str) -> Iterator[Outcome | None]:
    """A line that calls its registers many times is told at its entry, by what it comes to."""
    ahead = run.copy()
    before = run.readouts()
    while not ahead.at_rest and not ahead.next_event(["instruction"], _EFFORT):
        yield None
    if instruction.target:
        found = " and ".join(f"{one} is {before[one]:,}" for one in instruction.registers)
        words = f"{found}, so the locomotive goes on to {_place(run.scenario, ahead.line or 0)}."
    elif (after := ahead.readouts()[name]) == before[name]:
        words = f"{name} stays at {after:,}."
    else:
        words = f"one unit at a time, {name} goes from {before[name]:,} to {after:,}."
    caption = f"{_heading(run.scenario, instruction)} {words}"
    yield Outcome(f"{instruction.group}/entry", run.step - 4, run.step, caption, instruction)


def _call(simulation: ScenarioRun, instruction: Instruction, name: str) -> Iterator[Outcome | None]:
    before = simulation.readouts()[name]
    heading = _heading(simulation.scenario, instruction)
    empty = instruction.operation == "dec" and not before
    while not simulation.at_rest:
        yield None
        event = simulation.next_event(["part" if empty else "colour"], _EFFORT)
        if not event or not event.name.startswith(f"{name}/units/"):
            continue
        step, _, part = event
        if empty and simulation.railway.part(part).colour_cell and not simulation.is_red(part):
            target = _place(simulation.scenario, instruction.target or instruction.then or 0)
            words = (
                f"{name} is 0, so this controller of its first unit is blue. It lets the "
                f"locomotive turn back, towards {target}."
            )
            yield Outcome(part, step - 1, step + 5, f"{heading} {words}", (instruction, 0))
            return
        if not empty and (after := simulation.readouts()[name]) != before:
            colour = "red" if simulation.is_red(part) else "blue"
            unit = f"{nth(max(after, before))} unit"
            words = (
                f"the cell of {name}’s {unit} turns {colour}, so {name} "
                f"goes from {before:,} to {after:,}."
            )
            yield Outcome(
                part, step - 4, step + 1, f"{heading} {words}", instruction, f"{name}: {unit}"
            )
            return
