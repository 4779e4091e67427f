"""The list of what the window offers: a line for each panel, and one for each set of commands."""

from pentagrid.window.commands import (
    camera,
    file,
    help,
    patterns,
    program,
    schematic,
    stops,
    time,
    view,
)
from pentagrid.window.disc.view import DiscView
from pentagrid.window.editor import commands as editing
from pentagrid.window.editor.editor import Editor
from pentagrid.window.editor.panel import EditPanel
from pentagrid.window.editor.runs_panel import RunsPanel
from pentagrid.window.editor.schematic.panel import SchematicPanel
from pentagrid.window.frame.controls import Controls
from pentagrid.window.frame.dock import Tab
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.panels.about import AboutPanel
from pentagrid.window.panels.cell import CellPanel
from pentagrid.window.panels.goal import GoalPanel
from pentagrid.window.panels.objects import ObjectsPanel
from pentagrid.window.panels.program import ProgramPanel
from pentagrid.window.panels.rules import RulesPanel
from pentagrid.window.panels.scenarios import ScenariosPanel
from pentagrid.window.panels.stops import StopsPanel
from pentagrid.window.panels.table import TablePanel


def install(model: WindowModel, controls: Controls, disc: DiscView) -> None:
    """Add the commands, and the panels in the order of their tabs."""
    show = controls.dialogs.show
    editor = Editor(model, disc.in_sight, disc.in_box)
    listing = ProgramPanel(model, show)
    export = file.exporter(model, controls.dock, disc, show)
    diagram = SchematicPanel(model, editor.laying, show, controls.dock.show_disc, export)
    goal = GoalPanel(model)
    controls.actions.add(
        *file.actions(model, controls.dock, disc, show, export),
        *time.actions(model.playback, model.notices, show),
        *camera.actions(model, show),
        *view.actions(model, controls),
        *help.actions(model, controls),
        *program.actions(listing, controls),
        *editing.actions(editor, show),
        *patterns.actions(editor, controls.dock, show),
        *stops.actions(model, controls),
        *schematic.actions(diagram, controls),
        goal.check_action(controls.dock.show),
    )
    about = AboutPanel(model)
    tabs = [
        Tab([ScenariosPanel(model)]),
        Tab([about, StopsPanel(model)]),
        Tab([CellPanel(model), RulesPanel(model)]),
        Tab([TablePanel(model)]),
        Tab([EditPanel(editor), RunsPanel(model, disc.in_sight)]),
        Tab([diagram]),
        Tab([listing], occasional=True),
        Tab([ObjectsPanel(model)], occasional=True),
        Tab([goal], occasional=True),
    ]
    controls.dock.install(tabs, filler=about)
