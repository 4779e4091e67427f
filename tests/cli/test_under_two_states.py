"""What the commands say and keep under the kit two-states."""

import json

import pytest
from command import pentagrid as command

from pentagrid.scenario import catalogue
from pentagrid.scenario.checks.check import check
from pentagrid.scenario.edit.kit_choice import program_with_kit, with_kit
from pentagrid.scenario.opening import open_scenario
from pentagrid.text.fields import Field

KIT = "--kit", "two-states"
OWN_STOP = '\n[[stop]]\nstep = 3\ntext = "Mine"\n'
STILL = 'format = 1\n[[run]]\nname = "still"\nframes = [{ STATE = ["0(0)"] }, { STATE = ["0(0)"] }]'


def test_check_says_that_the_table_lists_only_changes_and_lists_nothing():
    asked = "check", "toggle", "--steps", "5"
    said = command(*asked, *KIT).out
    assert "lists only changes" in said
    assert "Unlisted" not in said
    assert json.loads(command(*asked, *KIT, "--json").out)["unlisted"] == []
    assert "Unlisted" in command(*asked).out


def test_the_unlisted_overlay_marks_no_cell(tmp_path):
    def picture(*overlays):
        file = tmp_path / f"{len(overlays)}.svg"
        assert command("figure", "toggle", *KIT, "--overlay", *overlays, "-o", file).status == 0
        return file.read_text().count("<path")

    assert picture("track", "unlisted") == picture("track")


@pytest.mark.parametrize("asked", [("run", "toggle"), ("compute", "add")])
def test_a_kit_given_as_a_rule_is_said_to_be_a_kit(asked):
    assert "use --kit two-states" in command(*asked, "--rule", "two-states").err


@pytest.mark.slow
def test_derive_takes_a_kit_as_it_takes_the_key(tmp_path):
    file = tmp_path / "idea.toml"
    file.write_text(STILL.replace("STATE", "red"))
    assert "idea.toml, with the kit two-states" in command("derive", file, *KIT).err
    file.write_text(STILL.replace("STATE", "blue"))
    assert command("derive", file, *KIT, "-o", tmp_path / "out.toml").status == 0
    derived = open_scenario(str(tmp_path / "out.toml"))
    assert [state.name for state in derived.automaton.states] == ["white", "blue"]


def test_a_bundled_scene_keeps_the_users_words_and_their_stops_as_comments():
    text = catalogue.scenario_text("lesson-5")[0].replace("remember 0 or 1,", "are mine,")
    changed = with_kit(text + OWN_STOP, "lesson-5", None, "two-states")
    top = Field.parse(changed, "").value
    assert "stop" not in top and '# text = "Mine"' in changed
    assert "are mine" in top["description"]
    text = catalogue.files()["two-states"].read_text(encoding="utf-8")
    changed = program_with_kit(text + OWN_STOP, "two-states", None, "paper")
    assert "\n[[stop]]" not in changed and '# text = "Mine"' in changed


@pytest.mark.slow
def test_the_reader_of_lesson_5_waits_for_the_slower_signals():
    scenario = open_scenario("lesson-5", kit="two-states")
    assert scenario.caution == ""
    assert check(scenario, 2500).sound
