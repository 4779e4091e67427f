"""Running a few cells until they have settled into objects that will never touch again.

>>> from pentagrid.automaton.rules.by_name import automaton_named
>>> block = frozenset((cell, 1) for cell in (0, 1, 2, 7))
>>> [one.cycle.kind for one in settler(automaton_named("B2/S3").rules).settle(block).objects]
['glider', 'glider', 'glider', 'glider']

Two cells *touch* if they are neighbours or have one in common. Groups that do not touch run as if
each were alone, so what a group becomes is remembered. No result depends on what is remembered.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain
from math import lcm
from typing import NamedTuple

from pentagrid.automaton.patterns.objects import Cycle, Object, move_of
from pentagrid.automaton.patterns.shapes import Group, carried, shape_of
from pentagrid.automaton.rules.ruleset import RuleSet
from pentagrid.automaton.stepping import dense
from pentagrid.automaton.stepping.cell_states import CellStates
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.moves import Frame

#: The longest period that the window and the guided run name, and that leaps rely on.
MAX_SURVEYED_PERIOD = 64
#: The most cells among which they look for objects, unless that is done in a thread.
MAX_SURVEYED_CELLS = 120

_SMALL = 64  # cells, up to which a group's next step is remembered
_LARGE = 300  # cells, from which arrays are quicker
_ROOM = 200 << 20  # bytes, after about which all is forgotten
_FIRST_LOOK = 8  # steps


class Bounds(NamedTuple):
    """When to give up. Periods are looked for up to half of the steps run."""

    steps: int = 1000
    cells: int = 1000


class Settled(NamedTuple):
    """The objects at `step`; or none, and the bound that was passed there."""

    step: int
    objects: tuple[Object, ...] = ()
    passed: str = ""


class Settler:
    """Steps, splits and names groups under one set of rules. Get one with `settler`."""

    def __init__(self, rules: RuleSet) -> None:
        self.rules = rules
        self._tiling = rules.tiling
        self._fates = dense.fates(rules) if rules.only_counts else []
        self._forget()

    def step(self, cells: Group) -> Group:
        """What a group becomes in one step."""
        if len(cells) > _LARGE:
            return frozenset(dense.step(CellStates.of(dict(cells)), self.rules).items())
        return self._remembered(cells) if len(cells) <= _SMALL else self._step(cells)

    def split(self, cells: Group) -> list[Group]:
        """The groups of cells that touch, in the order of their first cells."""
        return self._joined([frozenset([pair]) for pair in sorted(cells)])

    def follow(self, groups: list[Group], steps: int) -> list[Group]:
        """Step groups that do not touch, and join those that come to."""
        for _ in range(steps):
            groups = self._joined([after for group in groups if (after := self.step(group))])
        return groups

    def name(self, cells: Group, longest: int) -> Object | None:
        """The object that a group is by itself, if its shape comes back within `longest` steps."""
        size = len(cells)
        later = cells
        for steps in range(1, longest + 1):
            later = self.step(later)
            if not later or len(later) > 2 * size + longest:
                break
            if len(later) == size and self._shape(later)[0] == self._shape(cells)[0]:
                shape, frame = self._shape(cells)
                return Object(self._cycle(shape, steps), frame)
        return None

    def survey(self, cells: Group) -> tuple[list[Object], Group]:
        """The objects among some cells that stay undisturbed for a while, and the other cells."""
        groups = self.split(cells)
        ahead = MAX_SURVEYED_PERIOD // 2
        for _ in range(ahead):
            groups = self.follow(groups, 1)
            if sum(map(len, groups)) > 2 * len(cells) + _SMALL:
                return [], cells
        named = (one for group in groups if (one := self.name(group, MAX_SURVEYED_PERIOD)))
        earlier = (one.later(-ahead) for one in named if self._is_whole(one.cycle))
        found = [one for one in earlier if self._is_alone(one.cells, cells)]
        return found, cells.difference(*(one.cells for one in found))

    def settled_now(self, cells: Group) -> list[Object]:
        """The objects of `survey`, if there is nothing else and they will never touch."""
        objects, rest = self.survey(cells)
        return objects if not rest and self._all_stay_apart(objects, MAX_SURVEYED_PERIOD) else []

    def _all_stay_apart(self, objects: list[Object], longest: int) -> bool:
        """Whether it is certain that objects that do not touch never will."""
        gliders = [k for k, one in enumerate(objects) if one.cycle.shift.cell]
        pairs = {(k, other) for k in gliders for other in range(len(objects))}
        # The others can meet only where the cells that they ever see overlap.
        seers = defaultdict[Cell, list[int]](list)
        for k, one in enumerate(objects) if objects[1:] else ():
            if not one.cycle.shift.cell:
                ever = frozenset().union(*one.cycle.phases)
                for cell in self._near(carried(ever, self._tiling, Frame(), one.frame)):
                    pairs.update((k, other) for other in seers[cell])
                    seers[cell].append(k)
        distinct = {(min(pair), max(pair)) for pair in pairs if pair[0] != pair[1]}
        return all(self._stay_apart(objects[a], objects[b], longest) for a, b in distinct)

    def settle(self, cells: Group, bounds: Bounds = Bounds()) -> Settled:  # noqa: B008
        """The objects that some cells become."""
        return next(filter(None, self.settling(cells, bounds)))

    def settling(self, cells: Group, bounds: Bounds) -> Iterator[Settled | None]:
        """As `settle`, but None comes at each step, to let a caller pause."""
        step = 0
        groups = [cells]
        while step < bounds.steps:
            # Cells that touch at any step of a stretch are one object, if they are any.
            stretch = min(max(step // 2, _FIRST_LOOK), bounds.steps - step)
            groups = self.split(frozenset().union(*groups)) if step else groups
            for _ in range(stretch):
                if not groups:
                    yield Settled(step)
                    return
                if sum(map(len, groups)) > bounds.cells:
                    yield Settled(step, passed="cells")
                    return
                groups = self.follow(groups, 1)
                step = step + 1
                yield None
            found = self._settled(groups, max(step // 2, _FIRST_LOOK))
            if found is not None:
                yield Settled(step, found)
                return
        yield Settled(step, passed="steps")

    def _forget(self) -> None:
        rules = self.rules
        tiling = self._tiling
        self._room = _ROOM
        self._facing = lru_cache(1 << 16)(rules.facing)
        self._around = lru_cache(1 << 16)(tiling.sides if rules.sides_only else tiling.neighbours)
        self._remembered = lru_cache(1 << 14)(self._step)
        self._reach = lru_cache(1 << 14)(self._near)
        self._shape = lru_cache(1 << 12)(lambda cells: shape_of(cells, tiling))
        self._cycle = lru_cache(1 << 12)(self._cycle_of)
        self._is_whole = lru_cache(1 << 12)(self._cannot_be_split)

    def _spend(self, cells: Group) -> None:
        """Count the memory of a group's neighbours. Far cells, and wide tilings, take much."""
        cell, _ = next(iter(cells), (0, 0))
        self._room -= len(cells) * self.rules.width * (16 + cell.bit_length() // 7)
        if self._room < 0:
            self._forget()

    def _settled(self, groups: list[Group], longest: int) -> tuple[Object, ...] | None:
        found = []
        for group in sorted(groups, key=len):
            one = self.name(group, longest)
            if not one or not self._is_whole(one.cycle):
                return None
            found.append(one)
        return tuple(found) if self._all_stay_apart(found, longest) else None

    def _is_alone(self, group: Group, cells: Group) -> bool:
        return group <= cells and self._near(group).isdisjoint(self._near(cells - group))

    def _stay_apart(self, one: Object, other: Object, longest: int) -> bool:
        # Between points that go steadily along straight lines, the distance is convex in time.
        ways = one.way_to(other), other.way_to(one)
        reach = one.cycle.radius + other.cycle.radius + 4 * self._tiling.shape.circumradius
        if abs(ways[0]) > reach:
            speeds = one.cycle.speed, other.cycle.speed
            if sum(v * way.real / abs(way) for v, way in zip(speeds, ways, strict=True)) < 1e-9:
                return True
        steps = lcm(one.cycle.period, other.cycle.period)
        if steps > longest:
            return False
        later = self.follow([one.cells, other.cells], steps)
        both = one.cells | other.cells
        return len(later) == 2 and self._shape(later[0] | later[1])[0] == self._shape(both)[0]

    def _cycle_of(self, shape: Group, steps: int) -> Cycle:
        """The cycle of a shape that comes back after so many steps, perhaps moved or turned."""
        phases = [shape]
        while len(phases) <= steps:
            phases.append(self.step(phases[-1]))
        shift = self._shape(phases[-1])[1]
        if abs(move_of(shift, self.rules).a.real) < 1 + 1e-6:  # it turns about a point
            while phases[-1] != shape:
                phases.append(self.step(phases[-1]))
            shift = Frame()
        return Cycle(self.rules, tuple(phases[:-1]), shift)

    def _cannot_be_split(self, cycle: Cycle) -> bool:
        parts = self.follow(self.split(cycle.phases[0]), 2 * cycle.period)
        return len(parts) == 1 or not all(self.name(part, cycle.period) for part in parts)

    def _joined(self, groups: list[Group]) -> list[Group]:
        """The same cells, with groups that touch made one."""
        if len(groups) < 2:
            return groups
        reaches = [(self._reach if len(g) <= _SMALL else self._near)(g) for g in groups]
        if len(frozenset().union(*reaches)) == sum(map(len, reaches)):
            return groups
        owners: dict[Cell, int] = {}
        leaders = list(range(len(groups)))

        def leader(k: int) -> int:
            while leaders[k] != k:
                k = leaders[k]
            return k

        for k, near in enumerate(reaches):
            for other in {owners[cell] for cell in near if cell in owners}:
                first, second = sorted((leader(k), leader(other)))
                leaders[second] = first
            owners.update(dict.fromkeys(near, k))
        joined: dict[int, list[Group]] = {}
        for k, group in enumerate(groups):
            joined.setdefault(leader(k), []).append(group)
        return [some[0].union(*some[1:]) if some[1:] else some[0] for some in joined.values()]

    def _near(self, cells: Group) -> frozenset[Cell]:
        """The cells of a group, and their neighbours."""
        self._spend(cells)
        live = dict(cells)
        return frozenset(live).union(*map(self._around, live))

    def _step(self, cells: Group) -> Group:
        self._spend(cells)
        return self._count(cells) if self.rules.only_counts else self._look_up(cells)

    def _count(self, cells: Group) -> Group:
        fates = self._fates
        live = dict(cells)
        counts = Counter(chain(*[self._around(cell) for cell, state in cells if state == 1]))
        born = [(c, s) for c, n in counts.items() if (s := fates[0][n]) and c not in live]
        return frozenset(born + [(c, s) for c, old in cells if (s := fates[old][counts.get(c, 0)])])

    def _look_up(self, cells: Group) -> Group:
        rules = self.rules
        codes = Counter[Cell]()
        for cell, state in cells:
            codes[cell] += (value := rules.values[state])
            for other, place in zip(*self._facing(cell), strict=True):
                codes[other] += rules.weights[place + 1] * value
        after = ((c, (code + rules.changes[code]) % rules.state_count) for c, code in codes.items())
        return frozenset(pair for pair in after if pair[1])


@lru_cache(maxsize=2)
def settler(rules: RuleSet) -> Settler:
    """The shared `Settler` of some rules, with all that it remembers."""
    return Settler(rules)
