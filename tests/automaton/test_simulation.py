import sys

import pytest
import reference

from pentagrid.api import open_scenario
from pentagrid.automaton.states import RED
from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.railway.listed import ListedRailway
from pentagrid.railway.track import Track
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.read.loading import load_bundled, load_scenario
from pentagrid.scenario.run import ScenarioRun

LOOP = Track((1, 0), "21" * 5)


def on(track, probes=()):
    probes = {f"p{k}": track.cells[k] for k in probes}
    return ScenarioRun(Scenario(ListedRailway((), (track,), {track.cells[2]: RED}, probes)))


def test_any_step_is_the_reference_steppers():
    simulation = on(Track((1, 0), "23" * 20))
    history = [simulation.cells()]
    for _ in range(45):
        history.append(reference.step(history[-1]))
    for step in (30, 29, 0, 45, 44, 3, 38):
        simulation.seek(step)
        assert (simulation.step, simulation.cells()) == (step, history[step])
    assert simulation.rest_step == history.index(history[-1])


@pytest.mark.parametrize("effort", [None, 50])
def test_a_repeat_is_recognised(effort):
    simulation, target = on(LOOP), 10**5000 + 3
    for _ in range(100):
        simulation.seek(target, effort)
    assert (simulation.step, simulation.locomotives()) == (target, [LOOP.cells[5]])
    simulation.seek(target - 1)
    assert simulation.locomotives() == [LOOP.cells[4]]


def test_passes_are_listed_through_skipped_laps():
    simulation = on(LOOP, probes=[4, 9])
    simulation.advance(200_000, effort=70)
    simulation.seek(0)
    passes = simulation.passes(300_001)
    assert [event.step for event in passes] == list(range(2, 300_001, 5))
    with pytest.raises(TooLargeError, match="fewer steps"):
        simulation.passes(10**30)


def test_the_next_event_and_the_effort():
    simulation = on(LOOP, probes=[7])
    assert simulation.next_event(effort=3) is None
    assert simulation.step == 3
    assert simulation.next_event() == (5, "probe", "p7")
    with pytest.raises(PentagridError):
        simulation.seek(-1)


@pytest.mark.parametrize("name", ["tour", "add", "life-growth"])
def test_an_interruption_at_any_line_leaves_the_run_whole(name):
    scenario = open_scenario(name)
    for lines in (30, 333, 1111, 4321):
        simulation, left = ScenarioRun(scenario), lines

        def interrupt(frame, event, _):
            nonlocal left
            left -= event == "line" and "pentagrid" in frame.f_globals["__name__"]
            if not left:
                left = -1
                raise KeyboardInterrupt
            return interrupt

        with pytest.raises(KeyboardInterrupt):
            sys.settrace(interrupt)
            try:
                simulation.advance(10**200)
            finally:
                sys.settrace(None)
        simulation.advance(7)
        unbroken = ScenarioRun(scenario)
        unbroken.advance(simulation.step)
        assert simulation.changes() == unbroken.changes()


def test_an_effort_bounds_the_work_where_a_changed_rule_makes_a_railway_spread():
    text = load_bundled("doubler").text + '[automaton]\nrule = "paper"\ntable = "W BWWWW WWWWW B"'
    scenario = load_scenario(text, "spreads.toml")
    whole, bounded, calls = ScenarioRun(scenario), ScenarioRun(scenario), 1
    whole.advance(6)
    bounded.seek(6, effort=10_000)
    assert bounded.step < 6
    while bounded.step < 6:
        bounded.seek(6, effort=10_000)
        calls += 1
    assert bounded.cells() == whole.cells()
    assert calls > whole.population() // 400 > 5
