"""What the window shows, put as the options of a figure. Exports and screenshots begin from it."""

from typing import TypeAlias

from pentagrid.figures.options.figure import KnownStep
from pentagrid.scenario.model import View
from pentagrid.window.disc.view import DiscView
from pentagrid.window.model.window_model import WindowModel

Words: TypeAlias = dict[str, bool | str | list[str]]


def camera_options(model: WindowModel, disc: DiscView) -> Words:
    """The options that set a figure's camera as the window's is. Defaults are left out."""
    view = model.view()
    usual = model.scenario.view
    canvas = disc.canvas
    options: Words = {"centre": model.scenario.tiling.cell_name(view.centre)}
    if view.offset:
        options["offset"] = [_decimal(view.offset.real), _decimal(view.offset.imag)]
    if view.rotation != usual.rotation or not canvas.projection.is_round:
        options["rotation"] = _decimal(view.rotation)
    # A disc smaller than the window only has wider margins, which a figure does not want.
    zoom = max(view.zoom, 1)
    if zoom != usual.zoom:
        options["zoom"] = _decimal(zoom)
    if view.projection != View.projection:
        options["projection"] = view.projection
    if zoom > 1 and canvas.projection.is_round:
        right = min(zoom, canvas.width / 2 / canvas.radius)
        top = min(zoom, canvas.height / 2 / canvas.radius)
        options["crop"] = [_decimal(round(edge, 3)) for edge in (-right, -top, right, top)]
    return options


def annotation_options(model: WindowModel, disc: DiscView) -> Words:
    """The options for the window's palette, overlays, chosen cells, and a stop's marks."""
    cell_name = model.scenario.tiling.cell_name
    style = disc.style
    pinned = list(map(cell_name, model.selection.pinned))
    options: Words = {
        "overlay": sorted(style.overlays - {"names"}),
        "highlight": pinned,
        "labels": pinned,
        "arrow": [cell_name(cell) for link in style.links for cell in (link.start, link.end)],
    }
    told = model.guide.told
    stop = told.shot.stop if told else None
    if stop and style.notes:
        options["note"] = [f"{cell_name(cell)}={text}" for cell, text in stop.notes]
    if stop and style.rings:
        options["highlight"] = list(dict.fromkeys([*pinned, *map(cell_name, stop.marked)]))
    if model.selection.selected is not None:
        options["neighbours"] = cell_name(model.selection.selected)
    if model.appearance.palette.name != "paper":
        options["palette"] = model.appearance.palette.name
    return options


def present_step(model: WindowModel) -> KnownStep:
    """The window's step, in a form from which a figure can start without running to it."""
    return KnownStep(model.simulation.step, model.simulation.snapshot())


def _decimal(number: float) -> str:
    """To six places, with no exponent and no trailing zeros."""
    return f"{number:.6f}".rstrip("0").rstrip(".")
