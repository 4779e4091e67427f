"""`pentagrid list`: the bundled scenarios and programs."""

import argparse
import json
from itertools import groupby

from pentagrid.scenario.catalogue import BundledScenario, bundled
from pentagrid.scenario.wording import NO_ACTIONS, worded


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON, with descriptions")


def run(args: argparse.Namespace) -> int:
    entries = bundled()
    if args.json:
        print(json.dumps([_data(entry) for entry in entries]))
        return 0
    width = max(len(entry.name) for entry in entries)
    for group, members in groupby(entries, lambda entry: entry.group):
        print(f"{group}:")
        for entry in members:
            print(f"  {entry.name:<{width}}  {entry.title}")
    return 0


def _data(entry: BundledScenario) -> dict[str, str]:
    return {
        "name": entry.name,
        "group": entry.group,
        "title": entry.title,
        "description": worded(entry.description, NO_ACTIONS),
    }
