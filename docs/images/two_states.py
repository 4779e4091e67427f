"""Draws the rules, the track and the parts of the kit two-states, beside this file."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import CENTRE, ball, neighbours
from pentagrid.geometry.geodesics import geodesics
from pentagrid.geometry.shape import Shape
from pentagrid.railway.kit import bundled_kit
from pentagrid.railway.track import TURNS, Track, ray

BLUE, TRACK, EDGE, RING = "#2c68d6", "#fdf0c8", "#8a93a6", "#e08a00"

KIT = bundled_kit("two-states")
CORNERS = Shape(5, 4).vertices
OUTLINE = geodesics(CORNERS, np.roll(CORNERS, -1), 8).ravel()
CAMERA = Camera.at(CENTRE)


def middle(cell):
    point = CAMERA.frame_of(cell).centre
    return point.real, point.imag


def draw(axes, cells, blue, track=()):
    for cell in cells:
        points = CAMERA.frame_of(cell) @ OUTLINE
        colour = BLUE if cell in blue else TRACK if cell in track else "white"
        axes.fill(points.real, points.imag, fc=colour, ec=EDGE, lw=0.3)
    axes.set(aspect="equal", xlim=(-1.01, 1.01), ylim=(-1.01, 1.01))
    axes.axis("off")


def arrow(axes, cell, onward):
    style = {"arrowstyle": "->", "color": RING, "shrinkA": 1, "shrinkB": 1}
    axes.annotate("", middle(onward), middle(cell), arrowprops=style)


def save(page, name):
    page.savefig(Path(__file__).with_name(f"two-states-{name}.png"), dpi=100)


def rules():
    page = Figure(figsize=(10, 4.9), layout="constrained")
    seen = (CENTRE, *neighbours(CENTRE))
    for axes, rule in zip(page.subplots(5, 12).flat, KIT.automaton.table.listed, strict=True):
        states = (rule.state, *rule.neighbours)
        draw(axes, seen, {cell for cell, state in zip(seen, states, strict=True) if state})
        colour = "white" if rule.state else "black"
        axes.text(0, 0, rule.number, color=colour, ha="center", va="center", size=9)
    save(page, "rules")


def track():
    page = Figure(figsize=(10, 2.8), layout="constrained")
    for axes, turn in zip(page.subplots(1, 4), TURNS, strict=True):
        piece = Track((3, CENTRE), turn)
        draw(axes, ball(CENTRE, 4), KIT.milestones(piece), piece.cells)
        arrow(axes, piece.cells[0], CENTRE)
        arrow(axes, CENTRE, piece.cells[2])
        axes.set_title(f"turn {turn}")
    save(page, "track")


def parts():
    page = Figure(figsize=(10, 7.2), layout="constrained")
    for axes, kind in zip(page.subplots(2, 3).flat, KIT.kinds.values(), strict=True):
        draw(axes, ball(CENTRE, 5), kind.blue, kind.track)
        for port in kind.ports:
            far = complex(
                *middle(ray(port.joint, port.is_entry, 2).cells[0 if port.is_entry else -1])
            )
            side = "left" if far.real > 0.3 else "right" if far.real < -0.3 else "center"
            axes.text(1.07 * far.real, 1.07 * far.imag, port.name, ha=side, va="center")
        if kind.colour_cell is not None:
            points = CAMERA.frame_of(kind.colour_cell) @ OUTLINE
            axes.fill(points.real, points.imag, fc="none", ec=RING, lw=2.5)
        axes.set(xlim=(-1.25, 1.25), ylim=(-1.15, 1.15), title=kind.name)
    save(page, "parts")


rules()
track()
parts()
