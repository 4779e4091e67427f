"""Editing on the schematic, through the real window's events."""

import random

import pygame
import pytest
from window_driver import Driver

from pentagrid.api import open_scenario
from pentagrid.automaton.states import BLUE
from pentagrid.scenario.checks.check import check
from pentagrid.scenario.checks.judge import judge
from pentagrid.scenario.run import ScenarioRun
from pentagrid.window.ui.theme import ERROR, rgb


class Hands(Driver):
    """Counts what a person would call actions: a click, a drag or a key."""

    actions = 0

    def __init__(self, scenario="fork", *keys):
        super().__init__(scenario, (1024, 600))
        self.panel = self.dock.panels["wiring"]
        self.key(*keys)

    def strike(self, *args, **more):
        self.actions += 1
        super().strike(*args, **more)

    def down(self, *args):
        self.actions += 1
        super().down(*args)

    def places(self):
        """The pixel of each box and pin."""
        board, view = self.panel.editor.board, self.panel.view
        points = {box: symbol.centre for box, symbol in board.boxes.items()} | board.pins
        corner = complex(*self.panel.canvas.rect.topleft) + view.origin
        pixels = {str(thing): corner + view.scale * at for thing, at in points.items()}
        return {name: (round(at.real), round(at.imag)) for name, at in pixels.items()}

    def wire(self, *ends):
        for one, other in zip(ends[::2], ends[1::2], strict=True):
            self.drag(self.places()[one], self.places()[other])

    def answer(self, key, *texts):
        self.key(key)
        for text in texts:
            self.type(text)
            self.key("enter")

    def add(self, *kinds):
        for kind in kinds:
            self.answer("p", kind)

    def rest(self):
        """Wait for the laying, and for the check that follows it."""
        self.settle()
        self.settle()
        return self.model.scenario

    @property
    def text(self):
        return self.model.file.document.text


def new():
    return Hands("fork", "ctrl+n", "shift+w")


def test_a_two_bit_counter_takes_twenty_actions_at_most_and_counts():
    hands = Hands("fork", "ctrl+n")
    hands.press("Edit on the schematic", "Part", "clock")
    for _ in range(2):
        hands.press("Part")
        hands.type("to")
        hands.press("toggle", "Start")
    hands.wire("clock.out", "toggle.in", "toggle.out", "toggle-2.in")
    hands.press("Counter")
    hands.key("space")
    assert hands.actions <= 20
    scenario = hands.rest()
    assert hands.model.playback.running and check(scenario, 2000).sound
    railway, seen = scenario.railway, []
    tick = railway.part("clock/fork").port("in").cells[1]
    bits = [railway.part(f"{name}/gate").colour_cell for name in ("toggle", "toggle-2")]
    run = ScenarioRun(scenario)
    while len(seen) < 9:
        if run.state(tick):
            seen.append(sum((run.state(bit) == BLUE) << k for k, bit in enumerate(bits)))
            assert run.readouts() == {"count": seen[-1]}
        run.advance()
    assert seen == [0, 1, 2, 3, 0, 1, 2, 3, 0]


def test_the_keys_can_do_it_all(tmp_path):
    hands = new()
    hands.add("clock", "flip-flop", "sensor")
    hands.key("delete")
    hands.answer("j", "clock", "flip")
    hands.key("right", "c")
    hands.answer("f2", "points")
    hands.key("right", "y", "down", "y")
    hands.answer("f2", "east")
    hands.key("shift+down", "ctrl+a")
    assert hands.panel.editor.board.squares == {"clock": (0, 0), "points": (1, 1)}
    hands.answer("g", "whole")
    hands.key("ctrl+s", "ctrl+a")  # before it has been laid
    hands.type(str(tmp_path / "made.toml"))
    hands.key("enter")
    hands.rest()
    saved = open_scenario(str(tmp_path / "made.toml"))
    assert saved.railway.cells() == hands.model.scenario.railway.cells()
    assert list(saved.circuits)[:3] == ["whole", "whole/clock", "whole/points"]
    assert [event.name for event in ScenarioRun(saved).passes(700)][:3] == ["east", "left", "east"]
    assert not hands.model.file.unsaved


