"""Building a file's railway: what is placed by hand, then the wires, then the attachments."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import CENTRE, level
from pentagrid.railway.interfaces import Railway
from pentagrid.railway.listed import ListedRailway
from pentagrid.railway.netlist import CircuitUse, End, Netlist
from pentagrid.railway.parts import Part
from pentagrid.railway.races import Race, comes_back, races
from pentagrid.railway.switches import race_free
from pentagrid.railway.validate import DisturbedError, Validator
from pentagrid.scenario.read.attachments import CellAttachments, cell_of
from pentagrid.scenario.read.circuits import Circuit
from pentagrid.scenario.read.depth import PART_CELLS, DepthBudget
from pentagrid.scenario.read.library import bundled_layouts
from pentagrid.scenario.read.placing import HandPlaced
from pentagrid.scenario.read.tracks import TrackEntry
from pentagrid.scenario.read.turns import MAX_TURNS
from pentagrid.text.fields import Field, items_of
from pentagrid.text.names import fold

_VALIDATOR = Validator()  # most loads are edits of the last


@dataclass(frozen=True)
class BuiltRailway:
    """A railway, and how it came about."""

    railway: Railway
    #: All that was placed by hand.
    by_hand: HandPlaced
    #: The attachments and the circuits, on the ports that they have in this railway.
    overlay: CellAttachments
    uses: Mapping[str, CircuitUse]
    #: What `[layout]` should hold for the same cells to come again, if anything was laid.
    record: Mapping[str, Any] | None = None
    #: Whether the file's own `[layout]` was used.
    kept: bool = False
    #: Whether its flip-flops and memory switches have the forms in which nothing races.
    race_free: bool = False

    def races(self) -> list[Race]:
        """The races that cannot be ruled out."""
        if not self.uses:
            return []
        spots = [spot for spot, _, _ in self.overlay.locomotives]
        places = (self.railway.place_of(spot) for spot in spots if not isinstance(spot, End))
        starts = [spot for spot in spots if isinstance(spot, End)]
        for part, port, _ in filter(None, places):
            # For a locomotive inside a part, one of the part's ports stands in.
            starts += [End(part, port)] if port else self.railway.netlist.ends(part)[1:2]
        return list(races(self.railway, self.uses, starts, self.race_free))


def build_railway(
    top: Mapping[str, Field],
    scene: Circuit,
    entries: list[TrackEntry],
    overlay: CellAttachments,
    effort: int | None,
    earlier: BuiltRailway | None = None,
) -> BuiltRailway:
    """Build and validate the railway of a file whose top table is `top`.

    `scene` has its parts and wires, `entries` its tracks, and `overlay` what lies on them. An
    `effort` lays the wires afresh, and blocks that were laid `earlier` keep their cells. It costs
    the number of cells, and a search for wires that have no saved layout.
    """
    netlist = scene.netlist()
    kit = scene.kit
    if kit.is_amended:
        _check_kinds(netlist, scene)
    by_hand = HandPlaced.of(scene, netlist, entries)
    parts = tuple(by_hand.parts.values())
    tracks = tuple(by_hand.tracks[index] for index in range(len(entries)))
    if fault := _VALIDATOR.first_fault(parts, tracks, kit):
        if isinstance(fault.piece, Part):
            at = scene.holder(fault.piece.name).field
        else:
            at = entries[tracks.index(fault.piece)].field
        raise at.error(str(fault), with_keys=False) from DisturbedError(parts, tracks, kit)
    built = BuiltRailway(ListedRailway(parts, tracks, kit=kit), by_hand, overlay, scene.uses())
    if netlist.wires or len(parts) < len(netlist.parts):
        saved = top.get("layout") if effort is None else None
        record = _record(saved, by_hand.budget) if saved else None
        library = bundled_layouts(scene.borrowed, kit)
        library += [earlier.record] if earlier and earlier.record else []
        try:
            built = _wired(built, netlist, record, library, effort or 1)
        except PentagridError as error:
            at = saved or top.get("wires", top["parts"])
            raise at.blamed_for(error) from None
    elif "layout" in top:
        raise top["layout"].error("there are no wires for it to lay: delete it")
    return replace(built, railway=_with_attachments(built.railway, built.overlay, top))


def _check_kinds(netlist: Netlist, scene: Circuit) -> None:
    """Refuse a part that the file's own table has put out of order."""
    for name, kind in netlist.kinds.items():
        if kind.flaw:
            cause = f"the {kind.name} does not work under this table, as {kind.flaw}"
            raise scene.holder(name).field.error(cause)


