"""What a pupil has changed in an exercise, beyond what the exercise lets them change.

A run that meets the goal solves nothing if the probes were moved, locomotives were added, or the
answer was taken ready-made. So all of that is compared with the teacher's scenario.
"""

from collections.abc import Collection, Iterator, Mapping

from pentagrid.automaton.states import State
from pentagrid.geometry.cells import Cell
from pentagrid.railway.netlist import End, names_down_to
from pentagrid.scenario.edit.clock import CLOCK, START
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.read.library import bundled_circuits
from pentagrid.scenario.run import ScenarioRun
from pentagrid.text.names import fold, quoted

_MIDDLE = 1  # of a port's three cells


def unfair_changes(
    teachers: Scenario, pupils: Scenario, paints: Collection[State]
) -> Iterator[str]:
    """A sentence for each. `paints` are the states that the exercise is painted with, if any.

    Only the first is sure to make sense, since each comparison relies on those before it.
    """
    if teachers.listing and not pupils.listing:
        yield "It is not a program."
    if pupils.listing and not teachers.listing:
        yield "It is a program, and the goal is for a scenario."
    if not pupils.automaton.rules.same_as(teachers.automaton.rules):
        yield "Its rules are not those of the exercise."
    if teachers.listing:
        return
    yield from _moved_probes(teachers, pupils)
    yield from _kinds_not_on_offer(teachers, pupils)
    if pupils.painted != teachers.painted:
        yield "Cells may be painted only at step 0."
    if paints:  # then the cells say all, even of locomotives
        yield from _paints_not_on_offer(teachers, pupils, paints)
    elif not _has_given_locomotives(teachers, pupils):
        yield "A locomotive has been added, removed, moved or doubled. Keep those that were given."
    elif _cells_by_hand(pupils) != _cells_by_hand(teachers):
        yield "Its cells have been changed by hand, and this exercise offers no paints."


def _ports_at(scenario: Scenario, cell: Cell) -> set[tuple[End, int]]:
    """The ports that a cell is in, and its index in each. They outlast a change of the wires."""
    parts = map(scenario.railway.part, scenario.railway.netlist.parts)
    ports = ((End(part.name, port.name), port.cells) for part in parts for port in part.ports)
    return {(end, cells.index(cell)) for end, cells in ports if cell in cells}


def _is_in_place(teachers: Scenario, given: Cell, pupils: Scenario, cell: Cell) -> bool:
    """Whether a pupil's cell is at a port of a `given` one; if that has none, the same cell."""
    ports = _ports_at(teachers, given)
    if not ports:
        return cell == given
    shared = (end.part for end, _ in ports & _ports_at(pupils, cell))
    return any(_signature(pupils, part) == _signature(teachers, part) for part in shared)


def _place(scenario: Scenario, cell: Cell) -> str:
    """The port whose middle a cell is, with its kind of part; or else the cell's name."""
    for end, index in sorted(_ports_at(scenario, cell)):
        if index == _MIDDLE:
            return f"{end}, of a {scenario.railway.netlist.kind(end.part).name}"
    return scenario.tiling.short_name(cell)


def _signature(scenario: Scenario, part: str) -> object:
    """What tells a part's kind from another, even one that has been drawn under the same name."""
    return scenario.railway.netlist.kind(part).signature


def _moved_probes(teachers: Scenario, pupils: Scenario) -> Iterator[str]:
    cells = {fold(name): cell for name, cell in pupils.configuration.probes.items()}
    for name, given in teachers.configuration.probes.items():
        if fold(name) not in cells:
            yield f"There is no probe called {quoted(name)}."
        elif not _is_in_place(teachers, given, pupils, cells[fold(name)]):
            yield f"The probe {quoted(name)} should be at {_place(teachers, given)}."


def _kinds(scenario: Scenario) -> dict[str, str]:
    """The kind of each circuit, and then of each part but those that the layout added."""
    railway = scenario.railway
    parts = (name for name in railway.netlist.parts if not railway.is_in_crossing(name))
    of_circuits = {name: use.kind for name, use in scenario.circuits.items()}
    return of_circuits | {name: railway.netlist.parts[name].kind for name in parts}


def _kinds_not_on_offer(teachers: Scenario, pupils: Scenario) -> Iterator[str]:
    """A bundled circuit is judged as a whole, and any other by what is in it."""
    goal = teachers.goal
    assert goal
    if not goal.kinds:
        return
    given = _kinds(teachers)
    used = _kinds(pupils)
    bundled = bundled_circuits()
    drawn = teachers.railway.kit.kinds
    for name, kind in used.items():
        prefixes = names_down_to(name)[:-1]
        holders = [used[outer] for outer in prefixes if outer in pupils.circuits]
        is_part = name not in pupils.circuits
        if is_part and kind in drawn and _signature(pupils, name) != drawn[kind].signature:
            yield f"{quoted(name)} is not the exercise's kind of {kind}."
        if bundled.keys() & holders or not (is_part or kind in bundled):
            continue
        comes_with_holder = any(kind in goal.contents.get(holder, ()) for holder in holders)
        if not (goal.offers(kind) or given.get(name) == kind or comes_with_holder):
            yield f"{quoted(name)} is a {kind}, which this exercise does not offer."


def _paints_not_on_offer(
    teachers: Scenario, pupils: Scenario, paints: Collection[State]
) -> Iterator[str]:
    given = teachers.configuration.cells()
    cells = pupils.configuration.cells()
    for cell in sorted(given.keys() | cells.keys()):
        state = cells.get(cell, 0)
        if state != given.get(cell, 0) and state not in paints:
            paint = teachers.automaton.states[state].name
            name = teachers.tiling.short_name(cell)
            yield f"{name} has been made {paint}, which this exercise does not offer."


def _has_given_locomotives(teachers: Scenario, pupils: Scenario) -> bool:
    """If the teacher gives none, placing them is part of the task. A clock brings its own."""
    assert teachers.goal
    given = ScenarioRun(teachers).locomotives()
    cells = ScenarioRun(pupils).locomotives()
    kept = {cell for cell in cells for one in given if _is_in_place(teachers, one, pupils, cell)}
    clocks = [name for name, use in pupils.circuits.items() if use.kind == CLOCK]
    starts = {(START.inside(name), _MIDDLE) for name in clocks if teachers.goal.offers(CLOCK)}
    added = [cell for cell in cells if cell not in kept and not starts & _ports_at(pupils, cell)]
    return not given or (len(kept) == len(given) and not added)


def _cells_by_hand(scenario: Scenario) -> Mapping[Cell, State]:
    """The cells that are no part's, no track's and no locomotive's."""
    if not scenario.has_railway:
        return scenario.configuration.cells()
    pieces = scenario.railway.pieces
    locomotives = ScenarioRun(scenario).locomotives()
    painted = pieces.painted if pieces else {}
    return {cell: state for cell, state in painted.items() if cell not in locomotives}
