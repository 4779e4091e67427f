"""A scene whose rule, kinds or circuits are in other files."""

from pathlib import Path

import pytest
from window_driver import Driver

from pentagrid.api import open_scenario

CASES = Path(__file__).parents[2] / "files/cases"
RULE = "@RULE mine\n@TABLE\ntiling:{4,5}\nn_states:2\nneighborhood:sides\nsymmetries:rotate\n"
LIBRARY = 'format = 1\ncircuits.c.parts.p = "fork"\n'


@pytest.mark.parametrize("slip", ["oops", None])
@pytest.mark.parametrize(
    ("name", "text", "scene"),
    [
        ("a.rule", RULE, '[automaton]\nrule = "a.rule"'),
        ("a.toml", LIBRARY, 'use = "a.toml"\nparts.x = "c"'),
    ],
    ids=["rule", "use"],
)
def test_a_slip_in_another_file_stops_neither_undo_nor_save(tmp_path, name, text, scene, slip):
    (other := tmp_path / name).write_text(text)
    (path := tmp_path / "scene.toml").write_text(f"format = 1\n{scene}\n")
    driver = Driver(path)
    other.write_text(text + slip) if slip else other.unlink()
    driver.frames(2, 0.5)
    driver.settle()
    assert not slip or name in driver.message
    driver.model.playback.pause()
    driver.model.playback.seek(0)
    for cell in (900, 901):
        driver.model.paint({cell: 1})
    driver.key("ctrl+z", "ctrl+s")
    driver.settle()
    other.write_text(text)
    assert {900, 901} & set(open_scenario(str(path)).configuration.near(900, 3).cells) == {900}


def test_the_scene_follows_a_used_file(tmp_path):
    (other := tmp_path / "a.toml").write_text(LIBRARY)
    (path := tmp_path / "scene.toml").write_text('format = 1\nuse = "a.toml"\nparts.x = "c"')
    driver = Driver(path)
    other.write_text(LIBRARY.replace("fork", "doubler"))
    driver.frames(2, 0.5)
    driver.settle()
    assert driver.model.scenario.railway.part("x/p").kind.name == "doubler"


def test_a_kind_of_the_users_is_offered_and_placed(tmp_path):
    (path := tmp_path / "scene.toml").write_text(f"format = 1\nuse = '{CASES / 'own-part.toml'}'")
    driver = Driver(path)
    driver.do("Edit", "Place a part")
    driver.press("Splitter")
    driver.click_cell(0)
    assert driver.model.simulation.cells() == open_scenario("fork").railway.part("fork").cells
    driver.key("shift+w", "p")
    assert "splitter" in [offer.kind for offer in driver.dialogs.top.shown]
