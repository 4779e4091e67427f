"""Files saved in format 1 must open for ever, to the same cells. Never edit them or the digests."""

import hashlib
from pathlib import Path

from rig import bundled_circuit

import pentagrid
from pentagrid.geometry.cells import cell_name, parse_cell
from pentagrid.layout.compact.record import fingerprint
from pentagrid.scenario.model import View
from pentagrid.scenario.opening import open_scenario
from pentagrid.scenario.read.loading import load
from pentagrid.scenario.run import ScenarioRun


def opened(name):
    loaded = load((Path(__file__).parents[2] / "files" / name).read_text(encoding="utf-8"), name)
    assert loaded.built.kept
    return loaded.scenario, ScenarioRun(loaded.scenario)


def digest(cells):
    listing = " ".join(f"{cell_name(cell)}={cells[cell]}" for cell in sorted(cells))
    return hashlib.sha256(listing.encode()).hexdigest()[:16]


def test_every_feature_of_a_listed_scenario():
    scenario, simulation = opened("format-1.toml")
    gate = scenario.railway.part("gate/f").placement.cell
    assert (scenario.title, scenario.group) == ("Every feature of format 1", "Fixtures")
    assert scenario.description.endswith("tracks of every sort.\n\nA second paragraph.")
    assert scenario.view == View(gate, 36, 1.5, 0.125 - 0.25j, follow=True)
    assert digest(simulation.cells()) == "5888ea908bd359ed"
    assert simulation.readouts() == {"open": 1}
    passed = [event.name for event in simulation.passes(500)]
    counts = {name: passed.count(name) for name in scenario.railway.probes}
    assert counts == {"through": 3, "inner": 3, "half": 2, "changed": 1, "lap": 50}
    assert simulation.readouts() == {"open": 3}
    assert simulation.state(parse_cell("2500000000(2)")) == 2


def test_a_scenario_laid_on_rings():
    scenario, simulation = opened("format-1-rings.toml")
    assert digest(simulation.cells_within(scenario.railway.probes["left"], 8)) == "0884892fa9f17555"
    passes = [simulation.next_event(["probe"]) for _ in range(3)]
    assert [event.name for event in passes] == ["left", "right", "left"]
    assert passes[-1].step == 123_093_266_615_171


def test_the_bundled_circuits_that_files_name_keep_their_netlists():
    digests = {
        "crossing": "1e6d4cc241e58b1d",
        "round-about": "b3b91a94f9c4a3d5",
        "toggle": "c9b69ae87e6dc01f",
        "flip-flop": "a12557ce9fca1389",
        "three-fork-flip-flop": "7d54af088ef132fc",
        "counter": "eb3345b3959a4701",
        "active-memory-switch": "d2b2f4425534a9e6",
        "passive-memory-switch": "35448ae245638d36",
        "memory-switch": "3bc98afcc732868b",
        "one-bit": "ae4cc39c79175c36",
    }
    assert {name: fingerprint(bundled_circuit(name), ()) for name in digests} == digests


def test_another_automaton_with_its_table_its_paint_and_its_view():
    path = str(Path(__file__).parents[2] / "files" / "format-1-painted.toml")
    scenario, automaton = open_scenario(path), pentagrid.load(path)
    overlays = frozenset({"names", "track"})
    assert scenario.view == View(
        0, 266.1429, 1.25, 0.259406 + 0.059208j, False, 3, overlays, "band"
    )
    assert [state.colour for state in scenario.automaton.states[1:]] == [
        (200, 40, 40),
        (90, 90, 200),
    ]
    automaton.seek(3)
    assert automaton.cells() == {
        "87(2)": "front",
        "228(2)": "wake",
        "229(2)": "wake",
        "599(2)": "front",
    }
