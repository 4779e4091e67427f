"""Each format, read back."""

import base64
import io
import os
import re
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
import reference
from command import PENTAGRID, pentagrid
from fontTools.ttLib import TTFont
from PIL import Image

from pentagrid import Automaton
from pentagrid.api import open_scenario
from pentagrid.figures.disc.compose import quiet
from pentagrid.figures.disc.moments import moments
from pentagrid.figures.drawing import tikz
from pentagrid.figures.options.figure import Options
from pentagrid.geometry.camera import Camera
from pentagrid.geometry.cells import CENTRE, ball, parse_cell
from pentagrid.geometry.routes import separation
from pentagrid.geometry.tiling import Tiling
from pentagrid.picture.palettes import PALETTES
from pentagrid.scenario.run import ScenarioRun

COLOURS = np.array(PALETTES["paper"].states)
TITLE = r"""a<b> & $x^2$ 5% a_b \alpha {#~|} "q" it's -- é"""
SVG = "{http://www.w3.org/2000/svg}"


def save_figure(scenario, path, steps=0, **options):
    Automaton(scenario).save_figure(path, steps, **options)


def samples(camera, width, dpi, least):
    """Each cell over `least` points wide and the pixel at its centre, in a disc `width` wide."""
    radius = width / 2 - 0.25
    for cell in ball(CENTRE, 7):
        point = camera.point_of(cell)
        if Tiling.of(5, 4).shape.width * radius * (1 - abs(point) ** 2) > least:
            x, y = width / 2 + radius * point.real, width / 2 - radius * point.imag
            yield cell, (int(y * dpi / 72), int(x * dpi / 72))


def wrong_cells(image, spots, states):
    return [cell for cell, at in spots if abs(image[at] - COLOURS[states.get(cell, 0)]).max() > 6]


def slow(*cases):
    return [pytest.param(case, marks=pytest.mark.slow) for case in cases]


@pytest.mark.parametrize("form", ["pdf", *slow("png", "svg", "eps", "tex")])
def test_every_cell_has_its_colour_out_to_the_rim(form, speckled, raster, tmp_path):
    states = speckled.railway.cells()
    for name in ("a.png", f"b.{form}"):
        save_figure(speckled, tmp_path / name, width="2in", dpi=720)
    png, image = raster(tmp_path / "a.png", 720), raster(tmp_path / f"b.{form}", 720)
    assert png.shape == image.shape == (1440, 1440, 3)
    spots = list(samples(Camera(), 144, 720, 1.05))
    # Coloured cells are drawn down to half the size of white ones.
    spots += [(cell, at) for cell, at in samples(Camera(), 144, 720, 0.6) if states.get(cell)]
    assert len({cell for cell, _ in spots}) > 400
    assert wrong_cells(image, spots, states) == []
    assert abs(image - png).mean() < 2.5


@pytest.mark.parametrize("miss", [1e-15, *slow(0, -1e-15, 1e-12, 1e-9, -1e-8, 1e-6)])
def test_a_side_through_the_centre_of_the_disc(miss, speckled, raster, tmp_path):
    offset = complex(Tiling.of(5, 4).shape.midpoints[1]) * (
        1 + miss / abs(Tiling.of(5, 4).shape.midpoints[1])
    )
    options = {"width": "1.5in", "dpi": 480, "offset": (offset.real, offset.imag)}
    spots = list(samples(Camera.at(CENTRE, offset=offset), 108, 480, 2))
    images = []
    for form in ("png", "pdf", "svg"):
        save_figure(speckled, tmp_path / f"a.{form}", **options)
        images.append(raster(tmp_path / f"a.{form}", 480))
        assert wrong_cells(images[-1], spots, speckled.railway.cells()) == []
        assert abs(images[-1] - images[0]).mean() < 3.5
    save_figure(speckled, tmp_path / "a.tex", **options)
    assert not re.search(r"\de[-+]?\d|nan|inf\b|-0\.00\b", (tmp_path / "a.tex").read_text())


