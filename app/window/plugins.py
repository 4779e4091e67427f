"""The panels, in the order of the rail, and the features that bring actions of their own."""

from typing import TYPE_CHECKING

from pentagrid.window.editor import commands as editor
from pentagrid.window.panels import export, schematic
from pentagrid.window.panels.browser import Browser
from pentagrid.window.panels.guide import Guide
from pentagrid.window.panels.inspector import Inspector
from pentagrid.window.panels.overlays import Overlays
from pentagrid.window.panels.program import Program
from pentagrid.window.panels.table import Table

if TYPE_CHECKING:
    from pentagrid.window.app import App


def install(app: "App") -> None:
    """Add them to the window. Nothing is built until it is opened."""
    for panel in (Guide, Browser, Program, Inspector, Overlays, Table):
        app.dock.add(panel(app))
    editor.install(app)
    schematic.install(app)
    export.install(app)
