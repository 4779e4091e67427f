"""Draws rings.png, beside this file, from the grid's addresses and from a real layout."""

from itertools import pairwise
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from pentagrid.geometry.camera import Camera
from pentagrid.geometry.chart import Chart
from pentagrid.geometry.geodesics import geodesics
from pentagrid.geometry.rings import child, child_count, is_corner
from pentagrid.geometry.shape import Shape
from pentagrid.layout.rings.lines import Arc
from pentagrid.scenario.read.loading import load_bundled

TREE, RAY, ARC = "#555555", "#2c68d6", "#e08a00"

page = Figure(figsize=(11, 6), layout="constrained")
cells, tracks = page.subplots(1, 2)

camera, chart, corners = Camera.at(0), Chart(), Shape(5, 4).vertices
outline = geodesics(corners, np.roll(corners, -1), 8).ravel()
ring = [b""]
for number in range(5):
    for address in ring:
        frame, corner = camera.frame_of(chart.cell(address)), address and is_corner(address)
        shades = ("#cfe0fb", "#9dbdf2") if number % 2 else ("#fdf0d5", "#f6d590")
        points = frame @ outline
        cells.fill(points.real, points.imag, fc=shades[bool(corner)], ec="#777777", lw=0.3)
        if number < 3:
            digits = ".".join(map(str, address))
            words = ("0(0)", f"{'SC'[bool(corner)]}\n{digits}", "SC"[bool(corner)])[number]
            size = (14, 11, 5 if corner else 7)[number]
            cells.text(
                frame.centre.real, frame.centre.imag, words, ha="center", va="center", size=size
            )
    ring = [child(address, digit) for address in ring for digit in range(child_count(address))]
cells.set_title("Rings, to scale: straight cells (S), corners (C), first digits")

places, lines = load_bundled("memory-switch").railway.overview()
for line, bends in lines:
    closes = any(isinstance(stretch, Arc) for stretch in line.stretches)
    for k, (start, stop) in enumerate(pairwise(bends)):
        out, angle = np.linspace(start, stop, 60).T
        colour = (TREE, RAY, ARC, RAY, TREE)[k] if closes else TREE
        tracks.plot(out * np.cos(angle), out * np.sin(angle), color=colour, lw=1.6)
for out, angle in places.values():
    tracks.plot(out * np.cos(angle), out * np.sin(angle), "o", color="black", ms=5)
for label, style, colour in (
    ("tile", "o", "black"),
    ("tree", "-", TREE),
    ("ray", "-", RAY),
    ("arc", "-", ARC),
):
    tracks.plot([], [], style, color=colour, label=label)
tracks.legend(loc="upper center", bbox_to_anchor=(0.5, 0.02), ncols=4, frameon=False)
tracks.set_title("The memory switch, in true order but not to scale")

rim = np.exp(2j * np.pi * np.linspace(0, 1, 200))
for axes in (cells, tracks):
    axes.plot(rim.real, rim.imag, color="#777777", lw=0.6)
    axes.set(aspect="equal", xlim=(-1.02, 1.02), ylim=(-1.02, 1.02))
    axes.axis("off")
page.savefig(Path(__file__).with_suffix(".png"), dpi=100, bbox_inches="tight")
