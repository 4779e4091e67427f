"""From a netlist to a railway.

    >>> from pentagrid.railway.netlist import Node, Wire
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

from pentagrid.automaton.states import State
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell
from pentagrid.layout.compact.assemble import Assembly
from pentagrid.layout.compact.record import Record, damaged, fingerprint, method_of, shapes_in
from pentagrid.layout.compact.turns import TAIL, Ground, NoRoomError, WrongLengthError
from pentagrid.railway.interfaces import Railway
from pentagrid.railway.kit import Kit
from pentagrid.railway.listed import ListedRailway
from pentagrid.railway.netlist import Attachments, End, Netlist
from pentagrid.railway.parts import Part
from pentagrid.railway.pieces import Pieces, open_joints
from pentagrid.railway.track import Track, ray
from pentagrid.railway.validate import DisturbedError, disturbances

_NO_ATTACHMENTS = Attachments()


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
    attachments: Attachments = _NO_ATTACHMENTS,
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
    drawn = ListedRailway(tuple(parts), tuple(tracks), kit=netlist.kit)
    if record is not None and method_of(record) and record["digest"] == digest:
        kept = _as_saved(netlist, attachments, drawn, record)
        if kept:
            return kept
    try:
        found = _search(netlist, attachments, drawn, library, effort)
        railway = _railway(found.assembled(netlist, parts), found.netlist, attachments, drawn)
    except WrongLengthError as error:
        raise PentagridError(str(error)) from None
    except (NoRoomError, DisturbedError) as error:
        if parts or tracks:
            raise PentagridError(
                f"{error}. A circuit of any size can be laid if nothing is placed by hand"
            ) from None
        if cause := _not_for_rings(netlist):
            raise PentagridError(f"{error}. It cannot go on rings instead, as {cause}") from None
        return _on_rings(netlist, attachments, digest, None)
    return Laid(railway, found.as_data(netlist, digest), found.netlist.ports)


def _as_saved(
    netlist: Netlist, attachments: Attachments, drawn: Pieces, record: Mapping[str, Any]
) -> Laid | None:
    """The layout of a record of this netlist, or None if it no longer fits what is `drawn`."""
    if method_of(record) == "rings":
        if drawn.parts or drawn.tracks or _not_for_rings(netlist):
            return None
        laid = _on_rings(netlist, attachments, record["digest"], record.get("version", 0))
        return replace(laid, kept=True)
    saved = Record.read(record, netlist)
    built = saved.assembled(netlist, drawn.parts)
    try:
        railway = _railway(built, saved.netlist, attachments, drawn)
    except DisturbedError:
        # If it is sound by itself, then something new is in its way, and it is laid afresh.
        wired = {end.part for wire in netlist.wires for end in (wire.source, wire.target)}
        own = [part for name, part in built.parts.items() if name in wired]
        if faults := disturbances(own, built.tracks.values(), netlist.kit):
            raise damaged(str(faults[0])) from None
        return None
    return Laid(railway, record, saved.netlist.ports, kept=True)


def _search(
    netlist: Netlist,
    attachments: Attachments,
    drawn: ListedRailway,
    library: Iterable[Mapping[str, Any]],
    effort: int,
) -> Record:
    """Find every wire's turns. Raises NoRoomError."""
    from pentagrid.layout.compact.arrange import lay_afresh  # a saved layout needs none of it

    shapes = {shape: turns for data in library for shape, turns in shapes_in(data).items()}
    ground = Ground(drawn.parts, drawn.tracks, drawn.netlist.wires)
    try:
        return lay_afresh(netlist, attachments, ground, shapes, effort)
    except WrongLengthError as wrong:
        # Let another wire close that cycle, if one can.
        wires = tuple(replace(wire, short=wire.short or wire.exact) for wire in netlist.wires)
        try:
            return lay_afresh(replace(netlist, wires=wires), attachments, ground, shapes, effort)
        except (NoRoomError, PentagridError):
            raise wrong from None


def _not_for_rings(netlist: Netlist) -> str | None:
    """Why a netlist cannot be laid on rings, if it cannot."""
    from pentagrid.layout.rings.cases.verdict import can_jump

    kit = netlist.kit
    if any(wire.exact for wire in netlist.wires):
        return "they give no wire an exact length"
    own = sorted({kind.name for kind in netlist.kinds.values()}.intersection(kit.own))
    if own:
        return f"they take only the paper's six parts, and no {own[0]}"
    if not can_jump(kit, kit.rules):
        return "long tracks do not work under these rules: `pentagrid verify --theorem` says why"
    return None


def _on_rings(netlist: Netlist, attachments: Attachments, digest: str, version: object) -> Laid:
    from pentagrid.layout.rings.railway import VERSION, lay_on_rings

    if version not in (None, VERSION):
        raise PentagridError(
            f"the saved layout is on rings of version {version!r}, and this Pentagrid knows "
            f"version {VERSION}: upgrade it, or delete the layout to lay the wires afresh"
        )
    railway = lay_on_rings(netlist, attachments)
    record = {"method": "rings", "version": VERSION, "digest": digest}
    return Laid(railway, record, railway.netlist.ports)


def _railway(
    built: Assembly, planar: Netlist, attachments: Attachments, drawn: Pieces
) -> ListedRailway:
    """All the pieces together, validated, with the attachments on them. Raises DisturbedError."""
    kit = planar.kit
    placed = built.parts | {part.name: part for part in drawn.parts}
    parts = tuple(placed.values())
    tracks = [*drawn.tracks, *built.tracks.values()]
    unfed = set(open_joints(parts, tracks)[1]) if attachments.locomotives else set()
    painted: dict[Cell, State] = {}
    for end, double in attachments.locomotives.items():
        port = placed[end.part].port(end.port)
        painted |= dict.fromkeys(port.locomotive_cells(double), kit.locomotive)
        if port.joint in unfed:
            tracks.append(replace(ray(port.joint, True, TAIL), name=f"into {end}"))
    if disturbances(parts, tracks, kit):
        raise DisturbedError(parts, tracks, kit)
    tracks += _run_outs(parts, tracks, kit)
    probes = {name: placed[e.part].port(e.port).middle for name, e in attachments.probes.items()}
    return ListedRailway(
        parts, tuple(tracks), painted, probes, attachments.counters, planar.crossings, kit=kit
    )


def _run_outs(parts: Sequence[Part], tracks: Sequence[Track], kit: Kit) -> list[Track]:
    """A short track, where there is room, at each open exit that no locomotive would reach bare."""
    needy = [(part, name) for part in parts for name in part.kind.exits_needing_track]
    open_exits = open_joints(parts, tracks)[0] if needy else []
    added: list[Track] = []
    for part, name in needy:
        joint = part.port(name).joint
        track = replace(ray(joint, False, TAIL), name=f"out of {End(part.name, name)}")
        if joint in open_exits and not disturbances(parts, [*tracks, *added, track], kit):
            added.append(track)
    return added
