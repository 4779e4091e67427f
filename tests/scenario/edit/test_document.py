import os
import random
import subprocess
import sys
import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

import pentagrid
from pentagrid.api import open_scenario
from pentagrid.automaton.states import BLUE, RED, WHITE
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import ball, parse_cell, sides
from pentagrid.geometry.placement import Placement
from pentagrid.layout.compact.route import connect
from pentagrid.railway.kit import paper_kit
from pentagrid.railway.track import Track
from pentagrid.scenario.edit.disc_edits import DiscEdits
from pentagrid.scenario.edit.document import Document
from pentagrid.scenario.model import View
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.storage import recovery
from pentagrid.scenario.storage.watch import FileWatch
from pentagrid.text.statements import comments

FAR = parse_cell("2584(4)")

FLIP_FLOP = Document.open("flip-flop").text

CHAIN = """\
# My first circuit.
Format = 1  # always
title = "Chain"

[Parts]  # two of them
f = "fork"  # splits
gate = { Kind = "controller" }

# The link.
[[Track]]
from = "f.left"
turns = "2222"  # straight
to = "gate.in"

[[Track]]  # the run-up
turns = 33333
to = "f.in"

[locomotives]
simple = [
    "f.in",  # just one
]

[probes]
through = "gate.out"  # the result
# The end.
"""

INLINE = """\
format = 1
cells.blue = ["2584(2)"]  # dotted
locomotives = { simple = "0(0)" }  # inline
track = [
    { start = ["4(1)", "1(1)"], turns = "22222" },  # first
]
"""

ONE_TABLE = """\
format = 1
[track]  # not a list
start = ["4(1)", "1(1)"]
turns = "22222"
[parts.far]  # a table of its own
kind = "sensor"
at = "2584(2)"
"""

WIRED = """\
format = 1
[circuits.gate.parts]  # reusable
c = "controller"
[circuits.gate.ports]
in = "c.in"
out = "c.out"
[parts]
f = "fork"
g = "gate"  # an instance
[wires]
f.left = "g.in"  # the only wire
[locomotives]
simple = ["f.in"]
[probes]
through = "g.out"
"""


def cells(document):
    return dict(document.scenario.railway.cells())


def passed(document):
    return [event.name for event in ScenarioRun(document.scenario).passes(200)]


def test_painting_over_a_milestone_and_back_leaves_no_raw_cell():
    document = Document.open("doubler")
    before, milestone = cells(document), parse_cell("1(2)")
    DiscEdits(document).paint({milestone: WHITE, FAR: RED})
    assert cells(document) == {c: s for c, s in before.items() if c != milestone} | {FAR: RED}
    DiscEdits(document).paint({milestone: BLUE, FAR: WHITE})
    assert cells(document) == before
    assert "1(2)" not in document.text


def test_a_track_drawn_cell_by_cell_closes_and_carries_a_locomotive():
    loop = open_scenario("loop-1-clockwise-simple").railway
    path = loop.tracks[0].cells
    document = Document("format = 1")
    DiscEdits(document).add_track(track := Track(path[:2], ""))
    for length in (*range(3, len(path) - 1), len(path)):  # a joint takes two cells at once
        DiscEdits(document).replace_track(track, track := Track.through(path[:length]))
    DiscEdits(document).drop_locomotive(parse_cell("1(1)"))
    assert track.closed
    assert cells(document) == loop.cells()


def test_a_refused_edit_changes_nothing_and_gives_the_reason():
    document = Document("format = 1")
    DiscEdits(document).add_track(track := Track((1, 0), "21"))
    text = document.text
    with pytest.raises(PentagridError, match=r"^track 1, at .*turn 1 must be followed by turn 2"):
        DiscEdits(document).replace_track(track, Track((1, 0), "213"))
    with pytest.raises(PentagridError, match="no track or port"):
        DiscEdits(document).drop_locomotive(FAR)
    with pytest.raises(PentagridError, match="fork"):
        DiscEdits(document).place_part("fork", Placement())
    assert document.text == text
    assert document.undo()
    assert not document.can_undo


