"""Kinds of part, and the kit of them that a railway is made of.

A kind is its cells and its ports. What it does is found by running it under the rules.

>>> paper_kit().kinds["selector"].passage("in", double=True).exits
(Exit(port='double', double=False, steps=8),)
"""

import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import astuple, dataclass, field, replace
from functools import cache, cached_property
from importlib.resources import files
from itertools import pairwise

from pentagrid.automaton.rules.paper import paper_rules
from pentagrid.automaton.rules.ruleset import RuleSet
from pentagrid.automaton.states import BLUE, RED, State
from pentagrid.geometry.cells import Cell, neighbours, parse_cell, short_name
from pentagrid.railway.behaviour import MisbehaviourError, Passage, Trial
from pentagrid.railway.track import Port


@dataclass(frozen=True)
class PartKind:
    """A part as it is drawn round `0(0)`, and the rules that it works under."""

    name: str
    #: The non-white cells with their states. The colour cell is blue.
    drawn: tuple[tuple[Cell, State], ...] = field(repr=False)
    #: The white cells that a locomotive may enter, those of the ports among them.
    track: tuple[Cell, ...] = field(repr=False)
    #: Counter-clockwise.
    ports: tuple[Port, ...] = field(repr=False)
    colour_cell: Cell | None = field(repr=False)
    rules: RuleSet = field(repr=False)

    def __hash__(self) -> int:
        return hash(self.name)

    @cached_property
    def signature(self) -> object:
        """What a saved layout knows it by: the name of one of the six, or else all its cells."""
        if self.name in paper_kit().kinds:
            return self.name
        return sorted(self.drawn), sorted(self.track), [astuple(port) for port in self.ports]

    @cached_property
    def cells(self) -> Mapping[Cell, State]:
        """The non-white cells."""
        return dict(self.drawn)

    @property
    def blue(self) -> tuple[Cell, ...]:
        """The blue cells."""
        return tuple(cell for cell, state in self.drawn if state == BLUE)

    @property
    def red(self) -> tuple[Cell, ...]:
        """The cells that are red at rest, whatever its colour."""
        return tuple(cell for cell, state in self.drawn if state == RED)

    @property
    def has_colour(self) -> bool:
        """Whether it remembers a colour, as a controller and a sensor do."""
        return self.colour_cell is not None

    @property
    def entries(self) -> list[str]:
        """The names of its entries."""
        return [port.name for port in self.ports if port.is_entry]

    @property
    def exits(self) -> list[str]:
        """The names of its exits."""
        return [port.name for port in self.ports if not port.is_entry]

    def port(self, name: str) -> Port:
        """The port of this name. Raises KeyError if there is none."""
        return self._ports[name]

    @cached_property
    def _ports(self) -> dict[str, Port]:
        return {port.name: port for port in self.ports}

    @property
    def passages(self) -> tuple[Passage, ...]:
        """For each colour, entry and size that it takes. Raises MisbehaviourError."""
        return tuple(self._passages.values())

    @cached_property
    def flaw(self) -> str | None:
        """Why it does not work under its rules, with the entry, step and cell; None if it does."""
        try:
            simple = [passage for passage in self.passages if not passage.double]
        except MisbehaviourError as error:
            return str(error)
        useful = {p.entry for p in simple if p.exits or p.red != p.red_after}
        for lost in (p for p in simple if p.entry not in useful and self.exits):
            step, cell = max(
                (k, c) for k, f in enumerate(lost.frames) for c in self.track if c in f
            )
            return (
                f"it jams: after a locomotive enters by '{lost.entry}', at step {step + 1} it "
                f"vanishes from the cell {short_name(cell)}, and nothing comes of it"
            )
        return None

    @cached_property
    def _passages(self) -> dict[tuple[str, bool, bool], Passage]:
        colours = [{}, {self.colour_cell: RED}] if self.colour_cell is not None else [{}]
        trials = [
            Trial({**self.cells, **colour}, self.track, self.ports, self.colour_cell, self.rules)
            for colour in colours
        ]
        found: list[Passage] = []
        for entry in map(self.port, self.entries):
            simple = [trial.passage(entry, False) for trial in trials]
            found += simple
            with suppress(MisbehaviourError):
                double = [trial.passage(entry, True) for trial in trials]
                found += double if all(map(_is_provided_for, double, simple)) else ()
        return {(p.entry, p.double, p.red): p for p in sorted(found, key=lambda p: p.red)}

    def passage(self, entry: str, double: bool = False, red: bool = False) -> Passage:
        """What comes of a locomotive. A double one that it does not take counts as simple."""
        return self._passages[entry, double and self.takes_double(entry), red and self.has_colour]

    def takes_double(self, entry: str) -> bool:
        """Whether a double locomotive may enter here."""
        return (entry, True, False) in self._passages

    def exits_from(self, entry: str, double: bool = False) -> list[str]:
        """The exits that a locomotive here may leave by; if `double`, may leave by as a double."""
        exits = (
            out for passage in self.passages if passage.entry == entry for out in passage.exits
        )
        taken = {out.port for out in exits if out.double or not double}
        return [name for name in self.exits if name in taken]

    def may_be_double(self, port: str) -> bool:
        """Whether a double locomotive may enter, or may leave, by a port."""
        return port in self._double_ports

    @cached_property
    def _double_ports(self) -> set[str]:
        exits = {out for entry in self.entries for out in self.exits_from(entry, double=True)}
        return exits.union(filter(self.takes_double, self.entries))

    def is_signal(self, port: str) -> bool:
        """Whether a locomotive that enters here only acts on the colour, and ends."""
        return port in self._signals

    @cached_property
    def _signals(self) -> list[str]:
        return [entry for entry in self.entries if self.has_colour and not self.exits_from(entry)]

    @property
    def doubling_exits(self) -> list[str]:
        """The exits by which a locomotive that came in simple may leave double."""
        simple = (passage for passage in self.passages if not passage.double)
        return list({out.port: 0 for passage in simple for out in passage.exits if out.double})

    @property
    def forks(self) -> bool:
        """Whether one locomotive can become more."""
        return any(len(passage.exits) > 1 for passage in self.passages)

    @cached_property
    def holds(self) -> bool:
        """Whether a cell of its track may stay lit for longer than under a double locomotive."""
        frames = (passage.frames for passage in self.passages)
        runs = (run for some in frames for run in zip(some, some[1:], some[2:], strict=False))
        return any(set(self.track).intersection(*run) for run in runs)

    @cached_property
    def slowest(self) -> int:
        """The most steps from a locomotive on an entry's middle cell until the part is at rest."""
        return max(passage.steps for passage in self.passages)

    @cached_property
    def onward(self) -> Mapping[Cell, tuple[Cell, ...]]:
        """For each track cell, those that a locomotive goes on to: across a side, or a vertex."""
        found: dict[Cell, set[Cell]] = {cell: set() for cell in self.track}
        for passage in self.passages:
            for before, after in pairwise(passage.frames):
                for cell in found.keys() & after.keys() - before.keys():
                    lit = [other in found and other in before for other in neighbours(cell)]
                    if any(lit):  # sides come first
                        found[neighbours(cell)[lit.index(True)]].add(cell)
        return {cell: tuple(sorted(after)) for cell, after in found.items()}


