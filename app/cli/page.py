"""`pentagrid page`: scenarios as one HTML file that plays them."""

import argparse
from collections.abc import Iterator

from pentagrid.cli.arguments import add_scenario, scenario_of
from pentagrid.cli.exporting import add_options, counted, given_in
from pentagrid.cli.output import warn
from pentagrid.figures.options.figure import format_of
from pentagrid.figures.web.chapter import needs_deriving, needs_window
from pentagrid.figures.web.document import WEB_FORMATS, save_web_page
from pentagrid.scenario import catalogue
from pentagrid.text.names import fold


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    parser.add_argument(
        "more",
        metavar="SCENARIO",
        nargs="*",
        help="more, to make a list; a group, such as lesson or exercises, means all that it holds",
    )
    parser.add_argument("-o", "--output", metavar="FILE", required=True, help="ending in .html")
    add_options(parser, "page")


def run(args: argparse.Namespace) -> int:
    format_of(args.output, WEB_FORMATS)  # before a large scenario is opened
    scenarios = [
        scenario_of(argparse.Namespace(**vars(args) | {"scenario": source}))
        for source in _sources([args.scenario, *args.more])
    ]
    with counted("step") as report:
        save_web_page(scenarios, args.output, given_in(args, "page"), report)
    unjudged = [scenario.source for scenario in scenarios if needs_window(scenario)]
    if unjudged:
        names = ", ".join(unjudged)
        warn(f"{names}: the page shows the task, but doing it needs the window, as the page says")
    for scenario in filter(needs_deriving, scenarios):
        warn(
            f"{scenario.source}: the page runs its rules, which do not carry out its intended "
            "runs: 'pentagrid derive' finds rules that do"
        )
    return 0


def _sources(names: list[str]) -> Iterator[str]:
    """The names, with each group of bundled scenarios replaced by its members."""
    groups = set(map(fold, catalogue.GROUPS))
    for name in names:
        if fold(name) in groups:
            yield from (one.name for one in catalogue.bundled() if fold(one.group) == fold(name))
        else:
            yield name
