"""Projections, against what each model of the plane is known for."""

import numpy as np
import pytest

from pentagrid.geometry.geodesics import geodesics
from pentagrid.geometry.projection import PROJECTIONS

RANDOM = np.random.default_rng(5)
POINTS = 0.95 * np.sqrt(RANDOM.random(40)) * np.exp(2j * np.pi * RANDOM.random(40))
every = pytest.mark.parametrize("projection", PROJECTIONS.values(), ids=PROJECTIONS)


@every
def test_the_inverse_undoes_it_and_the_rim_is_the_edge(projection):
    assert projection.inverse(projection.forward(POINTS)) == pytest.approx(POINTS)
    assert (projection.margin(projection.forward(POINTS)) > 0).all()
    assert projection.margin(projection.forward(POINTS / abs(POINTS))) == pytest.approx(0, abs=1e-9)


@every
def test_the_magnification_is_that_of_a_small_figure(projection):
    # A step towards the rim, of the same hyperbolic length everywhere.
    steps = 1e-7 * (1 - abs(POINTS) ** 2) * POINTS / abs(POINTS)
    seen = projection.forward(POINTS)
    lengths = abs(projection.forward(POINTS + steps) - seen) / 1e-7
    assert projection.magnification(projection.margin(seen)) == pytest.approx(lengths, rel=1e-4)


@every
def test_a_drag_brings_the_grabbed_point_to_the_pointer(projection):
    for start, end in POINTS.reshape(-1, 2).tolist():
        assert projection.carrying(start, end) @ start == pytest.approx(end)


def test_geodesics_are_straight_in_kleins_disc():
    lines = PROJECTIONS["klein"].forward(geodesics(POINTS[:20], POINTS[20:], 8))
    directions = lines[:, 1:] - lines[:, :1]
    assert (directions / directions[:, :1]).imag == pytest.approx(0, abs=1e-8)


@pytest.mark.parametrize("name", ["band", "half-plane"])
def test_a_level_drag_only_shifts_the_picture(name):
    projection = PROJECTIONS[name]
    start, end = projection.inverse(np.array([-0.5 + 0.4j, 0.7 + 0.4j])).tolist()
    moved = projection.forward(projection.carrying(start, end) @ POINTS)
    assert moved == pytest.approx(projection.forward(POINTS) + 1.2)
