"""Editing on the schematic, through the real window's events."""

import random
import shlex

import pygame
import pytest
from window_driver import Driver

from pentagrid.api import open_scenario
from pentagrid.automaton.states import BLUE
from pentagrid.railway.netlist import End
from pentagrid.scenario.checks.check import check
from pentagrid.scenario.checks.judge import judge
from pentagrid.scenario.edit.disc_edits import DiscEdits
from pentagrid.scenario.run import ScenarioRun
from pentagrid.window.editor.schematic.selection import CounterBox
from pentagrid.window.ui.theme import ERROR, rgb

PART = "Add a part…"


class Builder(Driver):
    """A user of the schematic's tools, whose clicks, drags and keys are counted."""

    actions = 0

    def __init__(self, scenario=None):
        super().__init__(scenario or "fork", (1024, 600))
        self.schematic = self.panel("Schematic")
        if not scenario:
            self.key("ctrl+n")
        self.key("shift+w")

    def strike(self, *args, **more):
        self.actions += 1
        super().strike(*args, **more)

    def down(self, *args):
        self.actions += 1
        super().down(*args)

    @property
    def things(self):
        return self.schematic.editor.things

    @property
    def file_text(self):
        return self.model.file.document.text

    def pixel(self, point):
        at = complex(*self.schematic.canvas.rect.topleft) + self.schematic.view.viewport.pixel(
            point
        )
        return round(at.real), round(at.imag)

    def places(self):
        """The pixel of each box and pin, by its name."""
        points = {box: symbol.centre for box, symbol in self.things.boxes.items()}
        return {str(thing): self.pixel(at) for thing, at in (points | self.things.pins).items()}

    def square(self, column, row):
        return self.pixel(self.things.schematic.plan.ruling.area((column, row)).centre)

    def choose(self, name):
        self.frames(1, 1)  # or it might be the second half of a double click
        self.click(self.places()[name])

    def double_click(self, pixel):
        self.frames(1, 1)
        self.click(pixel)
        self.click(pixel)

    def connect(self, *ends):
        for one, other in zip(ends[::2], ends[1::2], strict=True):
            self.drag(self.places()[one], self.places()[other])

    def ask(self, command, *answers):
        self.do(command)
        for answer in answers:
            self.answer(answer)

    def add(self, *kinds):
        for kind in kinds:
            self.ask(PART, kind)

    def rest(self):
        """Wait for the laying, and for the check that follows it."""
        self.settle()
        self.settle()
        return self.model.scenario


@pytest.mark.slow
def test_a_two_bit_counter_takes_twenty_actions_at_most_and_counts():
    hands = Builder()
    hands.press("Part", "clock")
    for _ in range(2):
        hands.press("Part")
        hands.type("to")
        hands.key("enter")
        hands.press("Flip")
    hands.connect("clock.out", "toggle.in", "toggle.out", "toggle-2.in")
    hands.key("n")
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


@pytest.mark.slow
def test_the_keys_can_do_it_all(tmp_path):
    hands = Builder()

    def key_for(title, *answers):
        """Press the key of the command with this title, and answer what it asks."""
        hands.key(hands.command(title).keys[0])
        for answer in answers:
            hands.answer(answer)

    for kind in ("clock", "flip-flop", "sensor"):
        key_for("Add a part", kind)
    key_for("Erase")
    key_for("Connect two ports", "clock", "flip")
    key_for("Move the cursor right")
    key_for("Flip a start")
    key_for("Rename", "points")
    key_for("Put on a probe, or take it off")
    key_for("Move the cursor down")
    key_for("Put on a probe, or take it off")
    key_for("Rename", "east")
    key_for("Move the box down")
    key_for("Select every box")
    assert hands.things.squares == {"clock": (0, 0), "points": (1, 1)}
    key_for("Make the selection a circuit", "whole")
    hands.key("ctrl+s", "ctrl+a")  # before it has been laid
    hands.type(str(tmp_path / "made.toml"))
    hands.key("enter")
    hands.rest()
    saved = open_scenario(str(tmp_path / "made.toml"))
    assert saved.railway.cells() == hands.model.scenario.railway.cells()
    assert list(saved.circuits)[:3] == ["whole", "whole/clock", "whole/points"]
    assert [event.name for event in ScenarioRun(saved).passes(700)][:3] == ["east", "left", "east"]
    assert not hands.model.file.unsaved


