"""`pentagrid verify`: hold the rules against the paper's tables, or check its whole theorem."""

import argparse
import os
from pathlib import Path
from textwrap import fill
from typing import TYPE_CHECKING

from pentagrid.automaton.rules.by_name import automaton_named, bundled_tables, read_table_text
from pentagrid.automaton.rules.definition import PAPER, CellularAutomaton, paper_automaton
from pentagrid.automaton.rules.paper import paper_rules
from pentagrid.automaton.rules.rule_file import read_rule
from pentagrid.automaton.rules.table import RuleTable
from pentagrid.automaton.rules.table_writer import rule_text
from pentagrid.cli.output import progress, to_json, warn
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import cell_name
from pentagrid.geometry.tiling import PENTAGRID
from pentagrid.scenario.checks.paper_runs import PaperRun, corrected_labels, paper_runs
from pentagrid.scenario.checks.verify import SceneComparison, scenes, verify
from pentagrid.scenario.read.kits import is_bundled_kit, kit_named
from pentagrid.text.counts import count_of
from pentagrid.text.inputs import check_not_input
from pentagrid.text.names import fold
from pentagrid.text.writing import write_text

if TYPE_CHECKING:
    from pentagrid.theorem.argument import Claim, TheoremCheck

_WIDTH = 88
_ENDINGS = (".tex", ".rule", ".toml")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--rules", metavar="TABLE", help="try another table instead: a file or a bundled name")
    add("--theorem", action="store_true", help="check the whole argument, claim by claim")
    add = parser.add_argument_group("with --theorem").add_argument
    add("--kit", metavar="NAME-OR-FILE", help="for another track and other parts, as two-states")
    add(
        "--program",
        metavar="FILE",
        nargs="+",
        action="extend",
        help="also check the circuits of these programs, for all their inputs",
    )
    add("--json", action="store_true", help="print JSON")
    add(
        "-o",
        "--output",
        type=Path,
        metavar="FILE",
        help="write an addendum (.tex), the completed table (.rule), or the first failure as a "
        "scenario (.toml)",
    )


def run(args: argparse.Namespace) -> int:
    if args.theorem:
        return _check_theorem(args)
    for flag in ("kit", "program", "json", "output"):
        if getattr(args, flag):
            args.parser.error(f"argument --{flag}: it goes with --theorem")
    automaton = _automaton(args.rules) if args.rules else paper_automaton()
    if not automaton.rules.fits(paper_rules()):
        raise PentagridError(
            f"{args.rules}: the paper's runs need 3 states or more, and 10 neighbours on {{5,4}}"
        )
    if next(automaton.table.shadowed(), None):
        print(*automaton.cautions, "\nFAILED: the rules contradict each other.", sep="\n")
        return 1
    return _compare_with_tables(automaton.table)


def _automaton(name: str) -> CellularAutomaton:
    """The table in a file, or else the bundled one of this name, which may be a kit's."""
    if not os.path.lexists(name) and fold(name) in (PAPER, *bundled_tables()):
        return automaton_named(name)
    if not os.path.lexists(name) and is_bundled_kit(name):
        return kit_named(name).automaton
    return read_rule(read_table_text(Path(name)), name, Path(name).absolute(), PENTAGRID)


def _compare_with_tables(rules: RuleTable) -> int:
    """Play the paper's scenes, print how each compares, and give the exit status."""
    numbers = {rule.number for rule in rules.transitions}
    distinct = {rules.canonical(rule.seen) for rule in rules.transitions if rule.seen}
    alone = ": no two are rotations of one" if len(distinct) == len(rules.transitions) else ""
    print(f"{len(numbers)} rules, consistent under rotation{alone}.\n")
    runs = {run.scenario: run for run in paper_runs()}
    comparisons = []
    for scene in scenes():
        comparisons.append(verify(scene, rules))
        _print_scene(scene, runs.get(scene), comparisons[-1])

    print("\nRow labels corrected (printed -> meant):")
    for table, labels in corrected_labels().items():
        print(f"table {table:>2} ", ", ".join(f"{old} -> {new}" for old, new in labels.items()))
    _print_coverage(numbers, {number for one in comparisons for number in one.applied})

    total = sum(run.size for run in runs.values())
    wrong = sum(len(comparison.differences) for comparison in comparisons)
    astray = sum(comparison.fault is not None for comparison in comparisons)
    if wrong or astray:
        print(
            f"\nFAILED: {wrong:,} of {total:,} rule numbers differ from the paper's, and {astray} "
            f"of {len(comparisons)} runs reach a wrong state."
        )
        return 1
    print(f"All {len(comparisons)} runs reach the states that they should.")
    print(f"\nAll {total:,} rule numbers in {len(runs)} runs agree with the paper's.")
    return 0


