"""Slides, and films that follow stops or begin at a step."""

import json

import numpy as np
import pytest
import reference
from command import pentagrid
from PIL import Image

from pentagrid import bundled, load
from pentagrid.api import open_scenario
from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import CENTRE, ball
from pentagrid.picture.palettes import PALETTES
from pentagrid.scenario.wording import NO_ACTIONS, worded

LONG = " ".join(f"word{k}" for k in range(70))
STOPS = f"""format = 1
title = "A <b> & $x$"
[[track]]
start = ["1(1)", "0(0)"]
turns = "2222"
[cells]
red = ["1(1)"]
[[stop]]
step = 0
title = "First"
text = "{LONG}"
notes = {{ "1(2)" = "beside" }}
[[stop]]
step = 1
text = "One step on."
"""


@pytest.fixture
def stops(tmp_path):
    (path := tmp_path / "stops.toml").write_text(STOPS)
    return path


@pytest.fixture
def slides(tmp_path, tool):
    """The words on each page."""

    def make(*words):
        status, _, err = pentagrid("figure", *words, "--slides", "-o", tmp_path / "a.pdf")
        assert status == 0 and "warning" not in err, err
        pages = tool("pdftotext", "-raw", tmp_path / "a.pdf", "-").split("\f")[:-1]
        return [" ".join(page.split()) for page in pages]

    return make


def shots(*words):
    return json.loads(pentagrid("film", *words, "--json").out)["shots"]


def test_each_stop_is_a_page_with_all_its_words_and_its_steps_cells(stops, slides, tool, tmp_path):
    first, second = slides(stops, "--depth", 3, "--overlay", "parts")
    assert all(words in first for words in (LONG, "First", "beside", "A <b> & $x$", "Step 0"))
    assert "One step on." in second and "beside" not in second
    assert "720 x 405" in tool("pdfinfo", tmp_path / "a.pdf")
    tool("pdftoppm", "-r", 72, "-png", tmp_path / "a.pdf", tmp_path / "page")
    cells = before = dict(open_scenario(str(stops)).railway.cells())
    for page in (1, 2):
        image = np.asarray(Image.open(tmp_path / f"page-{page}.png").convert("RGB"))
        for cell in ball(CENTRE, 1):
            at = 202.5 * (1 + 1j) + 194 * (Camera().frame_of(cell) @ 0.25j).conjugate()
            colour = PALETTES["paper"].states[cells.get(cell, 0)]
            assert tuple(image[int(at.imag), int(at.real)]) == colour
        cells = reference.step(cells)
    assert cells != before


def test_with_no_stops_each_shot_at_a_part_is_a_page(slides):
    told = [shot["caption"] for shot in shots("toggle", "--start", 30) if shot["part"]]
    pages = slides("toggle", "--start", 30, "--depth", 1)
    assert len(pages) == len(told) > 1
    assert all(caption in page for caption, page in zip(told, pages, strict=True))


def test_python_writes_the_same_slides_whatever_the_present_step(stops, slides, tmp_path):
    slides(stops, "--depth", 1)
    (automaton := load(stops)).step(1)
    automaton.save_figure(tmp_path / "b.pdf", slides=True, depth=1)
    assert (tmp_path / "a.pdf").read_bytes() == (tmp_path / "b.pdf").read_bytes()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--slides -o a.svg", "--slides is only for a PDF"),
        ("--slides --steps 3", "--steps is not for slides"),
        ("--slides --schematic", "--schematic is not for slides"),
        ("--start 3", "--start is for slides: add --slides"),
        ("--slides --start x", "--start: "),
    ],
)
def test_a_mistake_is_named(words, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, _, err = pentagrid("figure", "fork", "-o", "a.pdf", *words.split())
    assert (status, message in err, list(tmp_path.iterdir())) == (1, True, [])


def test_a_film_starts_at_a_step_or_at_the_stop_in_force_there(stops):
    assert shots("flip-flop", "--start", 200, "--seconds", 5)[0]["step"] == 200
    assert shots("add", "--start", "1e130", "--seconds", 1)[0]["step"] == 10**130
    assert [shot["caption"] for shot in shots(stops)] == [LONG, "One step on."]
    assert [shot["caption"] for shot in shots(stops, "--start", 1)] == ["One step on."]


def test_a_film_marks_the_locomotive_by_default_and_a_figure_when_asked(stops, tmp_path):
    def middle(command, *words):
        path = tmp_path / "a.gif"
        assert pentagrid(command, stops, *words, "--width", "320px", "-o", path).status == 0
        with Image.open(path) as image:
            return image.convert("RGB").getpixel((image.height // 2,) * 2)

    red, white, film = PALETTES["paper"].states[2], (255,) * 3, ("--start", 1, "--seconds", 0.1)
    assert middle("film", *film) == white
    assert middle("film", *film, "--overlay", "parts") == red
    assert middle("figure", "--steps", 1) == red
    assert middle("figure", "--steps", 1, "--overlay", "locomotives") == white


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in bundled() if name.startswith("lesson")])
def test_no_stop_of_the_lesson_is_cut_short_on_a_slide(name, slides):
    pages, stops = slides(name, "--depth", 1), open_scenario(name).stops
    assert len(pages) == len(stops) > 0
    for stop, page in zip(stops, pages, strict=True):
        told = worded(f"{stop.text} {stop.result}", NO_ACTIONS)
        assert "".join(told.split()) in page.replace(" ", "")


def test_a_slide_and_a_film_ask_for_no_action_and_state_the_result(stops, slides):
    asking = 'text = "One step on. {do:run} to go on."\nuntil = 2\nresult = "It has moved."'
    stops.write_text(STOPS.replace('text = "One step on."', asking))
    assert "One step on. It has moved." in " ".join(slides(stops)[1].split())
    shots = json.loads(pentagrid("film", stops, "--json").out)["shots"]
    assert shots[1]["caption"] == "One step on. It has moved."
