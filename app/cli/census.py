"""`pentagrid census`: the objects that a scene, or random soups under its rule, settle into."""

import argparse
import sys
from hashlib import sha256
from pathlib import Path

from pentagrid.automaton.patterns.pattern import Pattern
from pentagrid.automaton.patterns.settling import Bounds
from pentagrid.automaton.patterns.soup import MAX_FILL
from pentagrid.cli.arguments import add_scenario, count, scenario_of
from pentagrid.cli.output import progress, to_json
from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.geometry.balls import check_radius
from pentagrid.geometry.numerals import short_count
from pentagrid.scenario.read.patterns import cells_by_state, scenario_text
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.studies.census import Census, Found, Soups, census_of
from pentagrid.text.writing import write_text

_OF_SOUPS = {"radius": 2, "percent": 40, "seed": 1, "jobs": None}
_INTERRUPTED = 130


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    add = parser.add_argument
    add("--soups", type=count, metavar="N", help="try N random soups under the scenario's rule")
    add("--radius", type=count, metavar="R", help="of a soup, in side-steps (default: 2)")
    add("--percent", type=float, metavar="P", help="of a soup's cells that are live (default: 40)")
    add("--seed", type=count, metavar="S", help="of the first soup; then S + 1, ... (default: 1)")
    add("--jobs", type=count, metavar="N", help="processes (default: one for each core)")
    add("--max-steps", type=count, metavar="N", help="give up on what has not settled by then")
    add("--max-cells", type=count, metavar="N", help="give up on what grows to more cells")
    add("--json", action="store_true", help="print JSON")
    add("--scenarios", type=Path, metavar="FOLDER", help="write each object there as a scenario")
    add("--sheet", type=Path, metavar="FILE", help="draw all on one page: .pdf, .svg, .eps or .png")


def run(args: argparse.Namespace) -> int:
    _check(args)
    scenario = scenario_of(args)
    soups = None
    status = 0
    if args.soups is None:
        with progress(lambda: "not settled yet") as tick:
            census = census_of(ScenarioRun(scenario), args.max_steps, args.max_cells, tick)
    else:
        check_radius(scenario.tiling, args.radius, MAX_FILL)
        soups = Soups(scenario.automaton, args.radius, args.percent)
        steps = args.max_steps or soups.bounds.steps
        cells = args.max_cells or soups.bounds.cells
        census = Census(scenario.automaton, Bounds(steps, cells))
        try:
            _hunt(census, soups, range(args.seed, args.seed + args.soups), args.jobs)
        except KeyboardInterrupt:
            print(f"pentagrid: stopped after {census.tried:,} soups", file=sys.stderr)
            status = _INTERRUPTED
    print(to_json(_data(census, soups)) if args.json else "\n".join(_lines(census, soups)))
    for found in census.objects if args.scenarios else ():
        args.scenarios.mkdir(parents=True, exist_ok=True)
        title = f"{_words(found).capitalize()}, under {scenario.automaton.name}"
        view = {"follow": True} if found.kind == "glider" else {}
        text = scenario_text(census.pattern(found), title, view=view)
        write_text(args.scenarios / f"{_stem(found.code)}.toml", text)
    if args.sheet:
        from pentagrid.figures.census_sheet import write_sheet

        write_sheet(census, args.sheet)
    return status


def _check(args: argparse.Namespace) -> None:
    """What can be refused is, before the long work."""
    for name, usual in _OF_SOUPS.items():
        if getattr(args, name) is None:
            setattr(args, name, usual)
        elif args.soups is None:
            raise PentagridError(f"--{name} is for soups: add --soups N")
    for name in ("soups", "jobs", "max_steps", "max_cells"):
        if getattr(args, name) == 0:
            raise PentagridError(f"--{name.replace('_', '-')} is at least 1")
    if not 0 <= args.percent <= 100:
        raise PentagridError("--percent is from 0 to 100")
    if (args.jobs or 0) > 1024:
        raise TooLargeError("--jobs is at most 1,024")
    if args.scenarios and args.scenarios.exists() and not args.scenarios.is_dir():
        raise PentagridError(f"--scenarios: {args.scenarios} is not a folder")
    if args.sheet:
        from pentagrid.figures.census_sheet import SHEET_FORMATS
        from pentagrid.figures.options.figure import format_of

        format_of(args.sheet, SHEET_FORMATS)
        if not args.sheet.parent.is_dir() and args.sheet.parent != args.scenarios:
            raise PentagridError(f"--sheet: there is no folder {args.sheet.parent}")


def _hunt(census: Census, soups: Soups, seeds: range, jobs: int | None) -> None:
    total = short_count(seeds.stop - seeds.start)
    with progress(lambda: f"soup {census.tried:,} of {total}: {len(census.found)} objects") as tick:
        for tally in soups.tallies(seeds, census.bounds, jobs):
            census.add(tally)
            tick()


def _data(census: Census, soups: Soups | None) -> dict[str, object]:
    def soup(seed: int | None) -> dict[str, object] | None:
        if not soups or seed is None:
            return None
        cells = Pattern(soups.automaton.tiling, soups.soup(seed), automaton=soups.automaton)
        keys = {"seed": seed, "radius": soups.radius, "percent": soups.percent}
        return keys | {"code": str(cells).split()[0], "cells": cells_by_state(cells)}

    tiling = census.automaton.tiling
    return {
        "tiling": [tiling.p, tiling.q],
        "rule": census.automaton.name,
        **({"soups": census.tried} if soups else {"step": census.step}),
        "bounds": census.bounds._asdict(),
        "settled": not census.unsettled,
        "objects": [
            {key: value for key, value in found._asdict().items() if key != "seed"}
            | {"cells": cells_by_state(census.pattern(found)), "soup": soup(found.seed)}
            for found in census.objects
        ],
        "unsettled": [
            {"bound": bound, "count": some.count, "soup": soup(some.seed)}
            for bound, some in sorted(census.unsettled.items())
        ],
    }


def _lines(census: Census, soups: Soups | None) -> list[str]:
    automaton = census.automaton
    total = sum(found.count for found in census.objects)
    head = f"{automaton.name} on {automaton.tiling}"
    if soups:
        lines = [f"{head}: {total:,} objects from {census.tried:,} soups"]
    elif census.unsettled:
        lines = [f"{head}: stopped at step {short_count(census.step)}"]
    else:
        objects = f"{total or 'no'} object{'s' * (total != 1)}"
        lines = [f"{head}: {objects} by step {short_count(census.step)}"]
    titles = "count", "kind", "period", "speed", "cells", "seed" if soups else "", "code"
    rows = [titles] if total else []
    for found in census.objects:
        speed = f"{found.speed:.3f}" * bool(found.speed)
        seed = str(found.seed) * bool(soups)
        size = str(len(census.pattern(found)))
        rows.append(
            (f"{found.count:,}", found.kind, str(found.period), speed, size, seed, found.code)
        )
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        lines.append("  ".join(w.ljust(n) for w, n in zip(row, widths, strict=True) if n).rstrip())
    for bound, (times, first) in sorted(census.unsettled.items()):
        which = f"{times:,} (first: seed {first}) " if soups else ""
        limit = f"{short_count(getattr(census.bounds, bound))} {bound}"
        lines.append(f"{which}not settled within {limit}; --max-{bound} raises that")
    return lines


def _words(found: Found) -> str:
    return "a still life" if found.kind == "still" else f"{found.kind} of period {found.period}"


def _stem(code: str) -> str:
    """A long code would be too long for a file's name."""
    return code if len(code) <= 100 else f"{code[:80]}-{sha256(code.encode()).hexdigest()[:16]}"
