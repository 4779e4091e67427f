"""`pentagrid verify`: hold the rules and the bundled scenarios against the paper's tables."""

import argparse
from collections import defaultdict
from pathlib import Path
from textwrap import fill

from pentagrid.automaton.rules.by_name import read_table_text
from pentagrid.automaton.rules.definition import CellularAutomaton, paper_automaton
from pentagrid.automaton.rules.paper import paper_rules
from pentagrid.automaton.rules.rule_file import read_rule
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import cell_name
from pentagrid.geometry.tiling import PENTAGRID
from pentagrid.scenario.checks.paper_runs import paper_runs
from pentagrid.scenario.checks.verify import scenes, verify


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--rules", type=Path, metavar="FILE", help="another table of rules to try instead"
    )


def run(args: argparse.Namespace) -> int:
    automaton = _automaton(args.rules) if args.rules else paper_automaton()
    rules = automaton.table
    numbers = {rule.number for rule in automaton.table.transitions}
    if next(rules.shadowed(), None):
        print(*automaton.cautions, "\nFAILED: the rules contradict each other.", sep="\n")
        return 1
    distinct = {rules.canonical(seen) for rule in rules.transitions if (seen := rule.seen)}
    alone = ": no two are rotations of one" * (len(distinct) == len(rules.transitions))
    print(f"{len(numbers)} rules, consistent under rotation{alone}.\n")
    runs = paper_runs()
    tabled = {run.scenario: run for run in runs}
    applied = set[int]()
    total = wrong = astray = 0
    for scene in scenes():
        verdict = verify(scene, rules)
        played = tabled.get(scene)
        size = len(played.rows) * len(played.times) if played else 0
        count = len(verdict.differences)
        total = total + size
        wrong = wrong + count
        astray = astray + bool(verdict.fault)
        applied |= verdict.applied
        said = f"{count} of {size} DIFFER" if count else f"{size:>3} agree" if size else "no table"
        said += ", and it BLOWS UP: stopped" if verdict.blown_up else ""
        print(f"{f'table {played.table:>2}' if played else 'figure':<9} {scene:<28} {said}")
        for cell, time, expected, found in verdict.differences:
            ours = f"rule {found}" if found else "no listed rule"
            print(f"    {cell_name(cell)} at time {time}: {ours}, where the paper has {expected}")
        if verdict.fault:
            print(f"    WRONG STATE: {verdict.fault}")
    labels: dict[int, dict[str, None]] = defaultdict(dict)
    for played in runs:
        for meant, printed in played.printed_as.items():
            labels[played.table][f"{cell_name(printed)} -> {cell_name(meant)}"] = None
    print("\nRow labels corrected (printed -> meant):")
    for table, corrections in labels.items():
        print(f"table {table:>2}  {', '.join(corrections)}")
    print(f"\nThese runs apply {len(numbers & applied)} of the {len(numbers)} rules.")
    if unused := sorted(numbers - applied):
        print(
            fill(
                f"They show nothing of the other {len(unused)}: {', '.join(map(str, unused))}.", 88
            )
        )
    if wrong or astray:
        print(
            f"\nFAILED: {wrong:,} of {total:,} rule numbers differ from the paper's, and {astray} "
            f"of {len(scenes())} runs reach a wrong state."
        )
        return 1
    print(f"All {len(scenes())} runs reach the states that they should.")
    print(f"\nAll {total:,} rule numbers in {len(runs)} runs agree with the paper's.")
    return 0


def _automaton(path: Path) -> CellularAutomaton:
    automaton = read_rule(read_table_text(path), str(path), tiling=PENTAGRID)
    if not automaton.rules.fits(paper_rules()):
        raise PentagridError(
            f"{path}: the paper's scenes need 3 states or more, and 10 neighbours on {{5,4}}"
        )
    return automaton
