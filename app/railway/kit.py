"""Kits: an automaton, the track that runs under it, and the kinds of part that go with that.

A kit is data, and the bundled ones are in `assets/kits`. A kind of part is only its cells and its
ports. What it does is found by running it under the rules.

>>> paper_kit().kinds["selector"].passage("in", double=True).exits
(Exit(port='double', double=False, steps=8),)

A controller or a sensor has a *colour*: which of two states its colour cell is in. The code calls
the first blue and the second red, as they are in the paper, whatever states a kit uses for them.

>>> bundled_kit("two-states").colour_name("controller", red=True)
'white'
"""

import tomllib
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import astuple, dataclass, field, replace
from functools import cache, cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any

from pentagrid import assets
from pentagrid.automaton.rules.definition import PAPER, CellularAutomaton, paper_automaton
from pentagrid.automaton.rules.ruleset import RuleSet
from pentagrid.automaton.rules.table import RuleTable
from pentagrid.automaton.states import BLUE, PAPER_STATES, RED, WHITE, State
from pentagrid.geometry.cells import Cell, neighbours, parse_cell, short_name
from pentagrid.geometry.tiling import PENTAGRID
from pentagrid.railway.behaviour import MisbehaviourError, Passage, Trial
from pentagrid.railway.track import TURNS, Port, Track, TrackKind, Turn

#: The kinds that every kit has. Circuits and programs are made of them.
SIX_KINDS = ("fixed-switch", "fork", "doubler", "selector", "controller", "sensor")