@pytest.mark.slow
def test_the_diagram_changes_before_the_cells_and_no_box_moves():
    def boxes():
        return {name: at for name, at in hands.places().items() if "." not in name}

    hands = Builder()
    hands.add("toggle", "fork", "clock")
    scenario = hands.rest()
    before = boxes()
    finished = hands.model.jobs.finished
    hands.model.jobs.finished = list
    hands.connect("clock.out", "fork", "toggle.in", "fork.right")
    assert len(hands.things.wiring.wires) == 2 and hands.model.scenario is scenario
    unlaid = [route.corners for route in hands.things.schematic.plan.routes]
    hands.model.jobs.finished = finished
    assert len(hands.rest().railway.netlist.wires) == len(scenario.railway.netlist.wires) + 2
    assert hands.camera.cell == hands.model.scenario.railway.part("fork").placement.cell != 0
    assert {route.corners for route in hands.things.schematic.plan.routes} == set(unlaid)
    assert boxes() == before
    hands.choose("fork")
    hands.press("Erase")
    assert boxes().items() < before.items()
    hands.press("Undo")
    assert boxes() == before and len(hands.things.wiring.wires) == 2
    hands.do("Undo", times=5)
    assert not hands.rest().railway.cells() and not hands.model.file.unsaved


def test_taking_out_the_tools_leaves_the_drawing_as_it_was():
    hands = Driver("flip-flop", (1024, 600), guided=True)
    view = hands.panel("Schematic").view
    watched = [route.corners for route in view.schematic.plan.routes], view.viewport.origin
    hands.press("Edit circuit")
    assert (
        [route.corners for route in view.schematic.plan.routes],
        view.viewport.origin,
    ) == watched
    assert {"Connect", "Flip", "Erase", "Done"} <= set(hands.buttons)


@pytest.mark.slow
def test_a_move_is_one_step_of_undo_and_is_saved_with_the_file(tmp_path):
    hands = Builder()
    hands.add("fork", "doubler")
    hands.connect("fork.left", "doubler")
    run = hands.rest() and hands.model.simulation
    hands.drag(hands.places()["doubler"], hands.square(2, 1))
    assert hands.things.squares["doubler"] == (2, 1)
    assert hands.rest() and hands.model.simulation is run
    hands.press("Undo")
    assert hands.things.squares["doubler"] == (1, 0) and hands.things.wiring.wires
    hands.do("Redo")
    hands.rest()
    hands.model.file.document.save(tmp_path / "a.toml")
    assert Builder(tmp_path / "a.toml").things.squares == {"fork": (0, 0), "doubler": (2, 1)}


@pytest.mark.slow
def test_a_double_click_flips_a_start_whether_its_box_is_closed_or_open():
    hands = Builder()
    hands.add("toggle", "controller")
    for name in ("toggle", "controller"):
        hands.double_click(hands.places()[name])
    assert all(map(hands.things.wiring.is_red, ("toggle/gate", "controller")))
    hands = Builder("flip-flop")
    hands.double_click(hands.pixel(hands.things.schematic.symbol_of("switch/left/gate").centre))
    assert ScenarioRun(hands.rest()).next_event(["probe"]).name == "right"


@pytest.mark.slow
def test_boxes_are_copied_with_their_wires_and_their_locomotives():
    hands = Builder()
    hands.add("clock", "toggle")
    hands.connect("clock.out", "toggle")
    hands.do("Select every box", "Copy the boxes", "Paste boxes")
    wires = {(str(out), str(entry)) for out, entry in hands.things.wiring.wires.items()}
    assert wires == {("clock.out", "toggle.in"), ("clock-2.out", "toggle-2.in")}
    assert (hands.things.squares["clock-2"], hands.things.squares["toggle-2"]) == ((0, 1), (1, 1))
    assert len(ScenarioRun(hands.rest()).locomotives()) == 2
    hands.press("Undo")
    assert list(hands.things.squares) == ["clock", "toggle"]


