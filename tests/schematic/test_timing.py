"""The timing diagram, against a run taken step by step."""

import re
from itertools import pairwise

import pytest
from command import pentagrid

from pentagrid.api import open_scenario
from pentagrid.automaton.states import RED
from pentagrid.scenario.run import ScenarioRun
from pentagrid.schematic.timing import Timing


@pytest.mark.parametrize("start", [0, 251])
def test_it_holds_every_pass_and_every_value(start):
    timing = Timing.of(scenario := open_scenario("counter"), start, 1200)
    run, probes = ScenarioRun(scenario), scenario.railway.probes
    passes, values = {name: [] for name in probes}, []
    for step in range(start, 1201):
        run.seek(step)
        for name in (name for name, cell in probes.items() if run.state(cell) == RED):
            passes[name].append(step)
        if not values or values[-1][1] != run.readouts()["count"]:
            values.append((step, run.readouts()["count"]))
    assert (timing.passes, timing.values) == (passes, {"count": values}) and len(values) > 4


def test_a_circuit_on_rings_and_a_program_have_one_too():
    timing = Timing.of(open_scenario("memory-switch"))
    assert timing.stop > 10**100 and any(timing.passes.values())
    assert timing.step_at(timing.place(timing.stop, 500), 500) == timing.stop
    steps = sorted({step for row in timing.passes.values() for step in row})
    assert all(timing.place(b, 900) - timing.place(a, 900) > 5 for a, b in pairwise(steps))
    adding = Timing.of(open_scenario("add", {"X": 2, "Y": 1}))
    assert sorted(changes[-1][1] for changes in adding.values.values()) == [0, 3]


def test_the_figure_has_a_bar_for_each_pass(tmp_path, raster):
    path = tmp_path / "timing.png"
    assert pentagrid("figure", "toggle", "--timing", "--steps", "0-999", "-o", path).status == 0
    image = raster(path, 300)
    red = (image[..., 0] > 200) & (image[..., 1] < 90)
    rows = [len(re.findall("1+", "".join(map(str, row.astype(int))))) for row in red]
    passes = [event.name for event in ScenarioRun(open_scenario("toggle")).passes(999)]
    assert {*rows} == {0, *map(passes.count, passes)} and len({*rows}) > 2


@pytest.mark.parametrize(
    ("words", "message"),
    [("life-glider", "no probe or counter"), ("toggle --discs", "--discs is not for a timing")],
)
def test_what_cannot_be_drawn_is_refused(words, message, tmp_path):
    status, _, err = pentagrid("figure", *words.split(), "--timing", "-o", tmp_path / "a.svg")
    assert status == 1 and message in err
