import random
import re
from dataclasses import replace

import pytest
from command import pentagrid
from random_netlists import random_netlist
from rig import Rig, bundled_circuit

from pentagrid.api import open_scenario
from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import parse_cell
from pentagrid.geometry.placement import Placement
from pentagrid.layout.compact import arrange, turns
from pentagrid.layout.lay import lay
from pentagrid.railway.kit import paper_kit
from pentagrid.railway.listed import ListedRailway
from pentagrid.railway.netlist import Attachments, End, Netlist, Node, Wire
from pentagrid.railway.parts import Part
from pentagrid.railway.track import Track
from pentagrid.scenario.model import Scenario
from pentagrid.scenario.read.library import bundled_layouts
from pentagrid.scenario.read.loading import load_scenario
from pentagrid.scenario.run import ScenarioRun

KINDS = paper_kit().kinds


@pytest.fixture(autouse=True)
def no_polish(monkeypatch):
    monkeypatch.setattr(arrange, "_POLISH_WORK", 0)


def end(text):
    return End(*text.split("."))


def netlist(parts, wires, ports="", **flags):
    return Netlist(
        {name: Node(kind) for name, kind in (part.split(":") for part in parts.split())},
        tuple(Wire(*map(end, wire.split(">")), **flags) for wire in wires.split()),
        {port: end(port) for port in ports.split()},
    )


LOOP = netlist("f:fork", "f.left>f.in")
TOGGLE = netlist("f:fork c:controller", "f.left>c.in f.right>c.signal", "f.in c.out")
# The fork's left exit goes to the switch's right hand, so two wires must cross.
TWISTED = netlist("f:fork s:fixed-switch", "f.left>s.left f.right>s.right", "f.in s.out")


def pairs(wires):
    return {(wire.source, wire.target) for wire in wires}


def test_polishing_makes_a_cycle_shorter(monkeypatch):
    rough = lay(TOGGLE)
    monkeypatch.setattr(arrange, "_POLISH_WORK", 100_000)
    polished = lay(TOGGLE)
    assert len(polished.railway.cells()) < len(rough.railway.cells())
    assert lay(TOGGLE).record == polished.record


def test_a_crossing_is_added_where_it_is_needed_and_kept_in_the_record():
    laid = lay(TWISTED)
    assert len(laid.railway.parts) == 5
    assert Rig(laid).send("f.in") == ["s.out", "s.out"]
    assert lay(TWISTED, record=laid.record).railway == laid.railway


@pytest.mark.parametrize("seed", range(8))
def test_a_random_netlist_behaves_as_its_wires_say(seed):
    """Each part is fed from earlier ones only, and so every locomotive comes out."""
    rng = random.Random(seed)
    kinds = rng.choices(["fork", "fixed-switch", "sensor"], k=5)
    bare = Netlist({f"p{k}": Node(kind) for k, kind in enumerate(kinds)})
    onward, exits, entries = {}, [], []
    for name in bare.parts:
        for port in (
            port for port in bare.ends(name) if bare.is_entry(port) and port.port != "set"
        ):
            if exits and rng.random() < 0.8:
                onward[exits.pop(rng.randrange(len(exits)))] = port
            else:
                entries.append(port)
        exits += (
            port
            for port in bare.ends(name)
            if port.port in ("out", "left", "right") and not bare.is_entry(port)
        )

    def ideal(port):
        if not bare.is_entry(port):
            return ideal(onward[port]) if port in onward else [str(port)]
        ways = ("left", "right") if bare.parts[port.part].kind == "fork" else ("out",)
        return sorted(name for way in ways for name in ideal(End(port.part, way)))

    wires = tuple(Wire(*pair) for pair in onward.items())
    rig = Rig(lay(Netlist(bare.parts, wires, {str(port): port for port in entries + exits})))
    for port in rng.choices(entries, k=5):
        assert rig.send(str(port)) == ideal(port)


@pytest.mark.parametrize(("seed", "size"), [(0, 3), (4, 3), (0, 4), (2, 4), (1, 6), (3, 6)])
def test_the_tracks_of_a_random_netlist_with_cycles_make_its_wires(seed, size):
    given = random_netlist(seed, size, ports=seed % 2 == 0)
    laid = lay(given)
    found = {wire.source: wire.target for wire in laid.railway.netlist.wires}
    for wire in given.wires:
        target = found[wire.source]
        while target.part not in given.parts:
            crossing, part = target.part.split("/")
            target = found[End(f"{crossing}/selector", "double" if part == "doubler" else "simple")]
        assert target == wire.target