@pytest.mark.slow
def test_a_named_circuit_is_entered_and_edited_and_all_its_uses_follow():
    hands = Builder()
    hands.add("toggle", "toggle")
    hands.press("Open")
    assert list(hands.things.squares) == ["fork", "gate"]
    hands.choose("gate.out")
    hands.press("Erase")  # it is a port of the circuit no more
    hands.add("doubler")
    hands.connect("gate.out", "doubler")
    hands.choose("doubler.out")
    hands.do("Make a port of the circuit, or end one")
    hands.press("Out")
    uses = hands.rest().circuits
    assert [str(uses[name].ports["out"]) for name in hands.things.squares] == [
        "toggle/doubler.out",
        "toggle-2/doubler.out",
    ]
    hands.choose("toggle")
    hands.press("Open")
    while hands.model.file.document.can_undo:
        hands.press("Undo")
    assert not hands.schematic.view.within and not hands.things.squares


def test_a_new_scenario_can_be_begun_from_the_rails_schematic():
    hands = Driver("fork", (1024, 600))
    hands.key("ctrl+n")
    hands.press("Schematic", "Edit circuit", "Part", "fork")
    assert list(hands.model.file.document.wiring.members) == ["fork"]


@pytest.mark.slow
def test_undo_and_redo_show_the_level_whose_edit_they_change():
    hands = Builder()
    hands.add("toggle")
    hands.do("Move the box down", "Open the circuit")
    hands.add("doubler")
    levels = []
    for key in ("ctrl+z", "ctrl+z", "ctrl+y", "ctrl+y"):
        hands.key(key)
        levels.append(hands.things.wiring.path)
    assert levels == ["toggle", "", "", "toggle"] and "doubler" in hands.things.squares


def test_undoing_a_first_edit_before_it_is_laid_lays_nothing_and_clears_the_message(monkeypatch):
    hands = Builder("fork")
    document = hands.model.file.document
    hands.model.jobs.launch = lambda run: None
    monkeypatch.setattr(document, "_loaded", None)
    monkeypatch.setattr(document, "load", lambda text: pytest.fail("laid while the user waits"))
    text = hands.file_text
    hands.add("doubler", "doubler")
    hands.model.notices.say("It has two doublers now.")
    hands.key("ctrl+z")
    assert not hands.message
    hands.key("ctrl+z")
    assert hands.file_text == text and hands.model.file.is_laid


@pytest.mark.slow
def test_a_part_is_put_before_a_circuits_exit_and_the_wires_outside_stay():
    hands = Builder()
    hands.add("toggle", "selector")
    hands.connect("toggle.out", "selector")
    hands.choose("toggle")
    hands.press("Open")
    hands.add("doubler")
    hands.connect("gate.out", "doubler")
    onward = hands.rest().railway.netlist.beyond_crossings
    assert onward(End("toggle/gate", "out")) == End("toggle/doubler", "in")
    assert onward(End("toggle/doubler", "out")) == End("selector", "in")


def test_a_new_box_keeps_off_wires_and_several_that_are_selected_are_counted():
    hands = Builder()
    hands.add("doubler", "selector")
    hands.key("shift+right")
    hands.connect("doubler.out", "selector")
    hands.add("fork")
    assert hands.things.squares == {"doubler": (0, 0), "selector": (2, 0), "fork": (3, 0)}
    hands.rest()
    hands.key("ctrl+a")
    assert hands.schematic.editor.describe("fork").startswith("3 boxes are selected.")


def test_a_drawing_that_outgrows_the_canvas_moves_no_further_than_it_must():
    hands = Builder()
    hands.key("v")
    hands.add("toggle")
    hands.schematic.view.pan(-200 - 35j)
    before = hands.places()["toggle"]
    hands.rest()
    hands.click(hands.square(1, -1))
    assert "goes in the marked square" in hands.schematic.editor.describe(None)
    hands.add("toggle")
    x, y = hands.places()["toggle"]
    assert x == before[0] and y > before[1]
    top = hands.pixel(hands.things.boxes["toggle-2"].area.low)
    assert 0 < top[1] - hands.schematic.canvas.rect.top < 60


def test_a_new_circuit_is_in_the_middle_and_a_box_can_be_dropped_before_the_first():
    hands = Builder()
    hands.add("fork")
    assert hands.places()["fork"] == pytest.approx(hands.schematic.canvas.rect.center, abs=15)
    hands.add("doubler")
    before = hands.places()["fork"]
    hands.drag(hands.places()["doubler"], hands.square(0, -1))
    assert hands.things.squares == {"doubler": (0, -1), "fork": (0, 0)}
    assert hands.places()["fork"] == before


