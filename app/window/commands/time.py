"""The Time menu."""

from functools import partial

from pentagrid.window.dialogs.finders import step_finder
from pentagrid.window.model.notices import Notices
from pentagrid.window.model.playback import Playback
from pentagrid.window.ui.actions import Action
from pentagrid.window.ui.panes import Show

_LINES = "Only a program has instructions."


def actions(clock: Playback, notices: Notices, show: Show) -> list[Action]:
    act = partial(Action, group="Time")
    held = partial(Action, group="Time", repeats=True)
    event = partial(clock.run_to, "probe", "part", "colour", "instruction")
    part = partial(clock.run_to, "part")
    line = partial(clock.run_to, "instruction")

    def toggle_skipping() -> None:
        clock.skips = not clock.skips
        notices.say(f"Long tracks are now {'skipped' if clock.skips else 'played cell by cell'}.")

    def latest() -> None:
        clock.seek(clock.timeline.furthest)

    def has_lines() -> bool:
        return bool(clock.simulation.scenario.listing)

    return [
        act("play", "Run or pause", clock.toggle, ("space",), "play"),
        held("step", "Step forward", lambda: clock.step(1), ("right",), "step-forward"),
        held("back", "Step back", lambda: clock.step(-1), ("left",), "step-back"),
        act("restart", "Restart", clock.restart, ("r",), "rotate-ccw"),
        act("jump", "Jump to a step…", lambda: show(step_finder(clock)), ("j",), "hash"),
        act("latest", "Jump to the last step seen", latest, ("end",), "chevron-last"),
        held("next-event", "Run to the next event", event, ("n",), "skip-forward", divides=True),
        held("next-part", "Run to the next part", part, ("p",), "component"),
        held(
            "next-line",
            "Run to the next instruction",
            line,
            ("i",),
            "list-end",
            has_lines,
            why=_LINES,
        ),
        held("faster", "Faster", lambda: clock.change_speed(1), ("+", "="), "plus", divides=True),
        held("slower", "Slower", lambda: clock.change_speed(-1), ("-",), "minus"),
        act("skip", "Skip long tracks", toggle_skipping, ("l",), selected=lambda: clock.skips),
    ]