def test_a_strip_shows_the_reference_steppers_states(raster, tmp_path):
    cells, path = dict(open_scenario("doubler").railway.cells()), tmp_path / "strip.pdf"
    width = 3 * 100 + 2 * 5
    assert (
        pentagrid("figure", "doubler", "--steps", "7-9", "--width", f"{width}pt", "-o", path).status
        == 0
    )
    image, spots = raster(path, 288), list(samples(Camera(), 100, 288, 3))
    for step in range(10):
        if step >= 7:
            assert wrong_cells(image[:, (step - 7) * 420 :], spots, cells) == []
            assert wrong_cells(image[:, (step - 7) * 420 :], spots, reference.step(cells)) != []
        cells = reference.step(cells)


@pytest.mark.parametrize("form", ["svg", *slow("pdf", "eps", "tex")])
def test_a_crop_is_that_piece_of_the_whole(form, speckled, raster, tmp_path):
    # The radius is 100 points in both, and the margin a quarter of a point.
    save_figure(speckled, tmp_path / "whole.png", width="200.5pt", dpi=288)
    save_figure(speckled, tmp_path / f"part.{form}", width="120.5pt", crop=(-0.2, -0.305, 1, 0.9))
    whole, part = raster(tmp_path / "whole.png", 288), raster(tmp_path / f"part.{form}", 288)
    assert abs(part[6:476, 6:476] - whole[46:516, 326:796]).mean() < 3


def test_nothing_lies_outside_a_crop_and_cut_sides_stay_curves(tmp_path):
    path = tmp_path / "a.svg"
    options = {
        "zoom": 3,
        "labels": True,
        "overlay": ["track", "parts", "sectors"],
        "transparent": True,
    }
    save_figure(open_scenario("fork"), path, width="100pt", crop=(-1, -0.5, 1, 1), **options)
    outlines = [element.get("d") for element in ElementTree.parse(path).iter(f"{SVG}path")]
    xy = np.array(re.findall(r"-?[\d.]+", " ".join(outlines)), float).reshape(-1, 2)
    assert xy.min() >= 0 and (xy.max(axis=0) <= (100, 75.2)).all()
    assert sum(outline.count("C") for outline in outlines) >= 8


@pytest.mark.slow
def test_the_page_is_as_wide_as_asked(tool, compiled, tmp_path):
    for form in ("pdf", "svg", "eps", "tex", "png"):
        name = tmp_path / f"{form}.{form}"
        assert (
            pentagrid("figure", "fork", "--steps", "0-5", "--width", "89mm", "-o", name).status == 0
        )
    for pdf in (tmp_path / "pdf.pdf", compiled(tmp_path / "tex.tex")):
        info = tool("pdfinfo", pdf)
        assert re.search(r"Pages: +1\n", info) and re.search(r"Page size: +252\.283 x", info)
        assert len(tool("pdfimages", "-list", pdf).splitlines()) == 2
    assert ElementTree.parse(tmp_path / "svg.svg").getroot().get("width") == "252.283465pt"
    assert re.search(r"HiResBoundingBox: 0\.0+ 0\.0+ 252\.2834", (tmp_path / "eps.eps").read_text())
    with Image.open(tmp_path / "png.png") as image:
        assert image.width == 1051 and round(image.info["dpi"][0]) == 300


@pytest.mark.parametrize("form", ["pdf", "eps", "tex"])
def test_a_title_comes_out_as_typed_in_an_embedded_font(form, tool, compiled, tmp_path):
    path = tmp_path / f"a.{form}"
    assert (
        pentagrid("figure", "fork", "--depth", 1, "--labels", "--title", TITLE, "-o", path).status
        == 0
    )
    if form == "eps":
        assert b"/FontType 42" in path.read_bytes() and b"/FontType 3" not in path.read_bytes()
        tool("gs", "-q", "-dEPSCrop", "-sDEVICE=pdfwrite", "-o", tmp_path / "a.pdf", path)
    pdf = compiled(path) if form == "tex" else tmp_path / "a.pdf"
    text = tool("pdftotext", "-raw", pdf, "-")
    assert TITLE.replace(" ", "") in text.replace(" ", "") and "1(3)" in text
    fonts = tool("pdffonts", pdf).splitlines()[2:]
    assert fonts and all("Type 3" not in font and font.split()[-5] == "yes" for font in fonts)


def test_svg_text_is_text_and_brings_its_glyphs(tmp_path):
    save_figure(open_scenario("fork"), tmp_path / "a.svg", title=TITLE + "\x00\x1b", width="120mm")
    root = ElementTree.parse(tmp_path / "a.svg").getroot()
    assert [text.text.rstrip() for text in root.iter(f"{SVG}text")] == [TITLE]
    data = re.search(r"base64,([^)]+)", root.find(f".//{SVG}style").text)[1]
    assert set(map(ord, TITLE)) <= set(TTFont(io.BytesIO(base64.b64decode(data))).getBestCmap())