@pytest.mark.slow
def test_a_forgotten_wire_is_put_into_a_circuit_and_the_drawing_outside_is_as_it_was():
    hands = Builder()
    hands.key("v")
    hands.add("toggle", "toggle")
    hands.do("Select every box")
    hands.ask("Make the selection a circuit…", "quarter")
    hands.choose("quarter.toggle-2-out")
    hands.press("Probe")
    hands.choose("quarter")
    hands.press("Open")
    hands.connect("toggle-2.out", "toggle.in")
    assert "in use" in hands.message
    hands.connect("toggle.out", "toggle-2.in")
    assert list(hands.things.wiring.circuit.ports) == ["toggle-in", "toggle-2-out"]
    before = hands.places()["toggle-2"]
    name = next(note for note in hands.things.schematic.plan.notes if note.text == "toggle-in")
    hands.click(hands.pixel(name.area.centre))
    hands.ask("Rename…", "in")
    assert list(hands.things.wiring.circuit.ports) == ["in", "toggle-2-out"]
    assert hands.places()["toggle-2"] == before
    hands.press("Out")
    assert [one.block.name for one in hands.things.schematic.plan.symbols] == ["quarter"]


@pytest.mark.slow
def test_the_timing_diagram_hides_none_of_the_circuit():
    hands = Builder()
    hands.add("toggle", "toggle")
    hands.do("Move the box down", "Move the box down", "Add a counter")
    hands.rest()
    hands.press("Timing")
    hands.frames(2, 0)
    assert hands.schematic.canvas.rect.collidepoint(hands.places()["toggle"])
    foot = hands.pixel(hands.things.boxes["toggle-2"].area.high)
    assert hands.schematic.canvas.rect.collidepoint(foot)


@pytest.mark.slow
def test_a_level_of_a_hundred_boxes_is_edited_like_any_other(tmp_path):
    parts = "".join(f'd{k} = "controller"\n' for k in range(80))
    wires = "".join(f'd{k}.out = "d{k + 1}.in"\n' for k in range(1, 79))
    (path := tmp_path / "a.toml").write_text(f"format = 1\n[parts]\n{parts}[wires]\n{wires}")
    hands = Builder(path)
    hands.schematic.editor.selection.select([f"d{k}" for k in range(20, 40)])
    hands.do("Copy the boxes", "Paste boxes")
    assert len(hands.things.squares) == 100 and len(hands.things.wiring.wires) == 78 + 19
    hands.schematic.view.pan(10_000 * (1 + 1j))
    hands.frames(1, 0)
    hands.connect("d0.out", "d1.in")
    hands.double_click(hands.places()["d0"])
    netlist = hands.rest().railway.netlist
    assert len(netlist.parts) == 100 and netlist.parts["d0"].red
    assert netlist.beyond_crossings(End("d0", "out")) == End("d1", "in")
    hands.do("Select every box", "Erase")
    assert not hands.things.squares


@pytest.mark.slow
def test_nothing_moves_when_a_wide_box_leaves_its_column_and_no_part_turns_on_done():
    hands = Builder()
    hands.add("doubler", "flip-flop", "fork")
    before = hands.places()
    hands.choose("flip-flop")
    hands.press("Erase")
    hands.connect("fork.left", "doubler")
    assert hands.places().items() < before.items()
    drawn = hands.things.schematic.plan
    hands.press("Done")
    hands.rest()
    watched = hands.schematic.view.schematic.plan
    for plan in (drawn, watched):
        left, right = (plan.pins[End("fork", port)].tip for port in ("left", "right"))
        assert left.real > right.real and left.imag < right.imag


@pytest.mark.slow
def test_a_counter_that_is_made_inside_a_circuit_is_seen_there():
    hands = Builder()
    hands.add("toggle")
    hands.press("Open")
    hands.do("Add a counter")
    assert hands.schematic.canvas.rect.collidepoint(hands.places()[str(CounterBox("count"))])
    hands.press("Erase")
    assert "count =" not in hands.file_text and "circuits" not in hands.file_text


