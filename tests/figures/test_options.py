"""What the options do, what is refused, and the Python functions."""

import io
import re
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest
from command import PENTAGRID, pentagrid
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure
from PIL import Image

from pentagrid.api import open_scenario
from pentagrid.errors import PentagridError
from pentagrid.figures.export import export
from pentagrid.figures.notebook import figure, notebook_png
from pentagrid.figures.options import values
from pentagrid.figures.options.figure import FORMATS, Options
from pentagrid.figures.options.table import options_of
from pentagrid.picture.palettes import PALETTES
from pentagrid.railway.listed import ListedRailway
from pentagrid.scenario import catalogue
from pentagrid.scenario.model import OVERLAYS, Scenario

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture
def svg(tmp_path):
    def make(*words, scenario="doubler"):
        assert pentagrid("figure", scenario, *words, "-o", tmp_path / "a.svg") == (0, "", "")
        return (tmp_path / "a.svg").read_text()

    return make


def texts(svg):
    """Each text with its size and its place."""
    return {
        text.text: (
            float(re.search(r"([\d.]+)px", text.get("style"))[1]),
            float(text.get("x")),
            float(text.get("y")),
        )
        for text in ElementTree.fromstring(svg).iter(f"{SVG}text")
    }


def hexed(colour):
    return "#{:02x}{:02x}{:02x}".format(*colour)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("3", [3]),
        ("0 - 3", [0, 1, 2, 3]),
        ("0-25:10, 7", [0, 10, 20, 7]),
        (["1", "4-5"], [1, 4, 5]),
        ("1e30-3e30:1e30", [10**30, 2 * 10**30, 3 * 10**30]),
        ("1" + "0" * 5000, [10**5000]),
        (np.arange(2), [0, 1]),
    ],
    ids=range(7),
)
def test_steps(typed, meant):
    assert list(values.steps(typed)) == meant


def test_several_steps_make_a_strip_or_a_grid_with_their_times(svg):
    strip = texts(svg("--steps", "0-5", "--depth", 1))
    assert list(strip) == [f"t = {step}" for step in range(6)]
    assert len({y for _, _, y in strip.values()}) == 1
    grid = texts(svg("--steps", "9,3,1e40,0", "--columns", 2, "--depth", 1))
    assert list(grid) == ["t = 9", "t = 3", "t = 1.00e40", "t = 0"]
    assert [len(set(axis)) for axis in zip(*grid.values(), strict=True)] == [1, 2, 2]
    assert texts(svg("--steps", "0-1", "--no-times", "--depth", 1)) == {}


def test_labels_appear_only_where_legible_and_lines_keep_their_width(svg):
    counts = []
    for width in ("12mm", "40mm", "89mm", "183mm"):
        made = svg("--labels", "--width", width, "--overlay", "sectors", "parts", "track")
        counts.append(len(found := texts(made)))
        assert all(size >= 6 for size, _, _ in found.values())
        assert min(map(float, re.findall(r"stroke-width: ([\d.]+)", made))) >= 0.25
    assert counts == sorted(set(counts)) and counts[0] <= 1
    made = svg("--labels", "--text-size", "10pt", "--line-width", "0.6pt")
    assert min(size for size, _, _ in texts(made).values()) >= 10
    assert min(map(float, re.findall(r"stroke-width: ([\d.]+)", made))) == 0.6


def test_chosen_cells_are_labelled_numbered_and_highlighted(svg):
    found = texts(made := svg("--labels", "2 (1)", "1(3)", "--highlight", "0(0)"))
    assert set(found) == {"2(1)", "1(3)"} and hexed(PALETTES["paper"].highlight) in made
    # 2(1) is straight up and 1(3) straight down.
    assert found["2(1)"][1] == found["1(3)"][1] == pytest.approx(126.14, abs=0.01)
    assert found["2(1)"][2] < 126 < found["1(3)"][2]
    assert set(texts(svg("--neighbours", "0(0)"))) == {str(k) for k in range(1, 11)}
    assert len(texts(svg("--labels", "--depth", 2, "--width", "300mm"))) == 1 + 5 + 15