@pytest.mark.parametrize("title", ["Локомотив α", "五角格"])
def test_other_scripts_look_the_same_in_every_format(title, raster, tmp_path):
    inks = []
    for form in ("png", "pdf", "tex"):
        save_figure(
            open_scenario("fork"), tmp_path / f"a.{form}", title=title, depth=0, width="2in"
        )
        inks.append((raster(tmp_path / f"a.{form}", 300)[:60, :600].sum(axis=2) < 400).sum())
    assert min(inks) > 400 and max(inks) < 1.25 * min(inks)


@pytest.mark.slow
def test_the_same_input_gives_the_same_bytes(tmp_path):
    """Another process, at another time, with other hashes and a matplotlibrc of its own."""
    (tmp_path / "matplotlibrc").write_text(
        "savefig.bbox: tight\nfont.family: serif\npdf.fonttype: 3\nsvg.fonttype: path\n"
        "savefig.dpi: 50\npath.sketch: (1, 100, 2)\npatch.antialiased: False\ntext.usetex: True\n"
    )
    words = [
        "figure",
        "sensor-red",
        "--steps",
        "4,6",
        "--labels",
        "--title",
        "T",
        "--overlay",
        "track",
    ]
    names = [f"a.{form}" for form in ("pdf", "svg", "eps", "png", "tex", "gif")]
    script = "from pentagrid.cli.main import main\n"
    script += f"for name in {names}: assert not main({words} + ['-o', name])"
    changed = {"PYTHONHASHSEED": "7", "SOURCE_DATE_EPOCH": "86400", "DISPLAY": ""}
    subprocess.run([PENTAGRID[0], "-c", script], cwd=tmp_path, env=os.environ | changed, check=True)
    for name in names:
        assert pentagrid(*words, "-o", tmp_path / f"again-{name}")[:2] == (0, "")
        assert (tmp_path / name).read_bytes() == (tmp_path / f"again-{name}").read_bytes(), name


def test_a_default_disc_is_a_small_pdf_of_curves(tmp_path):
    for name in ("a.pdf", "a.svg"):
        assert pentagrid("figure", "selector-double", "-o", tmp_path / name).status == 0
    assert (tmp_path / "a.pdf").stat().st_size < 300_000
    assert (tmp_path / "a.svg").read_text().count("\nC ") > 1000


def test_a_png_is_smooth_and_may_be_transparent(tmp_path):
    save_figure(open_scenario("fork"), tmp_path / "a.png", width="333px", transparent=True)
    with Image.open(tmp_path / "a.png") as image:
        assert image.size == (333, 333)
        assert image.getpixel((2, 2))[3] == 0 and image.getpixel((166, 166)) == (255,) * 4
        assert len(set(np.asarray(image)[..., 3].ravel())) > 50


def test_tikz_can_be_input_and_recoloured(compiled, raster, tmp_path):
    save_figure(
        open_scenario("doubler"), tmp_path / "disc.tex", depth=2, title="a_b <c>", width="2in"
    )
    text = (tmp_path / "disc.tex").read_text()
    green = re.sub(r"(\\definecolor\{pentagridBlue\}\{RGB\}).*", r"\1{0,200,0}", text)
    (tmp_path / "disc.tex").write_text(green)
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\usepackage{tikz}\begin{document}\input{disc} after\end{document}"
    )
    image = raster(tmp_path / "paper.tex", 50)
    assert (abs(image - (0, 200, 0)).max(axis=2) < 3).sum() > 500
    assert not (abs(image - COLOURS[1]).max(axis=2) < 3).any()