def test_undo_redo_and_strokes():
    document = Document("format = 1")
    document.begin_stroke()
    for cell in range(5):
        DiscEdits(document).paint({cell: BLUE})
    document.end_stroke()
    DiscEdits(document).paint({9: RED})
    assert document.undo()
    assert cells(document) == dict.fromkeys(range(5), BLUE)
    assert document.undo()
    assert (cells(document), document.dirty, document.undo()) == ({}, False, False)
    assert document.redo()
    DiscEdits(document).paint({8: RED})
    assert not document.can_redo


@pytest.mark.parametrize(("text", "gate"), [(CHAIN, "gate"), (WIRED, "g/c")])
def test_flipping_a_controller_stops_the_locomotive(text, gate):
    document = Document(text)
    before = cells(document)
    assert passed(document) == ["through"]
    DiscEdits(document).flip(gate)
    assert passed(document) == []
    assert cells(document) == before | {document.scenario.railway.part(gate).colour_cell: RED}


@pytest.mark.parametrize("text", [CHAIN, WIRED])
def test_removing_a_part_leaves_the_rest_in_place(text):
    document = Document(text)
    parts, tracks = (
        DiscEdits(document).parts,
        [t.cells for t in DiscEdits(document).tracks if t.turns],
    )
    DiscEdits(document).remove_part("f")
    assert DiscEdits(document).parts == tuple(part for part in parts if part.name != "f")
    assert sorted(t.cells for t in DiscEdits(document).tracks if t.turns) == sorted(tracks)
    assert sorted(comments(document.text)) == sorted(comments(text))


def test_a_part_turns_with_all_that_is_joined_to_it():
    document = Document.open("sensor-red")
    before = cells(document)
    DiscEdits(document).rotate_part("sensor", 2)
    assert cells(document) == {Placement(0, 2)(cell): state for cell, state in before.items()}


def test_a_part_set_apart_from_a_wired_circuit_keeps_its_wires():
    document = Document(WIRED)
    before = cells(document)
    DiscEdits(document).place_part("doubler", Placement(parse_cell("1346269(4)")))
    assert before.items() < cells(document).items()
    assert 'f.left = "g.in"' in document.text


def test_connecting_two_ports_makes_a_loop():
    document = Document("format = 1")
    DiscEdits(document).place_part("fork", Placement())
    left, entry = (DiscEdits(document).parts[0].port(name).joint for name in ("left", "in"))
    DiscEdits(document).add_track(track := connect(DiscEdits(document).parts, (), left, entry))
    DiscEdits(document).drop_locomotive(track.cells[3])
    DiscEdits(document).add_probe(DiscEdits(document).parts[0].port("right").cells[1])
    assert len(passed(document)) > 3
    assert 'from = "fork.left"' in document.text


def test_saving_keeps_the_text_and_stores_the_view(tmp_path):
    path = tmp_path / "chain.toml"
    path.write_text(CHAIN)
    document = Document.open(str(path))
    document.save()
    assert path.read_text() == CHAIN
    view = View(FAR, 36.0, 2.5, 0.25 - 0.125j, follow=True)
    document.describe(title='A "quoted"\\ title')
    document.save(view=view)
    reopened = open_scenario(str(path))
    assert (reopened.view, reopened.title) == (view, 'A "quoted"\\ title')
    assert not document.dirty


def test_a_saved_circuit_opens_from_its_record(tmp_path):
    document = Document(WIRED)
    document.save(tmp_path / "wired.toml")
    assert "[layout]" in document.text
    reopened = Document.open(str(tmp_path / "wired.toml"))
    assert cells(reopened) == cells(document)
    assert reopened.loaded.built.kept


def test_a_failed_save_loses_nothing(tmp_path, monkeypatch):
    path = tmp_path / "chain.toml"
    path.write_text(CHAIN)
    document = Document.open(str(path))
    DiscEdits(document).flip("gate")

    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(PentagridError, match=r"chain\.toml.*No space left"):
        document.save()
    assert document.dirty
    assert path.read_text() == CHAIN
    assert list(tmp_path.iterdir()) == [path]


def test_a_change_on_disk_is_seen_once(tmp_path):
    (path := tmp_path / "chain.toml").write_text(CHAIN)
    watch = FileWatch({path: CHAIN})
    path.unlink()
    assert not watch.changed()
    path.write_text(INLINE)
    assert [watch.changed(), watch.changed()] == [True, False]