def test_a_large_tree_of_blocks_and_many_loose_parts_are_laid():
    toggle, parts, wires = bundled_circuit("toggle"), {}, []
    for k in range(1, 16):
        parts[f"f{k}"] = Node("fork")
        parts |= {f"t{k}/{name}": node for name, node in toggle.parts.items()}
        for wire in toggle.wires:
            source, target = (End(f"t{k}/{e.part}", e.port) for e in (wire.source, wire.target))
            wires.append(replace(wire, source=source, target=target))
        wires.append(Wire(End(f"t{k}/gate", "out"), End(f"f{k}", "in")))
        if k > 1:
            wires.append(Wire(End(f"f{k // 2}", ("left", "right")[k % 2]), End(f"t{k}/fork", "in")))
    parts |= {f"loose-{k}": Node(kind) for k, kind in enumerate(10 * list(KINDS))}
    laid = lay(Netlist(parts, tuple(wires)), library=bundled_layouts(["toggle"]))
    assert pairs(laid.railway.netlist.wires) == pairs(wires)
    assert len(laid.railway.parts) == len(parts)


def test_a_bundled_circuit_keeps_its_tracks_inside_a_larger_cycle():
    text = """format = 1
    parts = { t = "toggle", s = "fixed-switch" }
    wires = { "t.out" = "s.right", "s.out" = "t.in" }"""
    turns = {track.turns for track in load_scenario(text, "loop.toml").railway.tracks}
    [signal] = [t for t in open_scenario("toggle").railway.tracks if "signal" in t.name]
    assert signal.turns in turns


@pytest.mark.parametrize("wiring", [LOOP, netlist("a:fork b:fork", "a.left>b.in")])
def test_a_least_length_is_kept(wiring):
    railway = lay(replace(wiring, wires=(replace(wiring.wires[0], at_least=90),))).railway
    assert railway.length(wiring.wires[0].target) >= 90


@pytest.mark.parametrize("double", [False, True])
def test_a_locomotive_starts_on_an_entry_that_nothing_feeds(double):
    marks = Attachments(
        {end("s.in"): double}, {name: End("s", name) for name in ("simple", "double")}
    )
    simulation = ScenarioRun(Scenario(lay(netlist("s:selector", ""), marks).railway))
    assert [event.name for event in simulation.passes(30)] == ["double" if double else "simple"]


@pytest.mark.slow
def test_wires_start_from_parts_placed_by_hand_and_keep_clear_of_the_rest():
    fork = Part("f", KINDS["fork"], Placement(parse_cell("3(2)"), 2))
    doubler = Part("d", KINDS["doubler"], Placement(parse_cell("54321(4)")))
    lead = Track(doubler.port("out").joint, "2222")
    given = netlist(
        "f:fork c:controller d:doubler e:sensor", "f.left>c.in f.right>c.signal c.out>d.in"
    )
    laid = lay(given, parts=[fork, doubler], tracks=[lead])
    assert pairs(laid.railway.netlist.wires) == pairs(given.wires)
    assert {fork, doubler} <= set(laid.railway.parts)
    assert lead in laid.railway.tracks
    assert lay(given, parts=[fork, doubler], record=laid.record).kept
    moved = replace(fork, placement=Placement(parse_cell("3(2)"), 3))
    assert not lay(given, parts=[moved, doubler], record=laid.record).kept


def test_what_cannot_be_laid_is_refused_by_its_ports():
    with pytest.raises(PentagridError, match=r"s\.\w+ -> s\.\w+ cannot be laid"):
        lay(netlist("s:sensor", "s.out>s.set s.changed>s.in", short=True))
    with pytest.raises(PentagridError, match=r"f\.left cannot be joined to f\.in: .* by hand"):
        lay(netlist("f:fork", "f.left>f.in", longest=True), parts=[Part("f", KINDS["fork"])])


@pytest.mark.parametrize(
    "given", [netlist("f:fork", "f.left>f.in", longest=True), random_netlist(2, 12)]
)
def test_what_is_too_large_goes_on_rings(given):
    laid = lay(given)
    assert laid.record["method"] == "rings"
    assert lay(given, record=laid.record).kept
    with pytest.raises(PentagridError, match="version 99"):
        lay(given, record={**laid.record, "version": 99})


