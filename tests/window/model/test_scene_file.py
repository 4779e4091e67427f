"""Opening, laying and saving where they overlap. Work ends only when a test lets it."""

import errno
import os
import shutil
from pathlib import Path

import pytest

from pentagrid.scenario.opening import open_scenario
from pentagrid.scenario.storage import recent
from pentagrid.window.editor.laying import Laying
from pentagrid.window.model import opening
from pentagrid.window.model.window_model import WindowModel

CASES = Path(__file__).parents[2] / "files" / "cases"
LIBRARY = 'format = 1\ncircuits.c.parts.p = "fork"\n'


class Window:
    def __init__(self, source, **options):
        self.model = WindowModel(open_scenario(str(source), **options))
        self.file = self.model.file
        self.work = []
        self.model.jobs.launch = self.work.append

    @property
    def message(self):
        return self.model.notices.message

    def do_work(self):
        """Let the work that has been started end. Its results wait for the next frame."""
        while self.work:
            self.work.pop()()

    def settle(self):
        while self.model.jobs:
            self.do_work()
            self.model.tick(0)
        assert not self.model.notices.faults

    def type(self, code):
        self.file.program.edit(code)
        self.file.edited()

    def add_on_the_schematic(self, kind):
        self.file.document.rewire(lambda edit: edit.add(kind))
        self.file.edited()

    def save_as(self, path):
        self.file.save_as()
        self.model.notices.asked.pop().chosen(path)

    def answer(self, label):
        self.model.notices.asked.pop().answers[label]()


@pytest.fixture(autouse=True)
def no_pause(monkeypatch):
    monkeypatch.setattr(opening, "PAUSE", 0)


@pytest.fixture
def case(tmp_path):
    return lambda name: Path(shutil.copy(CASES / name, tmp_path))


def written(path, text):
    path.parent.mkdir(exist_ok=True)
    path.write_text(text)
    return path


def test_the_file_that_was_asked_for_last_is_the_one_that_opens():
    window = Window("doubler")
    window.file.open("fork")
    window.file.open("selector-simple")
    window.settle()  # the first ends last
    assert window.model.scenario.source == "selector-simple"


def test_an_edit_overtakes_a_file_that_is_being_opened():
    window = Window("doubler")
    window.file.open("fork")
    window.do_work()
    window.model.paint({900: 1})
    window.model.tick(0)
    assert (window.model.scenario.source, window.file.unsaved) == ("doubler", True)


