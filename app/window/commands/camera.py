"""The Camera menu."""

from collections.abc import Callable
from functools import partial

from pentagrid.guide.shots import DETAILS
from pentagrid.window.dialogs.finders import place_finder
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.actions import Action
from pentagrid.window.ui.keys import HEADINGS
from pentagrid.window.ui.panes import Show

_PAN = 0.5
_TURN = 9.0
_ZOOM = 1.25


def actions(model: WindowModel, show: Show) -> list[Action]:
    act = partial(Action, group="Camera")
    held = partial(Action, group="Camera", repeats=True)
    control = model.camera
    following = model.following

    def follow(direction: int = 0) -> None:
        if following.on and not direction:
            control.set_mode(None)
            return
        following.pick(direction)
        if following.chosen is None:
            model.notices.say("There is no locomotive or glider to follow just now.")

    def zoom(factor: float) -> Callable[[], None]:
        return partial(control.adjust, lambda camera: camera.zoomed(factor))

    def turn(angle: float) -> Callable[[], None]:
        def run() -> None:
            model.guide.stop()  # it keeps parts upright
            control.adjust(lambda camera: camera.rotated(angle))

        return run

    def pan(way: str) -> Action:
        run = partial(control.nudge, lambda now: now.panned(HEADINGS[way] * _PAN / now.zoom))
        return held(f"pan-{way}", f"Move {way}", run, (f"shift+{way}",), in_menu=False)

    guide = model.guide

    def level(name: str) -> Action:
        run = partial(guide.start, name)

        def offered() -> bool:
            return name in guide.details

        def chosen() -> bool:
            return guide.detail == name

        why = "Only a program is told by its instructions."
        return act(f"detail-{name}", DETAILS[name], run, (), None, offered, chosen, why=why)

    def toggle_guide() -> None:
        guide.stop() if guide.on else guide.start()

    def toggle_motion() -> None:
        guide.reduce_motion(not guide.reduced_motion)

    mode = partial(act, selected=lambda: following.on)
    return [
        act("guide", "Guided run", toggle_guide, ("y",), "sparkles", selected=lambda: guide.on),
        *map(level, DETAILS),
        act("reduce", "Reduce motion", toggle_motion, selected=lambda: guide.reduced_motion),
        mode("follow", "Follow the locomotive", follow, ("f",), "locate-fixed", divides=True),
        act("next-locomotive", "Next locomotive", lambda: follow(1), ("tab",), "train-front"),
        act("last-locomotive", "Previous locomotive", lambda: follow(-1), ("shift+tab",)),
        act("go-to", "Go to a cell or part…", lambda: show(place_finder(model)), ("g",), "map-pin"),
        act("home", "Home", model.fly_home, ("h", "home"), "house"),
        held("zoom-in", "Zoom in", zoom(_ZOOM), ("z", "pageup"), "zoom-in", divides=True),
        held("zoom-out", "Zoom out", zoom(1 / _ZOOM), ("shift+z", "pagedown"), "zoom-out"),
        held("turn-left", "Rotate anticlockwise", turn(_TURN), ("[", "q"), "rotate-ccw-square"),
        held("turn-right", "Rotate clockwise", turn(-_TURN), ("]", "w"), "rotate-cw-square"),
        act("straighten", "Straighten", model.straighten, ("0",), "compass"),
        *map(pan, HEADINGS),
    ]
