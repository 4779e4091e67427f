"""Seeded property tests, and reading figures back with programs that share no code with us."""

import os
import random
import shutil
import subprocess

import numpy as np
import pytest
from hypothesis import settings
from PIL import Image

from pentagrid.geometry.cells import CENTRE, ball
from pentagrid.railway.listed import ListedRailway
from pentagrid.scenario.model import Scenario

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _no_real_user_folders(tmp_path_factory):
    """No test, nor any process that it starts, reads or writes the user's own folders."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PENTAGRID_HOME", str(tmp_path_factory.mktemp("pentagrid-home")))
        yield


def _run(*words, cwd=None):
    if not shutil.which(words[0]):
        assert not os.environ.get("CI"), f"{words[0]} is needed"
        pytest.skip(f"{words[0]} is not installed")
    done = subprocess.run(list(map(str, words)), cwd=cwd, capture_output=True, timeout=300)
    assert done.returncode == 0, (done.stdout + done.stderr).decode(errors="replace")[-2000:]
    return done.stdout.decode(errors="replace")


def _compiled(path):
    _run("pdflatex", "-interaction=nonstopmode", "-halt-on-error", path.name, cwd=path.parent)
    return path.with_suffix(".pdf")


def _raster(path, dpi):
    png = path.with_name(f"{path.stem}-from-{path.suffix[1:]}.png")
    if path.suffix == ".tex":
        path = _compiled(path)
    if path.suffix == ".pdf":
        _run("pdftoppm", "-r", dpi, "-png", "-singlefile", path, png.with_suffix(""))
    elif path.suffix == ".svg":
        _run("rsvg-convert", "-d", dpi, "-p", dpi, "-o", png, path)
    elif path.suffix == ".eps":
        smooth = "-dGraphicsAlphaBits=4", "-dTextAlphaBits=4"
        _run("gs", "-q", "-dEPSCrop", *smooth, "-sDEVICE=png16m", f"-r{dpi}", "-o", png, path)
    else:
        png = path
    with Image.open(png) as image:
        return np.asarray(image.convert("RGB")).astype(int)


@pytest.fixture
def tool():
    """Run a program and give its output. Without it the test is skipped, but never in CI."""
    return _run


@pytest.fixture
def compiled():
    return _compiled


@pytest.fixture
def raster():
    """(rows, columns, 3) of a file in any format."""
    return _raster


@pytest.fixture(scope="session")
def speckled():
    """Random colours right out to the rim."""
    rng = random.Random(4)
    return Scenario(ListedRailway(painted={cell: rng.randrange(3) for cell in ball(CENTRE, 8)}))
