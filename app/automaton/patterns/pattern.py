"""A pattern as a value: some cells that can be moved, turned, mirrored and compared, exactly.

>>> pair = Pattern.parse("p7q3_00 B2/S34")
>>> pair.moved("5(3)").turned(3).cells, pair.mirrored() == pair
({'5(3)': 1, '13(3)': 1}, True)
"""

import math
import operator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from pentagrid.automaton.patterns import dmishin
from pentagrid.automaton.patterns.objects import Object
from pentagrid.automaton.patterns.settling import settler
from pentagrid.automaton.patterns.shapes import Group, carried, code_of, read_code, shape_of
from pentagrid.automaton.rules.by_name import automaton_named, built_in_name, is_built_in
from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.rules.ruleset import Neighbourhood
from pentagrid.automaton.states import State
from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.geometry.cells import CENTRE, Cell
from pentagrid.geometry.moves import Frame, Move
from pentagrid.geometry.tiling import Tiling
from pentagrid.text.names import quoted
from pentagrid.text.pattern_syntax import FLAT_PATTERN, form_of

#: The period and the cells up to which a pattern's code is the same in every phase.
MAX_CODED_PERIOD = 500
MAX_CODED_CELLS = 1000
MAX_AIMED_STEPS = 10_000


@dataclass(frozen=True, eq=False, repr=False)
class Pattern:
    """Some cells with their states, where they lie. Patterns of the same shape are equal.

    A pattern is moved and turned by its *handle*, which is one cell and one of its sides. Get one
    from `Pattern.parse`, or from an automaton's `copy`, `census` or `soup`.
    """

    tiling: Tiling
    group: Group
    handle: Frame = Frame()  # noqa: RUF009
    #: The automaton that it came from, if that is known.
    automaton: CellularAutomaton | None = None

    @classmethod
    def parse(cls, text: str) -> Self:
        """The pattern that some text describes.

        :param text: a code such as `p7q3_00`, perhaps with a rule after it; or an export or an
            address of dmishin/hyperbolic-ca-simulator.
        """
        form = form_of(text)
        if form == "flat":
            raise PentagridError(FLAT_PATTERN)
        text = text.strip().strip("`").strip()
        rule = ""
        neighbourhood: Neighbourhood | None = None
        try:
            if form == "address":
                tiling, group, rule = dmishin.read_address(text)
            elif form == "export":
                tiling, group = dmishin.read_export(text)
            else:
                code, *words = text.split() or [""]
                tiling, group = read_code(code)
                rule, neighbourhood = _rule_after_code(words)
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
            by = max(sorted(live), key=lambda cell: len(live.keys() & sides(cell)), default=CENTRE)
        return cls(automaton.tiling, cells, Frame(by), automaton)

    @property
    def cells(self) -> dict[str, State]:
        """The name of each cell, and the number of its state."""
        return {self.tiling.cell_name(cell): state for cell, state in sorted(self.group)}

    @property
    def place(self) -> str:
        """The name of its handle's cell. An object from a census is held by its middle."""
        return self.tiling.cell_name(self.handle.cell)

    @property
    def heading(self) -> float | None:
        """If it is one glider, its direction in the disc round 0(0); otherwise None.

        The direction is in degrees counter-clockwise from the right, as a figure shows it.
        """
        found = self._object
        return found.heading if found and found.cycle.glides else None

    @cached_property
    def code(self) -> str:
        """A short text that is the same wherever it lies, and in every phase of an object."""
        return self._object.cycle.code if self._object else code_of(self._shape, self.tiling)

    def moved(self, cell: str) -> Self:
        """The pattern with its handle on the `cell` named, on the side that has the same number."""
        return self.placed(self.handle._replace(cell=self._cell(cell)))

    def turned(self, sides: int = 1) -> Self:
        """The pattern turned anticlockwise about its handle's cell, by so many `sides`."""
        side = (self.handle.side + sides) % self.tiling.p
        return self.placed(self.handle._replace(side=side))

    def mirrored(self) -> Self:
        """The pattern mirrored in the line through its handle's cell and side."""
        return self.placed(self.handle._replace(sense=-1))

    def aimed(self, cell: str, steps: int, heading: float = 0.0) -> Self:
        """A glider placed and turned so that it is over a cell after so many steps.

        Two gliders that are aimed at one cell for one step, with opposite headings, meet head on.

        :param cell: the name of the cell in which its middle is to be.
        :param steps: how long it takes to get there, and so how far away it begins.
        :param heading: its direction as it arrives, in degrees counter-clockwise from the right of
            the disc. The nearest that the tiling allows is taken.
        """
        glider = self._object
        if not glider or not glider.cycle.glides:
            cause = "is not one glider" if self.automaton else "has no rule: put one after its code"
            raise PentagridError(f"only a glider can be aimed, and this pattern {cause}")
        if not 0 <= operator.index(steps) <= MAX_AIMED_STEPS:
            raise TooLargeError(f"a glider is aimed from 0 to {MAX_AIMED_STEPS:,} steps ahead")
        if not math.isfinite(heading):
            raise PentagridError(f"a heading is a number of degrees, not {heading}")
        arrived = glider.later(int(steps))
        target = self._cell(cell)
        moves = [
            Move(self.tiling, Frame(arrived.place), Frame(target, side))
            for side in range(self.tiling.p)
        ]

        def error(move: Move) -> float:
            there = arrived._replace(frame=move.frame(arrived.frame))
            return abs((there.heading - heading + 180) % 360 - 180)

        start = glider._replace(frame=min(moves, key=error).frame(glider.frame))
        return replace(self, group=start.cells, handle=Frame(start.place))

    def placed(self, frame: Frame) -> Self:
        """The pattern under the move that takes its handle to a frame."""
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
        name = built_in_name(self.automaton) if self.automaton else None
        if self.automaton and name:
            words.append(name)
            if self.automaton.neighbourhood == "sides":
                words.append("sides")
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

    @cached_property
    def _object(self) -> Object | None:
        """The object that it is, if its rule is known and brings its shape back."""
        if not self.automaton or len(self) > MAX_CODED_CELLS:
            return None
        self.suit(self.automaton)
        return settler(self.automaton.rules).name(self.group, MAX_CODED_PERIOD)

    def _cell(self, name: str) -> Cell:
        try:
            return self.tiling.parse_cell(name)
        except ValueError as error:
            raise PentagridError(str(error)) from None


def _rule_after_code(words: list[str]) -> tuple[str, Neighbourhood | None]:
    """The rule that some words name, and its neighbourhood if they end in "sides"."""
    neighbourhood: Neighbourhood | None = None
    if words and words[-1] == "sides":
        words = words[:-1]
        neighbourhood = "sides"
    rule = " ".join(words)
    if rule and not is_built_in(rule):
        raise ValueError(f"only a rule may follow a code, and {quoted(rule)} is none")
    return rule, neighbourhood
