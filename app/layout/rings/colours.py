"""The colours of all controllers and sensors, as bits: 1 is red, the second colour.

The *top* is the top block with the first unit of each register, and is one integer. A register's
later units are stored by their runs of equal units, so a million cost no more than ten.
"""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise
from sys import maxsize
from typing import TypeAlias

from pentagrid.layout.rings.atlas import TOP, Atlas, Home, Site

#: The first unit of each run, from unit 1, and the colours of its units. The last has no end.
Runs: TypeAlias = tuple[tuple[int, ...], tuple[int, ...]]
ColourSnapshot: TypeAlias = tuple[int, tuple[Runs, ...]]


class Colours:
    """The colours at step 0, until they are flipped."""

    def __init__(self, atlas: Atlas) -> None:
        self.registers = list(atlas.top.sockets)
        homes = [TOP, *(Home(register, 0) for register in self.registers)]
        self._top_bits = _bits([site for home in homes for site in _coloured(atlas, home)])
        unit = _coloured(atlas, homes[1]) if self.registers else []
        self._unit_bits = {site.part: bit for site, bit in _bits(unit).items()}
        self.top = sum(bit for site, bit in self._top_bits.items() if atlas.starts_red(site))
        self.runs = {register: self._first_runs(atlas, register) for register in self.registers}
        self._top_at_start = self.top
        self._runs_at_start = dict(self.runs)

    def _first_runs(self, atlas: Atlas, register: str) -> Runs:
        """A register at step 0: perhaps a run of units that hold 1, and then the rest."""
        starts = tuple(sorted({1, max(1, atlas.values.get(register, 0))}))
        bits = self._unit_bits.items()
        homes = (Home(register, start) for start in starts)
        colours = (sum(bit for part, bit in bits if atlas.starts_red(Site(h, part))) for h in homes)
        return starts, tuple(colours)

    def snapshot(self) -> ColourSnapshot:
        """All the colours."""
        return self.top, tuple(self.runs.values())

    def restore(self, snapshot: ColourSnapshot) -> None:
        """Take the colours that `snapshot` gave."""
        self.top, runs = snapshot
        self.runs = dict(zip(self.registers, runs, strict=True))

    def bit(self, site: Site) -> int:
        """A part's bit in the top or in its unit; 0 if it has no colour."""
        return self._unit_bits.get(site.part, 0) if site.home.unit else self._top_bits.get(site, 0)

    def is_red(self, site: Site) -> bool:
        """Whether a part has a colour, and that is red."""
        colours = self.run_at(*site.home)[2] if site.home.unit else self.top
        return bool(colours & self.bit(site))

    def flip(self, site: Site) -> None:
        """Change one part's colour."""
        register, unit = site.home
        if unit:
            self.flip_units(register, unit, unit + 1, self.bit(site))
        else:
            self.top ^= self.bit(site)

    def run_at(self, register: str, unit: int) -> tuple[int, int, int]:
        """The run that holds a unit: its first, the unit after its last, and their colours."""
        starts, colours = self.runs[register]
        k = bisect_right(starts, unit)
        return starts[k - 1], starts[k] if k < len(starts) else maxsize, colours[k - 1]

    def flip_units(self, register: str, start: int, stop: int, bits: int) -> None:
        """Flip the same parts in the units from `start` up to `stop`, which lie in one run."""
        runs = dict(zip(*self.runs[register], strict=True))
        old = self.run_at(register, start)[2]
        runs.setdefault(stop, old)
        runs[start] = old ^ bits
        starts: list[int] = []
        colours: list[int] = []
        for first in sorted(runs):
            if not colours or runs[first] != colours[-1]:
                starts.append(first)
                colours.append(runs[first])
        self.runs[register] = tuple(starts), tuple(colours)

    def flipped_in_top(self) -> Iterator[Site]:
        """The parts of the top whose colour is not that of step 0."""
        flipped = self.top ^ self._top_at_start
        return (site for site, bit in self._top_bits.items() if flipped & bit)

    def flipped_in(self, register: str, units: range) -> Iterator[Site]:
        """The parts of some later `units` of a register whose colour is not that of step 0."""
        starts, colours = self._runs_at_start[register]
        edges = sorted({*starts, *self.runs[register][0], maxsize})
        for start, stop in pairwise(edges):
            flipped = self.run_at(register, start)[2] ^ colours[bisect_right(starts, start) - 1]
            parts = [part for part, bit in self._unit_bits.items() if flipped & bit]
            if not parts:
                continue
            for unit in range(max(start, units.start), min(stop, units.stop)):
                yield from (Site(Home(register, unit), part) for part in parts)


def _coloured(atlas: Atlas, home: Home) -> list[Site]:
    stations = atlas.pattern(home).stations.items()
    return [Site(home, name) for name, (tile, _) in stations if tile.kind.colour_cell is not None]


def _bits(sites: list[Site]) -> dict[Site, int]:
    return {site: 1 << k for k, site in enumerate(sites)}
