"""Notebooks, other shells and other scripts."""

import os
import subprocess

import numpy as np
import pytest
from command import CASES, PENTAGRID, pentagrid
from jupyter_client.manager import start_new_kernel

from pentagrid.figures.command_line import for_powershell


def test_a_fresh_notebook_shows_a_figure_and_an_automaton(tmp_path, monkeypatch):
    for name in ("JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"):
        monkeypatch.setenv(name, str(tmp_path))
    manager, client = start_new_kernel(startup_timeout=120)
    try:
        for code in ("import pentagrid; a = pentagrid.load('fork'); a.figure()", "a"):
            shown = []
            client.execute_interactive(code, output_hook=shown.append, timeout=120)
            assert sum("image/png" in one["content"].get("data", {}) for one in shown) == 1
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def test_a_notebooks_backend_in_the_environment_is_no_obstacle(tmp_path):
    env = os.environ | {"MPLBACKEND": "not-installed-here"}
    subprocess.run([*PENTAGRID, "figure", "fork", "-o", tmp_path / "a.svg"], env=env, check=True)
    assert "<svg" in (tmp_path / "a.svg").read_text()


@pytest.mark.parametrize(
    ("word", "typed"),
    [
        ("--steps", "--steps"),
        (r"C:\figures\a.pdf", r"C:\figures\a.pdf"),
        ("0(0)", '"0(0)"'),
        ("@1.2", '"@1.2"'),
        ("0,2", '"0,2"'),
        ("1e30", '"1e30"'),
        ("$x$ isn't", "'$x$ isn''t'"),
    ],
)
def test_words_are_quoted_for_powershell(word, typed):
    assert for_powershell(word) == typed


@pytest.mark.parametrize("form", ["tex", "png"])
def test_hebrew_runs_from_the_right(form, tmp_path, raster):
    """Lamed, the first letter, is the only tall one."""
    path = tmp_path / f"a.{form}"
    options = "--title", "לוווו", "--depth", 0, "--text-size", "20pt"
    assert pentagrid("figure", "fork", *options, "-o", path).status == 0
    ink = (raster(path, 300) < 100).all(axis=2)
    top = ink.any(axis=1).argmax()
    assert np.flatnonzero(ink[top + 2]).min() > np.flatnonzero(ink[top + 60]).mean()


def test_a_likely_slip_is_warned_of():
    assert "count is set and never used" in pentagrid("compute", CASES / "misspelt.rm").err
    assert pentagrid("compute", CASES / "numbered.rm").out.startswith("X = 0")
