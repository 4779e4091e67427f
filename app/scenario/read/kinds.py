"""The `[kinds]` of a file: parts of its own, written as a kit writes its six."""

from collections.abc import Mapping
from functools import lru_cache

from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.states import BLUE, WHITE
from pentagrid.geometry.cells import Cell, level, short_name
from pentagrid.geometry.chart import Chart
from pentagrid.railway.kit import Kit, PartKind
from pentagrid.railway.parts import Part
from pentagrid.railway.track import Port, Track, ray
from pentagrid.railway.validate import disturbances
from pentagrid.scenario.read.automata import read_cells
from pentagrid.text.fields import Field
from pentagrid.text.names import fold, keyword, quoted, suggestion

MAX_CELLS = 1_000
MAX_LEVEL = 24
MAX_PORTS = 12

_KEYS = ("track", "ports", "colour-cell")
_RESERVED = ("register", "group")  # netlists and schematics have kinds of these names


def kit_under(kit: Kit, automaton: CellularAutomaton, has_own_kinds: bool) -> Kit:
    """The kit, under the table that a scenario's railway is validated under.

    That is the scenario's table if it has more kinds or states. Otherwise it is the kit's, so that
    a rule can be changed to see what goes wrong.
    """
    rules = automaton.rules
    has_more = has_own_kinds or rules.state_count > kit.rules.state_count
    return kit.under(rules) if has_more and not rules.same_as(kit.rules) else kit


def read_kinds(entries: Mapping[str, Field], kit: Kit, automaton: CellularAutomaton) -> Kit:
    """The kit with these kinds added. Each is run, and refused if it does not work."""
    for name, entry in entries.items():
        if fold(name) in (*kit.kinds, *_RESERVED):
            raise entry.error("this is already the name of a kind of part")
        kind, flaw = _tried(_kind(fold(name), entry, kit, automaton))
        if flaw:
            raise entry.error(flaw)
        kit = kit.adding([kind])
    return kit


def _kind(name: str, entry: Field, kit: Kit, automaton: CellularAutomaton) -> PartKind:
    keys = {}
    states = {}
    for key, value in entry.entries().items():
        if keyword(key) in _KEYS:
            keys[keyword(key)] = value
            continue
        try:
            automaton.state_named(key)
        except ValueError:
            known = [*_KEYS, *(state.name for state in automaton.states[1:])]
            raise value.error(f"unknown key: {suggestion(key, known)}") from None
        states[key] = value.value
    if not {"track", "ports"} <= keys.keys():
        raise entry.error("a kind needs its `track` cells and its `ports`")
    cells = read_cells(Field(states, entry.path, entry.source, entry.file_text), automaton)
    cells = {cell: state for cell, state in cells.items() if state != WHITE}
    track = tuple(dict.fromkeys(keys["track"].cells(automaton.tiling)))
    if len(cells) + len(track) > MAX_CELLS or level(max([0, *cells, *track])) > MAX_LEVEL:
        raise entry.too_large(
            f"a kind has at most {MAX_CELLS:,} cells, within {MAX_LEVEL} steps of 0(0)"
        )
    if both := cells.keys() & track:
        raise keys["track"].error(f"{short_name(min(both))} is not white, so it cannot be track")
    colour_cell = keys["colour-cell"].cell() if "colour-cell" in keys else None
    if colour_cell is not None and cells.get(colour_cell) != BLUE:
        if not kit.track.is_locomotive_blue:  # only then is white one of the colours
            raise keys["colour-cell"].error("list it among the blue cells too")
        if colour_cell in track or level(colour_cell) > MAX_LEVEL:
            raise keys["colour-cell"].error("give a cell beside the part's track, not on it")
    ports = read_ports(keys["ports"], track)
    return PartKind(name, tuple(cells.items()), track, ports, colour_cell, kit.rules, kit.track)


def read_ports(listed: Field, track: tuple[Cell, ...]) -> tuple[Port, ...]:
    """A kind's ports, counter-clockwise from the first, in whatever order they are written."""
    ports: list[Port] = []
    for item in listed.items():
        ports.append(_port(item, track, ports))
    if len(ports) > MAX_PORTS:
        raise listed.too_large(f"a kind has at most {MAX_PORTS} ports")
    if not any(port.is_entry for port in ports):
        raise listed.error('a kind needs an entry: a port with kind = "in"')
    chart = Chart()

    def direction(port: Port) -> bytes:
        """The address of a cell far out on a straight track from the port."""
        far = Track((port.middle, port.outermost), "23" * 2 * MAX_LEVEL).cells[-1]
        return chart.address(far)

    order = sorted(ports, key=direction)
    first = order.index(ports[0])
    return (*order[first:], *order[:first])


def _port(item: Field, track: tuple[Cell, ...], earlier: list[Port]) -> Port:
    keys = item.table("name", "kind", "cells")
    if len(keys) < 3:
        raise item.error('a port has a name, a kind ("in" or "out") and three cells')
    name = keys["name"].line()
    is_taken = any(fold(other.name) == fold(name) for other in earlier)
    if not name or is_taken or any(sign in name for sign in ".(/"):
        raise keys["name"].error("a port needs a name of its own, with none of . ( / in it")
    cells = tuple(cell.cell() for cell in keys["cells"].items())
    if len({*cells}) != 3 or len(cells) != 3 or not {*cells} <= {*track}:
        raise keys["cells"].error("give three of the kind's track cells, in order of travel")
    try:
        turn = Track.through(cells).turns
    except ValueError as error:
        raise keys["cells"].error(str(error)) from None
    if turn not in "23":
        raise keys["cells"].error("a port turns gently: its middle cell's turn is 2 or 3")
    port = Port(name, keys["kind"].choice(("in", "out"), "kind of port") == "in", cells)
    if any(port.middle in other.cells for other in earlier):
        raise keys["cells"].error("its middle cell is in another port")
    return port


@lru_cache(maxsize=64)
def _tried(kind: PartKind) -> tuple[PartKind, str | None]:
    """The kind and why it fails, if it does. It is remembered, so an edit does not run it anew."""
    if kind.flaw:
        return kind, kind.flaw
    for port in kind.ports:
        milestones = kind.track_kind.milestones(Track.through(port.cells))
        lacking = set(milestones).difference(kind.blue)
        if lacking:
            cell = short_name(min(lacking))
            return kind, f"the port {quoted(port.name)} lacks its milestone {cell}"
    leads = [ray(port.joint, port.is_entry, 3) for port in kind.ports]
    for fault in disturbances([Part(kind.name, kind)], leads):
        where = f"at {short_name(fault.cell)}, {fault.cause}"
        return kind, f"its ports need to reach further out, since with a track at each, {where}"
    return kind, None
