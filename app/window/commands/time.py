"""The Time menu."""

from functools import partial

from pentagrid.window.dialogs.finders import step_finder
from pentagrid.window.model.notices import Notices
from pentagrid.window.model.playback import Playback
from pentagrid.window.ui.actions import Action, block
from pentagrid.window.ui.panes import Show

_action = partial(Action, group="Time")
_repeating = partial(Action, group="Time", repeats=True)


def actions(clock: Playback, notices: Notices, show: Show) -> list[Action]:
    """The menu from top to bottom."""

    def jump_to_latest() -> None:
        clock.seek(clock.timeline.furthest)

    def toggle_skipping() -> None:
        clock.skips = not clock.skips
        notices.say(f"Long tracks are now {'skipped' if clock.skips else 'played cell by cell'}.")

    to_event = partial(clock.run_to, "probe", "part", "colour", "instruction")
    to_part = partial(clock.run_to, "part")
    stepping = [
        _action("play", "Run or pause", clock.toggle, ("space",), "play"),
        _repeating("step", "Step forward", lambda: clock.step(1), ("right",), "step-forward"),
        _repeating("back", "Step back", lambda: clock.step(-1), ("left",), "step-back"),
        _action("restart", "Restart", clock.restart, ("r",), "rotate-ccw"),
        _action("jump", "Jump to a step…", lambda: show(step_finder(clock)), ("j",), "hash"),
        _action("latest", "Jump to the last step seen", jump_to_latest, icon="chevron-last"),
    ]
    searching = block(
        _repeating("next-event", "Run to the next event", to_event, ("n",), "skip-forward"),
        _action("next-part", "Run to the next part", to_part, icon="component"),
        _repeating(
            "next-line",
            "Run to the next instruction",
            partial(clock.run_to, "instruction"),
            ("i",),
            "list-end",
            enabled=lambda: bool(clock.simulation.scenario.listing),
            why="Only a program has instructions.",
        ),
    )
    speed = block(
        _repeating("faster", "Faster", lambda: clock.change_speed(1), ("+", "="), "plus"),
        _repeating("slower", "Slower", lambda: clock.change_speed(-1), ("-",), "minus"),
        _action("skip", "Skip long tracks", toggle_skipping, selected=lambda: clock.skips),
    )
    return stepping + searching + speed
