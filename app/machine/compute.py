"""Run a program's railway until it halts, and read its registers from the cells."""

from collections.abc import Callable

from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.railway.scenario import Scenario
from pentagrid.railway.simulation import Simulation

DEFAULT_LIMIT = 1_000


class Computation:
    """A program on its way to the halt, at which the locomotive is gone and nothing moves."""

    def __init__(self, scenario: Scenario) -> None:
        if not scenario.instructions:
            raise PentagridError(f"{scenario.source} is a scenario, not a program (.rm)")
        self.simulation = Simulation(scenario)
        #: How many instructions have begun.
        self.instructions = 0

    def status(self) -> str:
        """Where it has got to, for people."""
        values = [f"{name} = {value}" for name, value in self.simulation.readouts().items()]
        return ", ".join([f"line {self.simulation.line or 1}", *values])

    def finish(
        self, limit: int = DEFAULT_LIMIT, progress: Callable[[], None] | None = None
    ) -> None:
        """Run to the halt. Raises TooLargeError if that takes over `limit` instructions."""
        simulation = self.simulation
        while not simulation.at_rest:
            if simulation.next_event(["instruction"], effort=5_000):
                self.instructions += 1
            if self.instructions > limit:
                raise TooLargeError(
                    f"{simulation.scenario.source} has not halted after {limit:,} instructions "
                    f"({self.status()})"
                )
            if progress:
                progress()
