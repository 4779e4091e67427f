"""A scenario: an automaton, its cells at step 0, what it is called and how it is first seen."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from pentagrid.automaton.deriving.intent import Intent
from pentagrid.automaton.rules.definition import CellularAutomaton, paper_automaton
from pentagrid.automaton.stepping.motion import Configuration, Paint
from pentagrid.geometry.cells import CENTRE, Cell
from pentagrid.geometry.tiling import Tiling
from pentagrid.machine.instruction import Instruction
from pentagrid.railway.interfaces import Railway
from pentagrid.railway.kit import Kit
from pentagrid.railway.listed import ListedRailway
from pentagrid.railway.netlist import CircuitUse, End
from pentagrid.scenario.goal import Goal

#: What can be drawn over the cells: for each name, what menus call it and what it shows.
OVERLAYS = {
    "names": ("Cell names", "n(s) is node n of sector s; @ begins a walk."),
    "sectors": ("Sectors and tree", "A tree grows from each side of the centre."),
    "track": ("The track and its direction", "The white cells that locomotives run on."),
    "parts": ("Parts' outlines and names", "Switches, forks, controllers and the rest."),
    "unlisted": ("Cells on unlisted neighbourhoods", "No rule covers them: they keep their state."),
    "locomotives": ("A mark on each locomotive", "It tells them from cells that stay."),
}
#: What is said in place of the unlisted neighbourhoods, where `Scenario.lists_only_changes`.
ONLY_CHANGES = "This kit's table lists only changes, by design. Every other cell keeps its state."
#: The ways to build a program, with the default first.
CONSTRUCTIONS = ("compact", "paper")

_NO_RAILWAY = ListedRailway()


@dataclass(frozen=True)
class View:
    """How a scenario is first seen, in terms that do not lose precision far from the origin."""

    centre: Cell = CENTRE
    #: Degrees counter-clockwise. At 0, the middle of side 1 of `centre` lies at 126 degrees.
    rotation: float = 0.0
    zoom: float = 1.0
    #: The point seen in the middle, in the unit disc round `centre` before it is rotated.
    offset: complex = 0j
    #: Whether the camera follows the locomotive.
    follow: bool = False
    #: The step and the overlays with which the window opens. Commands start at 0, with none.
    step: int = 0
    overlays: frozenset[str] = frozenset({"track", "locomotives"})
    projection: str = "disc"


@dataclass(frozen=True)
class Stop:
    """A moment at which the guided run halts to say something. It plays on `until` a step."""

    step: int
    text: str
    title: str
    until: int
    view: View
    marked: tuple[Cell, ...]
    notes: tuple[tuple[Cell, str], ...]
    arrows: tuple[tuple[Cell, Cell], ...]
    #: The cell whose neighbours are numbered, and the part whose ports are named.
    cell: Cell | None
    part: str | None
    #: Its place among the file's `[[stop]]` tables.
    index: int
    #: What is said once the run has got to `until`.
    result: str = ""
    #: What the reader is to look at: "disc", "schematic", "rule" or "program".
    show: str = "disc"


@dataclass(frozen=True)
class Scenario:
    """All that a scenario file or a program describes."""

    configuration: Configuration
    title: str = "Untitled"
    description: str = ""
    #: The heading it is listed under.
    group: str = ""
    view: View = field(default_factory=View)
    #: What the user gave to open it: a bundled name or a path.
    source: str = ""
    #: The user's file, if it came from one.
    path: Path | None = None
    #: The lines of the program, if it is one.
    listing: tuple[str, ...] = ()
    instructions: tuple[Instruction, ...] = ()
    #: The port at which the instruction on each line begins, if it can be reached.
    entries: Mapping[int, End] = field(default_factory=dict)
    #: The registers' values as set by the user, if it is a program.
    settings: tuple[tuple[str, int], ...] = ()
    #: How a program is built, and the rule asked for in place of the file's own, if any.
    construction: str = ""
    rule: str = ""
    #: What its author should be told on opening it: a line for each thing.
    caution: str = ""
    automaton: CellularAutomaton = field(default_factory=paper_automaton)
    #: Its still cells and its intended runs, if it has `[[run]]`.
    intent: Intent | None = None
    #: The circuits that it uses as parts, at any depth.
    circuits: Mapping[str, CircuitUse] = field(default_factory=dict)
    #: The files that its own file names, with the texts that were read from them.
    other_files: Mapping[Path, str] = field(default_factory=dict, repr=False)
    #: The text that it was read from, if any.
    text: str = field(default="", repr=False, compare=False)
    #: The file's `[painted]`, and the cells that Python has set.
    painted: Paint = field(default_factory=dict, repr=False)
    #: In the order in which they are told.
    stops: tuple[Stop, ...] = ()
    #: The bundled name or the path of the scenario that follows it, if any.
    next: str = ""
    #: What has to be achieved, if it is an exercise.
    goal: Goal | None = None
    #: The kit asked for in place of the file's own, if any: a bundled name or a file.
    kit_option: str = ""
    #: The column and the row on the schematic of each part or circuit that the file gives one.
    places: Mapping[str, tuple[int, int]] = field(default_factory=dict, repr=False)
    #: What the schematic calls a part or a circuit, in place of its name. The names are folded.
    labels: Mapping[str, str] = field(default_factory=dict, repr=False)

    @property
    def tiling(self) -> Tiling:
        """The tiling that its cells lie on."""
        return self.automaton.tiling

    @property
    def has_railway(self) -> bool:
        """Whether it is made of tracks and parts, or could be. If not, it is just some cells."""
        return self.railway is self.configuration

    @property
    def kit(self) -> Kit | None:
        """Its track and its kinds of part, its own among them; None if it has no railway."""
        return self.railway.kit if self.has_railway else None

    @property
    def lists_only_changes(self) -> bool:
        """Whether its kit has no rules for cells that stay, so that none counts as unlisted."""
        if self.kit is None:
            return False
        table = self.kit.automaton.table
        return not table.variable_names and all(r.state != r.next_state for r in table.listed)

    @property
    def railway(self) -> Railway:
        """The configuration if it is made of tracks and parts, and otherwise an empty railway."""
        return self.configuration if isinstance(self.configuration, Railway) else _NO_RAILWAY
