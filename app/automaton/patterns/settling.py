"""Running a few cells until they have settled into objects that will never touch again.

>>> from pentagrid.automaton.rules.by_name import automaton_named
>>> block = frozenset((cell, 1) for cell in (0, 1, 2, 7))
>>> [one.cycle.kind for one in settler(automaton_named("B2/S3").rules).settle(block).objects]
['glider', 'glider', 'glider', 'glider']

Two cells *touch* if they are neighbours or have one in common. Groups that do not touch run as if
each were alone, so what a group becomes is remembered. No result depends on what is remembered.

The cells are run in stretches, each half as long as all that went before. After each stretch,
every group is run by itself to see whether its shape comes back. If all do, they are objects; and
if no two of those can ever touch, the cells have settled.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, islice
from math import lcm
from typing import NamedTuple

from pentagrid.automaton.patterns.objects import Cycle, Object, move_of
from pentagrid.automaton.patterns.shapes import Group, carried, shape_of
from pentagrid.automaton.rules.ruleset import RuleSet
from pentagrid.automaton.states import State
from pentagrid.automaton.stepping import dense
from pentagrid.automaton.stepping.cell_states import CellStates
from pentagrid.automaton.stepping.world import MAX_SPREAD, World
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.moves import Frame

#: The longest period that the window and the guided run name, and that leaps rely on.
MAX_SURVEYED_PERIOD = 64
#: The most cells among which they look for objects, unless that is done in a thread.
MAX_SURVEYED_CELLS = 120

_SMALL = 64  # cells, up to which a group's next step is remembered
_LARGE = 300  # cells, from which arrays are quicker
_QUIET = 20  # a large group is stepped change by change while under one cell in so many changes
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
        course = self._course(groups)
        for _ in range(steps):
            groups = next(course)
        return groups

    def _course(self, groups: list[Group]) -> Iterator[list[Group]]:
        """The groups after each step, for ever."""
        while len(groups) != 1:
            groups = self._joined([group for group in map(self.step, groups) if group])
            yield groups
        for later in self._future(groups[0]):
            yield [later] if later else []

    def _future(self, cells: Group) -> Iterator[Group]:
        """A group after each step, for ever. One that is mostly still costs only what changes."""
        while True:
            before = cells
            cells = self.step(cells)
            yield cells
            if len(cells) > _LARGE and _QUIET * len(cells ^ before) < len(cells):
                world = World(dict(cells), self.rules)
                while _QUIET * world.activity < len(cells) and world.spread < MAX_SPREAD // 10:
                    world.run(1)
                    cells = frozenset(world.cells().items())
                    yield cells

    def name(self, cells: Group, longest: int) -> Object | None:
        """The object that a group is by itself, if its shape comes back within `longest` steps."""
        size = len(cells)
        for steps, later in enumerate(islice(self._future(cells), longest), 1):
            if not later or len(later) > 2 * size + longest:
                break
            if len(later) == size and self._have_one_shape(later, cells):
                shape, frame = self._shape(cells)
                return Object(self._cycle(shape, steps), frame)
        return None

    def _have_one_shape(self, one: Group, other: Group) -> bool:
        """Finding a shape moves every cell, so large groups first take a cheaper test."""
        if len(one) > _SMALL:
            differing = self._near(one ^ other)
            if self._surroundings(one, differing) != self._surroundings(other, differing):
                return False
        return self._shape(one)[0] == self._shape(other)[0]

    def _surroundings(self, cells: Group, among: frozenset[Cell]) -> Counter[tuple[State, ...]]:
        """How many of a group's cells `among` these have each state and each mix of neighbours."""
        live = dict(cells)
        return Counter(
            (state, *sorted(live.get(other, 0) for other in self._around(cell)))
            for cell, state in cells
            if cell in among
        )

    def survey(self, cells: Group) -> tuple[list[Object], Group]:
        """The objects among some cells that stay undisturbed for a while, and the other cells."""
        groups = self.split(cells)
        ahead = MAX_SURVEYED_PERIOD // 2
        for _ in range(ahead):
            groups = self.follow(groups, 1)
            if sum(map(len, groups)) > 2 * len(cells) + _SMALL:
                return [], cells
        named = (self.name(group, MAX_SURVEYED_PERIOD) for group in groups)
        earlier = (one.later(-ahead) for one in named if one and self._is_whole(one.cycle))
        found = [one for one in earlier if self._is_alone(one.cells, cells)]
        return found, cells.difference(*(one.cells for one in found))

    def settled_now(self, cells: Group) -> list[Object]:
        """The objects of `survey`, if there is nothing else and they will never touch."""
        objects, rest = self.survey(cells)
        return objects if not rest and self._all_stay_apart(objects, MAX_SURVEYED_PERIOD) else []

    def _all_stay_apart(self, objects: list[Object], longest: int) -> bool:
        """Whether it is certain that objects that do not touch never will."""
        if len(objects) < 2:
            return True
        pairs = {(min(pair), max(pair)) for pair in self._might_meet(objects)}
        return all(self._stay_apart(objects[a], objects[b], longest) for a, b in pairs)

    def _might_meet(self, objects: list[Object]) -> Iterator[tuple[int, int]]:
        """The places in the list of each two objects that might touch one day.

        A glider might meet any other. The rest can meet only where the cells that they see overlap.
        """
        seen_by = defaultdict[Cell, list[int]](list)
        for place, one in enumerate(objects):
            if one.cycle.glides:
                yield from ((place, other) for other in range(len(objects)) if other != place)
                continue
            ever = frozenset().union(*one.cycle.phases)
            for cell in self._near(carried(ever, self._tiling, Frame(), one.frame)):
                yield from ((place, other) for other in seen_by[cell])
                seen_by[cell].append(place)

    def settle(self, cells: Group, bounds: Bounds = Bounds()) -> Settled:  # noqa: B008
        """The objects that some cells become."""
        return next(filter(None, self.settling(cells, bounds)))

    def settling(self, cells: Group, bounds: Bounds) -> Iterator[Settled | None]:
        """None for each step that is run, so that a caller can pause; then what `settle` gives."""
        step = 0
        groups = [cells]
        while step < bounds.steps:
            # Cells that touch at any step of a stretch are one object, if they are any.
            stretch = min(max(step // 2, _FIRST_LOOK), bounds.steps - step)
            if step:
                groups = self.split(frozenset().union(*groups))
            course = self._course(groups)
            for _ in range(stretch):
                if not groups:
                    yield Settled(step)
                    return
                if sum(map(len, groups)) > bounds.cells:
                    yield Settled(step, passed="cells")
                    return
                groups = next(course)
                step += 1
                yield None
            found = self._settled(groups, max(step // 2, _FIRST_LOOK))
            if found is not None:
                yield Settled(step, found)
                return
        yield Settled(step, passed="steps")

    def _forget(self) -> None:
        """Begin every cache afresh."""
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
        """The objects that the groups are, if each is one and they will never touch."""
        found = []
        for group in sorted(groups, key=len):
            one = self.name(group, longest)
            if not one or not self._is_whole(one.cycle):
                return None
            found.append(one)
        return tuple(found) if self._all_stay_apart(found, longest) else None

    def _is_alone(self, group: Group, cells: Group) -> bool:
        """Whether a group is among some cells, and touches none of the others."""
        return group <= cells and self._near(group).isdisjoint(self._near(cells - group))

    def _stay_apart(self, one: Object, other: Object, longest: int) -> bool:
        """Whether two objects are parting for good, or keep their places as a pair."""
        # Between points that go steadily along straight lines, the distance is convex in time.
        there = one.way_to(other)
        back = other.way_to(one)
        reach = one.cycle.radius + other.cycle.radius + 4 * self._tiling.shape.circumradius
        if abs(there) > reach:
            closing = one.cycle.speed * there.real / abs(there)
            closing += other.cycle.speed * back.real / abs(back)
            if closing < 1e-9:
                return True
        steps = lcm(one.cycle.period, other.cycle.period)
        if steps > longest:
            return False
        later = self.follow([one.cells, other.cells], steps)
        both = one.cells | other.cells
        return len(later) == 2 and self._shape(later[0] | later[1])[0] == self._shape(both)[0]

    def _cycle_of(self, shape: Group, steps: int) -> Cycle:
        """The cycle of a shape that comes back after so many steps, perhaps moved or turned."""
        future = self._future(shape)
        phases = [shape, *islice(future, steps)]
        shift = self._shape(phases[-1])[1]
        if abs(move_of(shift, self.rules).a.real) < 1 + 1e-6:  # it turns about a point
            while phases[-1] != shape:
                phases.append(next(future))
            shift = Frame()
        return Cycle(self.rules, tuple(phases[:-1]), shift)

    def _cannot_be_split(self, cycle: Cycle) -> bool:
        """Whether a cycle is one object, and not several that merely lie side by side."""
        parts = self.follow(self.split(cycle.phases[0]), 2 * cycle.period)
        return len(parts) == 1 or not all(self.name(part, cycle.period) for part in parts)

    def _joined(self, groups: list[Group]) -> list[Group]:
        """Some groups, with those that touch made one."""
        if len(groups) < 2:
            return groups
        reaches = [
            self._reach(group) if len(group) <= _SMALL else self._near(group) for group in groups
        ]
        if len(frozenset().union(*reaches)) == sum(map(len, reaches)):
            return groups
        # Union-find over the groups' places in the list: the first of those joined leads them.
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
        return [first.union(*rest) if rest else first for first, *rest in joined.values()]

    def _near(self, cells: Group) -> frozenset[Cell]:
        """The cells of a group, and their neighbours."""
        self._spend(cells)
        live = dict(cells)
        return frozenset(live).union(*map(self._around, live))

    def _step(self, cells: Group) -> Group:
        self._spend(cells)
        return self._count(cells) if self.rules.only_counts else self._look_up(cells)

    def _count(self, cells: Group) -> Group:
        """One step under rules that only count the neighbours that are on."""
        fates = self._fates  # by a cell's state and that count
        births = fates[0]
        live = dict(cells)
        counts = Counter(chain(*[self._around(cell) for cell, state in cells if state == 1]))
        after = [
            (cell, births[count])
            for cell, count in counts.items()
            if births[count] and cell not in live
        ]
        for cell, state in cells:
            next_state = fates[state][counts.get(cell, 0)]
            if next_state:
                after.append((cell, next_state))
        return frozenset(after)

    def _look_up(self, cells: Group) -> Group:
        """One step under any rules, by the code of each neighbourhood that the cells are in."""
        rules = self.rules
        codes = Counter[Cell]()
        for cell, state in cells:
            value = rules.values[state]
            codes[cell] += value
            for other, place in zip(*self._facing(cell), strict=True):
                codes[other] += rules.weights[place + 1] * value
        after = []
        for cell, code in codes.items():
            next_state = (code + rules.changes[code]) % rules.state_count
            if next_state:
                after.append((cell, next_state))
        return frozenset(after)


@lru_cache(maxsize=2)
def settler(rules: RuleSet) -> Settler:
    """The shared `Settler` of some rules, with all that it remembers."""
    return Settler(rules)