@pytest.mark.slow
def test_the_fullest_tikz_figure_fits_pdflatex(speckled, compiled, tmp_path, monkeypatch):
    """Memory goes with the points, so a figure a tenth as full must take under a tenth of it."""

    def memory(name):
        used, total = re.search(
            r"(\d+) words of memory out of (\d+)",
            compiled(name).with_suffix(".log").read_text(errors="replace"),
        ).groups()
        return int(used), int(total)

    monkeypatch.setattr(tikz, "MAX_POINTS", tikz.MAX_POINTS // 10)
    save_figure(speckled, tmp_path / "bare.tex", depth=0)
    save_figure(speckled, tmp_path / "full.tex", width="300mm", labels=True)
    assert 0.3 < (tmp_path / "full.tex").read_text().count("(") / tikz.MAX_POINTS <= 1
    (bare, total), (full, _) = memory(tmp_path / "bare.tex"), memory(tmp_path / "full.tex")
    assert bare + 10 * (full - bare) < 0.9 * total


def frames_of(path):
    with Image.open(path) as gif:
        assert gif.info["loop"] == 0
        for k in range(gif.n_frames):
            gif.seek(k)
            yield np.asarray(gif.convert("RGB")).astype(int), gif.info["duration"]


def test_a_gif_shows_each_step_for_its_time(tmp_path):
    cells, path = dict(open_scenario("controller-red").railway.cells()), tmp_path / "a.gif"
    assert (
        pentagrid("figure", "controller-red", "--steps", "0-29", "--fps", 3, "-o", path).status == 0
    )
    frames, spots = list(frames_of(path)), list(samples(Camera(), 360, 96, 6))
    ends = np.cumsum([duration for _, duration in frames])
    assert ends[-1] == 10_000 and 4 < len(frames) < 12 and frames[-1][1] > 6000
    for step in range(30):
        image = frames[np.searchsorted(ends, (step + 0.5) * 1000 / 3)][0]
        assert wrong_cells(image, spots, cells) == []
        cells = reference.step(cells)


def test_a_gif_frame_may_outlast_the_formats_longest_delay(tmp_path):
    save_figure(open_scenario("fork"), tmp_path / "a.gif", [0] * 8, fps=0.01, width="40px")
    assert sum(duration for _, duration in frames_of(tmp_path / "a.gif")) == 800_000


@pytest.mark.parametrize("glide", [1, 3])
def test_a_following_camera_keeps_the_locomotive_in_the_middle(glide, tmp_path):
    options = {"follow": True, "glide": glide, "width": "160px", "times": True}
    save_figure(open_scenario("loop-3-clockwise-simple"), tmp_path / "a.gif", "0-11", **options)
    frames = list(frames_of(tmp_path / "a.gif"))
    assert (
        11 * glide <= len(frames) <= 12 * glide and sum(duration for _, duration in frames) == 3000
    )
    for image, _ in frames:
        rows, columns = np.nonzero(abs(image - COLOURS[2]).max(axis=2) < 3)
        assert np.hypot(rows.mean() - 80, columns.mean() - 80) < (2 if glide == 1 else 58)


def test_a_still_camera_stays_though_the_scenario_follows(tmp_path):
    scenario = open_scenario("add")
    assert scenario.view.follow
    save_figure(scenario, tmp_path / "a.gif", "0-5", follow=False, width="100px")
    first, *rest = (
        abs(image - COLOURS[1]).max(axis=2) < 3 for image, _ in frames_of(tmp_path / "a.gif")
    )
    assert rest and all((blue != first).mean() < 0.02 for blue in rest)


def test_the_camera_options(speckled, raster, tmp_path):
    save_figure(speckled, tmp_path / "a.png", centre="7(2)", rotation=-40, width="144pt", dpi=360)
    spots = samples(Camera.at(parse_cell("7(2)"), -40), 144, 360, 3)
    assert wrong_cells(raster(tmp_path / "a.png", 0), spots, speckled.railway.cells()) == []
    save_figure(speckled, tmp_path / "b.png", zoom=2, width="144pt", dpi=360)
    save_figure(speckled, tmp_path / "c.png", crop=(-0.5, -0.5, 0.5, 0.5), width="144pt", dpi=360)
    assert abs(raster(tmp_path / "b.png", 0) - raster(tmp_path / "c.png", 0)).mean() < 0.1


def test_a_following_camera_keeps_to_one_locomotive_between_distant_steps():
    tour = open_scenario("tour")

    def last_cell(steps):
        options = Options.read(tour, "gif", {"steps": steps, "follow": True})
        return list(moments(ScenarioRun(tour), options, quiet))[-1].cell

    assert last_cell("0,40") == last_cell("40") == last_cell("0-40")
    assert separation(last_cell("40"), tour.railway.part("selector").placement.cell) < 10