@dataclass(frozen=True)
class PartKind:
    """A part as it is drawn round `0(0)`, with the rules and the track that it works with."""

    name: str
    #: The non-white cells with their states, when it has its first colour.
    drawn: tuple[tuple[Cell, State], ...] = field(repr=False)
    #: The white cells that a locomotive may enter, those of the ports among them.
    track: tuple[Cell, ...] = field(repr=False)
    #: Counter-clockwise.
    ports: tuple[Port, ...] = field(repr=False)
    colour_cell: Cell | None = field(repr=False)
    rules: RuleSet = field(repr=False)
    track_kind: TrackKind = field(repr=False)

    def __hash__(self) -> int:
        return hash(self.name)

    @cached_property
    def signature(self) -> object:
        """What a saved layout knows it by: its name if it is the paper's, or else its cells."""
        cells = sorted(self.drawn), sorted(self.track), [astuple(port) for port in self.ports]
        paper = paper_kit()
        if self.track_kind != paper.track:
            return cells, [tuple(turn) for turn in self.track_kind.turns]
        is_papers = replace(self, rules=paper.rules) == paper.kinds.get(self.name)
        return self.name if is_papers else cells

    @cached_property
    def cells(self) -> Mapping[Cell, State]:
        """The non-white cells, when it has its first colour."""
        return dict(self.drawn)

    @cached_property
    def body(self) -> tuple[Cell, ...]:
        """Its cells that are not track: the non-white ones, and the colour cell in any case."""
        if self.colour_cell is None or self.colour_cell in self.cells:
            return tuple(self.cells)
        return (*self.cells, self.colour_cell)

    @property
    def blue(self) -> tuple[Cell, ...]:
        """The blue cells."""
        return tuple(cell for cell, state in self.drawn if state == BLUE)

    @property
    def red(self) -> tuple[Cell, ...]:
        """The cells that are red at rest, whatever its colour."""
        return tuple(cell for cell, state in self.drawn if state == RED)

    @cached_property
    def colour_states(self) -> tuple[State, State]:
        """The states of the colour cell in the first colour and in the second.

        The first is the state that it is drawn in. The second is the locomotive's state, or white
        if the first is that already.
        """
        first = BLUE if self.colour_cell is None else self.cells.get(self.colour_cell, WHITE)
        locomotive = self.track_kind.locomotive
        return first, WHITE if first == locomotive else locomotive

    def cells_when(self, red: bool) -> dict[Cell, State]:
        """The non-white cells at rest, in the second colour if `red` and otherwise in the first."""
        cells = dict(self.cells)
        if red and self.colour_cell is not None:
            cells[self.colour_cell] = self.colour_states[1]
        return {cell: state for cell, state in cells.items() if state != WHITE}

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
        lost = [passage for passage in simple if passage.entry not in useful]
        if not lost or not self.exits:
            return None
        frames = enumerate(lost[0].frames)
        step, cell = max((step, c) for step, frame in frames for c in self.track if c in frame)
        return (
            f"it jams: after a locomotive enters by '{lost[0].entry}', at step {step + 1} it "
            f"vanishes from the cell {short_name(cell)}, and nothing comes of it"
        )

    @cached_property
    def _passages(self) -> dict[tuple[str, bool, bool], Passage]:
        """The passages by their entry, whether they are double, and whether the part is red."""
        colours = (False, True) if self.has_colour else (False,)
        trials = [Trial(self, red) for red in colours]
        found: list[Passage] = []
        for entry in map(self.port, self.entries):
            simple = [trial.passage(entry, double=False) for trial in trials]
            found += simple
            with suppress(MisbehaviourError):
                double = [trial.passage(entry, double=True) for trial in trials]
                if all(map(self._is_provided_for, double, simple)):
                    found += double
        found.sort(key=lambda passage: passage.red)
        return {(passage.entry, passage.double, passage.red): passage for passage in found}

    def _is_provided_for(self, double: Passage, simple: Passage) -> bool:
        """Whether a double locomotive gets through by the rules' design, and not by luck.

        It must need no rule that the table lacks, and copies of it must be of one size. With a blue
        locomotive a kit's table lists only changes, and so cannot tell. The six kinds then take a
        double locomotive where the paper's do, whatever rules are added.
        """
        if self.name in SIX_KINDS and self.track_kind.is_locomotive_blue:
            return self.name in ("fixed-switch", "selector")
        sizes = {out.double for out in double.exits}
        return double.unlisted <= simple.unlisted and len(sizes) < 2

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

    @cached_property
    def exits_needing_track(self) -> list[str]:
        """The exits whose middle cell a locomotive reaches only if a track goes on from there."""
        found = []
        for port in map(self.port, self.exits):
            around = (port.middle, *neighbours(port.middle))
            arrivals = (
                [before.get(cell, WHITE) for cell in around]
                for passage in self.passages
                for before, after in pairwise(passage.frames)
                if port.middle in after and port.middle not in before
            )
            if any(self.rules.next_state(seen) == WHITE for seen in arrivals):
                found.append(port.name)
        return found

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
        doubled = (out.port for passage in simple for out in passage.exits if out.double)
        return list(dict.fromkeys(doubled))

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
                newly_lit = found.keys() & (after.keys() - before.keys())
                for cell in newly_lit:
                    lit = [c for c in neighbours(cell) if c in found and c in before]
                    if lit:  # a side comes before a vertex
                        found[lit[0]].add(cell)
        return {cell: tuple(sorted(after)) for cell, after in found.items()}


