"""Many cases of one test, of which `make test` runs the first few."""

import pytest


def seeds(count, quick):
    """The seeds below `count`. Those from `quick` on are marked slow."""
    return [pytest.param(n, marks=[pytest.mark.slow] * (n >= quick)) for n in range(count)]
