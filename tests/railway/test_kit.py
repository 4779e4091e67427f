import json
import re

import pytest
import reference
from command import CASES, pentagrid

from pentagrid.errors import PentagridError
from pentagrid.geometry.cells import parse_cell
from pentagrid.railway.kit import paper_kit
from pentagrid.railway.netlist import End
from pentagrid.scenario import catalogue
from pentagrid.scenario.checks.check import check
from pentagrid.scenario.read.loading import load, load_scenario
from pentagrid.scenario.run import ScenarioRun

OWN = (CASES / "own-part.toml").read_text()
CROSSING = (CASES / "crossing-kind.toml").read_text()
SPLITTER = OWN[: OWN.index("[parts]")]
#: From the paper's section 3: (entry, double, red) to the exits with their sizes, and the colour.
PAPER = {
    "fixed-switch": {
        (side, double, False): ([("out", double)], False)
        for side in ("left", "right")
        for double in (False, True)
    },
    "fork": {("in", False, False): ([("left", False), ("right", False)], False)},
    "doubler": {("in", False, False): ([("out", True)], False)},
    "selector": {
        ("in", False, False): ([("simple", False)], False),
        ("in", True, False): ([("double", False)], False),
    },
    "controller": {
        ("in", False, False): ([("out", False)], False),
        ("in", False, True): ([], True),
        ("signal", False, False): ([], True),
        ("signal", False, True): ([], False),
    },
    "sensor": {
        ("in", False, False): ([("out", False)], False),
        ("in", False, True): ([("out", False), ("changed", False)], False),
        ("set", False, False): ([], True),
        ("set", False, True): ([], True),
    },
}


def opened(text):
    return load_scenario(text, "a.toml")


def passes(scenario, steps):
    return [(event.step, event.name) for event in ScenarioRun(scenario).passes(steps)]


def with_table(text, table):
    return f'{text}\n[automaton]\nrule = "paper"\ntable = """\n{table}\n"""'


@pytest.mark.parametrize("name", PAPER)
def test_running_a_part_finds_what_the_paper_says_of_it(name):
    found = {
        (p.entry, p.double, p.red): ([(out.port, out.double) for out in p.exits], p.red_after)
        for p in paper_kit().kinds[name].passages
    }
    assert found == PAPER[name]


@pytest.mark.parametrize("table", [None, "n_states:4"])
def test_a_copy_of_the_fork_is_laid_run_and_checked_as_the_fork_is(table):
    as_fork = "format = 1\n" + OWN[OWN.index("[parts]") :]
    for old, new in (
        ("splitter", "fork"),
        (".port", ".left"),
        (".feed", ".in"),
        ("starboard", "right"),
    ):
        as_fork = as_fork.replace(old, new)
    own, fork = opened(with_table(OWN, table) if table else OWN), opened(as_fork)
    assert own.kit.own == ["splitter"] and fork.kit.own == []
    assert own.railway.cells() == fork.railway.cells()
    assert passes(own, 200) == passes(fork, 200) != []
    assert check(own, 200).sound


def test_an_own_kind_is_placed_by_hand_and_takes_no_double():
    scene = 'parts.s = { kind = "splitter", at = "7(2)" }\nparts.d = "doubler"\n'
    scenario = opened(SPLITTER.replace("format = 1", f'format = 1\n{scene}wires.d.out = "s.feed"'))
    assert scenario.railway.part("s").placement.cell == parse_cell("7(2)")
    [fault] = check(scenario, 0).doubles
    assert "a splitter takes only simple ones" in fault.message


def test_roads_may_cross_inside_a_part_under_added_rules():
    scenario = opened(CROSSING)
    kind = scenario.kit.kinds["cross"]
    assert [kind.exits_from(f"{road}-in") for road in "ab"] == [["a-out"], ["b-out"]]
    assert [port.name[0] for port in kind.ports] == list("abab")
    assert not scenario.railway.netlist.crossings
    assert [name for _, name in passes(scenario, 1200)][:4] == list("abab")
    assert check(scenario, 400).sound


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (re.sub(r"W WWRWW WWBBB R\n", "", CROSSING), r"cross: it jams: .* '.-in', at step \d+"),
        (
            CROSSING.replace("R WWWWW WWBBB W\n", ""),
            r"cross: it (jams|leaks|does not come to rest)",
        ),
        (
            OWN.replace('"2(5)", "3(3)"', '"3(3)"'),
            r"it leaks: .* 'feed', at step 5 the cell 2\(5\)",
        ),
        (OWN.replace('"2(3)", ', ""), r"it jams: .* 'feed', at step \d"),
        (
            with_table(SPLITTER.replace("track =", 'red = ["999(2)"]\ntrack ='), "R WWWWW WWWWW B"),
            r"it is not at rest: .* 999\(2\) changes at step 1",
        ),
        (OWN.replace('"5(2)", ', ""), r"the port 'port' lacks its milestone 5\(2\)"),
        (OWN.replace("kinds.splitter", "kinds.fork"), "already the name"),
        (OWN.replace("blue =", "bleu ="), "did you mean 'blue'"),
        (
            OWN.replace('"8(3)", "3(3)", "1(3)"', '"8(3)", "1(3)", "3(3)"'),
            r"ports 2\.cells: .*side",
        ),
        (OWN.replace('kind = "in"', 'kind = "out"'), "needs an entry"),
        (
            OWN.replace("at-least = 40", "longest = true"),
            "only the paper's six parts, and no split",
        ),
    ],
    ids=lambda value: "" if "format" in value else value,
)
def test_a_kind_that_does_not_work_is_refused(text, cause):
    with pytest.raises(PentagridError, match=rf"a\.toml, line \d+.*{cause}"):
        opened(text)


