"""`pentagrid check`: faults, open ends, unlisted neighbourhoods, and whether a goal is met.

One file gets a full report. Several, or any that are marked against `--goal`, get a line each.
"""

import argparse
import glob
import os

from pentagrid.cli.arguments import add_scenario, count, scenario_of
from pentagrid.cli.output import print_section, to_json
from pentagrid.errors import PentagridError
from pentagrid.geometry.numerals import short_count
from pentagrid.railway.validate import DisturbedError
from pentagrid.scenario.checks.check import Report
from pentagrid.scenario.checks.findings import MAX_STEPS, USUAL_STEPS, Findings, findings_of
from pentagrid.scenario.model import ONLY_CHANGES, Scenario
from pentagrid.scenario.opening import open_scenario
from pentagrid.text.counts import count_of

_SHOWN = 12  # of each harmless kind; the JSON has them all


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    parser.add_argument("more", metavar="FILE", nargs="*", default=[], help="more to check")
    parser.add_argument(
        "--goal",
        metavar="FILE",
        help="judge each by this exercise's goal, and allow only the changes that it offers",
    )
    parser.add_argument(
        "--steps",
        type=count,
        default=USUAL_STEPS,
        metavar="N",
        help="how many steps to watch, a jump counting as one (default: 1000)",
    )
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(args: argparse.Namespace) -> int:
    if args.steps > MAX_STEPS:
        raise PentagridError(f"--steps is at most {MAX_STEPS:,}")
    sources = [source for given in (args.scenario, *args.more) for source in _matching(given)]
    if args.goal is not None or sources != [args.scenario]:
        return _mark(sources, args)
    found = _findings(args.scenario, args)
    if args.json:
        print(to_json(found.as_data()))
    else:
        _print_report(found, args.scenario)
    return 0 if found.ok else 1


def _matching(given: str) -> list[str]:
    """The files that a pattern such as `*.toml` stands for, since Windows' shells leave it be."""
    if os.path.lexists(given):
        return [given]
    return sorted(glob.glob(given)) or [given]


def _findings(source: str, args: argparse.Namespace, teachers: Scenario | None = None) -> Findings:
    """What there is to say of one file, opened as the command's options ask."""
    try:
        scenario = scenario_of(argparse.Namespace(**vars(args) | {"scenario": source}))
    except PentagridError as error:
        if isinstance(error.__cause__, DisturbedError):
            return Findings(Report.of_refusal(error.__cause__))
        raise
    return findings_of(scenario, args.steps, teachers)


def _mark(sources: list[str], args: argparse.Namespace) -> int:
    """Print a line for each file. One that cannot be read fails, and the rest are still checked."""
    teachers = None if args.goal is None else open_scenario(args.goal)
    if teachers and not teachers.goal:
        raise PentagridError(f"--goal: {args.goal} has no [goal]")
    results = []
    for source in sources:
        try:
            found = _findings(source, args, teachers)
        except PentagridError as error:
            results.append({"file": source, "ok": False, "error": str(error)})
            cause = str(error).removeprefix(f"{source}: ").removeprefix(f"{source}, ")
            line = f"cannot be read. {' '.join(cause.split())}"
        else:
            results.append({"file": source} | found.as_data())
            line = _in_one_line(found)
        if not args.json:
            print(f"{source}: {line}", flush=True)
    ok = all(result["ok"] for result in results)
    if args.json:
        print(to_json({"ok": ok, "files": results}))
    return 0 if ok else 1


def _in_one_line(found: Findings) -> str:
    verdict = found.judgement
    faults = _count_of_faults(found)
    if verdict and not verdict.met:
        return f"not met. {verdict.message}"
    if found.faults:
        outcome = f"met, but with {faults}" if verdict else faults
        return f"{outcome}. The first: {found.faults[0].message}"
    return f"met. {verdict.message}" if verdict else f"{faults}."


def _count_of_faults(found: Findings) -> str:
    return count_of(len(found.faults), "fault") if found.faults else "no faults"


def _print_report(found: Findings, source: str) -> None:
    report, scenario, verdict = found
    is_railway = not scenario or scenario.has_railway
    heading = "Disturbed cells and locomotives" if is_railway else "Faults in the run"
    print_section(heading, [fault.message for fault in report.disturbed])
    if scenario:
        if scenario.intent:
            print(f"Intended runs replayed: {', '.join(run.name for run in scenario.intent.runs)}")
        if is_railway:
            _print_railway(report)
        _print_unlisted(report, scenario)
    if verdict:
        print(f"Goal: {'met' if verdict.met else 'not met'}. {verdict.message}")
    unmet = ", and the goal is not met" if verdict and not verdict.met else ""
    print(f"{source}: {_count_of_faults(found)}{unmet}.")


def _print_railway(report: Report) -> None:
    print_section("Double locomotives out of place", [fault.message for fault in report.doubles])
    ends = []
    for name, is_entry in report.open_ends:
        fate = "nothing feeds it" if is_entry else "locomotives vanish here"
        ends.append(f"{report.port_names.get(name, name)}: {fate}")
    print_section("Open ends", ends, _SHOWN)


def _print_unlisted(report: Report, scenario: Scenario) -> None:
    name_of = scenario.tiling.short_name
    unlisted = [
        f"{word}  first at {name_of(first.cell)}, step {short_count(first.step)}"
        for word, first in report.unlisted.items()
    ]
    reached = short_count(report.steps)
    heading = f"Unlisted neighbourhoods up to step {reached} (each keeps its state)"
    if scenario.lists_only_changes:
        print(ONLY_CHANGES)
    else:
        print_section(heading, unlisted, _SHOWN)
    if report.cut_short:
        print(f"Not watched past step {reached}: there are too many cells.")
