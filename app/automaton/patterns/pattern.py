"""A pattern as a value: some cells that can be moved, turned, mirrored and compared, exactly.

>>> pair = Pattern.parse("p7q3_00 B2/S34")
>>> pair.moved("5(3)").turned(3).cells, pair.mirrored() == pair
({'5(3)': 1, '13(3)': 1}, True)
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from pentagrid.automaton.patterns import dmishin
from pentagrid.automaton.patterns.settling import settler
from pentagrid.automaton.patterns.shapes import Group, carried, code_of, read_code, shape_of
from pentagrid.automaton.rules.by_name import automaton_named, built_in_name, is_built_in
from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.rules.ruleset import Neighbourhood
from pentagrid.automaton.states import State
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.moves import Frame
from pentagrid.geometry.tiling import Tiling
from pentagrid.text.names import quoted
from pentagrid.text.pattern_syntax import form_of

#: The period and the cells up to which a pattern's code is the same in every phase.
MAX_CODED_PERIOD, MAX_CODED_CELLS = 500, 1000


@dataclass(frozen=True, eq=False, repr=False)
class Pattern:
    """Cells where they lie, held by one cell and side. Patterns of the same shape are equal."""

    tiling: Tiling
    group: Group
    handle: Frame = Frame()  # noqa: RUF009
    #: The automaton that it came from, if that is known.
    automaton: CellularAutomaton | None = None

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read a code, perhaps with a rule after it, or an export or address of dmishin's."""
        form = form_of(text)
        rule = ""
        text = text.strip().strip("`").strip()
        neighbourhood: Neighbourhood | None = None
        try:
            if form == "address":
                tiling, group, rule = dmishin.read_address(text)
            elif form == "export":
                tiling, group = dmishin.read_export(text)
            else:
                code, *words = text.split() or [""]
                tiling, group = read_code(code)
                if words[-1:] == ["sides"]:
                    words = words[:-1]
                    neighbourhood = "sides"
                rule = " ".join(words)
                if rule and not is_built_in(rule):
                    raise ValueError(f"only a rule may follow a code, and {quoted(rule)} is none")
        except ValueError as error:
            raise PentagridError(str(error)) from None
        automaton = automaton_named(rule, tiling, neighbourhood) if rule else None
        return cls(tiling, group, Frame(), automaton)

    @classmethod
    def cut(cls, automaton: CellularAutomaton, cells: Group, by: Cell | None = None) -> Self:
        """Some cells of an automaton, held `by` a cell, or else where they are thickest."""
        live = dict(cells)
        sides = automaton.tiling.sides
        if by is None:
            by = max(sorted(live), key=lambda cell: len(live.keys() & sides(cell)), default=0)
        return cls(automaton.tiling, cells, Frame(by), automaton)

    @property
    def cells(self) -> dict[str, State]:
        """The name of each cell, and the number of its state."""
        return {self.tiling.cell_name(cell): state for cell, state in sorted(self.group)}

    @cached_property
    def code(self) -> str:
        """The same wherever it lies; and in whichever phase, if its rule brings its shape back."""
        if self.automaton and len(self) <= MAX_CODED_CELLS:
            self.suit(self.automaton)
            if found := settler(self.automaton.rules).name(self.group, MAX_CODED_PERIOD):
                return found.cycle.code
        return code_of(self._shape, self.tiling)

    def moved(self, cell: str) -> Self:
        """The pattern with its handle on another cell, on the side that has the same number."""
        try:
            return self.placed(self.handle._replace(cell=self.tiling.parse_cell(cell)))
        except ValueError as error:
            raise PentagridError(str(error)) from None

    def turned(self, sides: int = 1) -> Self:
        """Turned anticlockwise about its handle."""
        return self.placed(self.handle._replace(side=(self.handle.side + sides) % self.tiling.p))

    def mirrored(self) -> Self:
        """Mirrored in the line through its handle's cell and side."""
        return self.placed(self.handle._replace(sense=-1))

    def placed(self, frame: Frame) -> Self:
        """Under the move that takes its handle to a frame."""
        group = carried(self.group, self.tiling, self.handle, frame)
        return replace(self, group=group, handle=frame._replace(sense=1))

    def suit(self, automaton: CellularAutomaton) -> dict[Cell, State]:
        """Its cells, to be set under an automaton. Raises PentagridError if they cannot be."""
        if self.tiling is not automaton.tiling:
            raise PentagridError(f"the pattern is for {self.tiling}, not for {automaton.tiling}")
        most = max((state for _, state in self.group), default=0)
        if most >= len(automaton.states):
            raise PentagridError(f"the pattern has state {most}, which {automaton.name} has not")
        return dict(self.group)

    def __str__(self) -> str:
        """Its very cells as seen from its handle, and its rule if that is known everywhere."""
        words = [code_of(self.placed(Frame()).group, self.tiling)]
        if self.automaton and (name := built_in_name(self.automaton)):
            words += [name, *["sides"] * (self.automaton.neighbourhood == "sides")]
        return " ".join(words)

    def __repr__(self) -> str:
        return f"<Pattern of {len(self):,} cells on {self.tiling}>"

    def __len__(self) -> int:
        return len(self.group)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Pattern):
            return NotImplemented
        return (self.tiling, self._shape) == (other.tiling, other._shape)

    def __hash__(self) -> int:
        return hash(self._shape)

    @cached_property
    def _shape(self) -> Group:
        return shape_of(self.group, self.tiling)[0]
