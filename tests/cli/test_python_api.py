import json
import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor
from operator import methodcaller

import networkx
import numpy
import pytest
import shapely
from command import pentagrid as command
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

import pentagrid
from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import parse_cell


def test_it_does_what_the_commands_do():
    printed = json.loads(command("run", "sensor-red", "--steps", 14, "--json").out)
    automaton = pentagrid.load("sensor-red")
    assert [passed._asdict() for passed in automaton.passes(14)] == printed["passes"]
    assert automaton.cells() == {c: state for state in ("blue", "red") for c in printed[state]}
    assert automaton.locomotives() == printed["locomotives"]


def test_it_steps_both_ways_and_reads_cells_by_name():
    automaton = pentagrid.load("vertical-down-simple")
    automaton.step(numpy.int8(3))
    assert automaton.trace(["0(0)"], 6) == {"0(0)": [17, 17, 18, 20, 32, 17]}  # table 3
    automaton.seek(6)
    assert (automaton.time, automaton.state("0 (0)"), automaton.rule("0(0)")) == (6, "red", 20)
    assert automaton.cells(1) == {"0(0)": "red", "1(2)": "blue", "1(4)": "blue"}
    automaton.step(10**40)
    assert automaton.at_rest
    assert repr(automaton).endswith("at step 1.00e40>")


def test_a_program_takes_its_registers():
    assert pentagrid.load("add", X=1, Y=1).compute()["X"] == 2


def test_it_draws_into_given_axes_a_file_and_a_notebook(tmp_path):
    automaton, figure = pentagrid.load("fork"), Figure()
    axes = figure.subplots()
    empty = len(axes.get_children())
    assert automaton.figure(ax=axes) is figure
    assert len(axes.get_children()) > empty
    automaton.save_figure(tmp_path / "fork.pdf", range(2))
    assert (tmp_path / "fork.pdf").read_bytes().startswith(b"%PDF")
    first = automaton._repr_png_()
    automaton.step(5)
    assert first.startswith(b"\x89PNG")
    assert automaton._repr_png_() != first


def test_the_public_names_exist_and_bad_input_is_one_kind_of_error():
    assert all(getattr(pentagrid, name).__doc__ for name in pentagrid.__all__)
    assert "doubler" in pentagrid.bundled()
    assert " ".join(pentagrid.neighbours("1(1)")) == (
        "0(0) 2(1) 3(1) 4(1) 2(2) 1(2) 1(5) 7(1) 10(1) 5(2)"
    )
    automaton = pentagrid.load("fork")
    for mistake in (lambda: automaton.state("1(6)"), lambda: automaton.step(-1)):
        with pytest.raises(pentagrid.PentagridError):
            mistake()


def wired(length):
    return {
        "parts": {"f": "fork", "c": "controller"},
        "wires": {"f.left": {"to": "c.signal", "at-least": length}},
        "locomotives": {"simple": ("f.in",)},
        "probes": {"end": "c.signal"},
        "title": None,
    }


def test_a_dictionary_is_loaded_as_its_file_would_be(tmp_path):
    (tmp_path / "a.toml").write_text(
        'format = 1\nparts = { f = "fork", c = "controller" }\n'
        'wires."f.left" = { to = "c.signal", at-least = 20 }\nlocomotives.simple = ["f.in"]'
    )
    automaton = pentagrid.load(wired(numpy.int64(20)))
    assert automaton.cells() == pentagrid.load(tmp_path / "a.toml").cells()
    assert automaton.passes(100)[0].step > 20


@pytest.mark.parametrize(
    ("keys", "told"),
    [
        ({"parts": {"f": "frok"}}, "the dictionary, parts.f: .*fork"),
        ({"parts": {"f": object()}}, "the dictionary, parts.f: .* type object"),
        ({"parts": {3: "fork"}}, "the dictionary, parts: the key 3 must be a string"),
        ({"format": 99}, "the dictionary, format"),
    ],
)
def test_a_mistake_in_a_dictionary_is_named_by_its_keys(keys, told):
    with pytest.raises(pentagrid.PentagridError, match=told):
        pentagrid.load(keys)


def test_a_part_or_a_port_stands_for_its_cell():
    automaton = pentagrid.load(wired(8))
    locomotives = automaton.locomotives()
    assert list(automaton.trace("f.in", 1)) == locomotives
    assert automaton.state("c") == "blue"
    automaton.step(100)
    assert automaton.state("c") == "red"  # its colour cell, which the signal has flipped
    with pytest.raises(pentagrid.PentagridError, match=r"f has no port 'lfet'.*left"):
        automaton.state("f.lfet")


@pytest.mark.parametrize("name", ["fork", "exercise-2"])
def test_check_gives_what_the_command_prints(name):
    printed = json.loads(command("check", name, "--steps", 30, "--json").out)
    assert pentagrid.load(name).check(30) == printed


def test_another_kit_runs_the_same_circuit():
    automaton = pentagrid.load(wired(8), kit="two-states")
    assert automaton.states == ["white", "blue"] and automaton.state("f.in") == "blue"
    assert [passed.probe for passed in automaton.passes(200)] == ["end"]


def test_the_graph_has_the_cells_their_sides_and_their_shapes():
    automaton = pentagrid.load("fork")
    graph = automaton.graph(3)
    assert len(graph) == 1 + 5 + 15 + 40 and networkx.eccentricity(graph, "0(0)") == 3
    assert set(graph["1(1)"]) == {"0(0)", "2(1)", "3(1)", "4(1)", "2(2)"}
    states = dict(graph.nodes(data="state"))
    assert {cell: state for cell, state in states.items() if state != "white"} == automaton.cells(3)
    assert graph.nodes["1(3)"]["pos"] == pytest.approx((0, -0.5558929703))
    outlines = [outline for _, outline in graph.nodes(data="outline")]
    assert shapely.union_all(outlines).area == pytest.approx(sum(o.area for o in outlines), 1e-3)
    assert all(n["outline"].contains(shapely.Point(n["pos"])) for n in graph.nodes.values())
    deep = f"{10**40}(2)"
    assert automaton.graph(1, deep).nodes[deep]["pos"] == pytest.approx((0, 0))