def test_unsaved_edits_go_to_a_recovery_file(tmp_path, monkeypatch):
    monkeypatch.setattr(recovery, "folder", lambda: tmp_path / "recovery")
    document = Document.open("fork")
    assert document.write_recovery() is None
    DiscEdits(document).paint({FAR: RED})
    path = document.write_recovery()
    assert recovery.recoveries() == [path]
    assert open_scenario(str(path)).railway.cells() == cells(document)


class RandomEdit:
    """One edit at a random place. Each sort of edit says what it should do to the pieces."""

    def __init__(self, document, rng):
        self.document = document
        self.rng = rng
        self.edits = DiscEdits(document)
        self.cell = rng.choice(ball(rng.choice([0, FAR, parse_cell("987(1)")]), 3))
        self.part = rng.choice(self.edits.parts) if self.edits.parts else None
        self.track = rng.choice(self.edits.tracks) if self.edits.tracks else None
        #: What there should be afterwards.
        self.parts = set(self.edits.parts)
        self.tracks = {(track.start, track.turns) for track in self.edits.tracks}

    def paint(self):
        state = self.rng.randrange(3)
        self.edits.paint({self.cell: state})
        assert cells(self.document).get(self.cell, WHITE) == state

    def add_track(self):
        if self.part:
            start = self.rng.choice(self.part.ports).joint
        else:
            start = (self.cell, self.rng.choice(sides(self.cell)))
        new = Track(start, "".join(self.rng.choices("23", k=4)))
        self.edits.add_track(new)
        self.tracks.add((new.start, new.turns))

    def lengthen_track(self):
        old = self.track
        new = Track(old.start, old.turns + self.rng.choice("1234"))
        self.edits.replace_track(old, new)
        self.tracks ^= {(old.start, old.turns), (new.start, new.turns)}

    def remove_track(self):
        self.edits.remove_track(self.track)
        self.tracks.remove((self.track.start, self.track.turns))

    def drop_locomotive(self):
        front = self.rng.choice(self.track.cells)
        self.edits.drop_locomotive(front, self.rng.random() < 0.5)
        assert cells(self.document)[front] == RED

    def add_probe(self):
        self.edits.add_probe(self.rng.choice(self.track.cells))

    def place_part(self):
        kind = self.rng.choice(list(paper_kit().kinds))
        name = self.edits.place_part(kind, Placement(self.cell, 3))
        self.parts.add(self.document.scenario.railway.part(name))

    def remove_part(self):
        self.edits.remove_part(self.part.name)
        self.parts.remove(self.part)

    def move_part(self):
        placement = Placement(self.cell, self.rng.randrange(5))
        self.edits.move_part(self.part.name, placement)
        assert self.document.scenario.railway.part(self.part.name).placement == placement

    def flip_part(self):
        self.edits.flip(self.part.name)
        assert self.document.scenario.railway.part(self.part.name).red != self.part.red

    def check_pieces(self):
        now = DiscEdits(self.document)
        assert set(now.parts) == self.parts
        laid = {(track.start, track.turns) for track in now.tracks if track.turns}
        assert laid == {(start, turns) for start, turns in self.tracks if turns}


def random_edit(document, rng):
    """Make one edit, and check that it did to the pieces what was asked and no more."""
    edit = RandomEdit(document, rng)
    choices = [edit.paint, edit.add_track, edit.place_part, document.undo]
    if edit.track:
        choices += [edit.lengthen_track, edit.remove_track, edit.drop_locomotive, edit.add_probe]
    if edit.part:
        choices += [edit.remove_part, edit.move_part, edit.flip_part]
    chosen = rng.choice(choices)
    chosen()
    if chosen not in (edit.move_part, edit.flip_part, document.undo):
        edit.check_pieces()


