"""A railway on rings in motion, which never steps the same passage twice.

While one locomotive is alone it goes by remembered legs, and across a run of equal units by
multiplication. All else is stepped. docs/theorem.md says why this is exact.
"""

from functools import cached_property
from math import inf

from pentagrid.automaton.stepping.motion import Abilities, Leap, Watch
from pentagrid.layout.rings.passage_cache import Gate, PassageCache, Way
from pentagrid.layout.rings.stepping import TileStepper

_NO_LEAP = Leap(0, 0, 0)


class RingMotion(TileStepper):
    """A stepper that leaps from gate to gate."""

    can = Abilities(leap=True)
    counts = "instruction"

    @cached_property
    def _cache(self) -> PassageCache:
        stepper = TileStepper(self._atlas, self._attachments, self._lines, self._rules)
        return PassageCache(self._atlas, stepper)

    def leap(self, steps: int | None, effort: int, watch: Watch) -> Leap:
        """Skip remembered ways, for at most `steps` steps, and stop before what is in `watch`.

        The `effort` runs out only in the top block, so that a run that repeats is seen to.
        """
        rider = self.lone_rider
        most = inf if steps is None else steps
        if not rider or most <= rider.to_go or "part" in watch.kinds:
            return _NO_LEAP
        cache = self._cache
        colours = self.colours
        gate, (register, unit) = cache.gate_of(rider)
        done = rider.to_go - 1
        ways = 0
        begun = 0
        effort_before = cache.effort
        most_effort = effort_before + effort
        by_legs = True
        while unit or ways + cache.effort < most_effort:
            start, stop, here = colours.run_at(register, unit) if unit else (0, 0, colours.top)
            way = cache.leg(gate, here, most_effort) if by_legs else cache.passage(gate, here)
            if not way:
                break
            too_far = done + way.steps > most or begun + way.instructions > watch.counted
            if too_far or not watch.kinds.isdisjoint(way.kinds):
                if not by_legs:
                    break
                by_legs = False  # the place to stop lies within this leg
                continue
            times = 1
            if unit:
                steps_left = None if steps is None else steps - done
                times = self._cross_units(way, gate, register, unit, start, stop, steps_left)
            else:
                colours.top ^= way.flips
                register = way.register
                self.line = way.line or self.line
            gate = way.gate
            unit += way.shift * times
            ways += 1
            done += way.steps * times
            begun += way.instructions
            if gate.in_unit and not unit:  # a register's first unit belongs to the top
                gate, _ = cache.gate_of(cache.rider_at(gate, register, 0))
        if not ways:
            return _NO_LEAP
        self._riders = [cache.rider_at(gate, register, unit)]
        return Leap(done, ways + cache.effort - effort_before, begun)

    def _cross_units(
        self,
        way: Way,
        gate: Gate,
        register: str,
        unit: int,
        start: int,
        stop: int,
        steps_left: int | None,
    ) -> int:
        """Take a way from a `gate` of a `unit`, and say through how many units it went.

        A way that leads to the same gate of the next unit is repeated through all the equal units
        from `start` up to `stop`, or as many as `steps_left` allows.
        """
        times = 1
        if way.shift and way.gate is gate:
            times = stop - unit if way.shift > 0 else unit - start + 1
            if steps_left is not None:
                times = min(times, steps_left // way.steps)
        if way.flips:
            first = unit - times + 1 if way.shift < 0 else unit
            self.colours.flip_units(register, first, first + times, way.flips)
        return times