def test_each_overlay_and_palette_shows(svg, speckled, tmp_path):
    drawn = set()
    for overlay in [None, *OVERLAYS]:
        export(
            open_scenario("fork") if overlay != "unlisted" else speckled,
            tmp_path / "b.svg",
            {"overlay": overlay, "depth": 3, "steps": 7},
        )
        drawn.add((tmp_path / "b.svg").read_text())
    assert len(drawn) == 1 + len(OVERLAYS) and hexed(PALETTES["paper"].unlisted) in "".join(drawn)
    for name, palette in PALETTES.items():
        made = svg("--palette", name.upper(), "--steps", 7, "--depth", 2)
        assert all(f"fill: {hexed(colour)}" in made for colour in palette.states)
    grey = re.findall(r"#([0-9a-f]{6})\b", svg("--palette", "greyscale", "--overlay", *OVERLAYS))
    assert all(colour == colour[:2] * 3 for colour in grey)


def test_the_centre_may_be_a_part_and_a_program_takes_values(svg):
    assert svg("--centre", "Doubler", "--depth", 2) == svg("--center", "0(0)", "--depth", 2)
    words = "--set", "X=2", "Y=5", "--schematic", "--steps", "1e9000"
    assert "7" in texts(svg(*words, scenario="add"))


REFUSED = [
    ("-o a.jpg", "a.jpg: the ending must be one of .pdf"),
    ("-o nowhere/a.pdf", "there is no folder nowhere"),
    ("--steps 5-2", "--steps: '5-2' does not go forward"),
    ("--steps two", "--steps: 'two' is not a step"),
    ("--width 89", "--width: '89' is not a length"),
    ("--width 1mm", "--width: it must be from 5mm"),
    ("--dpi nan", "--dpi: 'nan' is not a number"),
    ("--zoom 0", "--zoom: '0' is not a number from 0.5 to 8"),
    ("--centre 1(6)", "--centre: '1(6)' is not a cell"),
    ("--centre dubler", "did you mean 'doubler'?"),
    ("--offset 1 1", "inside the unit disc"),
    ("--crop 1 1 0 0", "--crop: give LEFT BOTTOM RIGHT TOP"),
    ("--palette grey", "did you mean 'greyscale'?"),
    ("--overlay trak", "did you mean 'track'?"),
    ("--fps 3", "--fps is only for a GIF"),
    ("--transparent -o a.gif", "--transparent is not for a GIF"),
    ("--glide 2 -o a.gif", "add --follow"),
    ("--schematic --zoom 2", "--zoom is for the disc"),
    ("--title \U0010fffd", "no bundled font has the character U+10FFFD"),
]
TOO_LARGE = [
    ("--steps 0-1e99999", "at most 10,000 frames"),
    ("--steps 0-10000 -o a.gif", "at most 10,000 frames"),
    ("--steps 0-9999 --follow --glide 2 -o a.gif", "at most 10,000 frames"),
    ("--steps 0-400", "at most 400 steps"),
    ("--width 5001mm", "5mm to 5000mm"),
    ("--steps 0-399 --columns 1", "mm high"),
    ("--crop 0 -100 0.01 100", "mm high"),
    ("--width 5000mm --dpi 10000 -o a.png", "a PNG has at most 100,000,000"),
    ("--width 4001px -o a.gif", "a GIF has at most 4,000 a side"),
    ("--steps 0-399 --width 4000mm -o a.tex", "pdflatex's memory"),
    ("--title " + "x" * 1001, "at most 1,000 characters"),
]


