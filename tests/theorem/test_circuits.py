"""The check of circuits in any layout passes what is right, and finds what is broken."""

from dataclasses import replace
from functools import cache

import pytest

from pentagrid.api import open_scenario
from pentagrid.layout.planar.crossings import planarise
from pentagrid.layout.rings import block
from pentagrid.layout.rings.atlas import Atlas
from pentagrid.layout.rings.cases.recording import CaseFailedError, RecordingRules, within
from pentagrid.layout.rings.cases.tiles import check_tiles
from pentagrid.layout.rings.lines import Arc
from pentagrid.machine import compiler
from pentagrid.machine.program import parse
from pentagrid.railway.kit import paper_kit
from pentagrid.railway.netlist import End
from pentagrid.scenario.read.programs import unit_of
from pentagrid.theorem import circuits, layouts, programs
from pentagrid.theorem.argument import Claim
from pentagrid.theorem.results import failure_scenario

KIT = paper_kit()
MODELS = {model.name: model for model in circuits.crossings_and_switches(KIT)}
TWO_OF_EACH = parse("inc X\ninc X\ndec X else 1\ndec X else 2", "a.rm")


@cache
def timings():
    return check_tiles(KIT, RecordingRules(KIT.rules)).timings


def rewired(netlist, change):
    return replace(netlist, wires=tuple(map(change, netlist.wires)))


@pytest.mark.parametrize("name", MODELS)
def test_a_switch_follows_the_model_in_any_layout(name):
    model = MODELS[name]
    assert circuits.check_in_any_layout(model, timings()) >= len(model.behaviour.moves)


@pytest.mark.parametrize("model", circuits.switches_as_drawn(KIT), ids=lambda model: model.name)
def test_the_papers_own_switches_can_race(model):
    with pytest.raises(CaseFailedError, match=r"not yet through|spare locomotive"):
        circuits.check_in_any_layout(model, timings())


def test_a_signal_on_a_wire_of_any_length_races():
    model = MODELS["the flip-flop"]
    netlist = rewired(model.netlist, lambda w: replace(w, short=w.target.port == "in" and w.short))
    with pytest.raises(CaseFailedError, match="left/gate may be entered while") as caught:
        circuits.check_in_any_layout(model._replace(netlist=netlist), timings())
    assert caught.value.step > 0
    assert caught.value.start[caught.value.cell] == KIT.locomotive


@pytest.mark.parametrize("on_cells", [False, True])
def test_a_crossing_with_its_exits_swapped_fails(on_cells):
    model = MODELS["the crossing"]
    ports = model.netlist.ports
    swapped = {**ports, "a-out": ports["b-out"], "b-out": ports["a-out"]}
    model = model._replace(netlist=replace(model.netlist, ports=swapped))
    with pytest.raises(CaseFailedError, match="at 'a-in'"):
        if on_cells:
            circuits.check_on_cells(model, KIT.automaton, lambda words: None)
        else:
            circuits.check_in_any_layout(model, timings())


def test_a_unit_with_any_one_colour_wrong_fails():
    unit = circuits.unit_by_itself("a unit", unit_of("compact"))
    assert circuits.check_in_any_layout(unit, timings())
    for name in unit.red_in("0") | unit.red_in("1"):
        node = unit.netlist.parts[name]
        parts = {**unit.netlist.parts, name: node._replace(red=not node.red)}
        broken = unit._replace(netlist=replace(unit.netlist, parts=parts))
        with pytest.raises(CaseFailedError):
            circuits.check_in_any_layout(broken, timings())


@pytest.mark.parametrize("construction", ["compact", "paper"])
def test_a_program_with_two_jumps_swapped_fails(construction, monkeypatch):
    assert programs.check_instructions("a", TWO_OF_EACH, construction, KIT, timings()) >= 8
    swap = {End("line-3/entry", "left"): End("line-4/entry", "left")}
    swap |= {new: old for old, new in swap.items()}
    netlist = programs.compiled(TWO_OF_EACH, construction, KIT)
    netlist = rewired(netlist, lambda w: replace(w, target=swap.get(w.target, w.target)))
    monkeypatch.setattr(programs, "compiled", lambda *_: netlist)
    with pytest.raises(CaseFailedError, match="in place of a simple locomotive at line-3"):
        programs.check_instructions("a", TWO_OF_EACH, construction, KIT, timings())