def _print_scene(scene: str, run: PaperRun | None, comparison: SceneComparison) -> None:
    if run is None:
        said = "no table"
    elif comparison.differences:
        said = f"{len(comparison.differences)} of {run.size} DIFFER"
    else:
        said = f"{run.size:>3} agree"
    if comparison.blown_up:
        said += ", and it BLOWS UP: stopped"
    source = f"table {run.table:>2}" if run else "figure"
    print(f"{source:<9} {scene:<28} {said}")
    for difference in comparison.differences:
        cause = difference.cause.removeprefix("follows ")
        print(f"    {cell_name(difference.cell)} at time {difference.time}: {cause}")
    if fault := comparison.fault:
        print(f"    WRONG STATE: at step {fault.step}, {cell_name(fault.cell)} {fault.cause}")


def _print_coverage(numbers: set[int], applied: set[int]) -> None:
    print(f"\nThese runs apply {len(numbers & applied)} of the {len(numbers)} rules.")
    if unused := sorted(numbers - applied):
        listed = ", ".join(map(str, unused))
        print(fill(f"They show nothing of the other {len(unused)}: {listed}.", _WIDTH))


def _check_theorem(args: argparse.Namespace) -> int:
    from pentagrid.theorem.argument import check_theorem, program_in
    from pentagrid.theorem.results import as_data

    if args.output and args.output.suffix.lower() not in _ENDINGS:
        args.parser.error(f"argument -o/--output: its name ends in {' or '.join(_ENDINGS)}")
    kit = kit_named(args.kit or PAPER)
    automaton = _automaton(args.rules) if args.rules else kit.automaton
    programs = {source: program_in(source) for source in args.program or ()}
    if args.output:
        check_not_input(args.output)

    status = ""

    def report(words: str) -> None:
        nonlocal status
        status = words[: _WIDTH - 10]
        tick()

    with progress(lambda: status) as tick:
        outcome = check_theorem(kit, automaton, programs, report)
    if args.json:
        print(to_json(as_data(outcome)))
    else:
        _print_outcome(outcome, advise=not args.output)
    if args.output and _write(outcome, args.output) and not args.json:
        print(f"Wrote {args.output}.")
    return 0 if outcome.ok else 1


def _print_outcome(outcome: "TheoremCheck", advise: bool) -> None:
    """Print each claim and the conclusion. With `advise`, say how to look at a failure."""
    from pentagrid.theorem.argument import ASSUMED

    print(f"The table {outcome.automaton.name}, with the kit {outcome.kit.name}.\n")
    for claim in outcome.claims:
        _print_claim(claim)
    failed = [claim for claim in outcome.claims if claim.failure]
    if failed:
        numbers = ", ".join(str(claim.number) for claim in failed)
        advice = " With -o FILE.toml, it is written as a scenario that opens there."
        has_cells = any(claim.failure and claim.failure.start is not None for claim in failed)
        noun = "claim" if len(failed) == 1 else "claims"
        print(f"FAILED: {noun} {numbers}.{advice if advise and has_cells else ''}")
        return
    if outcome.missing:
        missing = count_of(len(outcome.missing), "neighbourhood")
        words = (
            f"The cases meet {missing} that the table does not list, and that must keep their "
            "state. --json lists them, and -o FILE.rule adds them to the table."
        )
        print(fill(words, _WIDTH, break_on_hyphens=False), end="\n\n")
    print(f"All {len(outcome.claims)} claims hold in every case that was run.", end=" ")
    limited = " and ".join(str(claim.number) for claim in outcome.claims if claim.limit)
    print(f"Those of {limited} are not exhaustive.\nWhat is assumed:")
    for assumption in ASSUMED:
        print(fill(assumption, _WIDTH, initial_indent=" - ", subsequent_indent="   "))


def _print_claim(claim: "Claim") -> None:
    if claim.skipped:
        verdict = "not checked"
        paragraphs = ["It rests on a claim that fails."]
    elif claim.failure:
        verdict = "FAILS"
        paragraphs = [f"In {claim.failure}."]
    else:
        verdict = f"holds in {count_of(claim.cases, 'case')}"
        paragraphs = [claim.text]
    if claim.limit:
        verdict += ", not exhaustive"
        paragraphs.append(f"Not exhaustive: {claim.limit}")
    print(f"{claim.number}. {claim.title}: {verdict}.")
    for words in paragraphs:
        indent = " " * 3
        print(
            fill(
                words,
                _WIDTH,
                initial_indent=indent,
                subsequent_indent=indent,
                break_on_hyphens=False,
            )
        )
    print()


def _write(outcome: "TheoremCheck", path: Path) -> bool:
    """Write what the ending of a `path` asks for, and say whether there was any such thing."""
    from pentagrid.theorem.results import completed, failure_scenario

    ending = path.suffix.lower()
    if ending == ".toml":
        scenarios = (failure_scenario(claim, outcome.automaton) for claim in outcome.claims)
        text = next(filter(None, scenarios), None)
    elif not outcome.ok:
        text = None
    elif ending == ".rule":
        text = rule_text(completed(outcome), letters=True)
    else:
        from pentagrid.figures.paper.addendum import addendum

        text = addendum(outcome)
    if text is None:
        reason = "no cell goes wrong" if ending == ".toml" else "a claim fails"
        warn(f"{path} is not written, since {reason}")
        return False
    write_text(path, text)
    return True
