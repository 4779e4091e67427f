"""`pentagrid paper`."""

import csv
import re

import numpy as np
import pytest
import shapely
from command import pentagrid

from pentagrid.api import open_scenario
from pentagrid.automaton.rules.paper import paper_rules
from pentagrid.figures.drawing import plotting
from pentagrid.figures.drawing.lettering import width_of
from pentagrid.figures.drawing.page import Path, Text
from pentagrid.figures.options.figure import Options
from pentagrid.figures.paper import redrawn
from pentagrid.figures.paper.redrawn import figure
from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import cell_name, parse_cell
from pentagrid.geometry.tiling import PENTAGRID
from pentagrid.picture import glyphs
from pentagrid.picture.palettes import PALETTES
from pentagrid.scenario.checks.paper_runs import paper_runs

NUMBERS = list(range(1, 32))
WHITE, BLUE, RED = PALETTES["paper"].states
TREE = PALETTES["paper"].tree


@pytest.fixture
def drawn(raster, tmp_path):
    def pixels(number, dpi):
        options = Options.read(open_scenario("fork"), "pdf", {})
        (tmp_path / "a.pdf").write_bytes(plotting.encode(figure(number, "pdf", {}), options))
        return raster(tmp_path / "a.pdf", dpi)

    return pixels


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("paper") / "new" / "folder é"
    status, out, _ = pentagrid("paper", folder)
    assert status == 0 and sorted(out.splitlines()) == sorted(map(str, folder.iterdir()))
    return folder


@pytest.mark.slow
def test_every_figure_and_table_is_there_and_compiles(folder, compiled, tool):
    assert sorted(f.name for f in folder.glob("figure-*")) == [
        f"figure-{n:02}.pdf" for n in NUMBERS
    ]
    assert len(list(folder.glob("table-*.tex"))) == 20
    text = tool("pdftotext", compiled(folder / "all.tex"), "-")
    assert list(map(int, re.findall(r"Figure (\d+)\. [A-Z]", text))) == NUMBERS
    assert "The paper does not name S2" in " ".join(text.split())
    assert sorted(map(int, re.findall(r"Table (\d+)", text))) == sorted(
        {r.table for r in paper_runs()}
    )
    assert "Overfull" not in (folder / "all.log").read_text(errors="replace")


@pytest.mark.slow
def test_the_tables_hold_the_papers_numbers(folder):
    for run in paper_runs():
        with (folder / f"table-{run.table:02}-{run.scenario}.csv").open() as file:
            head, *rows = csv.reader(file)
        assert head[1:] == list(map(str, run.times))
        assert rows == [[cell_name(cell), *map(str, row)] for cell, row in run.rows.items()]


@pytest.mark.parametrize(
    ("number", "runs"),
    [
        (19, ["loop-1-anticlockwise-simple", "loop-1-anticlockwise-double"]),
        (26, ["doubler"]),
        (27, ["selector-simple", "selector-double"]),
    ],
)
def test_the_pictures_agree_with_the_papers_tables(number, runs, drawn):
    """A rule's number gives the state of its cell, so the tables say what each picture holds."""
    state = {rule.number: rule.state for rule in paper_rules().listed}
    image = drawn(number, 288)
    wide = 183 / 25.4 * 288 / 6.25
    high = (image.shape[0] + 0.05 * wide) / len(runs)
    for row, name in enumerate(runs):
        run = next(run for run in paper_runs() if run.scenario == name)
        for cell, rules in run.rows.items():
            # Off the cell's middle, where the arrow is.
            points = wide / 2 * (Camera().frame_of(cell) @ (0.22 * np.exp(1j * np.arange(6))))
            for column, rule in enumerate(rules):
                x, y = (
                    (1.05 * column + 0.5) * wide + points.real,
                    row * high + wide / 2 - points.imag,
                )
                red, green, blue = np.median(image[y.astype(int), x.astype(int)], axis=0)
                assert (1 if red < 100 else 2 if green < 100 else 0) == state[rule], (
                    cell,
                    column,
                    blue,
                )


def reds_by_picture(page):
    """For each picture: where its red cells are from its middle, in radii, and their area."""
    for disc in page.discs:
        found = []
        for item in page.items:
            if isinstance(item, Path) and item.fill == RED:
                for run in item.outline.runs():
                    points = (run.points - disc.middle) / disc.radius
                    if abs(points.mean()) < 1:
                        found.append(
                            (points.mean(), shapely.Polygon(np.c_[points.real, points.imag]).area)
                        )
        yield found


