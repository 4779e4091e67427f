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
from pentagrid.railway.listed import ListedRailway
from pentagrid.railway.netlist import Attachments, End, Netlist
from pentagrid.railway.parts import Part
from pentagrid.railway.pieces import open_joints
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
    by_hand = bool(parts or tracks)
    if record is not None and (method := method_of(record)) and record["digest"] == digest:
        if method == "rings" and not by_hand and not _not_for_rings(netlist):
            return replace(
                _on_rings(netlist, attachments, digest, record.get("version", 0)), kept=True
            )
        if method == "tracks":
            saved = Record.read(record, netlist)
            built = saved.assembled(netlist, parts)
            try:
                railway = _railway(built, saved.netlist, attachments, parts, tracks)
                return Laid(railway, record, saved.netlist.ports, kept=True)
            except DisturbedError:
                # If it is sound by itself, then something new is in its way: it is laid afresh.
                by_wire = {end.part for wire in netlist.wires for end in (wire.source, wire.target)}
                own = [built.parts[name] for name in built.parts if name in by_wire]
                if faults := disturbances(own, built.tracks.values()):
                    raise damaged(str(faults[0])) from None

    from pentagrid.layout.compact.arrange import lay_afresh  # a saved layout needs none of it

    shapes = {shape: turns for data in library for shape, turns in shapes_in(data).items()}
    drawn = ListedRailway(tuple(parts), tuple(tracks), kit=netlist.kit)
    ground = Ground(parts, tracks, drawn.netlist.wires)
    try:
        try:
            found = lay_afresh(netlist, attachments, ground, shapes, effort)
        except WrongLengthError as wrong:  # then let another wire close that cycle, if one can
            wires = tuple(replace(w, short=w.short or w.exact) for w in netlist.wires)
            try:
                found = lay_afresh(
                    replace(netlist, wires=wires), attachments, ground, shapes, effort
                )
            except (NoRoomError, PentagridError):
                raise wrong from None
        railway = _railway(
            found.assembled(netlist, parts), found.netlist, attachments, parts, tracks
        )
    except WrongLengthError as error:
        raise PentagridError(str(error)) from None
    except (NoRoomError, DisturbedError) as error:
        if by_hand:
            raise PentagridError(
                f"{error}. A circuit of any size can be laid if nothing is placed by hand"
            ) from None
        if cause := _not_for_rings(netlist):
            raise PentagridError(f"{error}. It cannot go on rings instead, as {cause}") from None
        return _on_rings(netlist, attachments, digest, None)
    return Laid(railway, found.as_data(netlist, digest), found.netlist.ports)


def _not_for_rings(netlist: Netlist) -> str | None:
    if any(wire.exact for wire in netlist.wires):
        return "they give no wire an exact length"
    if netlist.kit.is_amended:
        return f"they need the {'paper' if netlist.kit.is_paper else 'kit'}'s rules"
    own = sorted({kind.name for kind in netlist.kinds.values()}.intersection(netlist.kit.own))
    return f"they take only the paper's six parts, and no {own[0]}" if own else None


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
    built: Assembly,
    planar: Netlist,
    attachments: Attachments,
    parts: Sequence[Part],
    tracks: Sequence[Track],
) -> ListedRailway:
    """All the pieces together, validated, with the attachments on them. Raises DisturbedError."""
    placed = built.parts | {part.name: part for part in parts}
    laid = [*tracks, *built.tracks.values()]
    unfed = set(open_joints(list(placed.values()), laid)[1]) if attachments.locomotives else set()
    painted: dict[Cell, State] = {}
    for end, double in attachments.locomotives.items():
        port = placed[end.part].port(end.port)
        painted |= dict.fromkeys(port.locomotive_cells(double), planar.kit.locomotive)
        if port.joint in unfed:
            laid.append(replace(ray(port.joint, True, TAIL), name=f"into {end}"))
    if disturbances(placed.values(), laid):
        raise DisturbedError(list(placed.values()), laid, planar.kit)
    probes = {
        name: placed[end.part].port(end.port).cells[1] for name, end in attachments.probes.items()
    }
    return ListedRailway(
        tuple(placed.values()),
        tuple(laid),
        painted,
        probes,
        attachments.counters,
        planar.crossings,
        kit=planar.kit,
    )