def _is_provided_for(double: Passage, simple: Passage) -> bool:
    """Whether a double locomotive gets through by the rules' design, and not by luck.

    It must need no rule that the table lacks, and copies of it must be of one size.
    """
    return double.unlisted <= simple.unlisted and len({out.double for out in double.exits}) < 2


@dataclass(frozen=True)
class Kit:
    """Kinds of part by name, and the rules under which they and the tracks are validated."""

    kinds: Mapping[str, PartKind] = field(repr=False)
    rules: RuleSet = field(repr=False)

    @property
    def own(self) -> list[str]:
        """The names of the kinds that are not among the paper's six."""
        return [name for name in self.kinds if name not in paper_kit().kinds]

    def under(self, rules: RuleSet) -> "Kit":
        """The same kinds under other rules."""
        if rules is self.rules:
            return self
        return Kit({name: replace(kind, rules=rules) for name, kind in self.kinds.items()}, rules)

    def adding(self, kinds: Iterable[PartKind]) -> "Kit":
        """The same with more kinds."""
        return Kit({**self.kinds, **{kind.name: kind for kind in kinds}}, self.rules)


@cache
def paper_kit() -> Kit:
    """The paper's six parts, under its rules."""
    data = json.loads(files("pentagrid.assets").joinpath("parts.json").read_bytes())

    def cells(names: list[str]) -> tuple[Cell, ...]:
        return tuple(map(parse_cell, names))

    kinds = {
        name: PartKind(
            name,
            (*((c, BLUE) for c in cells(kind["blue"])), *((c, RED) for c in cells(kind["red"]))),
            cells(kind["track"]),
            tuple(Port(p["name"], p["kind"] == "in", cells(p["cells"])) for p in kind["ports"]),
            parse_cell(kind["colour_cell"]) if "colour_cell" in kind else None,
            paper_rules(),
        )
        for name, kind in data.items()
    }
    return Kit(kinds, paper_rules())