@pytest.mark.parametrize(("around", "zoom"), [(None, 1), ("2(3)", 1.3)])
def test_a_figure_in_the_discs_coordinates_lies_under_the_graph(around, zoom):
    automaton = pentagrid.load("selector-simple")
    figure = automaton.figure(coordinates="disc", centre=around, zoom=zoom, dpi=60)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    pixels = numpy.asarray(canvas.buffer_rgba())[::-1]
    seen = set()
    for node in automaton.graph(1, around).nodes.values():
        x, y = figure.axes[0].transData.transform(node["pos"]).astype(int)
        red, green, _, _ = pixels[y, x]
        assert node["state"] == ("blue" if red < 100 else "red" if green < 100 else "white")
        seen.add(node["state"])
    assert len(seen) > 1
    assert automaton.figure().axes[0].get_xlim() == pytest.approx((0, 89 / 25.4 * 72))
    with pytest.raises(pentagrid.PentagridError, match="leave out rotation"):
        automaton.figure(coordinates="disc", rotation=30)


def test_a_timing_diagram_in_given_axes_has_the_steps_asked_for():
    axes = Figure().subplots()
    pentagrid.load("flip-flop").figure(iter([0, 100]), ax=axes, timing=True)
    ticks = [text.get_text().replace(",", "") for text in axes.texts]
    assert 80 <= max(int(tick) for tick in ticks if tick.isdigit()) <= 100


def test_soups_are_those_of_the_command():
    printed = json.loads(command("census", "life-glider", "--soups", 12, "--json").out)
    life = pentagrid.load("life-glider")
    found = life.census(soups=12)
    assert [(f.code, f.count, f.seed) for f in found] == [
        (one["code"], one["count"], one["soup"]["seed"]) for one in printed["objects"]
    ]
    rarest = found[-1]
    again = pentagrid.load(str(life.soup(rarest.seed)))
    assert rarest.code in [f.code for f in again.census()]
    assert [pattern.code for pattern in rarest.patterns] == [rarest.code]
    with pytest.warns(UserWarning, match="passed max_cells; the first has the seed 1"):
        life.census(max_cells=1, soups=2)


def test_the_gliders_of_a_census_have_their_places_and_headings():
    life = pentagrid.load("life-four-gliders")
    life.step(6)
    (found,) = life.census()
    assert len(tuple(found)) == 6 and found.step == 6
    assert {cell for one in found.patterns for cell in one.cells} == set(life.cells())
    for glider in found.patterns:
        alone = pentagrid.new("B2/S3")
        alone.paste(glider)
        alone.step(10)
        far = Camera().point_of(parse_cell(min(alone.cells())))
        assert glider.heading == pytest.approx(numpy.angle(far, deg=True) % 360, abs=2)
    assert all(one.place in one.cells for one in found.patterns)


@pytest.mark.parametrize("steps", [9, 60])
@pytest.mark.parametrize("heading", [0, 100])
def test_two_gliders_that_are_aimed_at_one_cell_meet_there(steps, heading):
    glider = pentagrid.Pattern.parse("p7q3_00001akd2 B2/S34")
    both = pentagrid.new("B2/S34", (7, 3))
    apart = {}
    for way in (heading, heading + 180):
        alone = pentagrid.new("B2/S34", (7, 3))
        for automaton in (alone, both):
            automaton.paste(glider.aimed("3(2)", steps, way))
        alone.step(steps)
        arrived = alone.census()[0].patterns[0]
        assert arrived.place == "3(2)"
        assert abs((arrived.heading - way + 180) % 360 - 180) <= 180 / 7 + 1
        alone.step(4)
        apart |= alone.cells()
    both.step(steps + 4)
    assert both.cells() != apart
    with pytest.raises(pentagrid.PentagridError, match="has no rule"):
        pentagrid.Pattern.parse("p7q3_00001akd2").aimed("0(0)", 3)
    with pytest.raises(pentagrid.PentagridError, match="number of degrees"):
        glider.aimed("0(0)", 3, float("nan"))


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("tour", {}),
        ("life-glider", {}),
        pytest.param("add", {"Y": 1}, marks=pytest.mark.slow),
        pytest.param("flip-flop", {"kit": "two-states"}, marks=pytest.mark.slow),
    ],
)
def test_a_pickled_automaton_goes_on_and_back_as_the_original(name, options):
    automaton = pentagrid.load(name, **options)
    automaton.step(10**25 if name == "add" else 37)
    copy = pickle.loads(pickle.dumps(automaton))
    for time in (automaton.time, automaton.time + 50, 5):
        automaton.seek(time)
        copy.seek(time)
        assert (copy.locomotives(), copy.values()) == (automaton.locomotives(), automaton.values())
        assert copy.cells(4) == automaton.cells(4)


@pytest.mark.slow
def test_automata_are_swept_in_worker_processes():
    programs = [pentagrid.load("add", X=x, Y=2) for x in range(3)]
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        results = list(pool.map(methodcaller("compute"), programs))
    assert [result["X"] for result in results] == [2, 3, 4]


def test_load_says_what_it_takes():
    with pytest.raises(pentagrid.PentagridError, match="a name, a path or a dictionary, not 3"):
        pentagrid.load(3)