def test_the_diagram_changes_before_the_cells_and_nothing_on_it_moves():
    hands = new()
    hands.add("toggle", "fork", "clock")
    before, scenario = hands.places(), hands.rest()
    hands.model.jobs.finished, finished = list, hands.model.jobs.finished
    hands.wire("clock.out", "fork", "toggle.in", "fork.right")
    assert len(hands.panel.editor.board.routes) == 2 and hands.model.scenario is scenario
    hands.model.jobs.finished = finished
    assert len(hands.rest().railway.netlist.wires) == len(scenario.railway.netlist.wires) + 2
    assert hands.camera.cell == hands.model.scenario.railway.part("fork").placement.cell != 0
    assert hands.places() == before
    hands.click(before["fork"])
    hands.key("delete")
    assert hands.places().items() < before.items()
    hands.key("ctrl+z")
    assert hands.places() == before and len(hands.panel.editor.board.routes) == 2
    hands.key(*["ctrl+z"] * 5)
    assert not hands.rest().railway.cells() and not hands.model.file.unsaved


@pytest.mark.slow
def test_a_circuit_on_rings_is_edited_and_gets_a_clock_that_waits_for_it():
    hands = Hands("passive-memory-switch", "shift+w")
    assert not hands.model.scenario.railway.pieces
    hands.key("ctrl+a", "delete")
    hands.add("clock", "passive-memory-switch")
    hands.wire("clock.out", "passive-memory-switch.right")
    hands.click(hands.places()["passive-memory-switch.signal"])
    hands.key("y")
    hands.click(hands.places()["passive-memory-switch.out"])
    hands.answer("y")
    hands.answer("f2", "out")
    run = ScenarioRun(hands.rest())
    assert not run.railway.pieces
    names = [run.next_event(["probe"]).name for _ in range(5)]
    assert sorted(names[:2]) == ["out", "signal"] and names[2:] == ["out"] * 3


def test_faults_and_races_are_marked_on_their_boxes():
    def marked():
        hands.rest()
        board, view = hands.panel.editor.board, hands.panel.view
        found = set()
        for name, symbol in board.boxes.items():
            x, y = hands.places()[name]
            foot = pygame.Rect(x, y + view.scale * symbol.size.imag / 2 - 2, 1, 5)
            colours = (
                hands.screen.surface.get_at((x, y))[:3] for y in range(foot.top, foot.bottom)
            )
            if any(colour == pytest.approx(rgb(ERROR), abs=30) for colour in colours):
                found.add(name)
        return found

    hands = new()
    hands.add("doubler", "fork", "toggle")
    assert marked() == set()
    hands.wire("doubler.out", "fork.in")
    assert marked() == {"fork"}
    hands.key("delete")
    hands.wire("fork.left", "fork.in", "fork.right", "toggle.in")
    hands.click(hands.places()["fork"])
    hands.key("l")
    assert marked() == {"toggle"}


def test_what_is_refused_says_why_and_changes_nothing():
    hands = new()
    hands.add("clock", "fork", "doubler")
    hands.wire("clock.out", "fork.in")
    text = hands.rest() and hands.text
    for ends, words in (("clock.out doubler.in", "fork"), ("fork.left doubler.out", "both exits")):
        hands.wire(*ends.split())
        assert words in hands.message
    hands.click(hands.places()["fork"])
    for keys, words in ((("f2", "Clock"), "taken"), (("g", "toggle"), "taken"), ("c", "Choose")):
        hands.answer(*keys)
        assert words in hands.message
    assert hands.text == text


@pytest.mark.slow
def test_an_edit_that_cannot_be_laid_is_undone(tmp_path):
    (path := tmp_path / "a.toml").write_text(
        'format = 1\nparts.fork = { kind = "fork", at = "0(0)" }'
    )
    hands = Hands(path, "shift+w")
    hands.add("memory-switch")
    assert list(hands.rest().railway.netlist.parts) == ["fork"]
    assert "undone" in hands.message and not hands.model.file.unsaved


