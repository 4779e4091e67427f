"""The table of actions, but for those that panels and the editor add."""

from functools import partial
from typing import TYPE_CHECKING

from pentagrid.picture.style import OVERLAYS
from pentagrid.window.actions import GROUPS, Action
from pentagrid.window.dialogs import finders
from pentagrid.window.dialogs.keys import Keys
from pentagrid.window.screenshot import take_screenshot

if TYPE_CHECKING:
    from pentagrid.window.app import App

_PAN, _TURN, _ZOOM = 0.5, 9.0, 1.25
_MAGNIFICATIONS = (0.8, 0.9, 1.0, 1.15, 1.3, 1.5, 1.75, 2.0)


def install(app: "App") -> None:
    """Fill the table."""
    for group in (_file, _time, _camera, _view, _help):
        app.actions.add(*group(app))


def _file(app: "App") -> list[Action]:
    act, desk = partial(Action, group="File"), app.desk
    return [
        act("new", "New scenario", desk.new, ("ctrl+n",), "file-plus"),
        act("open", "Open…", desk.browse, ("ctrl+o",), "folder-open"),
        act("reload", "Reload", desk.reload, ("ctrl+r",), "refresh-cw", enabled=desk.has_file),
        act("save", "Save", desk.save, ("ctrl+s",), "save", enabled=desk.can_save),
        act("save-as", "Save as…", desk.save_as, ("ctrl+shift+s",), enabled=desk.can_save),
        act("quit", "Quit", desk.quit, ("ctrl+q",), "power", divides=True),
        act(
            "screenshot", "Screenshot", lambda: take_screenshot(app), ("s",), "camera", divides=True
        ),
    ]


def _time(app: "App") -> list[Action]:
    act, clock = partial(Action, group="Time"), app.playback
    held = partial(act, repeats=True)

    def toggle_skipping() -> None:
        clock.skips = not clock.skips
        app.say(f"Long tracks are now {'skipped' if clock.skips else 'played cell by cell'}.")

    def run_to_end() -> None:
        clock.seek(clock.timeline.furthest)

    return [
        act("play", "Run or pause", clock.toggle, ("space",), "play"),
        held("step", "Step forward", lambda: clock.step(1), ("right",), "step-forward"),
        held("back", "Step back", lambda: clock.step(-1), ("left",), "step-back"),
        act("restart", "Restart", clock.restart, ("r",), "rotate-ccw"),
        act("jump", "Jump to a step…", lambda: finders.jump(app), ("j",), "hash"),
        act("latest", "Jump to the last step seen", run_to_end, ("end",), "chevron-last"),
        held(
            "next-event",
            "Run to the next event",
            lambda: clock.run_to("probe", "part", "colour", "instruction"),
            ("n",),
            "skip-forward",
            divides=True,
        ),
        held(
            "next-part", "Run to the next part", lambda: clock.run_to("part"), ("p",), "component"
        ),
        held(
            "next-instruction",
            "Run to the next instruction",
            lambda: clock.run_to("instruction"),
            ("i",),
            "list-end",
            enabled=lambda: bool(app.scenario.listing),
        ),
        held("faster", "Faster", lambda: clock.change_speed(1), ("+", "="), "plus", divides=True),
        held("slower", "Slower", lambda: clock.change_speed(-1), ("-",), "minus"),
        act("skip", "Skip long tracks", toggle_skipping, ("l",), selected=lambda: clock.skips),
    ]