def test_a_part_in_which_a_locomotive_runs_for_ever_is_refused():
    loop = 'format = 1\nparts.s = "fixed-switch"\nwires.s.out = "s.left"'
    railway = opened(loop).railway
    names = opened(loop).tiling.cell_name
    entry = [names(cell) for cell in railway.part("s").port("right").cells]
    kind = f"[kinds.trap]\nblue = {[*map(names, railway.cells())]}\n"
    kind += f"track = {[*map(names, railway.rails)]}\n"
    kind += f'ports = [{{ name = "in", kind = "in", cells = {entry} }}]'
    with pytest.raises(
        PentagridError, match=r"does not come to rest: .* 'in', at step \d+ the cell"
    ):
        opened(f"format = 1\n{kind}")


def test_a_railway_is_validated_under_a_table_that_adds_to_the_papers(tmp_path):
    loop = 'format = 1\nparts.f = "fork"\nwires.f.left = { to = "f.in", at-least = 40 }\n'
    loop += 'locomotives.simple = ["f.in"]\n'
    unlisted = check(opened(loop), 0).unlisted
    word = next(word for word in unlisted if word.startswith("B") and "R" not in word)
    rule = f"{word} W"  # a milestone that the paper leaves alone now goes out
    turns = opened(loop).railway.tracks[0].turns
    by_hand = f'format = 1\nparts.f = "fork"\ntrack = [{{ from = "f.left", turns = "{turns}" }}]'
    with pytest.raises(PentagridError, match=r"line 3: track 1, at"):
        opened(with_table(by_hand, f"n_states:4\n{rule}"))
    assert opened(with_table(loop, "n_states:4")).kit.rules.state_count == 4
    (path := tmp_path / "a.toml").write_text(with_table(loop, rule))
    status, out, _ = pentagrid("check", path, "--json")
    assert status == 1 and "no locomotive" in json.loads(out)["disturbed"][0]["message"]


def test_a_bundled_circuit_keeps_its_cells_under_a_table_with_one_more_state():
    text = catalogue.files()["toggle"].read_text()
    assert opened(with_table(text, "n_states:4")).railway.cells() == opened(text).railway.cells()


def test_a_saved_layout_is_dropped_when_a_kind_is_redrawn():
    def digest(text):
        return load(text, "a.toml").built.record["digest"]

    assert digest(OWN) != digest(OWN.replace('"53(5)",', '"53(5)", "9999(2)",'))


@pytest.mark.parametrize("length", [21, 25, 41, 99, 301])
def test_a_loop_has_the_exact_length_that_it_asks_for(length):
    scenario = opened(
        f'format = 1\nparts.f = "fork"\nwires.f.left = {{ to = "f.in", length = {length} }}\n'
        'locomotives.simple = ["f.in"]\nprobes = { left = "f.left", back = "f.in" }'
    )
    (left, _), (back, _) = passes(scenario, length + 6)[:2]
    assert back - left == length + 1
    if length < 30:
        cells = start = dict(scenario.railway.cells())
        for _ in range(back):
            cells = reference.step(cells)
        assert cells == start


@pytest.mark.parametrize("length", [0, 3, 80, 81])
@pytest.mark.parametrize("closed", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_any_wire_may_have_an_exact_length(length, closed):
    text = 'format = 1\nparts = { f = "fork", s = "fixed-switch" }\n'
    text += (
        f'wires.f.left = {{ to = "s.left", length = {length} }}\n' + 'wires.s.out = "f.in"' * closed
    )
    assert opened(text).railway.length(End("f", "left")) == length


@pytest.mark.parametrize(("length", "cause"), [(5, "has length 21"), (40, "ask for 39 or 41")])
def test_a_length_that_cannot_be_laid_is_refused(length, cause):
    with pytest.raises(PentagridError, match=cause):
        opened(f'format = 1\nparts.f = "fork"\nwires.f.left = {{ to = "f.in", length = {length} }}')


def test_a_part_may_have_cells_of_an_added_state_and_hold_a_locomotive():
    # A locomotive lights 2(1). Its neighbour 5(1) counts through three states, and puts it out.
    table = "n_states:6\nvar a={0,1,2}\n" + "".join(f"var {v}=a\n" for v in "bcdefghij")
    table += "0,2,1,5,0,0,1,0,0,0,0,2\n"
    for state, seen, after in (5, 2, 3), (3, "a", 4), (4, "a", 5), (2, 4, 0):
        table += f"{state},{seen},b,c,d,e,f,g,h,i,j,{after}\n"
    scenario = opened(with_table(OWN.replace("track = [", '5 = ["5(1)"]\ntrack = ["2(1)",'), table))
    [passage] = scenario.kit.kinds["splitter"].passages
    assert sum(frame.get(parse_cell("2(1)")) == 2 for frame in passage.frames) == 3
    assert check(scenario, 200).sound
