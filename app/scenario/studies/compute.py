"""Run a program's railway until it halts, and read its registers from the cells."""

from collections.abc import Callable, Hashable, Sequence

from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.machine.instruction import Instruction, successors
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.run import ScenarioRun

MAX_CARRIED_OUT = 10_000_000
MAX_GROWTH = 1_000_000

_BATCH = 4096  # instructions between two looks at whether to give up, once so many have begun
_EFFORT = 50_000


class Computation:
    """A program on its way to the halt, at which the locomotive is gone and nothing moves."""

    def __init__(self, scenario: Scenario) -> None:
        if not scenario.instructions:
            raise PentagridError(f"{scenario.source} is a scenario, not a program (.rm)")
        self.simulation = ScenarioRun(scenario)
        self._start = self.simulation.readouts()
        self._may_halt = reaching_a_halt(scenario.instructions)
        self._earlier: Hashable = None

    @property
    def instructions(self) -> int:
        """How many instructions have begun."""
        return self.simulation.instructions

    def status(self) -> str:
        """Where it has got to, for people."""
        values = [f"{name} = {value}" for name, value in self.simulation.readouts().items()]
        return ", ".join([f"line {self.simulation.line or 1}", *values])

    def finish(self, limit: int | None = None, progress: Callable[[], None] | None = None) -> None:
        """Run to the halt, or raise TooLargeError after `limit` instructions.

        With no limit given, it also gives up on a program that plainly will not halt soon.
        """
        simulation = self.simulation
        most = MAX_CARRIED_OUT if limit is None else limit
        while not simulation.at_rest:
            done = self.instructions
            batch = min(done or 1, _BATCH)  # doubling at first, so that a short cycle shows soon
            last = min(done + batch, most + 1)
            # One `copy` of a large register is long work, so progress is told within a batch.
            while self.instructions < last and not simulation.at_rest:
                simulation.count_on(last - self.instructions, _EFFORT)
                if progress:
                    progress()
            cause = None if simulation.at_rest else self._cause_to_give_up(most, limit is None)
            if cause:
                raise TooLargeError(f"{simulation.scenario.source} {cause} ({self.status()})")

    def _cause_to_give_up(self, most: int, any_cause: bool) -> str | None:
        """Why to stop: over `most` instructions, or with `any_cause` a sign of no halt."""
        simulation = self.simulation
        if self.instructions > most:
            return f"has not halted after {most:,} instructions"
        if not any_cause:
            return None
        if simulation.line not in self._may_halt:
            return "never halts: no way leads from this instruction to a halt"
        snapshot = simulation.snapshot()
        if snapshot == self._earlier:
            return "never halts: all its cells are again as they were before"
        if self.instructions.bit_count() == 1:  # at each power of two, as in Brent's method
            self._earlier = snapshot
        for name, value in simulation.readouts().items():
            if value > self._start[name] + MAX_GROWTH:
                return f"has not halted, and {name} has grown by over {MAX_GROWTH:,}"
        return None


def reaching_a_halt(instructions: Sequence[Instruction]) -> set[int]:
    """The lines from which some choice of jumps leads to a halt."""
    onward = successors(instructions)
    lines = {one.line for one in instructions if one.operation == "halt"}
    while more := {line for line in onward.keys() - lines if not lines.isdisjoint(onward[line])}:
        lines |= more
    return lines