@pytest.mark.slow
@pytest.mark.parametrize(("number", "sense"), [(20, -1), (21, 1), (22, -1), (23, 1)])
def test_a_loop_is_run_the_right_way_round_in_cells_that_can_be_seen(number, sense):
    simple = [red for (red,) in list(reds_by_picture(figure(number, "pdf", {})))[:8]]
    places, areas = map(np.array, zip(*simple, strict=True))
    assert (np.sign(np.angle(places[1:] / places[:-1])) == sense).all()
    assert areas.min() > 0.02  # as the paper sees them, some have under 0.01


@pytest.mark.slow
def test_figure_31_begins_with_a_locomotive_that_can_be_seen():
    page = figure(31, "pdf", {})
    times = [i.text for i in page.items if isinstance(i, Text) and i.text.startswith("t = ")]
    assert times == [f"t = {time}" for time in range(1, 6)] * 3
    for reds in list(reds_by_picture(page))[:10:5]:
        (area,) = [area for place, area in reds if place.real > 0.5]  # it comes from the right
        assert area > 0.02


def test_figure_7_numbers_a_sector_up_to_12_with_the_tree_off_the_names():
    page = figure(7, "pdf", {})
    names = [i for i in page.items if isinstance(i, Text) and i.at.real > page.width / 2]
    assert {f"{node}(1)" for node in range(1, 13)} <= {name.text for name in names}
    tree = [i.outline.points for i in page.items if isinstance(i, Path) and i.line == TREE]
    branches = shapely.MultiLineString([np.c_[points.real, points.imag] for points in tree])
    assert len(tree) > 50
    for name in names:
        half = width_of(name.text, name.size) / 2
        x, y = name.at.real, name.at.imag
        assert not branches.intersects(shapely.box(x - half, y, x + half, y + 0.75 * name.size))


def test_an_arrow_beside_a_name_points_one_way():
    arrow = glyphs.short_arrow(0)
    along = (arrow / PENTAGRID.shape.midpoints[0]) * abs(PENTAGRID.shape.midpoints[0])
    assert np.ptp(along.real) > 2 * np.ptp(along.imag)
    assert along[np.abs(along.imag).argmax()].real > along.real.mean()  # the barbs are in front


def test_the_element_of_a_track_has_its_milestones_on_sides_2_and_5(drawn):
    image = drawn(8, 72)
    radius = 178 / 25.4 * 72 / 2.05 / 2
    for left in (0, 2.1 * radius):
        blue = set()
        for sector in range(1, 6):
            at = radius * 1.2 * Camera().point_of(parse_cell(f"1({sector})"))
            if tuple(image[int(radius - at.imag), int(left + radius + at.real)]) == BLUE:
                blue.add(sector)
        assert blue == {2, 5}


@pytest.mark.slow
def test_a_second_run_keeps_what_the_user_has_edited(tmp_path, monkeypatch):
    monkeypatch.setattr(redrawn, "captions", lambda: {1: "Switches."})
    assert pentagrid("paper", tmp_path, "--format", "svg").status == 0
    assert "Figure 1. Switches." in (tmp_path / "captions.txt").read_text()
    mine = (tmp_path / "table-03.tex").read_text() + "% my note\n"
    (tmp_path / "table-03.tex").write_text(mine)
    before = (tmp_path / "figure-01.svg").read_bytes()
    status, out, err = pentagrid("paper", tmp_path, "--format", "svg", "--palette", "greyscale")
    assert status == 0 and "table-03.tex has your own work" in err and "table-03.tex" not in out
    assert (tmp_path / "table-03.tex").read_text() == mine
    assert (tmp_path / "figure-01.svg").read_bytes() != before


def test_a_folder_that_cannot_be_made(tmp_path):
    (tmp_path / "file").write_text("")
    assert pentagrid("paper", tmp_path / "file") == (
        1,
        "",
        f"pentagrid: {tmp_path / 'file'}: cannot be made a folder: it is a file\n",
    )
    assert pentagrid("paper", tmp_path / "new", "--palette", "pink").status == 1
    assert not (tmp_path / "new").exists()
