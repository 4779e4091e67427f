"""The whole model of the window.

>>> from pentagrid.scenario.opening import open_scenario
>>> model = WindowModel(open_scenario("doubler"))
>>> model.selection.visit(7)
>>> for _ in range(32):
...     model.tick(1 / 16)
>>> model.simulation.step, model.camera.current.cell
(16, 7)
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from pentagrid.automaton.states import State
from pentagrid.automaton.stepping.cell_states import CellStates
from pentagrid.automaton.stepping.simulation import Snapshot
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.projection import DISC, PROJECTIONS, Projection
from pentagrid.picture.palettes import PALETTES, Palette
from pentagrid.picture.style import Annotation
from pentagrid.picture.views import camera_of, straightened, view_of
from pentagrid.scenario.model import Scenario, Stop, View
from pentagrid.scenario.run import ScenarioRun
from pentagrid.window.model.camera import CameraControl
from pentagrid.window.model.following import Following
from pentagrid.window.model.guided import GuidedRun
from pentagrid.window.model.jobs import Jobs
from pentagrid.window.model.notices import Notices
from pentagrid.window.model.playback import Playback
from pentagrid.window.model.scene_file import SceneFile
from pentagrid.window.model.selection import CellSelection


@dataclass
class Appearance:
    """How the scene is drawn."""

    palette: Palette = PALETTES["paper"]
    overlays: frozenset[str] = View.overlays
    projection: Projection = DISC
    #: Whether the window is all disc and caption, for an audience.
    full_screen: bool = False
    #: Whether the screen is black, and time stands still, until a key is pressed.
    blank: bool = False
    #: What an editing tool is about to do.
    sketch: Sequence[Annotation] = ()


class WindowModel:
    """The window's state: its parts, and the operations that involve several of them."""

    def __init__(self, scenario: Scenario) -> None:
        self.alive = True
        self.notices = Notices()
        self.jobs = Jobs()
        self.appearance = Appearance()
        self.playback = Playback(ScenarioRun(scenario), self.notices.say)
        self.camera = CameraControl()
        self.following = Following(self.camera, self.playback)
        self.guide = GuidedRun(self.camera, self.playback, self.following)
        self.selection = CellSelection(self.camera)
        self.file = SceneFile(self.playback, self.notices, self.jobs, self.load, self.view)
        #: Each is called after a `load`, with whether the view was kept.
        self.on_load: list[Callable[[bool], object]] = []
        #: The scenario from whose last stop Next has led to this one, if it has.
        self.previous_scenario = ""
        self.guide.on_stop = self._come_to
        self.guide.editing = lambda: self.selection.tool is not None
        self._reset_view()
        self.notices.say(scenario.caution)

    @property
    def simulation(self) -> ScenarioRun:
        """The run on show."""
        return self.playback.simulation

    @property
    def scenario(self) -> Scenario:
        """The scenario on show."""
        return self.simulation.scenario

    @property
    def palette(self) -> Palette:
        """The colours on the disc."""
        return self.appearance.palette.suited(self.scenario.automaton.states)

    @property
    def busy(self) -> bool:
        """Whether anything may change with no help from the user."""
        return self.playback.busy or self.camera.moving or bool(self.jobs)

    def view(self) -> View:
        """What is on show, as a scenario file keeps it."""
        return replace(
            view_of(self.camera.current, self.following.on or self.guide.on),
            step=self.simulation.step,
            overlays=self.appearance.overlays,
            projection=self.appearance.projection.name,
        )

    def load(self, simulation: ScenarioRun, keep_view: bool, running: bool) -> None:
        """Show another simulation: from where its scenario says, unless the view is kept."""
        guided = self.guide.on and running
        self.playback.load(simulation, running)
        self.guide.forget(None if keep_view else 0)
        if not keep_view:
            self.previous_scenario = ""
            self._reset_view(running)
        elif guided:
            self.guide.start()
        for listener in self.on_load:
            listener(keep_view)

    def paint(self, cells: Mapping[Cell, State]) -> None:
        """Set cells: a railway's at step 0, and others at the present step."""
        from pentagrid.scenario.edit.disc_edits import DiscEdits  # tomlkit is slow to import

        edits = DiscEdits(self.file.document)
        simulation = self.simulation
        if simulation.can.hold_cells:
            edits.paint(cells, simulation.step)
            self.show_edits(cells=simulation.held().painted(cells))
        else:
            edits.paint(cells, 0)
            self.show_edits()

    def show_edits(self, message: str = "", cells: CellStates | None = None) -> None:
        """Show the document as it now is, paused, and say what was done to it.

        A railway goes back to step 0. Other scenes stay at theirs, whose `cells` spare a replay.
        """
        simulation = ScenarioRun(self.file.document.scenario)
        step = self.simulation.step
        if cells is not None:
            simulation.resume(step, Snapshot(cells))
        self.load(simulation, keep_view=True, running=False)
        if simulation.can.hold_cells:
            self.playback.seek(step)
        if self.camera.mode:  # or the camera would leave the place of the edit
            self.camera.set_mode(None)
        self.notices.say(message)
        self.file.edited()

    @property
    def next_scenario(self) -> str:
        """The scenario that follows, if the guided run has no further stop in this one."""
        is_last = self.guide.place in (None, len(self.scenario.stops) - 1)
        return self.scenario.next if is_last else ""

    def next_stop(self) -> None:
        """Go to the next stop or shot; from the last stop, to the scenario that follows."""
        if not self.next_scenario:
            self.guide.skip(1)
            return
        is_as_told = self.guide.scene_was_changed and self.guide.asks_for_paint
        if is_as_told and self.file.document.edit_count == 1:  # nothing of the reader's own
            self.file.discard()
        left = str(self.file.path or self.scenario.source) if self.scenario.stops else ""

        def remember() -> None:
            self.previous_scenario = left

        self.file.open(self.next_scenario, remember)

    def previous_stop(self) -> None:
        """Go to the stop or shot before; from the first stop, back to `previous_scenario`."""
        if self.guide.place == 0 and self.previous_scenario:
            self.file.open(self.previous_scenario, self._show_last_stop)
        else:
            self.guide.skip(-1)

    def _show_last_stop(self) -> None:
        if self.scenario.stops:  # the file may have changed meanwhile
            self.guide.show(len(self.scenario.stops) - 1)

    def _come_to(self, stop: Stop) -> None:
        self.selection.selected = stop.cell
        if any(other.view.projection != View.projection for other in self.scenario.stops):
            self.appearance.projection = PROJECTIONS[stop.view.projection]

    def fly_to_part(self, name: str) -> None:
        """Glide a part to the middle."""
        try:
            self.camera.fly(self.scenario.railway.part(name).placement.cell)
        except KeyError:
            raise PentagridError(f"There is no part called {name}.") from None

    def straighten(self) -> None:
        """Set the picture square to the projection."""
        self.guide.stop()  # it keeps parts upright
        projection = self.appearance.projection
        self.camera.adjust(lambda camera: straightened(camera, projection, self.scenario))

    def project(self, projection: Projection) -> None:
        """Change the projection. One that has an axis gets a still camera set square to it."""
        self.appearance.projection = projection
        if not projection.is_round and not self.camera.mode:
            self.straighten()

    def fly_home(self) -> None:
        """Glide to the view that the scenario opens with."""
        self.camera.fly(camera_of(self.scenario.view, self.scenario.tiling))

    def quit(self) -> None:
        """Close the window, once unsaved edits have been seen to."""

        def close() -> None:
            self.file.discard()
            self.alive = False

        self.file.leave(close)

    def tick(self, seconds: float) -> None:
        """Take the results of finished jobs, and move time and the camera on."""
        before = self.simulation
        self.notices.attempt(*self.jobs.finished())
        if self.simulation is before:  # a new scene has cost its frame enough
            tick = partial(self.playback.tick, seconds)
            self.notices.attempt(self.guide.tick, tick, self.following.look)
        self.camera.tick(seconds)

    def _reset_view(self, running: bool = True) -> None:
        self.camera.hold(camera_of(self.scenario.view, self.scenario.tiling))
        self.selection.clear()
        self.following.target = None
        view = self.scenario.view
        if view.follow:
            self.following.start(None)
        # What the file does not ask for stays as the user has it.
        if view.overlays != View.overlays:
            self.appearance.overlays = view.overlays
        if view.projection != View.projection:
            self.appearance.projection = PROJECTIONS[view.projection]
        if self.scenario.stops and running:
            self.guide.show(0)
        elif view.step:
            self.playback.seek(view.step)
        elif self.playback.running and self._opens_guided(view):
            self.guide.start()

    def _opens_guided(self, view: View) -> bool:
        """Scenes with parts do, unless the file has a still camera that was set by hand."""
        is_moved = view.rotation != 0 or view.offset != 0 or view.zoom != 1
        by_hand = is_moved and not view.follow
        return bool(self.scenario.railway.netlist.parts) and not by_hand
