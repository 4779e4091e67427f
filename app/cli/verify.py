"""`pentagrid verify`: hold the rules and the bundled scenarios against the paper's tables."""

import argparse
from collections import defaultdict
from pathlib import Path

from pentagrid.automaton.rules import Rules, paper_rules
from pentagrid.geometry.cells import cell_name
from pentagrid.scenario.paper_runs import paper_runs
from pentagrid.text.reading import read_text


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--rules", type=Path, metavar="FILE", help="another table of rules to try instead"
    )


def run(args: argparse.Namespace) -> int:
    # Reading the rules refuses any two that are rotations of each other.
    rules = Rules.parse(read_text(args.rules), str(args.rules)) if args.rules else paper_rules()
    print(f"{len(rules.listed)} rules, consistent under rotation: no two are rotations of one.\n")
    runs = paper_runs()
    total = wrong = 0
    for played in runs:
        size, differences = len(played.rows) * len(played.times), played.differences(rules)
        total, wrong = total + size, wrong + len(differences)
        verdict = f"{len(differences)} of {size} DIFFER" if differences else f"{size:>3} agree"
        print(f"table {played.table:>2}  {played.scenario:<28} {verdict}")
        for cell, time, expected, found in differences:
            ours = f"rule {found}" if found else "no listed rule"
            print(f"    {cell_name(cell)} at time {time}: {ours}, where the paper has {expected}")
    labels: dict[int, dict[str, None]] = defaultdict(dict)
    for played in runs:
        for meant, printed in played.printed_as.items():
            labels[played.table][f"{cell_name(printed)} -> {cell_name(meant)}"] = None
    print("\nRow labels corrected (printed -> meant):")
    for table, corrections in labels.items():
        print(f"table {table:>2}  {', '.join(corrections)}")
    if wrong:
        print(f"\nFAILED: {wrong:,} of {total:,} rule numbers differ from the paper's.")
    else:
        print(f"\nAll {total:,} rule numbers in {len(runs)} runs agree with the paper's.")
    return 1 if wrong else 0
