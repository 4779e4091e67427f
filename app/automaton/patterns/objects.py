"""Objects: groups of cells that come back to their shape. They are still, oscillate or glide."""

import cmath
from dataclasses import dataclass
from functools import cached_property
from math import acosh, degrees, sqrt
from typing import Literal, NamedTuple, TypeAlias

from pentagrid.automaton.patterns.shapes import Group, carried, code_of, shape_of
from pentagrid.automaton.rules.ruleset import RuleSet
from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import CENTRE, Cell
from pentagrid.geometry.isometry import Isometry
from pentagrid.geometry.moves import Frame, Move, isometry_of
from pentagrid.geometry.routes import relative

Kind: TypeAlias = Literal["still", "oscillator", "glider"]

_EDGE = 1 - 1e-12  # keeps rounding from putting a point on the rim


@dataclass(frozen=True, eq=False)
class Cycle:
    """What an object does: its cells at each step of a period, from a shape at the centre."""

    rules: RuleSet
    phases: tuple[Group, ...]
    #: The frame in which the first phase is seen again. Only a glider's is not the centre's.
    shift: Frame

    @property
    def period(self) -> int:
        """The steps until it has the same cells or, if it glides, the same shape unmirrored."""
        return len(self.phases)

    @property
    def kind(self) -> Kind:
        """Whether it is still, an oscillator or a glider."""
        if self.glides:
            return "glider"
        return "oscillator" if self.period > 1 else "still"

    @property
    def glides(self) -> bool:
        """Whether its shape comes back in another place."""
        return self.shift.cell != CENTRE

    @property
    def noun(self) -> str:
        """What its kind is called in a sentence."""
        return "still life" if self.kind == "still" else self.kind

    @property
    def speed(self) -> float:
        """How far it goes in a step, where the centres of two cells side by side are 1 apart."""
        return self.pace / self.rules.tiling.shape.stride

    @cached_property
    def code(self) -> str:
        """The shortest code of the phases with fewest cells, mirrored too if the rules allow."""
        tiling = self.rules.tiling
        fewest = min(map(len, self.phases))
        phases = [phase for phase in self.phases if len(phase) == fewest]
        if self.rules.mirrors:
            phases += [carried(phase, tiling, Frame(), Frame(sense=-1)) for phase in phases]
        codes = (code_of(shape_of(phase, tiling)[0], tiling) for phase in phases)
        return min(codes, key=lambda code: (len(code), code))

    @cached_property
    def radius(self) -> float:
        """No cell's centre is ever further than this from its middle."""
        return max(abs(seen.vector) for seen in self._seen_from(self.middles))

    @cached_property
    def middles(self) -> list[tuple[Cell, Isometry]]:
        """For each phase, a cell near the object and the object's middle in that cell's frame.

        A near cell keeps the middle precise, however long the period. A glider's middle goes
        steadily along a straight line, and faces forward.
        """
        lines = self._lines() if self.glides else [(CENTRE, Isometry())] * self.period
        seen = self._seen_from(lines)
        # The mean of points is taken on the hyperboloid, where it does not depend on the frame.
        height = sum(abs(one.a) ** 2 + abs(one.b) ** 2 for one in seen)
        mean = sum(2 * one.a * one.b for one in seen) / height * _EDGE
        mean = mean.real if self.glides else mean
        start = Isometry.translation(mean / (1 + sqrt(1 - abs(mean) ** 2)))
        return [(cell, line @ start) for cell, line in lines]

    @cached_property
    def pace(self) -> float:
        """The hyperbolic distance that it goes in a step."""
        return 2 * acosh(max(abs(move_of(self.shift, self.rules).a.real), 1)) / self.period

    def _lines(self) -> list[tuple[Cell, Isometry]]:
        """For each phase, a cell near the glider and a point that keeps pace on its line.

        The point is an isometry in that cell's frame, and faces along the line.
        """
        tiling = self.rules.tiling
        lines: list[tuple[Cell, Isometry]] = []
        onward = Move(tiling, Frame(), self.shift)
        for cell, _ in map(min, self.phases):
            shift = Move(tiling, Frame(cell), Frame()).frame(onward.frame(Frame(cell)))
            line = _axis(move_of(shift, self.rules))
            if lines:
                before, was = lines[-1]
                behind = (line.inverse() @ relative(cell, before, tiling) @ was).vector.real
                line @= Isometry.slide(behind + self.pace)
            lines.append((cell, line))
        return lines

    def _seen_from(self, frames: list[tuple[Cell, Isometry]]) -> list[Isometry]:
        """Every cell of every phase, as seen from the frame of that phase."""
        return [
            frame.inverse() @ relative(near, cell, self.rules.tiling)
            for (near, frame), phase in zip(frames, self.phases, strict=True)
            for cell, _ in phase
        ]


class Object(NamedTuple):
    """An object in its place: it has a `phase` of its cycle, as seen from `frame`."""

    cycle: Cycle
    frame: Frame
    phase: int = 0

    @property
    def cells(self) -> Group:
        """Its cells now."""
        return carried(self.cycle.phases[self.phase], self.cycle.rules.tiling, Frame(), self.frame)

    @property
    def place(self) -> Cell:
        """The cell in which its middle lies."""
        near = min(self.cells)[0]
        return Camera.at(near, offset=self.middle(near).centre, tiling=self.cycle.rules.tiling).cell

    @property
    def heading(self) -> float:
        """Where a glider is going, in degrees counter-clockwise in the disc round 0(0)."""
        return degrees(self.middle(CENTRE).angle) % 360

    def later(self, steps: int) -> "Object":
        """The object so many steps on or back, if undisturbed. For a glider that takes time."""
        cycle = self.cycle
        frame = self.frame
        laps, phase = divmod(self.phase + steps, cycle.period)
        if not cycle.glides:
            return Object(cycle, frame, phase)
        here, there = (Frame(), cycle.shift) if laps > 0 else (cycle.shift, Frame())
        for _ in range(abs(laps)):
            frame = Move(cycle.rules.tiling, here, frame).frame(there)
        return Object(cycle, frame, phase)

    def middle(self, seen_from: Cell) -> Isometry:
        """Its middle, in a cell's frame. Past the horizon only the direction is true."""
        tiling = self.cycle.rules.tiling
        cell, middle = self.cycle.middles[self.phase]
        near = Move(tiling, Frame(), self.frame).frame(Frame(cell))
        return relative(seen_from, near.cell, tiling) @ near.turn(tiling) @ middle

    def way_to(self, other: "Object") -> complex:
        """The distance and direction from its middle to another's. Straight ahead is real."""
        cell = min(self.cells)[0]
        return (self.middle(cell).inverse() @ other.middle(cell)).vector


def move_of(frame: Frame, rules: RuleSet) -> Isometry:
    """The isometry that takes the centre's frame to this one."""
    return isometry_of(frame.cell, rules.tiling) @ frame.turn(rules.tiling)


def _axis(move: Isometry) -> Isometry:
    """An isometry that takes the real axis to the line along which a move slides, forward."""
    a = move.a / move.a.real
    b = move.b / move.a.real
    root = sqrt(1 - move.a.real**-2)
    # The two points of the rim that the move leaves where they are.
    ahead = (1j * a.imag + root) / b.conjugate()
    behind = (1j * a.imag - root) / b.conjugate()
    foot = Isometry.translation((ahead + behind) / (2 + abs(ahead - behind)))
    return foot @ Isometry.rotation(cmath.phase(foot.inverse() @ ahead))
