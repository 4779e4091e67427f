"""From a netlist to a railway.

    >>> loop = Wire(End("fork", "left"), End("fork", "in"))
    >>> laid = lay(Netlist({"fork": Node("fork")}, (loop,)))
    >>> laid.record["wires"]
    [['fork.left', 'fork.in', '434343343343343343434']]

Crossings make the netlist planar, and a tree of it is laid with stubs. The other wires are routed
cell by cell if the circuit is small enough, and else follow rings and are stored by their ends.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from pentagrid.automaton.states import RED
from pentagrid.errors import PentagridError
from pentagrid.railway.interfaces import Railway
from pentagrid.railway.layout.assemble import assemble
from pentagrid.railway.layout.compact import TAIL, Ground, NoRoomError
from pentagrid.railway.layout.record import Record, damaged, fingerprint, method_of, shapes_in
from pentagrid.railway.layout.route import open_joints
from pentagrid.railway.listed import ListedRailway
from pentagrid.railway.netlist import End, Marks, Netlist
from pentagrid.railway.parts import Part
from pentagrid.railway.passages import ray
from pentagrid.railway.track import Track
from pentagrid.railway.validate import DisturbedError, disturbances

_NO_MARKS = Marks()


@dataclass(frozen=True)
class Laid:
    """A railway, and how to get it again."""

    railway: Railway
    #: The `[layout]` table of its file.
    record: Mapping[str, Any]
    #: Where the netlist's own ports are now: one that had to be crossed moves to the crossing.
    ports: Mapping[str, End]
    #: Whether the record that was given has been used.
    kept: bool = False


def lay(
    netlist: Netlist,
    marks: Marks = _NO_MARKS,
    *,
    parts: Sequence[Part] = (),
    tracks: Sequence[Track] = (),
    record: Mapping[str, Any] | None = None,
    library: Iterable[Mapping[str, Any]] = (),
    effort: int = 1,
) -> Laid:
    """Place the parts that are not among `parts`, lay the wires, and validate the result.

    A `record` that still fits is followed with no search. Blocks found in the records of `library`
    keep their cells. The search is bounded, at `effort` times a few seconds' work, and always
    gives the same result. Raises PentagridError, naming the ports of a wire that cannot be laid.
    """
    digest = fingerprint(netlist, parts)
    by_hand = bool(parts or tracks)
    if record is not None and (method := method_of(record)) and record["digest"] == digest:
        if method == "rings" and not by_hand:
            return replace(_on_rings(netlist, marks, digest, record.get("version", 0)), kept=True)
        if method == "tracks":
            saved = Record.read(record, netlist)
            try:
                railway = _build(saved, netlist, marks, parts, tracks)
                return Laid(railway, record, saved.netlist.ports, kept=True)
            except DisturbedError as fault:
                if not by_hand and not marks.locomotives:  # else it may be they that are new
                    raise damaged(str(fault)) from None
                _check_alone(saved, netlist, parts)

    from pentagrid.railway.layout.fresh import lay_afresh  # a saved layout needs none of it

    shapes = {shape: turns for data in library for shape, turns in shapes_in(data).items()}
    ground = Ground(parts, tracks, ListedRailway(tuple(parts), tuple(tracks)).netlist.wires)
    try:
        found = lay_afresh(netlist, marks, ground, shapes, effort)
        railway = _build(found, netlist, marks, parts, tracks)
    except (NoRoomError, DisturbedError) as error:
        if by_hand:
            raise PentagridError(
                f"{error}. A circuit of any size can be laid if nothing is placed by hand"
            ) from None
        return _on_rings(netlist, marks, digest, None)
    return Laid(railway, found.as_data(netlist, digest), found.netlist.ports)


def _on_rings(netlist: Netlist, marks: Marks, digest: str, version: object) -> Laid:
    from pentagrid.railway.rings.railway import VERSION, lay_on_rings

    if version not in (None, VERSION):
        raise PentagridError(
            f"the saved layout is on rings of version {version!r}, and this Pentagrid knows version "
            f"{VERSION}: upgrade it, or delete the layout to lay the wires afresh"
        )
    railway = lay_on_rings(netlist, marks)
    record = {"method": "rings", "version": VERSION, "digest": digest}
    return Laid(railway, record, railway.netlist.ports)


def _check_alone(saved: Record, given: Netlist, parts: Sequence[Part]) -> None:
    """Refuse a record that fails even with nothing else about."""
    wired = {end.part for wire in given.wires for end in (wire.source, wire.target)}
    try:
        _build(saved, given, _NO_MARKS, parts, (), only=wired | saved.places.keys())
    except DisturbedError as fault:
        raise damaged(str(fault)) from None


def _build(
    record: Record,
    given: Netlist,
    marks: Marks,
    parts: Sequence[Part],
    tracks: Sequence[Track],
    only: set[str] | None = None,
) -> ListedRailway:
    netlist = record.netlist
    anchors = {**record.places, **{part.name: part.placement for part in parts}}
    built = assemble(netlist, record.turns, anchors)
    for name in netlist.parts:
        if name not in built.parts:
            raise damaged(f"it gives {name!r} no place")
    for wire in netlist.wires:
        if not built.meets(wire, record.turns[wire.source]):
            raise damaged(f"the turns from {wire.source} do not lead to {wire.target}")
    _check_wiring(netlist, given)
    placed = {name: built.parts[name] for name in netlist.parts} | {p.name: p for p in parts}
    if only is not None:
        placed = {n: p for n, p in placed.items() if n in only or n not in {q.name for q in parts}}
    laid = [*tracks, *(built.tracks[w.source] for w in netlist.wires if w.source in built.tracks)]
    unfed = set(open_joints(list(placed.values()), laid)[1]) if marks.locomotives else set()
    painted = {}
    for end, double in marks.locomotives.items():
        port = placed[end.part].port(end.port)
        painted |= dict.fromkeys(port.cells[1 - double : 2], RED)
        if port.joint in unfed:
            laid.append(replace(ray(port.joint, True, TAIL), name=f"into {end}"))
    if disturbances(placed.values(), laid):
        raise DisturbedError(list(placed.values()), laid)
    probes = {name: placed[end.part].port(end.port).cells[1] for name, end in marks.probes.items()}
    return ListedRailway(tuple(placed.values()), tuple(laid), painted, probes, marks.counters)


def _check_wiring(laid: Netlist, given: Netlist) -> None:
    """Each given wire must be there, perhaps by way of crossings."""
    onward = {wire.source: wire.target for wire in laid.wires}
    for wire in given.wires:
        end = onward.get(wire.source)
        for _ in laid.parts:
            if end is None or end.part in given.parts:
                break
            crossing, _, part = end.part.rpartition("/")
            end = onward.get(
                End(f"{crossing}/selector", "double" if part == "doubler" else "simple")
            )
        if end != wire.target:
            raise damaged(f"it does not join {wire.source} to {wire.target}")
