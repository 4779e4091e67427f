"""`pentagrid paper`."""

import csv
import re

import numpy as np
import pytest
from command import pentagrid

from pentagrid.api import open_scenario
from pentagrid.automaton.rules.paper import paper_rules
from pentagrid.figures.drawing import plotting
from pentagrid.figures.drawing.page import Path, Text
from pentagrid.figures.options.figure import Options
from pentagrid.figures.paper.redrawn import figure
from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import cell_name, parse_cell
from pentagrid.picture.palettes import PALETTES
from pentagrid.scenario.checks.paper_runs import paper_runs

NUMBERS = list(range(1, 32))
WHITE, BLUE, RED = PALETTES["paper"].states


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
    assert list(map(int, re.findall(r"Figure (\d+)\.", text))) == NUMBERS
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


def test_figure_22_runs_clockwise_and_23_the_other_way():
    for number, sense in ((22, -1), (23, 1)):
        page = figure(number, "pdf", {})
        times = [item.at.real for item in page.items if isinstance(item, Text)][:8]
        reds = [
            i.outline.points.mean() for i in page.items if isinstance(i, Path) and i.fill == RED
        ]
        wide = page.width / 8.35
        seen = np.array(reds[:8]) - np.array(times) - 1j * (page.height - wide / 2)
        assert (np.sign(np.angle(seen[1:] / seen[:-1])) == sense).all()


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


def test_a_folder_that_cannot_be_made(tmp_path):
    (tmp_path / "file").write_text("")
    assert pentagrid("paper", tmp_path / "file") == (
        1,
        "",
        f"pentagrid: {tmp_path / 'file'}: cannot be made a folder: it is a file\n",
    )
    assert pentagrid("paper", tmp_path / "new", "--palette", "pink").status == 1
    assert not (tmp_path / "new").exists()
