import json
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from command import PENTAGRID
from command import pentagrid as command
from PIL import Image

import pentagrid
from pentagrid.api import open_scenario
from pentagrid.scenario.studies.census import Soups
from pentagrid.scenario.studies.workers import WorkerDiedError, in_processes

SOUPS = ("census", "life-glider", "--json", "--radius", 2, "--percent", 40, "--seed", 20, "--soups")


@pytest.mark.parametrize(
    ("name", "objects"),
    [
        ("life-glider", [("glider", 4, 1)]),
        ("life-four-gliders", [("glider", 1, 4)]),
        ("life-oscillator", [("oscillator", 5, 1)]),
        ("life-slow-glider", [("glider", 20, 1)]),
        ("life-long-glider", [("glider", 52, 1)]),
        ("life-period-16", [("oscillator", 16, 1)]),
        ("heptagrid-loop", [("oscillator", 7, 1)]),
        ("p5q4_0004 B3/S23", [("still", 1, 1)]),
        ("p5q4_0 B3/S23", []),
    ],
)
def test_scenes(name, objects):
    data = json.loads(command("census", name, "--json").out)
    assert [(one["kind"], one["period"], one["count"]) for one in data["objects"]] == objects
    assert data["settled"]


@pytest.mark.parametrize("name", ["life-slow-glider", "life-long-glider", "life-period-16"])
def test_a_bundled_find_comes_from_the_soup_that_it_names(name):
    seed = re.search(r"seed (\d+)", open_scenario(name).description)[1]
    data = json.loads(command("census", name, "--json", "--soups", 1, "--seed", seed).out)
    assert pentagrid.load(name).copy().code in [one["code"] for one in data["objects"]]


def test_what_passes_a_bound_is_not_named():
    data = json.loads(command("census", "life-growth", "--json").out)
    assert (data["objects"], data["settled"], data["unsettled"][0]["bound"]) == ([], False, "cells")
    assert "within 9 steps" in command("census", "life-squares", "--max-steps", 9).out


def test_soups_give_the_same_on_any_number_of_cores_and_each_find_can_be_made_again(tmp_path):
    files = "--scenarios", tmp_path / "found", "--sheet", tmp_path / "all.png"
    alone = command(*SOUPS, 120, "--jobs", 1, *files).out
    several = subprocess.run(
        list(map(str, [*PENTAGRID, *SOUPS, 120, "--jobs", 3])), capture_output=True, text=True
    )
    assert several.stdout == alone
    objects = json.loads(alone)["objects"]
    assert {"glider", "oscillator"} == {one["kind"] for one in objects}
    for one in objects:
        soup = pentagrid.new("B2/S34", (7, 3), one["soup"]["cells"]["on"])
        assert one["code"] in [found.code for found in soup.census()]
        scene = pentagrid.load(tmp_path / "found" / f"{one['code']}.toml")
        assert (list(scene.cells()), scene.copy().code) == (one["cells"]["on"], one["code"])
    assert (31, 78, 156) in {c[:3] for _, c in Image.open(tmp_path / "all.png").getcolors(10**6)}


def test_ctrl_c_keeps_what_was_found(monkeypatch):
    whole, soup = command(*SOUPS, 15).out, Soups.soup

    def interrupted(self, seed):
        if seed == 35:
            raise KeyboardInterrupt
        return soup(self, seed)

    monkeypatch.setattr(Soups, "soup", interrupted)
    assert command(*SOUPS, "1e30", "--jobs", 1)[:2] == (130, whole)


def _kill_a_worker(process):
    workers = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
    os.kill(int(workers[-1]), signal.SIGKILL)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="it sends signals, and reads /proc")
@pytest.mark.parametrize(
    ("end", "status"),
    [
        (lambda process: os.killpg(process.pid, signal.SIGINT), 130),
        (lambda process: os.killpg(process.pid, signal.SIGTERM), 143),
        (subprocess.Popen.terminate, 143),
        (_kill_a_worker, 1),
    ],
    ids=["Ctrl-C", "SIGTERM to all", "SIGTERM", "a worker dies"],
)
def test_a_hunt_that_is_ended_early_prints_what_it_found(end, status):
    with subprocess.Popen(
        [*PENTAGRID, *map(str, SOUPS), "1e30", "--jobs", "2"],
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a job may ignore it
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as process:
        try:
            assert process.stderr.readline().startswith("soup ")
            end(process)
            out, err = process.communicate(timeout=60)
        finally:
            process.kill()
    assert (process.returncode, "Traceback" in err) == (status, False)
    assert json.loads(out)["objects"]


def test_workers_give_results_in_order_and_errors_as_they_are():
    assert list(in_processes(abs, range(-70, 0), jobs=3)) == list(range(70, 0, -1))
    with pytest.raises(ValueError, match="'two'"):
        list(in_processes(int, ["1", "two"], jobs=2))
    with pytest.raises(WorkerDiedError):
        list(in_processes(os._exit, [1, 1], jobs=2))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--radius 2", "add --soups"),
        ("--soups 0", "at least 1"),
        ("--soups 1 --percent nan", "from 0 to 100"),
        ("--soups 1 --radius 99", "radius is at most"),
        ("--sheet a.gif", "ending"),
        ("--sheet no/a.pdf", "no folder"),
    ],
)
def test_bad_options(options, cause):
    status, out, err = command("census", "life-glider", *options.split())
    assert (status, out, cause in err) == (1, "", True)