@pytest.mark.slow
def test_switches_that_are_laid_in_other_forms_keep_them_while_an_edit_is_laid():
    def wires():
        return {route.corners for route in hands.things.schematic.plan.routes}

    hands = Builder("memory-switch")
    hands.add("doubler")  # its saved layout is of the paper's form
    hands.rest()
    while not hands.things.schematic.plan.frames[1:]:
        hands.key("z")
        hands.settle()
    assert hands.things.schematic.symbol_of("switch/passive/done").block.kind == "fixed-switch"
    before = wires()
    hands.model.jobs.finished = list
    hands.model.file.document.rewire(lambda edit: edit.draft.set(("title",), "Mine"))
    hands.frames(1, 0)
    assert not hands.schematic.view.is_live and wires() == before


def test_a_forks_exits_keep_their_places_while_they_are_wired():
    hands = Builder()
    hands.add("doubler", "fork")
    before = hands.places()
    hands.connect("fork.left", "doubler")
    assert hands.things.wiring.wires and hands.places() == before


def test_the_palette_says_what_each_kind_does_and_finds_one_by_that():
    hands = Builder()
    hands.press("Part")
    assert all(len(offer.purpose) > 20 for offer in hands.dialogs.top.shown)
    hands.answer("joins two")
    assert list(hands.things.squares) == ["fixed-switch"]


@pytest.mark.slow
def test_a_circuit_on_rings_is_edited_and_gets_a_clock_that_waits_for_it():
    hands = Builder("passive-memory-switch")
    assert not hands.model.scenario.railway.pieces
    hands.do("Select every box", "Erase")
    hands.add("clock", "passive-memory-switch")
    hands.connect("clock.out", "passive-memory-switch.right")
    for port in ("signal", "out"):
        hands.choose(f"passive-memory-switch.{port}")
        hands.press("Probe")
    hands.ask("Rename…", "out")
    run = ScenarioRun(hands.rest())
    assert not run.railway.pieces
    names = [run.next_event(["probe"]).name for _ in range(5)]
    assert sorted(names[:2]) == ["out", "signal"] and names[2:] == ["out"] * 3


@pytest.mark.slow
def test_faults_and_races_are_marked_on_their_boxes():
    def marked():
        hands.rest()
        found = set()
        for name, symbol in hands.things.boxes.items():
            low, high = symbol.named_area
            x, y = hands.pixel(complex(high.real + 7, low.imag - 3))
            foot = pygame.Rect(x, y - 2, 1, 5)
            colours = (
                hands.screen.surface.get_at((x, y))[:3] for y in range(foot.top, foot.bottom)
            )
            if any(colour == pytest.approx(rgb(ERROR), abs=30) for colour in colours):
                found.add(name)
        return found

    hands = Builder()
    hands.add("doubler", "fork", "toggle")
    assert marked() == set()
    hands.connect("doubler.out", "fork.in")
    assert marked() == {"fork"}
    hands.press("Erase")
    hands.connect("fork.left", "fork.in", "fork.right", "toggle.in")
    hands.choose("fork")
    hands.press("Locomotive")
    assert marked() == {"toggle"}


@pytest.mark.slow
def test_what_is_refused_says_why_and_changes_nothing():
    hands = Builder()
    hands.add("clock", "fork", "doubler")
    hands.connect("clock.out", "fork.in")
    text = hands.rest() and hands.file_text
    for ends, words in (("clock.out doubler.in", "fork"), ("fork.left doubler.out", "both exits")):
        hands.connect(*ends.split())
        assert words in hands.message
    hands.drag(hands.places()["fork.left"], hands.square(1, 1))
    assert hands.message == "Nothing was connected: let go on an entry."
    hands.choose("fork")
    refused = [
        (("Rename…", "Clock"), "taken"),
        (("Make the selection a circuit…", "toggle"), "taken"),
        (("Flip a start",), "Choose"),
        (("Open the circuit",), "Choose"),
    ]
    for steps, words in refused:
        hands.ask(*steps)
        assert words in hands.message
    assert hands.file_text == text


