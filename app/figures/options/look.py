"""What figures and films have in common: a title, a view and a style."""

from dataclasses import dataclass, replace

from pentagrid.figures.options.table import Given
from pentagrid.geometry.projection import PROJECTIONS
from pentagrid.picture.palettes import PALETTES
from pentagrid.picture.style import ArrowBetween, Note, Style
from pentagrid.picture.views import camera_of, straightened
from pentagrid.scenario.model import Scenario, View


@dataclass(frozen=True, kw_only=True)
class Look:
    """How the disc is seen and marked, and what the export is called."""

    view: View
    style: Style
    title: str = ""


def view_from(given: Given, scenario: Scenario) -> View:
    """The scenario's opening view, changed as asked. A centre that is asked for stays still."""
    view = replace(scenario.view, projection="disc")
    if "centre" in given or "offset" in given or given.get("fit"):
        view = replace(view, offset=0j, follow=False)
    changes = given.only("centre", "offset", "rotation", "zoom", "follow", "projection")
    view = replace(view, **changes)
    projection = PROJECTIONS[view.projection]
    if projection.is_round or given.get("fit"):
        return view
    if view.follow or view.rotation or view.offset or given.only("rotation", "offset"):
        return view
    camera = straightened(camera_of(view, scenario.tiling), projection, scenario)
    return replace(view, centre=camera.cell, rotation=camera.rotation, offset=camera.offset)


def style_from(given: Given, scenario: Scenario) -> Style:
    """The palette and the annotations. By default only a guided run has overlays."""
    palette = PALETTES[given.get("palette", "paper")].suited(scenario.automaton.states)
    overlays = set(given.get("overlay", ()))
    if not overlays and given.subject == "guided":
        # The text of a stop may speak of the overlays that its author saw.
        overlays = set(scenario.view.overlays if scenario.stops else View.overlays)
    if scenario.kit and scenario.kit.track.is_locomotive_blue:
        overlays.add("locomotives")  # nothing else tells one from a milestone
    labelled = given.get("labels", ())
    if labelled is True:
        overlays.add("names")
        labelled = ()
    return Style(
        palette=palette,
        overlays=frozenset(overlays),
        labelled=labelled,
        highlighted=given.get("highlight", ()),
        numbered=given.get("neighbours"),
        notes=[Note(cell, text, palette.ink) for cell, text in given.get("note", ())],
        links=[ArrowBetween(start, end, palette.ink) for start, end in given.get("arrow", ())],
        depth=given.get("depth"),
    )