def _camera(app: "App") -> list[Action]:
    act, stage = partial(Action, group="Camera"), app.stage
    held = partial(act, repeats=True)

    def follow(direction: int = 0) -> None:
        if direction:
            stage.pilot.pick(direction)
        else:
            stage.pilot.follow(not stage.pilot.following)
        if stage.pilot.following and stage.pilot.chosen is None:
            app.say("There is no locomotive to follow just now.")

    def zoom(factor: float) -> None:
        stage.pilot.adjust(lambda camera: camera.zoomed(factor))

    def turn(angle: float) -> None:
        stage.pilot.adjust(lambda camera: camera.rotated(angle))

    def pan(vector: complex) -> None:
        stage.pilot.nudge(lambda camera: camera.panned(vector * _PAN / camera.zoom))

    def straighten() -> None:
        stage.pilot.adjust(lambda camera: camera.straightened())

    directions = {"left": -1, "right": 1, "up": 1j, "down": -1j}
    return [
        act(
            "follow",
            "Follow the locomotive",
            follow,
            ("f",),
            "locate-fixed",
            selected=lambda: stage.pilot.following,
        ),
        act("next-locomotive", "Next locomotive", lambda: follow(1), ("tab",), "train-front"),
        act("last-locomotive", "Previous locomotive", lambda: follow(-1), ("shift+tab",)),
        act("go-to", "Go to a cell or part…", lambda: finders.go_to(app), ("g",), "map-pin"),
        act("home", "Home", stage.home, ("h", "home"), "house"),
        held("zoom-in", "Zoom in", lambda: zoom(_ZOOM), ("z", "pageup"), "zoom-in", divides=True),
        held("zoom-out", "Zoom out", lambda: zoom(1 / _ZOOM), ("shift+z", "pagedown"), "zoom-out"),
        held(
            "turn-left",
            "Rotate anticlockwise",
            lambda: turn(_TURN),
            ("[", "q"),
            "rotate-ccw-square",
        ),
        held(
            "turn-right", "Rotate clockwise", lambda: turn(-_TURN), ("]", "w"), "rotate-cw-square"
        ),
        act("straighten", "Straighten", straighten, ("0",), "compass"),
        *(
            held(
                f"pan-{way}", f"Move {way}", partial(pan, vector), (f"shift+{way}",), in_menu=False
            )
            for way, vector in directions.items()
        ),
    ]


def _view(app: "App") -> list[Action]:
    act, stage = partial(Action, group="View"), app.stage

    def pin() -> None:
        stage.pin(stage.cursor)
        if stage.pinned:
            app.dock.show("table")

    def cancel() -> None:
        if app.playback.running or not app.playback.busy:
            stage.select(None)
        else:
            app.playback.pause()

    def magnify(notches: int) -> None:
        place = _MAGNIFICATIONS.index(app.magnification) + notches
        app.magnification = _MAGNIFICATIONS[min(max(place, 0), len(_MAGNIFICATIONS) - 1)]
        app.rearrange()

    def overlay(number: int, name: str) -> Action:
        return act(
            f"overlay-{name}",
            OVERLAYS[name],
            partial(stage.toggle_overlay, name),
            (f"ctrl+{number}",),
            selected=lambda: name in stage.overlays,
            divides=number == 1,
        )

    def side(k: int) -> Action:
        label = f"Select the cell across side {k}"
        return act(f"side-{k}", label, partial(stage.cross, k - 1), (str(k),), in_menu=False)

    return [
        *(overlay(number, name) for number, name in enumerate(OVERLAYS, 1)),
        act("pin", "Pin or unpin the cell", pin, ("k",), "pin", divides=True),
        act("select", "Select the middle cell", stage.enter, ("enter",), in_menu=False),
        *map(side, range(1, 6)),
        act("cancel", "Deselect, or stop a search", cancel, ("esc",), in_menu=False),
        act(
            "enlarge",
            "Enlarge the lower panel",
            app.dock.toggle_wide,
            ("v",),
            "maximize-2",
            enabled=lambda: "lower" in app.dock.open,
            selected=lambda: app.dock.wide,
            in_menu=False,
        ),
        act("larger", "Larger controls", lambda: magnify(1), ("ctrl++", "ctrl+="), "a-arrow-up"),
        act("smaller", "Smaller controls", lambda: magnify(-1), ("ctrl+-",), "a-arrow-down"),
    ]


def _help(app: "App") -> list[Action]:
    act = partial(Action, group="Help")
    return [
        act("keys", "Keys and mouse", lambda: app.show(Keys(app)), ("f1", "?"), "keyboard"),
        act("find", "Find a command…", lambda: finders.command(app), ("ctrl+k",), "search"),
        act(
            "menus",
            "Open the menus",
            lambda: app.chrome.open_menu(GROUPS[0]),
            ("f10",),
            in_menu=False,
        ),
        act("focus", "Give a panel the keyboard", app.dock.next_focus, ("f6",), in_menu=False),
    ]