def test_a_record_is_followed_with_no_search_even_if_a_better_layout_exists(monkeypatch):
    longer = lay(replace(LOOP, wires=(replace(LOOP.wires[0], at_least=60),))).record["wires"]
    record = {**lay(LOOP).record, "wires": longer}
    monkeypatch.setattr(turns, "TrackRouter", None)
    laid = lay(LOOP, Attachments({end("f.in"): False}), record=record)
    assert laid.kept
    assert [track.turns for track in laid.railway.tracks] == [longer[0][2]]


def test_a_record_outlives_new_colours_but_not_new_wires():
    record = lay(TOGGLE).record
    recoloured = replace(TOGGLE, parts={**TOGGLE.parts, "c": Node("controller", red=True)})
    laid = lay(recoloured, record=record)
    assert laid.kept
    assert laid.railway.part("c").red
    assert not lay(replace(TOGGLE, wires=TOGGLE.wires[:1]), record=record).kept


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"method": "guess"}, "neither"),
        ({"digest": 3}, "no digest"),
        ({"extra": 1}, "unknown key, 'extra'"),
        ({"wires": 5}, "row 1 of its wires"),
        ({"wires": []}, "wrong number of wires"),
        ({"wires": [["f.left", "f.in", "222"]]}, "do not lead to f.in"),
        ({"wires": [["f.left", "f.in", "<"]]}, "do not lead to f.in"),
        ({"wires": [["f.left", "f.in", "25"]]}, "from 1 to 4"),
        ({"wires": [["f.in", "f.left", "2"]]}, "'f.in' is not a port"),
        ({"places": []}, "gives 'f' no place"),
        ({"places": [["f", "1(6)", 0]]}, "sectors go from 1 to 5"),
        ({"places": [["f", "0(0)", 7]]}, "rotation 7"),
        ({"added": [["f", "fork"]]}, "cannot be added"),
    ],
)
def test_a_damaged_record_is_refused(change, cause):
    with pytest.raises(PentagridError, match=f"damaged: .*{re.escape(cause)}"):
        lay(LOOP, record={**lay(LOOP).record, **change})


@pytest.mark.parametrize("marks", [Attachments(), Attachments({end("a.in"): False})])
def test_a_record_whose_tracks_break_the_rules_is_refused(marks):
    given = netlist("a:fork b:fork", "a.left>b.in")
    record = {**lay(given).record, "wires": [["a.left", "b.in", "2132"]]}
    with pytest.raises(PentagridError, match=r"damaged: .*turn 1 must be followed"):
        lay(given, marks, record=record)


def test_a_record_that_joins_other_ports_is_refused():
    given = netlist("a:fork b:fork", "a.left>b.in")
    with pytest.raises(PentagridError, match=r"does not join a\.left to b\.in"):
        lay(given, record={**lay(given).record, "wires": [["a.right", "b.in", ""]]})


def test_wires_give_way_to_a_piece_placed_on_their_saved_tracks():
    laid = lay(LOOP)
    across = Track(laid.railway.tracks[0].cells[5:7], "2222")
    again = lay(LOOP, tracks=[across], record=laid.record)
    assert not again.kept
    assert pairs(again.railway.netlist.wires) == pairs(LOOP.wires)


def test_the_command_saves_the_layout_and_keeps_comments(tmp_path):
    path = tmp_path / "loop.toml"
    path.write_text('format = 1\n# mine\n[parts]\nf = "fork"\n[wires]\nf.left = "f.in"\n')
    before = open_scenario(str(path)).railway.cells()
    status, out, _ = pentagrid("layout", str(path))
    assert (status, out) == (0, f"{path}: 1 part, {len(before)} non-white cells\n")
    assert "# mine" in path.read_text()
    assert "[layout]" in path.read_text()
    assert isinstance(railway := open_scenario(str(path)).railway, ListedRailway)
    assert railway.cells() == before


def test_the_command_leaves_bundled_files_alone(tmp_path):
    assert "with -o" in pentagrid("layout", "crossing").err
    assert pentagrid("layout", "crossing", "-o", str(tmp_path / "copy.toml")).status == 0
    assert "no wires" in pentagrid("layout", "fork", "-o", str(tmp_path / "fork.toml")).err
