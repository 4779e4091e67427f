"""A railway on rings in motion, which never steps the same passage twice.

While one locomotive is alone it goes by remembered legs, and across a run of equal units by
multiplication. All else is stepped. docs/machine.md says why this is exact.
"""

from functools import cached_property
from math import inf

from pentagrid.automaton.stepping.motion import Abilities, Leap, Watch
from pentagrid.layout.rings.passage_cache import Memory
from pentagrid.layout.rings.stepping import TileStepper

_NO_LEAP = Leap(0, 0, 0)


class RingMotion(TileStepper):
    """A stepper that leaps from gate to gate."""

    can = Abilities(leap=True)
    counts = "instruction"

    @cached_property
    def _memory(self) -> Memory:
        return Memory(
            self._atlas, TileStepper(self._atlas, self._attachments, self._lines, self._rules)
        )

    def leap(self, steps: int | None, effort: int, watch: Watch) -> Leap:
        """Skip remembered ways. Effort runs out only in the top block, so that repeats show."""
        rider = self.lone_rider
        most = inf if steps is None else steps
        if not rider or most <= rider.to_go or "part" in watch.kinds:
            return _NO_LEAP
        memory = self._memory
        colours = self.colours
        gate, (register, unit) = memory.gate_of(rider)
        done = rider.to_go - 1
        ways = 0
        begun = 0
        spent = memory.effort
        find = memory.leg
        memory.most_effort = spent + effort
        while unit or ways + memory.effort - spent < effort:
            start, stop, here = colours.run_at(register, unit) if unit else (0, 0, colours.top)
            way = find(gate, here)
            if not way:
                break
            too_far = done + way.steps > most or begun + way.instructions > watch.counted
            if too_far or not watch.kinds.isdisjoint(way.kinds):
                if find == memory.passage:
                    break
                find = memory.passage  # the place to stop lies within this leg
                continue
            times = 1
            if not unit:
                colours.top ^= way.flips
                register = way.register
                self.line = way.line or self.line
            else:
                if way.shift and way.gate is gate:
                    times = stop - unit if way.shift > 0 else unit - start + 1
                    times = times if steps is None else min(times, (steps - done) // way.steps)
                if way.flips:
                    first = unit - times + 1 if way.shift < 0 else unit
                    colours.flip_units(register, first, first + times, way.flips)
            gate = way.gate
            unit = unit + way.shift * times
            ways = ways + 1
            done = done + way.steps * times
            begun = begun + way.instructions
            if gate.in_unit and not unit:
                gate = memory.gate_of(memory.rider_at(gate, register, 0))[0]
        if not ways:
            return _NO_LEAP
        self._riders = [memory.rider_at(gate, register, unit)]
        return Leap(done, ways + memory.effort - spent, begun)
