"""`pentagrid rule`: write out a table, or some of its rules, to be edited or printed."""

import argparse
import os
from dataclasses import replace
from pathlib import Path

from pentagrid.automaton.rules.by_name import automaton_named, bundled_tables
from pentagrid.automaton.rules.definition import PAPER, CellularAutomaton
from pentagrid.automaton.rules.table_writer import rule_text
from pentagrid.cli.arguments import count
from pentagrid.cli.output import warn
from pentagrid.errors import PentagridError
from pentagrid.railway.kit import Kit, bundled_kits
from pentagrid.scenario import catalogue
from pentagrid.scenario.opening import open_scenario
from pentagrid.scenario.read.kits import is_bundled_kit, kit_named
from pentagrid.text.fields import Field
from pentagrid.text.inputs import check_not_input
from pentagrid.text.names import fold
from pentagrid.text.reading import read_text
from pentagrid.text.writing import write_text


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    others = [*bundled_tables(), *(kit for kit in bundled_kits() if kit != PAPER)]
    names = ", ".join([f"{PAPER} (the default)", *others])
    add(
        "name",
        metavar="TABLE",
        nargs="?",
        help=f"{names}, a table's or a kit's file, or a scenario",
    )
    add("-o", "--output", type=Path, metavar="FILE", help="write there; LaTeX if it ends in .tex")
    add("--columns", type=count, metavar="N", help="in LaTeX (default: as many as fit a page)")
    add("--letters", action="store_true", help="write states as letters, as the paper does")
    either = parser.add_mutually_exclusive_group().add_argument
    used = "only the rules that these scenarios or programs use"
    either("--used-by", nargs="+", metavar="SCENARIO", help=used)
    either("--unused-by", nargs="+", metavar="SCENARIO", help="only those that they never use")
    add("--steps", type=count, default=1000, metavar="N", help="to run each for (default: 1000)")


def run(args: argparse.Namespace) -> int:
    latex = args.output and args.output.suffix.lower() == ".tex"
    if args.columns is not None and not (latex and args.columns):
        args.parser.error("argument --columns: it goes with -o FILE.tex, and is 1 or more")
    sources = args.used_by or args.unused_by or []
    automaton = _automaton(args.name or PAPER)
    if sources and not args.name:
        automaton = open_scenario(sources[0]).automaton
    for caution in automaton.cautions:
        warn(caution)
    table = automaton.table
    if sources:
        kit = _kit(args.name or automaton.name)
        used = {n for source in sources for n in _used(source, automaton, kit, args.steps)}
        kept = [rule for rule in table.transitions if (rule.number in used) == bool(args.used_by)]
        automaton = replace(automaton, rules=table.holding(kept))
    if latex:
        from pentagrid.figures.paper.rule_table import rule_latex

        text = rule_latex(automaton, args.columns)
    else:
        text = rule_text(automaton, args.letters)
    if args.output:
        _write(args.output, text)
    else:
        print(text, end="")
    return 0


def _write(path: Path, text: str) -> None:
    check_not_input(path)
    if path.suffix.lower() in (".toml", ".rm"):  # a slip here would replace a scenario
        raise PentagridError(f"{path}: that ending is not a table's: use .rule, or .tex")
    write_text(path, text)


def _automaton(name: str) -> CellularAutomaton:
    """The automaton of a table, a kit or a scenario."""
    if kit := _kit(name):
        return kit.automaton
    is_bundled = fold(name) in catalogue.files() and not os.path.lexists(name)
    if is_bundled or name.lower().endswith((".toml", ".rm")):
        return open_scenario(name).automaton
    return automaton_named(name)


def _kit(name: str) -> Kit | None:
    """The kit of this name, if it is one. A kit's file has turns, and a scenario's does not."""
    if not os.path.lexists(name):
        return kit_named(name) if is_bundled_kit(name) else None
    is_toml = name.lower().endswith(".toml") and os.path.isfile(name)
    if is_toml and "turns" in Field.parse(read_text(Path(name)), name).keywords():
        return kit_named(name)
    return None


def _used(source: str, automaton: CellularAutomaton, kit: Kit | None, steps: int) -> set[int]:
    """The numbers of the rules that a scenario uses. For a kit's table, it is built of that kit."""
    from pentagrid.scenario.studies.rule_usage import rules_used

    scenario = open_scenario(source)
    if kit and scenario.kit and scenario.kit.track != kit.track:
        scenario = open_scenario(source, kit=str(kit.path or kit.name))
    if not automaton.rules.fits(scenario.automaton.rules):
        raise PentagridError(f"{source} has other cells or states than the table {automaton.name}")
    try:
        usage = rules_used(replace(scenario, automaton=automaton), steps)
    except PentagridError as error:
        raise PentagridError(f"{source}: {error}") from None
    if usage.bound == "at least":
        warn(f"{source} still moves after {steps:,} steps, and may use more rules: see --steps")
    elif usage.bound == "at most":
        warn(
            f"{source} is too large to list, so it counts as using all that a railway on rings can"
        )
    return usage.numbers
