"""`pentagrid rule`: write out a bundled table as a `.rule` file, to be edited."""

import argparse
from pathlib import Path

from pentagrid.automaton.definition import PAPER, paper_automaton
from pentagrid.automaton.named import bundled_tables
from pentagrid.automaton.table_writer import rule_text
from pentagrid.errors import PentagridError
from pentagrid.text.names import fold, quoted, suggestion
from pentagrid.text.reading import read_text
from pentagrid.text.writing import write_text

_CREDIT = "Margenstern's three-state automaton on the pentagrid, arXiv:1510.09129."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    names = ", ".join([f"{PAPER} (the default)", *bundled_tables()])
    parser.add_argument("name", metavar="TABLE", nargs="?", default=PAPER, help=names)
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="write there")


def run(args: argparse.Namespace) -> int:
    name, tables = fold(args.name), bundled_tables()
    if name != PAPER and name not in tables:
        hint = suggestion(name, [PAPER, *tables])
        raise PentagridError(f"there is no bundled table {quoted(args.name)}: {hint}")
    text = rule_text(paper_automaton(), _CREDIT) if name == PAPER else read_text(tables[name])
    if args.output:
        write_text(args.output, text)
    else:
        print(text, end="")
    return 0
