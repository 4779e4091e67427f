"""`pentagrid census`: the objects that a scene, or random soups under its rule, settle into."""

import argparse
import sys
from hashlib import sha256
from pathlib import Path

from pentagrid.automaton.patterns.pattern import Pattern
from pentagrid.automaton.patterns.settling import Bounds
from pentagrid.automaton.patterns.soup import MAX_FILL
from pentagrid.cli.arguments import add_scenario, count, scenario_of
from pentagrid.cli.output import progress, to_json, warn
from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.geometry.balls import check_radius
from pentagrid.geometry.numerals import short_count
from pentagrid.scenario.read.patterns import cells_by_state, scenario_text
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.studies.census import Census, Found, Soups, census_of
from pentagrid.scenario.studies.workers import WorkerDiedError
from pentagrid.text.counts import count_of
from pentagrid.text.writing import exit_on_signals, write_unnamed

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
    _check_outputs(args)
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
        status = _hunt(census, soups, range(args.seed, args.seed + args.soups), args.jobs)
    print(to_json(_data(census, soups)) if args.json else "\n".join(_lines(census, soups)))
    if args.scenarios:
        _write_scenarios(census, args.scenarios)
    if args.sheet:
        from pentagrid.figures.census_sheet import write_sheet

        write_sheet(census, args.sheet)
    return status


def _check(args: argparse.Namespace) -> None:
    """Refuse bad options before the long work, and fill in those of soups."""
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


def _check_outputs(args: argparse.Namespace) -> None:
    if args.scenarios and args.scenarios.exists() and not args.scenarios.is_dir():
        raise PentagridError(f"--scenarios: {args.scenarios} is not a folder")
    if args.sheet:
        from pentagrid.figures.census_sheet import SHEET_FORMATS
        from pentagrid.figures.options.figure import format_of

        format_of(args.sheet, SHEET_FORMATS)
        if not args.sheet.parent.is_dir() and args.sheet.parent != args.scenarios:
            raise PentagridError(f"--sheet: there is no folder {args.sheet.parent}")


def _hunt(census: Census, soups: Soups, seeds: range, jobs: int | None) -> int:
    """Count the soups' objects, and give the exit status. An early end keeps what was found."""

    def so_far() -> str:
        total = short_count(seeds.stop - seeds.start)
        return f"soup {census.tried:,} of {total}: {count_of(len(census.found), 'object')}"

    cause = ""
    try:
        with exit_on_signals(), progress(so_far) as tick:
            for tally in soups.tallies(seeds, census.bounds, jobs):
                census.add(tally)
                tick()
        return 0
    except KeyboardInterrupt:
        status = _INTERRUPTED
    except SystemExit as signalled:
        status = int(signalled.code or 0)
    except WorkerDiedError as error:
        status = 1
        cause = f": {error}"
    print(f"pentagrid: stopped after {census.tried:,} soups{cause}", file=sys.stderr)
    return status


def _write_scenarios(census: Census, folder: Path) -> None:
    for found in census.objects:
        folder.mkdir(parents=True, exist_ok=True)
        title = f"{_words(found).capitalize()}, under {census.automaton.name}"
        view = {"follow": True} if found.kind == "glider" else {}
        text = scenario_text(census.pattern(found), title, view=view)
        path = folder / f"{_stem(found.code)}.toml"
        if not write_unnamed(path, text.encode()):
            warn(f"{path} has your own work in it, and is left as it is")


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
    lines = [_heading(census, soups)]
    if census.objects:
        lines += _table(census, soups)
    for bound, (times, first) in sorted(census.unsettled.items()):
        which = f"{times:,} (first: seed {first}) " if soups else ""
        limit = f"{short_count(getattr(census.bounds, bound))} {bound}"
        lines.append(f"{which}not settled within {limit}; --max-{bound} raises that")
    return lines


def _heading(census: Census, soups: Soups | None) -> str:
    total = sum(found.count for found in census.objects)
    subject = f"{census.automaton.name} on {census.automaton.tiling}"
    if soups:
        return f"{subject}: {count_of(total, 'object')} from {count_of(census.tried, 'soup')}"
    if census.unsettled:
        return f"{subject}: stopped at step {short_count(census.step)}"
    objects = count_of(total, "object") if total else "no objects"
    return f"{subject}: {objects} by step {short_count(census.step)}"


def _table(census: Census, soups: Soups | None) -> list[str]:
    objects = census.objects
    columns: dict[str, list[str]] = {
        "count": [f"{found.count:,}" for found in objects],
        "kind": [found.kind for found in objects],
        "period": [str(found.period) for found in objects],
        "speed": [f"{found.speed:.3f}" if found.speed else "" for found in objects],
        "cells": [str(len(census.pattern(found))) for found in objects],
        "seed": [str(found.seed) for found in objects],
        "code": [found.code for found in objects],
    }
    if not soups:
        del columns["seed"]
    padded = []
    for title, entries in columns.items():
        width = max(map(len, [title, *entries]))
        padded.append([entry.ljust(width) for entry in (title, *entries)])
    return ["  ".join(row).rstrip() for row in zip(*padded, strict=True)]


def _words(found: Found) -> str:
    return "a still life" if found.kind == "still" else f"{found.kind} of period {found.period}"


def _stem(code: str) -> str:
    """A long code would be too long for a file's name."""
    return code if len(code) <= 100 else f"{code[:80]}-{sha256(code.encode()).hexdigest()[:16]}"