def _wired(
    bare: BuiltRailway, netlist: Netlist, record: Any, library: list[Any], effort: int
) -> BuiltRailway:
    """Lay the wires. If the locomotive could race a signal, the switches take other forms."""
    from pentagrid.layout.compact.record import fingerprint
    from pentagrid.layout.lay import lay

    pieces = bare.railway.pieces
    assert pieces

    def laid(start: BuiltRailway, wanted: Netlist) -> BuiltRailway:
        found = lay(
            wanted,
            start.overlay.on_ports(),
            parts=pieces.parts,
            tracks=pieces.tracks,
            record=record,
            library=library,
            effort=effort,
        )
        return replace(start, railway=found.railway, record=found.record, kept=found.kept)

    digest = record and record.get("digest")
    is_fixed = pieces.parts or pieces.tracks or digest == fingerprint(netlist, ())
    if is_fixed or not comes_back(netlist, bare.uses):
        return laid(bare, netlist)
    safe, moved = race_free(netlist, bare.uses)
    uses = {name: use.moved(moved) for name, use in bare.uses.items()}
    if digest != fingerprint(safe, ()):
        if _has_flip_flop_of_one_colour(netlist, uses):  # the other form would behave otherwise
            return laid(bare, netlist)
        has_memory = any(use.kind == "memory-switch" for use in uses.values())
        if not has_memory or any(wire.longest for wire in netlist.wires):
            with suppress(PentagridError):
                usual = laid(bare, netlist)
                if _is_safe(usual):
                    return usual
    return laid(replace(bare, overlay=bare.overlay.moved(moved), uses=uses, race_free=True), safe)


def _has_flip_flop_of_one_colour(netlist: Netlist, uses: Mapping[str, CircuitUse]) -> bool:
    names = (name for name, use in uses.items() if use.kind == "flip-flop")
    return any(netlist.parts[f"{n}/left/gate"] == netlist.parts[f"{n}/right/gate"] for n in names)


def _is_safe(built: BuiltRailway) -> bool:
    """Whether one locomotive outruns no signal, and meets none in a crossing."""
    return not built.railway.netlist.crossings and not any(race.returns for race in built.races())


def _record(layout: Field, budget: DepthBudget) -> dict[str, Any]:
    """A saved layout. Its depth is bounded from above, as if its wires were all in one line."""
    table = {fold(key): entry for key, entry in layout.entries().items()}
    places = (row.items()[1:2] for row in items_of(table, "places"))
    depth = max((level(cell.cell()) for found in places for cell in found), default=0)
    for row in items_of(table, "wires"):
        for turns in row.items()[2:3]:
            word = re.sub("[^1-4]", "", turns.text())[:MAX_TURNS]
            depth += level(budget.walk((1, CENTRE), word, turns, depth)[1])
    budget.spend(PART_CELLS, depth, layout)
    return {key: entry.value for key, entry in table.items()}


def _with_attachments(
    railway: Railway, overlay: CellAttachments, top: Mapping[str, Field]
) -> Railway:
    """The railway with its locomotives, raw cells and probes. On rings it has them already."""
    pieces = railway.pieces
    if not pieces:
        on_cells = [at for spot, _, at in overlay.locomotives if not isinstance(spot, End)]
        if not all(isinstance(spot, End) for spot in overlay.probes.values()):
            on_cells.append(top["probes"])
        if overlay.cells:
            on_cells.append(top["cells"])
        if on_cells:
            raise on_cells[0].error("this circuit is too large to list: name ports, not cells")
        return railway
    parts = {part.name: part for part in pieces.parts}
    return ListedRailway(
        pieces.parts,
        pieces.tracks,
        painted=overlay.painted(parts, pieces.tracks, railway.kit),
        probes={name: cell_of(spot, parts) for name, spot in overlay.probes.items()},
        counters=overlay.counters,
        crossings=railway.netlist.crossings if pieces.parts else (),
        kit=railway.kit,
    )
