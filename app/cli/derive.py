"""`pentagrid derive`: the rules that a scenario's intended runs need, or their conflicts."""

import argparse
import warnings
from collections import Counter
from pathlib import Path

from pentagrid.cli.arguments import add_kit, count
from pentagrid.cli.output import print_section, progress, to_json, warn
from pentagrid.deriving import Derivation, derive
from pentagrid.scenario.studies.derive import RADIUS, SEARCH_WORDS, SECONDS

_SHOWN = 12


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a scenario with [[run]] tables, and perhaps a [kind]")
    add("-o", "--output", type=Path, metavar="OUT.toml", help="write it there, with OUT.rule")
    add("--draw", metavar="FIGURE", help="draw the first conflicts: .pdf, .svg, .eps, .png or .tex")
    add("--json", action="store_true", help="print JSON")
    add("--solve", action="store_true", help="remove conflicts by adding still cells")
    within = f"look for them within so many neighbours of the runs (default: {RADIUS})"
    add("--radius", type=count, metavar="N", help=within)
    add("--time-limit", type=float, metavar="SECONDS", help=f"then give up (default: {SECONDS:g})")
    add_kit(parser)


def run(args: argparse.Namespace) -> int:
    for flag, value in (("--radius", args.radius), ("--time-limit", args.time_limit)):
        if value is not None and not (args.solve and value > 0):
            args.parser.error(f"argument {flag}: it goes with --solve, and is more than 0")
    radius = args.radius or RADIUS
    seconds = args.time_limit or SECONDS
    status = ""

    def report(words: str) -> None:
        nonlocal status
        status = words
        tick()

    with progress(lambda: status) as tick, warnings.catch_warnings(record=True) as cautions:
        warnings.simplefilter("always")
        found = derive(args.file, args.solve, radius, seconds, report, args.kit)
    for caution in cautions:
        warn(str(caution.message))
    if found.conflicts and args.draw:
        found.save_figure(args.draw)
    elif args.output and not found.conflicts:
        found.save(args.output)
    if args.json:
        keys = ("rules", "conflicts", "marks", "search", "kind")
        print(to_json({key: getattr(found, key) for key in keys}))
    elif found.conflicts:
        _print_conflicts(found, radius)
    else:
        _print_rules(found, args.output)
    return 1 if found.conflicts else 0


def _print_conflicts(found: Derivation, radius: int) -> None:
    print_section("Conflicts", [conflict["message"] for conflict in found.conflicts], _SHOWN)
    if found.search:
        more = f"a --radius over {radius}" if found.search == "none" else "a longer --time-limit"
        print(SEARCH_WORDS[found.search], f"Try {more}, or more states.")
    else:
        print("No table gives these runs. --solve looks for still cells that tell the cells apart.")


def _print_rules(found: Derivation, output: Path | None) -> None:
    if found.marks:
        print(f"Marks added: {len(found.marks):,}")
    for state in dict.fromkeys(found.marks.values()):
        print(f"  {state}:", *(cell for cell, mark in found.marks.items() if mark == state))
    groups = Counter((rule["run"], rule["kind"]) for rule in found.rules)
    for (name, kind), size in groups.items():
        print(f"{f'run {name}' if name else 'at rest'}, {kind}: {size:,}")
        for rule in found.rules:
            if not output and (rule["run"], rule["kind"]) == (name, kind):
                print(f"{rule['number']:>5}  {rule['rule']}")
    changing = sum(rule["state"] != rule["next"] for rule in found.rules)
    print(f"No conflict. New rules: {len(found.rules):,}, of which {changing:,} change a state.")
    if found.kind:
        ports = ", ".join(port["name"] for port in found.kind["ports"])
        print(f"The kind {found.kind['name']} works, with the ports {ports}.")
    if output:
        print(f"Wrote {output} and {output.with_suffix('.rule')}.")