@pytest.mark.parametrize("seed", range(int(os.environ.get("SEEDS", 4))))
@pytest.mark.parametrize(
    "text", ["format = 1", CHAIN, INLINE, ONE_TABLE, WIRED, FLIP_FLOP], ids=range(6)
)
def test_after_any_edits_save_then_open_gives_the_same_cells(text, seed, tmp_path):
    document, rng = Document(text), random.Random(seed)
    for _ in range(30):
        before = document.text
        try:
            random_edit(document, rng)
        except PentagridError as error:
            assert document.text == before
            assert "TOML" not in str(error)
    document.save(tmp_path / "edited.toml")
    assert open_scenario(str(tmp_path / "edited.toml")).railway.cells() == cells(document)
    assert sorted(comments(document.text)) == sorted(comments(text))


FORMS = {
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "mixed": lambda text: text.replace("]\n", "]\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "marked": lambda text: text.encode("utf-8-sig") + b"\x1a",
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "cp1252": lambda text: text.encode("cp1252"),
    "no last end": lambda text: text.rstrip().encode(),
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_what_was_not_edited_keeps_its_bytes(form, tmp_path):
    text = CHAIN.replace("My first", "Café, my first")
    (path := tmp_path / "chain.toml").write_bytes(form(text))
    document = Document.open(str(path))
    document.save()
    assert path.read_bytes() == form(text)
    document.describe(title="Thé")
    document.save()
    assert path.read_bytes() == form(text.replace('"Chain"', '"Thé"'))
    document.describe(title="链")
    document.save()
    assert open_scenario(str(path)).title == "链"


@given(st.text(st.sampled_from("ab \n\"\\'é"), max_size=12))
def test_a_description_keeps_its_paragraphs(tail):
    document = Document('format = 1\ndescription = """\nOne,\nwrapped.\n \nTwo.\n"""\n')
    shown = document.scenario.description
    assert shown == "One, wrapped.\n\nTwo."
    document.describe("Untitled", shown)
    assert not document.dirty
    document.describe(description=shown + tail)
    assert (
        tomllib.loads(document.text)["description"] == "One,\nwrapped.\n\nTwo." + tail or not tail
    )


def test_the_step_the_overlays_and_the_projection_are_saved(tmp_path):
    view = View(step=10**30, overlays=frozenset({"track", "names"}), projection="band")
    Document(CHAIN).save(path := tmp_path / "a.toml", view)
    assert open_scenario(str(path)).view == view
    assert pentagrid.load(path).time == 0


def test_american_keys_are_edited_in_place_and_users_names_stay_apart():
    parts = 'center = { kind = "sensor", color = "red", at = "0(0)" }\ncentre = { kind = "sensor"'
    document = Document(f'format = 1\n[parts]\n{parts}, at = "2584(4)" }}\n')
    DiscEdits(document).flip("centre")
    DiscEdits(document).flip("center")
    assert {part.name: part.red for part in DiscEdits(document).parts} == {
        "center": False,
        "centre": True,
    }
    assert 'color = "blue"' in document.text


def test_a_change_of_metadata_is_no_change(tmp_path):
    (path := tmp_path / "chain.toml").write_text(CHAIN)
    watch = FileWatch({path: CHAIN})
    path.chmod(0o600)
    os.utime(path, (1, 1))
    assert not watch.changed()
    path.unlink()
    path.write_text(CHAIN)
    assert not watch.changed()


def test_the_recovery_file_follows_the_edits_and_is_offered_once_its_window_has_gone(
    tmp_path, monkeypatch
):
    monkeypatch.setattr(recovery, "folder", lambda: tmp_path)
    script = f"""
import pathlib
from pentagrid.scenario.edit.disc_edits import DiscEdits
from pentagrid.scenario.edit.document import Document
from pentagrid.scenario.storage import recovery
recovery.folder = lambda: pathlib.Path({str(tmp_path)!r})
document = Document("format = 1")
for cell in (1, 2):
    DiscEdits(document).paint({{cell: 1}})
    document.write_recovery()
print(flush=True)
input()
"""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], **pipes) as window:
        window.stdout.readline()
        assert recovery.recoveries() == []
        window.kill()
    (path,) = recovery.recoveries()
    assert open_scenario(str(path)).railway.cells() == {1: BLUE, 2: BLUE}

    path.unlink()
    document = Document("format = 1")
    DiscEdits(document).paint({1: RED})
    document.write_recovery()
    document.undo()
    assert document.write_recovery() is None
    assert list(tmp_path.iterdir()) == []