@pytest.mark.parametrize("slow", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_a_program_saved_elsewhere_while_it_is_laid_stays_there(slow, case, tmp_path):
    old = case("slow-to-lay.rm") if slow else written(tmp_path / "old.rm", "inc X\nhalt\n")
    first = old.read_text()
    window = Window("doubler")
    window.file.open(old)
    window.settle()
    window.type("# one\n" + first)
    window.file.lay_program({}, "")
    window.save_as(tmp_path / "new.rm")
    window.settle()
    window.type("# two\n" + first)
    window.file.save()
    assert (old.read_text(), (tmp_path / "new.rm").read_text()) == (first, "# two\n" + first)
    assert window.model.scenario.path == tmp_path / "new.rm"
    assert [window.file.document.undo() for _ in range(3)] == [True, True, False]


@pytest.mark.parametrize(("text", "title"), [("halt\n", "new"), ("# Mine\nhalt\n", "Mine")])
def test_a_program_with_no_title_is_called_after_the_file_it_is_saved_as(text, title, tmp_path):
    window = Window(written(tmp_path / "old.rm", text))
    window.save_as(tmp_path / "new.rm")
    assert window.model.scenario.title == title


def test_a_rule_from_the_command_line_replaces_no_table_unasked_and_can_be_undone(case):
    path = case("own-table.toml")
    first = path.read_text()
    window = Window(path, rule="B2/S34")
    assert not window.file.unsaved
    window.file.save()
    assert "--rule B2/S34" in window.model.notices.asked[0].text
    assert path.read_text() == first
    window.answer("Replace")
    assert open_scenario(str(path)).automaton.name == "B2/S34"
    window.file.document.undo()
    window.file.edited()
    window.file.save()
    window.settle()
    assert "# a week of work" in path.read_text()


def test_an_edit_of_which_no_copy_could_be_kept_is_laid_and_saved(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = written(tmp_path / "a.toml", "format = 1\n")
    window = Window(path)
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        window.add_on_the_schematic("fork")
    assert "save them soon" in window.message and "No space left" in window.message
    window.file.save()
    window.settle()
    assert list(open_scenario(str(path)).railway.netlist.parts) == ["fork"]


def test_a_save_that_waits_for_its_cells_looks_at_the_disk_again(tmp_path):
    path = written(tmp_path / "a.toml", "format = 1\n")
    window = Window(path)
    window.add_on_the_schematic("fork")
    window.file.save()
    path.write_text("format = 1\n# theirs\n")
    window.settle()
    assert "changed on disk" in window.model.notices.asked[0].text
    assert "# theirs" in path.read_text()


@pytest.mark.parametrize("edit_can_be_laid", [True, False])
def test_a_used_file_that_changes_while_an_edit_is_laid_wins(edit_can_be_laid, tmp_path):
    library = written(tmp_path / "library.toml", LIBRARY)
    window = Window(written(tmp_path / "a.toml", 'format = 1\nuse = "library.toml"\nparts.x = "c"'))
    window.add_on_the_schematic("selector")
    if not edit_can_be_laid:
        window.file.document.rewire(lambda edit: edit.draft.set(("view", "centre"), "nowhere"))
        window.file.edited()
    window.do_work()
    library.write_text(LIBRARY.replace("fork", "doubler"))
    window.file.watch(1.0)
    window.settle()
    kinds = window.model.scenario.railway.netlist.kinds
    assert {name: kinds[name].name for name in kinds} == {"x/p": "doubler", "selector": "selector"}
    assert ("has been undone" in window.message) == (not edit_can_be_laid)


@pytest.mark.parametrize(
    ("name", "text"),
    [("a.toml", 'format = 1\nnext = "b.toml"\n'), ("a.rm", 'halt\n\nnext = "b.toml"\n')],
)
def test_save_as_in_another_folder_keeps_the_next_scenario(name, text, tmp_path):
    following = written(tmp_path / "talk" / "b.toml", "format = 1\n")
    window = Window(written(tmp_path / "talk" / name, text))
    (tmp_path / "copies").mkdir()
    for copy in (tmp_path / "copies" / name, tmp_path / name):
        window.save_as(copy)
        assert Path(open_scenario(str(copy)).next).resolve() == following
    assert 'next = "../talk/b.toml"' in (tmp_path / "copies" / name).read_text()
    assert 'next = "talk/b.toml"' in copy.read_text()


def test_a_run_goes_on_when_a_box_is_moved_and_pauses_when_one_is_added(tmp_path):
    text = 'format = 1\nparts.a = "fork"\nlocomotives.simple = ["a.in"]\n'
    window = Window(written(tmp_path / "a.toml", text))
    laying = Laying(window.model)
    window.add_on_the_schematic("doubler")
    window.settle()
    window.model.playback.running = True
    for change, goes_on in (
        (lambda edit: edit.place({"a": (2, 1), "doubler": (0, 0)}), True),
        (lambda edit: edit.add("fork"), False),
    ):
        window.file.document.rewire(change)
        laying.show_edits()
        window.do_work()
        window.model.notices.attempt(*window.model.jobs.finished())
        assert window.file.is_laid and window.model.playback.running == goes_on


def saved_and_opened_again(path, change):
    window = Window("doubler")
    window.file.open(path)
    window.settle()
    window.type(change(window.file.program.code))
    window.file.save()
    window.file.open(path)
    window.settle()
    assert window.file.document.text == path.read_text()
    return window


def test_a_program_whose_stop_has_lost_its_part_opens_and_can_be_mended(case):
    window = saved_and_opened_again(case("stops.rm"), lambda code: code.replace("X", "Y"))
    (error,) = window.file.program.errors
    assert error.line == 7 and "X/units/0/inc-on" in error.text
    window.type(window.file.program.code.replace("X/", "Y/"))
    window.file.lay_program({}, "")
    window.settle()
    assert window.model.scenario.stops[0].part == "Y/units/0/inc-on"


def test_code_typed_before_a_lone_goal_stays_apart_from_it(case):
    window = saved_and_opened_again(case("goal-only.rm"), lambda code: "inc X")
    assert (window.file.program.code, window.file.is_laid) == ("inc X", True)
    assert len(window.model.scenario.goal.cases) == 1


@pytest.mark.slow
def test_a_program_that_is_too_large_opens_with_its_line_marked(case):
    window = saved_and_opened_again(case("je8.rm"), lambda code: "# mine\n" + code)
    (error,) = window.file.program.errors
    assert error.line == 9 and error.text.startswith("the program is too large")


@pytest.mark.parametrize("source", ["toggle", "add"])
def test_the_choice_of_a_kit_is_an_edit(source):
    window = Window(source)
    first = window.file.document.text
    window.file.use_kit("two-states", lambda: None)
    window.settle()
    assert (window.model.scenario.railway.kit.name, window.file.unsaved) == ("two-states", True)
    assert len(window.model.scenario.automaton.states) == 2
    window.file.document.undo()
    window.file.when_laid(lambda: None)
    window.settle()
    assert (window.model.scenario.railway.kit.name, window.file.document.text) == ("paper", first)


def test_moving_a_box_does_not_restart_the_run():
    window = Window("toggle")
    window.model.playback.seek(9)
    name = next(iter(window.file.document.wiring.members))
    window.file.document.rewire(lambda edit: edit.draft.set(("schematic", name), [3, 2]))
    window.file.edited()
    window.settle()
    assert (window.model.simulation.step, window.model.scenario.places[name]) == (9, (3, 2))


def test_recent_files_are_those_opened_or_saved_that_are_still_there(tmp_path):
    first, second = (written(tmp_path / name, "format = 1\n") for name in ("a.toml", "b.toml"))
    window = Window(first)
    for source in (second, "doubler"):
        window.file.open(source)
        window.settle()
    window.save_as(tmp_path / "c.toml")
    second.unlink()
    assert recent.files() == [tmp_path / "c.toml", first]
