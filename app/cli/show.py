"""`pentagrid [SCENARIO]`: open the window."""

import argparse
import sys

from pentagrid.errors import PentagridError

_ERROR_ICON = 0x10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    from pentagrid.cli.arguments import add_scenario
    from pentagrid.scenario import catalogue

    add_scenario(parser, default=catalogue.default())
    parser.add_argument("--version", action="store_true", help="print the version")


def run(args: argparse.Namespace) -> int:
    if args.version:
        from importlib.metadata import version

        print(f"pentagrid {version('pentagrid')}")
        return 0
    from pentagrid.cli.arguments import scenario_of
    from pentagrid.window.main import open_window

    try:
        scenario = scenario_of(args)
    except PentagridError:
        if not _mend(args.scenario):
            raise
    else:
        open_window(scenario)
    return 0


def _mend(source: str) -> bool:
    """If a source is a program with errors, open the window on its text. Say whether it did."""
    from pentagrid.window.main import open_window
    from pentagrid.window.model.opening import open_source

    try:
        opened = open_source(source)
        if opened.failure:  # or else the fault was in a flag
            open_window(opened.run.scenario, to_mend=opened)
    except PentagridError:  # with no display, the program's own error is the one to tell
        return False
    return bool(opened.failure)


def launch() -> int:
    """`pentagrid-window [SCENARIO]`, which has no console: the window says what went wrong.

    Where there is no window to say it, a message box does. So nothing is imported before the `try`.
    """
    try:
        from pentagrid.scenario.catalogue import default
        from pentagrid.scenario.opening import open_scenario
        from pentagrid.window.main import open_window

        source = sys.argv[1] if sys.argv[1:] else default()
        try:
            scenario = open_scenario(source)
        except PentagridError as error:
            if not _mend(source):
                open_window(open_scenario(default()), str(error))
        else:
            open_window(scenario)
    except PentagridError as error:
        _alert(str(error))
        sys.exit(f"pentagrid: {error}")
    except Exception as error:
        _alert(f"Pentagrid had to stop. {type(error).__name__}: {error}")
        raise
    return 0


def _alert(text: str) -> None:
    """Windows gives such a program no standard error. Its own box works even without pygame."""
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, text, "Pentagrid", _ERROR_ICON)
