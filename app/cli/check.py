"""`pentagrid check`: faults, open ends, unlisted neighbourhoods, and whether a goal is met."""

import argparse

from pentagrid.cli.arguments import add_scenario, count, scenario_of
from pentagrid.cli.output import print_section, to_json
from pentagrid.errors import PentagridError
from pentagrid.geometry.numerals import short_count
from pentagrid.geometry.tiling import PENTAGRID, Tiling
from pentagrid.railway.interfaces import Fault
from pentagrid.railway.validate import DisturbedError
from pentagrid.scenario.checks.check import Report, check
from pentagrid.scenario.checks.judge import judge
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.read.programs import unit_of

MAX_STEPS = 1_000_000

_SHOWN = 12  # of each harmless kind; the JSON has them all


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    parser.add_argument(
        "--steps",
        type=count,
        default=1000,
        metavar="N",
        help="how many steps to watch, a jump counting as one (default: 1000)",
    )
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(args: argparse.Namespace) -> int:
    if args.steps > MAX_STEPS:
        raise PentagridError(f"--steps is at most {MAX_STEPS:,}")
    scenario = None
    try:
        scenario = scenario_of(args)
    except PentagridError as error:
        if not isinstance(error.__cause__, DisturbedError):
            raise
        report = Report.of_refusal(error.__cause__)
    else:
        units = []
        if scenario.listing:
            units.append(unit_of(scenario.construction).netlist)
        report = check(scenario, args.steps, units)
    verdict = judge(scenario) if scenario and scenario.goal else None
    ok = report.sound and (not verdict or verdict.met)
    if args.json:
        data = _as_data(report, scenario.tiling if scenario else PENTAGRID) | {"ok": ok}
        print(to_json(data | ({"goal": verdict._asdict()} if verdict else {})))
    else:
        _print(report, scenario)
        if verdict:
            print(f"Goal: {'met' if verdict.met else 'not met'}. {verdict.message}")
        found = len(report.disturbed) + len(report.doubles)
        unmet = ", and the goal is not met" if verdict and not verdict.met else ""
        print(f"{args.scenario}: {found or 'no'} fault{'' if found == 1 else 's'}{unmet}.")
    return 0 if ok else 1


def _as_data(report: Report, tiling: Tiling) -> dict[str, object]:
    def located(fault: Fault) -> dict[str, object]:
        return {
            "cell": None if fault.cell is None else tiling.cell_name(fault.cell),
            "message": fault.message,
            "part": fault.part,
            "step": fault.step,
        }

    return {
        "ok": report.sound,
        "disturbed": [located(fault) for fault in report.disturbed],
        "doubles": [{"message": fault.message} for fault in report.doubles],
        "open": [
            {"name": name, "kind": "entry" if is_entry else "exit"}
            for name, is_entry in report.open_ends
        ],
        "unlisted": [
            {"neighbourhood": word, "cell": tiling.cell_name(first.cell), "step": first.step}
            for word, first in report.unlisted.items()
        ],
        "step": report.steps,
    }


def _print(report: Report, scenario: Scenario | None) -> None:
    faults = [fault.message for fault in report.disturbed]
    is_railway = not scenario or scenario.has_railway
    print_section("Disturbed cells and locomotives" if is_railway else "Faults in the run", faults)
    if scenario and scenario.intent:
        print(f"Intended runs replayed: {', '.join(run.name for run in scenario.intent.runs)}")
    if scenario and is_railway:
        print_section(
            "Double locomotives out of place", [fault.message for fault in report.doubles]
        )
        ends = [
            f"{report.port_names.get(name, name)}: "
            + ("nothing feeds it" if is_entry else "locomotives vanish here")
            for name, is_entry in report.open_ends
        ]
        print_section("Open ends", ends, _SHOWN)
    if scenario:
        name_of = scenario.tiling.short_name
        unlisted = [
            f"{word}  first at {name_of(first.cell)}, step {short_count(first.step)}"
            for word, first in report.unlisted.items()
        ]
        heading = f"Unlisted neighbourhoods up to step {short_count(report.steps)}"
        print_section(f"{heading} (each keeps its state)", unlisted, _SHOWN)
        if report.cut_short:
            print(f"Not watched past step {short_count(report.steps)}: there are too many cells.")