def test_a_jump_that_overtakes_the_spent_answer_is_found(monkeypatch):
    monkeypatch.setattr(compiler, "SENSOR_GAP", 0)
    far_jump = parse("inc X\ngoto 20\n" + "inc X\n" * 17 + "dec X else 3", "a.rm")
    with pytest.raises(CaseFailedError, match="and then line 20"):
        programs.check_instructions("a", far_jump, "compact", KIT, timings())


def test_a_corner_that_is_not_among_the_cases_is_found(monkeypatch):
    netlist = programs.compiled(parse("inc X", "a.rm"), "compact", KIT)
    unit = unit_of("compact")
    assert layouts.check_layout("a", netlist, unit)
    zigzag = block.zigzag

    def bent(address, ring):
        straight = zigzag(address, ring)
        return straight[:-2] + b"\0\0" if ring - len(address) > 20 else straight

    monkeypatch.setattr(block, "zigzag", bent)
    with pytest.raises(CaseFailedError, match="corner that is not among the cases"):
        layouts.check_layout("a", netlist, unit)


def test_arcs_that_are_laid_too_close_fail_at_a_cell_near_both_pieces(monkeypatch, tmp_path):
    netlist = programs.compiled(TWO_OF_EACH, "compact", KIT)
    unit = unit_of("compact")
    assert unit.block
    close = block.BlockBuilder._close
    monkeypatch.setattr(
        block.BlockBuilder,
        "_close",
        lambda self, wire, ring, least: close(self, wire, ring - 2, least),
    )
    with pytest.raises(CaseFailedError, match=r"at step 0, the cell .* too close to") as caught:
        layouts.check_layout("a", netlist, unit)
    failure = caught.value
    atlas = Atlas(planarise(netlist), unit, {})
    close_by = [atlas.address(cell) for cell in within(3, [failure.cell])]
    (line,) = (line for line in atlas.top.lines if f"at {line.source} and" in str(failure))
    assert any(lies_on(one, address) for one in line.stretches for address in close_by)
    tile, prefix = atlas.top.stations[str(failure).split()[-1]]
    assert any(prefix + address in close_by for address in tile.footprint)
    scene = tmp_path / "failure.toml"
    scene.write_text(failure_scenario(Claim(4, "", failure=failure), KIT.automaton))
    assert open_scenario(str(scene)).view.centre == failure.cell


def lies_on(stretch, address):
    if isinstance(stretch, Arc):
        return len(address) == len(stretch.low) and stretch.low <= address <= stretch.high
    return len(address) >= stretch.inner and stretch.tip.startswith(address)


def test_a_unit_whose_next_copy_is_bent_is_found(monkeypatch):
    unit = unit_of("compact")
    assert layouts.check_next_unit("a unit", unit)
    moved = block.RingBlock.moved
    monkeypatch.setattr(block.RingBlock, "moved", lambda self, root: moved(self, root + b"\0"))
    with pytest.raises(CaseFailedError, match="is not taken to its place"):
        layouts.check_next_unit("a unit", unit)


def test_the_cycle_of_a_unit_is_closed_by_its_wires():
    unit = unit_of("compact")
    cycle = layouts.cycle_in(unit)
    joined = [{wire.source.part, wire.target.part} for wire in unit.netlist.wires]
    parts = cycle.parts
    assert len(parts) > 2
    assert all({part, parts[place - 1]} in joined for place, part in enumerate(parts))


@pytest.mark.parametrize("construction", ["compact", "paper"])
@pytest.mark.parametrize(
    "text",
    [
        "halt",
        "a: goto a",
        "set Z = 1\na: inc X\ngoto a",
        "a: dec X else a",
        "a: je X, Y, a\nY := X",
    ],
)
def test_odd_programs_raise_no_false_alarm(text, construction):
    runs = programs.check_instructions("a", parse(text, "a.rm"), construction, KIT, timings())
    assert runs or text == "halt"