@dataclass(frozen=True)
class Kit:
    """All that railways are made of: an automaton, a kind of track, and kinds of part by name."""

    #: A bundled kit's name, or the stem of a user's file.
    name: str
    #: The automaton that it is made for.
    automaton: CellularAutomaton = field(repr=False)
    track: TrackKind = field(repr=False)
    kinds: Mapping[str, PartKind] = field(repr=False)
    #: The rules under which pieces are validated: the automaton's, unless a scenario amends them.
    rules: RuleSet = field(repr=False)
    description: str = field(default="", repr=False)
    #: The user's file that it was read from, if it was.
    path: Path | None = field(default=None, repr=False)

    @property
    def own(self) -> list[str]:
        """The names of the kinds that are not among the six."""
        return [name for name in self.kinds if name not in SIX_KINDS]

    @property
    def is_paper(self) -> bool:
        """Whether it is the paper's kit, perhaps with more kinds or under amended rules."""
        return self.name == PAPER and self.path is None

    @property
    def is_amended(self) -> bool:
        """Whether it is validated under other rules than those that it is made for."""
        return self.rules is not self.automaton.rules

    @property
    def locomotive(self) -> State:
        """The state of a track cell while a locomotive is on it."""
        return self.track.locomotive

    def state_name(self, state: State) -> str:
        """What the kit calls a state, such as "blue"."""
        return self.automaton.states[state].name

    def colour_state(self, kind: str, red: bool) -> State:
        """The state of the colour cell of a kind of part, in its second colour if `red`."""
        return self.kinds[kind].colour_states[red]

    def colour_name(self, kind: str, red: bool) -> str:
        """The kit's word for the second colour of a kind of part if `red`, else for its first."""
        return self.state_name(self.colour_state(kind, red))

    def milestones(self, track: Track) -> tuple[Cell, ...]:
        """The blue cells that a track lays, each once, in the order of travel."""
        return self.track.milestones(track)

    def under(self, rules: RuleSet) -> "Kit":
        """This kit's track and kinds, validated under other rules."""
        if rules is self.rules:
            return self
        kinds = {name: replace(kind, rules=rules) for name, kind in self.kinds.items()}
        return replace(self, kinds=kinds, rules=rules)

    def adding(self, kinds: Iterable[PartKind]) -> "Kit":
        """This kit with more kinds of part."""
        return replace(self, kinds={**self.kinds, **{kind.name: kind for kind in kinds}})

    def __reduce_ex__(self, protocol: Any) -> Any:
        """For pickling: a bundled kit goes by its name, and comes back as the same object."""
        if self.name in bundled_kits() and self is bundled_kit(self.name):
            return bundled_kit, (self.name,)
        return super().__reduce_ex__(protocol)


@cache
def bundled_kits() -> dict[str, Path]:
    """The file of each bundled kit. The paper's is first."""
    files = (Path(assets.__file__).parent / "kits").glob("*.toml")
    return {file.stem: file for file in sorted(files, key=lambda f: (f.stem != PAPER, f.stem))}


def paper_kit() -> Kit:
    """The paper's track and six parts, under its rules. It is the default kit."""
    return bundled_kit(PAPER)


@cache
def bundled_kit(name: str) -> Kit:
    """The bundled kit of exactly this name.

    It is read on trust, which is quick. The tests put the same files through the checks that a
    user's kit must pass, in `scenario/read/kits.py`.
    """
    data = tomllib.loads(bundled_kits()[name].read_text(encoding="utf-8"))
    automaton = _automaton(name, data["automaton"])
    turns = tuple(
        Turn(tuple(turn["sides"]), tuple(turn["vertices"]), turn["then"])
        for turn in map(data["turns"].get, TURNS)
    )
    locomotive = automaton.state_named(data["locomotive"])
    track = TrackKind(turns, locomotive, data["clearance"], data["headway"])
    kinds = {key: _kind(key, table, automaton, track) for key, table in data["kinds"].items()}
    description = " ".join(data["description"].split())
    return Kit(name, automaton, track, kinds, automaton.rules, description)


def _automaton(name: str, table: Mapping[str, Any]) -> CellularAutomaton:
    if table.get("rule") == PAPER:
        return paper_automaton()
    from pentagrid.automaton.rules.rule_file import read_rule

    states = tuple(state for state in PAPER_STATES if state.name in table["states"])
    empty = CellularAutomaton(name, states, RuleTable(PENTAGRID, "moore", len(states), "rotate"))
    return read_rule(table["table"], name, base=empty)


def _kind(
    name: str, table: Mapping[str, Any], automaton: CellularAutomaton, track: TrackKind
) -> PartKind:
    def cells(names: Iterable[str]) -> tuple[Cell, ...]:
        return tuple(map(parse_cell, names))

    drawn = tuple(
        (cell, state)
        for state, named in enumerate(automaton.states)
        for cell in cells(table.get(named.name, ()))
    )
    ports = tuple(Port(p["name"], p["kind"] == "in", cells(p["cells"])) for p in table["ports"])
    colour_cell = parse_cell(table["colour-cell"]) if "colour-cell" in table else None
    return PartKind(name, drawn, cells(table["track"]), ports, colour_cell, automaton.rules, track)
