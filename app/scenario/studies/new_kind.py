"""Making a kind of part from a scenario's intended runs and the ports in its `[kind]` table.

The author draws only the part: its still cells, and runs that go from the middle cell of an entry
to the middle cells of exits. A straight track is added at each port, and each run is continued
along those. The rules that are derived from that also hold where the part meets its tracks.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from pentagrid.automaton.deriving.intent import Frame, Intent, Run
from pentagrid.automaton.states import BLUE, WHITE, State
from pentagrid.geometry.cells import Cell, cell_name, neighbours, short_name
from pentagrid.railway.kit import Kit
from pentagrid.railway.track import Port, Track, ray
from pentagrid.scenario.read.kinds import read_ports
from pentagrid.scenario.read.loading import FORMAT
from pentagrid.text.fields import Field
from pentagrid.text.names import fold, quoted
from pentagrid.text.toml_text import dotted_key, toml_line

_TURNS = 6  # of the track at each port
_RUN_UP = 3  # steps along the track of an entry, before a run begins


@dataclass(frozen=True)
class NewKind:
    """A kind of part that is being derived, from the cells and runs of an `intent`."""

    name: str
    ports: tuple[Port, ...]
    colour_cell: Cell | None
    kit: Kit
    intent: Intent

    @classmethod
    def read(cls, table: Field, intent: Intent, kit: Kit) -> "NewKind":
        """The kind that a `[kind]` table asks for. Raises FileError with the line."""
        keys = table.table("name", "ports", "colour-cell")
        if not {"name", "ports"} <= keys.keys():
            raise table.error("a kind needs its `name` and its `ports`")
        if not intent.automaton.rules.extends(kit.automaton.rules):
            raise table.error(
                f"a part runs on track, so the table must add to the kit {kit.name}'s"
            )
        name = fold(keys["name"].line(60))
        if not name or {*"./("} & {*name}:
            raise keys["name"].error("a kind needs a name, with none of . ( / in it")
        colour_cell = keys["colour-cell"].cell() if "colour-cell" in keys else None
        ports = read_ports(keys["ports"], _cells_named(keys["ports"]))
        kind = cls(name, ports, colour_cell, kit, intent)
        kind._check_ports(keys["ports"])
        return kind

    def between_tracks(self) -> Intent:
        """The intent with a track at each port, along which every run comes and goes."""
        tracks = [ray(port.joint, port.is_entry, _TURNS) for port in self.ports]
        milestones = {cell: BLUE for track in tracks for cell in self.kit.milestones(track)}
        # A cell that is said to be white gets no mark. Another track may need it for a milestone.
        beside = {
            cell: WHITE
            for port in self.ports
            for outside in _outward(port)[1:]
            for cell in (outside, *neighbours(outside))
        }
        still = beside | milestones | self._own_cells({})
        return replace(self.intent, still=still, runs=tuple(map(self._continued, self.intent.runs)))

    def table(self, marks: Frame) -> dict[str, object]:
        """The keys of its entry in `[kinds]`, once these `marks` have been added."""
        table: dict[str, object] = {**self.intent.automaton.cells_by_state(self._own_cells(marks))}
        table["track"] = [cell_name(cell) for cell in sorted(self._track())]
        if self.colour_cell is not None:
            table["colour-cell"] = cell_name(self.colour_cell)
        table["ports"] = [
            {
                "name": port.name,
                "kind": "in" if port.is_entry else "out",
                "cells": [cell_name(cell) for cell in port.cells],
            }
            for port in self.ports
        ]
        return table

    def scenario_text(self, marks: Frame, kit: str, automaton: Mapping[str, str]) -> str:
        """A scenario that has the kind, and sends a locomotive into one such part.

        `kit` is the value of that key, if it needs one, and `automaton` has the keys of that table.
        """
        entry = next(port for port in self.ports if port.is_entry)
        probes = {port.name: f"{self.name}.{port.name}" for port in self.ports}
        tables: dict[tuple[str, ...], Mapping[str, object]] = {
            ("automaton",): automaton,
            ("kinds", self.name): self.table(marks),
            ("parts",): {self.name: self.name},
            ("locomotives",): {"simple": [probes[entry.name]]},
            ("probes",): probes,
        }
        lines = [toml_line(("format",), FORMAT), toml_line(("title",), self.name)]
        if kit:
            lines.append(toml_line(("kit",), kit))
        for heading, keys in tables.items():
            lines.append(f"\n[{dotted_key(heading)}]\n")
            lines += (toml_line((key,), value) for key, value in keys.items())
        return "".join(lines)

    def _check_ports(self, listed: Field) -> None:
        lit = {cell for run in self.intent.runs for frame in run.frames for cell in frame}
        for port in self.ports:
            if port.middle not in lit:
                where = f"{short_name(port.middle)}, the middle cell of {quoted(port.name)}"
                raise listed.error(f"no run goes through {where}")
        if blocked := self._track() & self._own_cells({}).keys():
            cell = short_name(min(blocked))
            raise listed.error(f"{cell} is track, but is not white or is a milestone of a port")

    def _own_cells(self, marks: Frame) -> dict[Cell, State]:
        """Its non-white cells: those that were drawn, the `marks`, and its ports' milestones."""
        of_ports = (self.kit.milestones(Track.through(port.cells)) for port in self.ports)
        milestones = {cell: BLUE for some in of_ports for cell in some}
        return milestones | self.intent.cells(marks)

    def _track(self) -> set[Cell]:
        """The white cells that the runs go through, and those of the ports."""
        moving = {cell for run in self.intent.runs for cell in self.intent.moving(run)}
        white = {cell for cell in moving if not self.intent.still.get(cell)} - {self.colour_cell}
        outside = {cell for port in self.ports for cell in _outward(port)[2:]}
        return (white - outside).union(*(port.cells for port in self.ports))

    def _continued(self, run: Run) -> Run:
        """A run in which what passes a port's middle cell also runs along the port's track."""
        paths = {port: _outward(port) for port in self.ports}
        outside = {cell for path in paths.values() for cell in path}
        inside = [{c: s for c, s in frame.items() if c not in outside} for frame in run.frames]
        before = [dict(inside[0]) for _ in range(_RUN_UP)]
        after = [dict(inside[-1]) for _ in range(_TURNS + 1)]
        frames = [*before, *inside, *after]
        for port, path in paths.items():
            way = -1 if port.is_entry else 1
            for step, frame in enumerate(run.frames, len(before)):
                if not frame.get(port.middle):
                    continue
                # The last cell has no milestones, and a locomotive vanishes before it.
                for place, cell in enumerate(path[:-1]):
                    if 0 <= step + way * place < len(frames):
                        frames[step + way * place][cell] = frame[port.middle]
        return Run(run.name, tuple(frames), first_step=-len(before))


def _outward(port: Port) -> tuple[Cell, ...]:
    """The cells of a straight track at a port, from the port's middle cell outward."""
    cells = ray(port.joint, port.is_entry, _TURNS).cells
    return cells[::-1] if port.is_entry else cells


def _cells_named(ports: Field) -> tuple[Cell, ...]:
    """All the cells in a list of ports."""
    lists = (item.keywords().get("cells") for item in ports.items())
    return tuple(cell.cell() for cells in lists if cells for cell in cells.items())
