"""Which stretch of the guided run a film or a set of slides shows."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from pentagrid.figures.disc.moments import Progress, reach
from pentagrid.figures.options.table import MAX_SECONDS, USUAL_SECONDS
from pentagrid.geometry.camera import Camera
from pentagrid.guide.director import Guide, GuidedView, usual_detail
from pentagrid.scenario.model import Scenario, View
from pentagrid.scenario.run import ScenarioRun


@dataclass(frozen=True, kw_only=True)
class Excerpt:
    """A guided run that begins at the step `start`, and lasts at most so many `seconds`."""

    scenario: Scenario
    detail: str
    seconds: float
    start: int
    reduced_motion: bool = False

    @classmethod
    def read(cls, scenario: Scenario, given: Mapping[str, Any]) -> Self:
        """The run that checked options ask for. By default it reaches all of the stops."""
        return cls(
            scenario=scenario,
            detail=given.get("detail", usual_detail(scenario)),
            seconds=given.get("seconds", MAX_SECONDS if scenario.stops else USUAL_SECONDS),
            start=given.get("start", 0),
            reduced_motion=given.get("reduced_motion", False),
        )

    def planned(self, progress: Progress) -> Guide:
        """A guide with all its shots planned."""
        run = ScenarioRun(self.scenario)
        reach(run, self.start, progress, 0, 1)
        guide = Guide(run, self.detail, self.reduced_motion)
        while not guide.plan(self.seconds, budget=0.1):
            progress(0, 1)
        return guide


def zoomed(view: GuidedView, asked: View) -> Camera:
    """A guided view's camera, magnified as much as the zoom asked for magnifies the scenario's."""
    return replace(view.camera, zoom=view.camera.zoom * asked.zoom / view.scenario.view.zoom)