@pytest.mark.parametrize(("words", "message"), REFUSED, ids=lambda text: ascii(text[:24]))
def test_a_mistake_is_named_and_the_old_file_kept(words, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.pdf").write_text("old")
    status, out, err = pentagrid("figure", "doubler", "-o", "a.pdf", *words.split())
    assert (status, out) == (1, "") and message in err and err.count("\n") == 1
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("a.pdf", "old")]


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")
def test_past_a_limit_the_refusal_needs_little_memory_and_time(tmp_path):
    script = f"""
import os, resource
os.environ["OPENBLAS_NUM_THREADS"] = "1"
resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
from pentagrid.cli.main import main
for words in {[words for words, _ in TOO_LARGE]}:
    assert main(["figure", "doubler", "-o", "a.pdf", *words.split()]) == 1
"""
    done = subprocess.run(
        [PENTAGRID[0], "-c", script], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    lines = [line for line in done.stderr.splitlines() if not line.startswith("picture")]
    assert all(message in line for (_, message), line in zip(TOO_LARGE, lines, strict=True)), lines
    assert list(tmp_path.iterdir()) == []


ANYTHING = st.one_of(
    st.text("0123456789-.,:e()mptx ", max_size=8),
    st.text(max_size=4),
    st.integers(),
    st.floats(),
    st.booleans(),
)


@given(
    st.dictionaries(
        st.sampled_from([*options_of("figure")]),
        ANYTHING | st.lists(ANYTHING, max_size=4),
        max_size=2,
    )
)
def test_any_values_give_options_or_a_message(asked):
    try:
        options = Options.read(Scenario(ListedRailway()), "gif", asked)
    except PentagridError as error:
        assert "--" in str(error)
    else:
        assert options.width > 0 and min(options.steps) >= 0


def test_progress_is_reported_and_an_interruption_leaves_no_file(tmp_path):
    seen = []

    def progress(done, total):
        seen.append((done, total))
        if done == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        export(
            open_scenario("fork"), tmp_path / "a.gif", {"steps": "0-9", "width": "50px"}, progress
        )
    assert list(dict.fromkeys(seen)) == [(k, 10) for k in range(4)]
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("name", "form"),
    [
        # Outside the slow tests, each scenario has one format, in turn.
        pytest.param(name, form, marks=[pytest.mark.slow] * bool(turn and (turn - k) % 6))
        for turn, name in enumerate(["empty", *catalogue.files()])
        for k, form in enumerate(FORMATS)
    ],
)
def test_every_format_on_every_bundled_scenario(name, form, tmp_path):
    scenario = Scenario(ListedRailway()) if name == "empty" else open_scenario(name)
    starts = {
        "pdf": b"%PDF",
        "svg": b"<?xml",
        "eps": b"%!PS",
        "png": b"\x89PNG",
        "tex": b"% Made",
        "gif": b"GIF89a",
    }
    disc = {"steps": 9, "width": "15mm", "overlay": list(OVERLAYS)}
    # Small, so that no text needs a font embedding: that is what takes the time.
    for given_options in (disc, {"steps": 9, "width": "15mm", "schematic": True}):
        export(scenario, tmp_path / f"a.{form}", given_options)
        assert (tmp_path / f"a.{form}").read_bytes().startswith(starts[form])


def test_python_gets_a_figure_of_the_size_asked():
    made = figure(open_scenario("doubler"), range(3), width="6in", depth=2, title="$x$")
    assert isinstance(made, Figure) and made.get_size_inches()[0] == 6
    assert [text.get_text() for text in made.axes[0].texts] == ["$x$", "t = 0", "t = 1", "t = 2"]
    with pytest.raises(PentagridError, match="did you mean 'palette'"):
        figure(open_scenario("doubler"), pallete="paper")


def test_python_draws_into_given_axes_and_no_others():
    made = Figure((6, 2), dpi=100)
    left, right = made.subplots(1, 2)
    assert figure(open_scenario("doubler"), iter([8]), ax=right, labels=True) is made
    assert not left.patches and left.axison
    made.savefig(out := io.BytesIO(), format="png")
    image, box = np.asarray(Image.open(out).convert("RGB")), right.get_window_extent()
    assert box.width == pytest.approx(box.height)
    assert (
        tuple(image[190 - int(box.y0 + box.y1) // 2, int(box.x0 + box.x1) // 2 + 14])
        == PALETTES["paper"].states[2]
    )
    assert min(text.get_fontsize() for text in right.texts) >= 6


def test_a_notebook_gets_a_png():
    assert Image.open(io.BytesIO(notebook_png(open_scenario("fork"), 3))).size == (440, 440)


def test_matplotlib_is_imported_only_to_export():
    script = (
        "import sys, pentagrid.cli.figure, pentagrid.window.dialogs.export\n"
        "assert not {'matplotlib', 'networkx', 'PIL'} & set(sys.modules)"
    )
    subprocess.run([PENTAGRID[0], "-c", script], check=True)
