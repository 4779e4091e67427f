"""The argument for the theorem, as seven claims, each checked by running all its cases.

    from pentagrid.railway.kit import paper_kit
    outcome = check_theorem(paper_kit(), paper_kit().automaton)

Each claim is a method of `_Argument`. It raises CaseFailedError, or says what its cases were and
why those are all.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice, product
from pathlib import Path
from typing import NamedTuple

from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.rules.transition import Seen, Transition
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import CENTRE
from pentagrid.geometry.numerals import short_count
from pentagrid.layout.rings.cases import gaps, verdict
from pentagrid.layout.rings.cases.recording import (
    CaseFailedError,
    Meeting,
    RecordingRules,
    at_centre,
)
from pentagrid.layout.rings.cases.tiles import Timings, check_tiles
from pentagrid.layout.rings.cases.tracks import check_tracks
from pentagrid.machine.program import Program, parse
from pentagrid.railway.kit import Kit
from pentagrid.scenario import catalogue
from pentagrid.scenario.checks.paper_runs import paper_runs
from pentagrid.scenario.checks.verify import scenes, verify
from pentagrid.scenario.model import CONSTRUCTIONS
from pentagrid.scenario.read.programs import unit_of
from pentagrid.text.counts import count_of
from pentagrid.text.reading import read_text
from pentagrid.theorem import circuits, layouts, programs

#: What the claims do not show, and the theorem needs.
ASSUMED = (
    "Minsky's theorem, that register machines can compute whatever a Turing machine can.",
    "The short arguments above for why the cases are all, and the inductions on steps, on a "
    "register's value and on the size of a program. They are made in words.",
    "That the cycles of claim 7 are what the paper means by those of a truly planar automaton. It "
    "speaks of cycles of non-quiescent cells, and does not define them.",
    "That the integer arithmetic of cells and addresses describes the pentagrid, and that this "
    "program and Python do what they are meant to. This is a check by machine, not a formal proof.",
)

#: Of the bundled programs, those that are also laid. The others would only take longer.
_LAID = ("add", "copy", "multiply")


class Claim(NamedTuple):
    """One step of the argument, and what came of checking it."""

    number: int
    title: str
    #: How many cases were run, what they were, and why they are all.
    cases: int = 0
    text: str = ""
    #: The part of the claim that the cases do not exhaust, if there is one.
    limit: str = ""
    failure: CaseFailedError | None = None
    #: Whether it could not be checked, since it rests on a claim that fails.
    skipped: bool = False

    @property
    def holds(self) -> bool:
        """Whether it was checked, and no case failed."""
        return not self.failure and not self.skipped


@dataclass(frozen=True)
class TheoremCheck:
    """What checking the theorem for the track and parts of a `kit`, under an `automaton`, gave."""

    kit: Kit
    automaton: CellularAutomaton
    claims: tuple[Claim, ...]
    #: The neighbourhoods that tracks and tiles meet and the table does not list. If a claim
    #: fails, they are only those that were met before it did.
    missing: Mapping[Seen, Meeting]

    @property
    def ok(self) -> bool:
        """Whether every claim holds."""
        return all(claim.holds for claim in self.claims)


def check_theorem(
    kit: Kit,
    automaton: CellularAutomaton,
    more_programs: Mapping[str, Program] | None = None,
    report: Callable[[str], object] = lambda words: None,
) -> TheoremCheck:
    """Check all the claims, for the track and parts of a `kit` under the table of an `automaton`.

    `more_programs`, by their names, are checked beside the bundled ones. `report` is often called
    with a line of text.
    """
    if not verdict.is_for(kit, automaton.table):
        raise PentagridError(
            f"the table {automaton.name} does not suit the kit {kit.name}, which needs "
            f"{len(kit.automaton.states)} states or more, and 10 neighbours on {{5,4}}"
        )
    argument = _Argument(kit, automaton, more_programs or {}, report)
    claims = tuple(argument.claims())
    met = argument.rules.unlisted().items()
    missing = {seen: meeting for seen, meeting in met if meeting.group != gaps.GROUP}
    return TheoremCheck(kit, automaton, claims, missing)


class _Shown(NamedTuple):
    """The fields of a claim that holds."""

    cases: int
    text: str
    limit: str = ""


class _Argument:
    """The claims for one kit and one table."""

    def __init__(
        self,
        kit: Kit,
        automaton: CellularAutomaton,
        more_programs: Mapping[str, Program],
        report: Callable[[str], object],
    ) -> None:
        self._kit = kit
        self._automaton = automaton
        self._more_programs = more_programs
        self._report_line = report
        self._number = 0
        self._timings: Timings = {}
        self.rules = RecordingRules(automaton.table)

    def claims(self) -> Iterator[Claim]:
        """Check each claim in turn."""
        runs = ", and the paper's runs agree" if self._kit.is_paper else ""
        yield self._claim(f"The table is consistent under rotation{runs}", self._table)
        of_cells = [
            self._claim(
                "Locomotives run on every ray, ring and corner, and idle track is still",
                self._tracks,
            ),
            self._claim("Each part does its job in each tile, and comes back to rest", self._tiles),
            self._claim("Pieces at the stated clearance cannot affect each other", self._clearance),
        ]
        yield from of_cells
        all_hold = all(claim.holds for claim in of_cells)
        if all_hold:
            verdict.remember(self._kit, self._automaton.table, passes=True)
        for title, check in (
            ("The crossing and the three switches follow the railway model", self._switches),
            ("Registers, instructions and the way back work for every value", self._machine),
            ("The configuration is regular, and has infinitely many cycles", self._cycles),
        ):
            claim = self._claim(title, check if all_hold else None)
            all_hold = claim.holds  # each of these rests on the one before
            yield claim

    def _claim(self, title: str, check: Callable[[], _Shown] | None) -> Claim:
        """The next claim. With no `check`, it is skipped."""
        self._number += 1
        if check is None:
            return Claim(self._number, title, skipped=True)
        self._report(title)
        try:
            return Claim(self._number, title, *check())
        except CaseFailedError as failure:
            return Claim(self._number, title, failure=failure)

    def _report(self, words: str) -> None:
        self._report_line(f"claim {self._number}: {words}")

    def _table(self) -> _Shown:
        table = self._automaton.table
        for later, earlier in table.shadowed():
            raise self._contradiction(later, earlier)
        rules = len(table.transitions)
        agreement = "none contradicts another"
        if len(table.listed) < rules:  # rules with variables may overlap in part
            agreement = "none is wholly overruled by another; where two overlap, the first holds"
        text = (
            f"The cases are the {rules:,} rules, in {table.state_count} states. Each is applied in "
            f"all five rotations, and {agreement}. A neighbourhood with no rule keeps its state."
        )
        if not self._kit.is_paper:
            return _Shown(rules, text)
        numbers = sum(run.size for run in paper_runs())
        for scene in scenes():
            self._report(scene)
            comparison = verify(scene, table)
            if first := comparison.first_difference():
                raise CaseFailedError(scene, first.cause, first.cell, first.step, comparison.start)
        text += (
            f" The paper's {len(scenes())} scenarios reach the right states, with all {numbers:,} "
            f"rule numbers that it prints for {len(paper_runs())} of them."
        )
        return _Shown(rules + numbers, text)

    def _contradiction(self, later: Transition, earlier: Transition) -> CaseFailedError:
        """The failure at a cell that two rules give different states."""
        alone = [self._automaton.table.holding([rule]) for rule in (earlier, later)]
        names = [state.name for state in self._automaton.states]
        for seen in _examples(later):
            first, second = (table.match(seen) for table in alone)
            if first and second and first.next_state != second.next_state:
                cause = (
                    f"is {names[first.next_state]} by rule {earlier.number}, and "
                    f"{names[second.next_state]} by rule {later.number}"
                )
                return CaseFailedError("the table", cause, CENTRE, 1, at_centre(seen))
        return CaseFailedError("the table", f"rule {earlier.number} overrules rule {later.number}")

    def _tracks(self) -> _Shown:
        counts = check_tracks(self._kit, self.rules)
        text = (
            "A cell sees only track within two steps of it. So these show it all that any track "
            f"can: the {counts.rays} rays of five turns; rings 1 to {counts.rings // 2} both ways, "
            "since later rings repeat their words; and the "
            f"{counts.corners} corners that the layout makes, each with all of its ring that "
            "comes into sight. Each different view is stepped with every traffic of simple and "
            f"double locomotives {self._kit.track.headway} or more white cells apart, and with "
            "none. Each locomotive moves on one cell, and nothing else changes."
        )
        return _Shown(counts.moments, text)

    def _tiles(self) -> _Shown:
        results = check_tiles(self._kit, self.rules, self._report)
        self._timings = results.timings
        text = (
            f"A tile is a part hung by one of its ports, so the six parts make {results.tiles}. "
            "Each is run from each entry, in each colour, with each size of locomotive that it "
            "takes, and with each beginning that the layout gives its tracks, open ends included. "
            "It does the same in all of them, and nothing changes outside its own cells. One "
            "locomotive enters at a time; claims 5 and 6 show that no more do."
        )
        return _Shown(results.runs, text)

    def _clearance(self) -> _Shown:
        in_gaps = gaps.check_gaps(self._kit, self.rules)
        steps = gaps.check_steps_between_rings()
        clearance = self._kit.track.clearance
        text = f"Pieces that are not joined lie {clearance} Moore steps apart or more, so "
        if in_gaps > 1:
            text += (
                "a cell that sees two of them is white and sees only milestones. All "
                f"{in_gaps} such neighbourhoods stay white. "
            )
        else:
            text += "no cell sees two of them, and a white cell among white ones stays white. "
        laid = {name: _bundled_programs()[name] for name in _LAID} | dict(self._more_programs)
        lines = 0
        for name, program in laid.items():
            for construction in CONSTRUCTIONS:
                case = f"the layout of {name} ({construction})"
                self._report(case)
                netlist = programs.compiled(program, construction, self._kit)
                lines += layouts.check_layout(case, netlist, unit_of(construction, self._kit))
        text += (
            f"Distances are worked out from addresses, by two facts that hold in all {steps:,} "
            f"steps between neighbours on the first rings. The {lines:,} tracks that are laid for "
            f"{', '.join(laid)} keep the clearance, and have only the shapes of claims 2 and 3."
        )
        limit = (
            "that every layout keeps the clearance follows from how it is made, and is checked "
            "for one program at a time."
        )
        return _Shown(in_gaps + steps + lines, text, limit)

    def _switches(self) -> _Shown:
        models = circuits.crossings_and_switches(self._kit)
        in_any = sum(circuits.check_in_any_layout(one, self._timings) for one in models)
        models += circuits.switches_as_drawn(self._kit)
        on_cells = sum(circuits.check_on_cells(s, self._automaton, self._report) for s in models)
        text = (
            "The crossing, the paper's round-about, the fixed switch, the flip-flop and the memory "
            "switch are followed from each entry in each state, and again with each next "
            f"locomotive straight behind: {in_any} runs. Bounds on the times show that no part is "
            "entered while it is busy, whatever the layout. For that, the last two switches have "
            "forms of our own, whose signals fork off beside their controllers. All five, and "
            "the paper's forms, are also laid and run on cells from rest, with plain track "
            f"jumped: {on_cells} runs."
        )
        return _Shown(in_any + on_cells, text)

    def _machine(self) -> _Shown:
        kit = self._kit
        to_check = [*programs.ways_back(), *_bundled_programs().items()]
        to_check += self._more_programs.items()
        of_units = pieces = of_instructions = on_cells = 0
        for construction in CONSTRUCTIONS:
            name = f"the {construction} unit"
            self._report(name)
            unit = unit_of(construction, kit)
            model = circuits.unit_by_itself(name, unit)
            of_units += circuits.check_in_any_layout(model, self._timings)
            pieces += layouts.check_next_unit(name, unit)
            on_cells += programs.check_registers_on_cells(construction, kit, self._automaton)
            for name, program in to_check:
                self._report(f"the program {name} ({construction})")
                of_instructions += programs.check_instructions(
                    name, program, construction, kit, self._timings
                )
        text = (
            "In both constructions, a register's unit is followed from each entry in each state, "
            f"as in claim 5: {of_units} runs. One move of the grid takes all {pieces:,} of their "
            "pieces to those of the next unit, so every value works by induction. The values 0, 1 "
            f"and 2 are also run on cells. Each instruction of {len(to_check)} programs calls its "
            "register once and arrives at the right next one, for both answers, whatever the "
            f"memory switches hold and whatever the layout: {of_instructions:,} runs. Among those "
            f"programs is each way back for up to {programs.MOST_CALLERS} inc and "
            f"{programs.MOST_CALLERS} dec on one register."
        )
        limit = (
            "programs are infinitely many. A longer way back is a taller tree of the same "
            "switches, and works by induction; --program checks any one, for all its inputs."
        )
        return _Shown(of_units + pieces + on_cells + of_instructions, text, limit)

    def _cycles(self) -> _Shown:
        if not all(turn.sides or turn.vertices for turn in self._kit.track.turns):
            raise CaseFailedError("the track", "one of its turns lays no milestone")
        text = (
            "Outside a finite part, the configuration is one chain of units for each register. "
            "The units of a chain are the images of one under the powers of a move of the grid, "
            "and all but finitely many hold 0. A cycle is a closed chain of track cells, each a "
            "neighbour of the next. Those are quiescent; the milestones that line them are not, "
            "and never change, but need not touch each other. Each unit has cycles of its own."
        )
        for construction in CONSTRUCTIONS:
            cycle = layouts.cycle_in(unit_of(construction, self._kit))
            text += (
                f" In the {construction} unit, one runs from {cycle.source} along "
                f"{short_count(cycle.cells)} cells to {cycle.target}, and is closed through "
                f"{count_of(len(cycle.parts), 'part')}."
            )
        return _Shown(len(CONSTRUCTIONS), text)


def _examples(rule: Transition) -> Iterator[Seen]:
    """The neighbourhoods that a rule stands for: all of them, if it has three states or fewer."""
    inputs, _, meanings = rule.symbolic()
    for states in islice(product(*meanings.values()), 3 ** len(inputs)):
        chosen = dict(zip(meanings, states, strict=True))
        yield tuple(chosen[term] for term in inputs)


def program_in(source: str) -> Program:
    """The program that has a bundled name, or is in a file. Raises PentagridError."""
    file, name, _ = catalogue.locate(source)
    return _program_at(file, name)


def _bundled_programs() -> dict[str, Program]:
    names = (entry.name for entry in catalogue.bundled() if entry.group == "Programs")
    return {name: _program_at(catalogue.files()[name], name) for name in names}


def _program_at(file: Path, name: str) -> Program:
    if not catalogue.is_program(file):
        raise PentagridError(f"{name} is a scenario, not a program")
    code, _ = catalogue.split_program(read_text(file), name)
    return parse(code, name)
