"""A scenario in time.

>>> from pentagrid.scenario.read.loading import load_bundled
>>> simulation = ScenarioRun(load_bundled("fork"))
>>> simulation.advance(8)
>>> len(simulation.locomotives())
2
"""

from pentagrid.automaton.stepping.simulation import Simulation
from pentagrid.geometry.cells import Cell
from pentagrid.railway.interfaces import Front, Place, Traffic
from pentagrid.scenario.model import Scenario


class ScenarioRun(Simulation):
    """The simulation of a scenario, which also tells what is happening on its railway."""

    def __init__(self, scenario: Scenario, leaps: bool = True) -> None:
        super().__init__(scenario.automaton, scenario.configuration, leaps, scenario.painted)
        self.scenario = scenario
        self.railway = scenario.railway
        self._traffic = self._motion if isinstance(self._motion, Traffic) else Traffic()

    def copy(self) -> "ScenarioRun":
        """Another run at the same step. It costs no replay."""
        other = ScenarioRun(self.scenario)
        other.resume(self.step, self.snapshot())
        return other

    @property
    def instructions(self) -> int:
        """How many of a program's instructions have begun, on all the ways forward together."""
        return self.counted

    @property
    def line(self) -> int | None:
        """The line, from 1, of the instruction that a program is carrying out."""
        return self._traffic.line

    def locomotives(self) -> list[Cell]:
        """The cells that locomotives are on, wherever they are; a double one has two."""
        return self._traffic.locomotives()

    def places(self) -> list[Place]:
        """Where the locomotives are in the netlist."""
        return self._traffic.places()

    def fronts(self) -> list[Front]:
        """The locomotives that are at this step entering or leaving a part."""
        return self._traffic.fronts()

    def is_red(self, part: str) -> bool:
        """Whether a controller or a sensor has its second colour, which in the paper is red."""
        return self._traffic.is_red(part)

    def colour_name(self, part: str) -> str:
        """The kit's word for the colour that a controller or a sensor has now."""
        kind = self.railway.part(part).kind.name
        return self.railway.kit.colour_name(kind, self.is_red(part))

    def readouts(self) -> dict[str, int]:
        """The values of the counters and registers, read from the colours of cells."""
        return self._traffic.readouts()