def test_the_discs_tracks_are_wires_too():
    hands = Hands("toggle", "e")
    hands.model.file.document.move_part("feed", hands.model.scenario.railway.part("feed").placement)
    hands.model.file.document.remove_track(hands.model.scenario.railway.pieces.tracks[0])
    hands.model.show_edits()
    hands.key("shift+w")
    wires = len(hands.model.scenario.railway.netlist.wires)
    assert "[wires]" not in hands.text and len(hands.panel.editor.board.routes) == wires
    hands.click(hands.places()["feed.left"])
    hands.key("delete")
    assert len(hands.rest().railway.netlist.wires) == wires - 1


@pytest.mark.slow
def test_an_exercise_offers_only_its_kinds_and_is_solved_here():
    hands = Hands("exercise-3", "shift+w", "p")
    assert {item.label for item in hands.dialogs.top.items} == {"fork", "doubler", "fixed-switch"}
    hands.key("esc")
    hands.add("doubler")
    hands.wire("clock.right", "doubler", "doubler.out", "selector")
    assert judge(hands.rest()).met
    hands.key("e", "p")
    assert hands.dock.names == ["edit"]
    assert len(hands.dock.panels["edit"].editor.tool.options) == 3


def test_the_timing_panel_goes_to_a_step_and_exports_what_it_shows(tmp_path):
    hands = Hands("toggle", "space", "shift+m")
    hands.rest()
    panel = hands.dock.panels["timing"]
    stop = panel.timing.stop
    hands.press("Fewer steps")
    hands.rest()
    canvas = hands.find("Steps").rect
    hands.click((canvas.right - 5, canvas.centery))
    hands.rest()
    assert hands.step == panel.timing.stop == stop // 2
    hands.key("right")
    hands.rest()
    hands.press("Export the timing diagram…")
    assert f"--steps {stop // 2},{stop} --timing" in hands.dialogs.top.command


@pytest.mark.slow
@pytest.mark.parametrize("name", ["fork", "tour", "exercise-5"])
def test_random_hands_break_nothing_and_undo_brings_it_all_back(name):
    hands, rng = Hands(name, "shift+w"), random.Random(name)
    text, keys = (
        hands.text,
        "c y l n delete enter esc up left right shift+down z ctrl+z ctrl+y space",
    )
    for k in range(100):
        places = [*hands.places().values(), hands.panel.canvas.rect.center]
        places = [at for at in places if hands.panel.canvas.rect.collidepoint(at)]
        match rng.randrange(8):
            case 0:
                hands.add(rng.choice(["fork", "doubler", "controller", "toggle", "clock"]))
            case 1 | 2:
                hands.drag(rng.choice(places), rng.choice(places), rng.choice([1, 1, 1, 3]))
            case 3:
                hands.click(rng.choice(places))
            case 4:
                hands.key(rng.choice(["f2", "g"]))
            case _:
                hands.key(rng.choice(keys.split()))
        if hands.dialog:
            hands.type(f"n{k}" * (hands.dialogs.top.items == []))
            hands.key("enter")
            hands.dialogs.close_all()
        hands.model.notices.say("")
        if k % 30 == 0:
            hands.rest()
    while hands.model.file.document.can_undo:
        hands.key("ctrl+z")
    assert (
        hands.rest().railway.cells() == open_scenario(name).railway.cells() and hands.text == text
    )


def test_the_timing_panel_never_shows_another_scenes_diagram(monkeypatch):
    hands = Hands("toggle", "space", "shift+m")
    hands.rest()
    panel = hands.dock.panels["timing"]
    assert panel.timing
    monkeypatch.setattr(panel, "_take", lambda *_: None)  # the new one is slow to come
    hands.model.file.open("doubler")
    hands.rest()
    assert "timing" in hands.dock.names
    assert panel.timing is None
