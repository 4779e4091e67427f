"""The Camera menu."""

from functools import partial

from pentagrid.guide.shots import DETAILS
from pentagrid.window.dialogs.finders import place_finder
from pentagrid.window.model.guided import GuidedRun
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.actions import Action, block
from pentagrid.window.ui.keys import HEADINGS
from pentagrid.window.ui.panes import Show

# What one press of a key does.
_PAN = 0.5
_TURN = 9.0  # degrees
_ZOOM = 1.25

_action = partial(Action, group="Camera")
_repeating = partial(Action, group="Camera", repeats=True)


def actions(model: WindowModel, show: Show) -> list[Action]:
    """The menu from top to bottom."""
    return [
        *_guide_actions(model.guide),
        *block(*_going_actions(model, show)),
        *block(*_moving_actions(model)),
    ]


def _guide_actions(guide: GuidedRun) -> list[Action]:
    def toggle_guide() -> None:
        if guide.on:
            guide.stop()
        else:
            guide.start()

    def toggle_motion() -> None:
        guide.reduce_motion(not guide.reduced_motion)

    def detail(name: str) -> Action:
        return _action(
            f"detail-{name}",
            DETAILS[name],
            partial(guide.start, name),
            enabled=lambda: name in guide.details,
            selected=lambda: guide.detail == name,
            why="Only a program is told by its instructions.",
        )

    return [
        _action("guide", "Guided run", toggle_guide, ("y",), "sparkles", selected=lambda: guide.on),
        *map(detail, DETAILS),
        _action("reduce", "Reduce motion", toggle_motion, selected=lambda: guide.reduced_motion),
    ]


def _going_actions(model: WindowModel, show: Show) -> list[Action]:
    following = model.following

    def follow(direction: int) -> None:
        following.pick(direction)
        if following.chosen is None:
            model.notices.say("There is no locomotive or glider to follow just now.")

    def toggle_following() -> None:
        if following.on:
            model.camera.set_mode(None)
        else:
            follow(0)

    def go_to() -> None:
        show(place_finder(model))

    return [
        _action(
            "follow",
            "Follow the locomotive",
            toggle_following,
            ("f",),
            "locate-fixed",
            selected=lambda: following.on,
        ),
        _action("next-locomotive", "Next locomotive", lambda: follow(1), ("tab",), "train-front"),
        _action("last-locomotive", "Previous locomotive", lambda: follow(-1)),
        _action("go-to", "Go to a cell or part…", go_to, ("g",), "map-pin"),
        _action("home", "Home", model.fly_home, ("h", "home"), "house"),
    ]


def _moving_actions(model: WindowModel) -> list[Action]:
    def zoom(factor: float) -> None:
        model.camera.adjust(lambda camera: camera.zoomed(factor))

    def turn(angle: float) -> None:
        model.guide.stop()  # it keeps parts upright
        model.camera.adjust(lambda camera: camera.rotated(angle))

    def pan(heading: complex) -> None:
        model.camera.nudge(lambda camera: camera.panned(heading * _PAN / camera.zoom))

    def pan_action(way: str) -> Action:
        run = partial(pan, HEADINGS[way])
        return _repeating(f"pan-{way}", f"Move {way}", run, (f"shift+{way}",), in_menu=False)

    zoom_in = partial(zoom, _ZOOM)
    zoom_out = partial(zoom, 1 / _ZOOM)
    left = partial(turn, _TURN)
    right = partial(turn, -_TURN)
    return [
        _repeating("zoom-in", "Zoom in", zoom_in, ("z",), "zoom-in"),
        _repeating("zoom-out", "Zoom out", zoom_out, ("shift+z",), "zoom-out"),
        _repeating("turn-left", "Rotate anticlockwise", left, ("[", "q"), "rotate-ccw-square"),
        _repeating("turn-right", "Rotate clockwise", right, ("]", "w"), "rotate-cw-square"),
        _action("straighten", "Straighten", model.straighten, ("0",), "compass"),
        *map(pan_action, HEADINGS),
    ]