@pytest.mark.slow
def test_an_edit_that_cannot_be_laid_is_undone(tmp_path):
    (path := tmp_path / "a.toml").write_text(
        'format = 1\nparts.fork = { kind = "fork", at = "0(0)" }'
    )
    hands = Builder(path)
    hands.add("memory-switch")
    assert list(hands.rest().railway.netlist.parts) == ["fork"]
    assert "undone" in hands.message and not hands.model.file.unsaved


def test_the_discs_tracks_are_wires_too():
    hands = Builder("toggle")
    disc = DiscEdits(hands.model.file.document)
    disc.move_part("feed", hands.model.scenario.railway.part("feed").placement)
    disc.remove_track(hands.model.scenario.railway.pieces.tracks[0])
    hands.model.show_edits()
    hands.frames(1, 0)
    wires = len(hands.model.scenario.railway.netlist.wires)
    assert "[wires]" not in hands.file_text and len(hands.things.wiring.wires) == wires
    hands.choose("feed.left")
    hands.press("Erase")
    assert len(hands.rest().railway.netlist.wires) == wires - 1


@pytest.mark.slow
def test_an_exercise_offers_only_its_kinds_and_is_solved_here():
    hands = Builder("exercise-3")
    hands.press("Part")
    assert {offer.kind for offer in hands.dialogs.top.shown} == {"fork", "doubler", "fixed-switch"}
    hands.key("esc")
    hands.add("doubler")
    hands.connect("clock.right", "doubler", "doubler.out", "selector")
    assert judge(hands.rest()).met
    hands.do("Edit")
    hands.frames(1, 0)
    assert not hands.schematic.editing


def timed_toggle():
    hands = Driver("toggle", (1024, 600))
    hands.key("space")
    hands.do("Timing diagram")
    hands.settle()
    hands.settle()
    return hands, hands.panel("Schematic").timing


def test_the_timing_diagram_goes_to_a_step_and_exports_what_it_shows():
    hands, timing = timed_toggle()
    stop = timing.page.stop
    hands.press("Fewer steps")
    hands.settle()
    hands.frames(1, 0)
    canvas = hands.find("Steps").rect
    hands.click((canvas.right - 5, canvas.centery))
    hands.settle()
    assert hands.step == timing.page.stop == stop // 2
    hands.do("Step forward")
    hands.settle()
    hands.settle()
    hands.press("Export the timing diagram…")
    words = shlex.split(hands.dialogs.top.command)
    assert "--timing" in words and words[words.index("--steps") + 1] == f"{stop // 2},{stop}"


@pytest.mark.slow
def test_an_enlarged_schematic_is_what_is_saved_and_exported(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    hands = Builder("toggle")
    hands.key("v", "s")
    hands.settle()
    width, height = pygame.image.load(next(tmp_path.glob("*.png"))).size
    assert width == 2100 and height < 1600  # the disc's is square
    hands.key("ctrl+e")
    assert "--schematic" in hands.dialogs.top.command


@pytest.mark.slow
@pytest.mark.parametrize("name", ["fork", "tour", "exercise-5"])
def test_random_hands_break_nothing_and_undo_brings_it_all_back(name):
    hands = Builder(name)
    rng = random.Random(name)
    text = hands.file_text
    keys = "c y l n x o i enter esc up left right shift+down z shift+z space"
    keys += " ctrl+z ctrl+y ctrl+c ctrl+v"
    for k in range(100):
        places = [*hands.places().values(), hands.schematic.canvas.rect.center]
        places = [at for at in places if hands.schematic.canvas.rect.collidepoint(at)]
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
            hands.type(f"n{k}" * (getattr(hands.dialogs.top, "items", None) == []))
            hands.key("enter")
            hands.dialogs.close_all()
        hands.model.notices.say("")
        if k % 30 == 0:
            hands.rest()
    while hands.model.file.document.can_undo:
        hands.key("ctrl+z")
    assert (
        hands.rest().railway.cells() == open_scenario(name).railway.cells()
        and hands.file_text == text
    )


def test_the_timing_diagram_is_never_another_scenes():
    hands, timing = timed_toggle()
    assert list(timing.page.passes) == ["in", "out"]
    hands.model.file.open("flip-flop")
    while hands.model.scenario.title != "Flip-flop":
        hands.frames(1, 0)
    hands.frames(1, 0)
    assert timing.page is None or list(timing.page.passes) == ["left", "right"]
