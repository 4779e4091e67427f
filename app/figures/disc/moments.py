"""A scenario taken through the steps of a figure, with a camera that is still or follows."""

from collections.abc import Callable, Iterator
from typing import TypeAlias

from pentagrid.figures.options.figure import Options
from pentagrid.geometry.camera import Camera
from pentagrid.geometry.flight import Flight
from pentagrid.picture.views import camera_of
from pentagrid.scenario.follower import Target, follow
from pentagrid.scenario.run import ScenarioRun

#: Called often, with the number of pictures done and the number in all.
Progress: TypeAlias = Callable[[int, int], None]

_EFFORT = 20_000  # steps under the rules between two reports of progress
_TRACKED = 500  # over a gap of up to so many steps, one locomotive is told from the others
_STIFFNESS = 2.5  # per step: the gliding camera trails by about a cell, and irons out zigzags
_KEPT_IN_SIGHT = 3  # side-steps that a locomotive may gain on the gliding camera


def reach(run: ScenarioRun, step: int, progress: Progress, done: int, total: int) -> None:
    """Go to a step, reporting the same progress all the way, so that it can be stopped."""
    while run.step != step:
        progress(done, total)
        run.seek(step, _EFFORT)


def moments(simulation: ScenarioRun, options: Options, progress: Progress) -> Iterator[Camera]:
    """A camera for each picture, with the simulation at that picture's step."""
    camera = camera_of(options.view, simulation.automaton.tiling)
    follows = options.view.follow and not options.schematic
    glides = options.glide > 1
    flight = Flight(camera.cell, _STIFFNESS)
    total = len(options.steps) * options.glide
    target = Target(camera.cell)
    # A centre that was asked for picks the locomotive nearest to it in the first picture.
    tracking = follows and options.view.centre == simulation.scenario.view.centre
    for place, step in enumerate(options.steps):
        done = place * options.glide
        if tracking:
            target = _tracked(simulation, step, target)
        reach(simulation, step, progress, done, total)
        found = follow(simulation, target) if follows else None
        if found:
            target = found
            tracking = True
            if glides and place > 0:
                camera = target.caught_up(camera, _KEPT_IN_SIGHT)
            else:
                camera = target.arrived(camera)
            flight.target = target.aim(camera, 2 / _STIFFNESS)
        for frame in range(options.glide):
            progress(done + frame, total)
            if glides:
                camera = flight.advance(camera, 1 / options.glide)
            yield camera


def _tracked(simulation: ScenarioRun, step: int, target: Target) -> Target:
    """Go on to a step if it is near, one step at a time, and keep to the same locomotive."""
    if step - simulation.step <= _TRACKED:
        while simulation.step < step:
            target = follow(simulation, target) or target
            simulation.advance()
    return target
