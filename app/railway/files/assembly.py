"""Putting a file's railway together: what is placed by hand, then the wires, then the marks."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.geometry.cells import CENTRE
from pentagrid.geometry.placement import Placement
from pentagrid.railway.files.circuits import Circuit, bundled_layouts
from pentagrid.railway.files.fields import Field
from pentagrid.railway.files.marks import Overlay, cell_of
from pentagrid.railway.files.site import Site
from pentagrid.railway.files.tracks import TrackEntry, check_depth
from pentagrid.railway.interfaces import Railway
from pentagrid.railway.listed import ListedRailway
from pentagrid.railway.netlist import End, Netlist
from pentagrid.railway.parts import Part
from pentagrid.railway.track import Track
from pentagrid.railway.validate import Disturbance, disturbances


@dataclass(frozen=True)
class Assembly:
    """A railway, and how it came about."""

    railway: Railway
    #: All that was placed by hand.
    site: Site
    #: What `[layout]` should hold for the same cells to come again, if anything was laid.
    record: Mapping[str, Any] | None = None
    #: Whether the file's own `[layout]` was used.
    kept: bool = False


def assemble(
    top: Mapping[str, Field],
    scene: Circuit,
    entries: list[TrackEntry],
    overlay: Overlay,
    effort: int | None,
) -> Assembly:
    """Build and validate. Costs the number of cells, and a search for wires with no record."""
    netlist = scene.netlist()
    site = _place_by_hand(scene, netlist, entries)
    parts = tuple(site.parts.values())
    tracks = tuple(site.tracks[index] for index in range(len(entries)))
    if fault := _first_fault(parts, tracks):
        if isinstance(fault.piece, Part):
            at = scene.holder(fault.piece.name).field
        else:
            at = entries[tracks.index(fault.piece)].field
        raise at.error(str(fault), with_keys=False)
    built = Assembly(ListedRailway(parts, tracks), site)
    if netlist.wires or len(parts) < len(netlist.parts):
        from pentagrid.railway.layout.lay import lay

        saved = top.get("layout") if effort is None else None
        if saved:
            saved.entries()
        try:
            laid = lay(
                netlist,
                overlay.on_ports(),
                parts=parts,
                tracks=tracks,
                record=saved.value if saved else None,
                library=bundled_layouts(scene.borrowed),
                effort=effort or 1,
            )
        except PentagridError as error:
            at = saved or top.get("wires", top["parts"])
            kind = at.too_large if isinstance(error, TooLargeError) else at.error
            raise kind(str(error)) from None
        built = Assembly(laid.railway, site, laid.record, laid.kept)
    return replace(built, railway=_marked(built.railway, overlay, top))


def _place_by_hand(scene: Circuit, netlist: Netlist, entries: list[TrackEntry]) -> Site:
    site = Site(netlist.parts, entries)
    pinned = []
    for member in scene.members.values():
        at, rotation = member.keys.get("at"), member.keys.get("rotation")
        if at or rotation:
            placement = Placement(
                check_depth(at.cell(), at) if at else CENTRE,
                rotation.whole(0, 4) if rotation else 0,
            )
            pinned.append(site.part(scene.first_part(member.name, member.field), placement))
    site.place(pinned, [index for index, entry in enumerate(entries) if entry.start])
    if not site.parts and not site.tracks and site.attached:
        site.assumed = next(name for name in netlist.parts if name in site.attached)
        site.place([site.part(site.assumed, Placement())])
    for index, entry in enumerate(entries):
        if end := index not in site.tracks and (entry.source or entry.target):
            raise entry.field.error(
                f'{end.part} has no place: give it one, as in at = "21(3)", or join it by a '
                "track to a part that has"
            )
    return site


@lru_cache(maxsize=1)  # most edits leave the pieces as they are
def _first_fault(parts: tuple[Part, ...], tracks: tuple[Track, ...]) -> Disturbance | None:
    return next(iter(disturbances(parts, tracks)), None)


def _marked(railway: Railway, overlay: Overlay, top: Mapping[str, Field]) -> Railway:
    if not isinstance(railway, ListedRailway):
        on_cells = [at for spot, _, at in overlay.locomotives if not isinstance(spot, End)]
        if not all(isinstance(spot, End) for spot in overlay.probes.values()):
            on_cells.append(top["probes"])
        if overlay.cells:
            on_cells.append(top["cells"])
        if on_cells:
            raise on_cells[0].error("this circuit is too large to list: name ports, not cells")
        return railway
    parts = {part.name: part for part in railway.parts}
    return replace(
        railway,
        painted=overlay.painted(parts, railway.tracks),
        probes={name: cell_of(spot, parts) for name, spot in overlay.probes.items()},
        counters=overlay.counters,
    )
