"""Notes, arrows, and the warning for what does not fit."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
from command import pentagrid

from pentagrid import PentagridError, load
from pentagrid.picture.palettes import PALETTES


@pytest.fixture
def figure(tmp_path):
    """The warnings, and each text with its place."""

    def make(*words):
        status, _, err = pentagrid("figure", "doubler", *words, "-o", tmp_path / "a.svg")
        assert status == 0, err
        texts = ElementTree.parse(tmp_path / "a.svg").iter("{http://www.w3.org/2000/svg}text")
        err = re.sub(r"picture \d+ of \d+\n", "", err)  # progress, on a slow machine
        return err, {one.text: complex(float(one.get("x")), float(one.get("y"))) for one in texts}

    return make


def test_a_note_is_on_its_cell_as_typed_and_below_the_name(figure):
    _, names = figure("--labels", "1(3)", "0(0)")
    err, notes = figure("--note", "1(3)=a=<b> & $x$", "--note", "Doubler=here")
    assert not err and abs(notes["a=<b> & $x$"] - names["1(3)"]) < 2
    assert abs(notes["here"] - names["0(0)"]) < 2
    _, both = figure("--note", "1(3)=here", "--labels", "1(3)")
    assert both["1(3)"] == names["1(3)"] and (both["here"] - both["1(3)"]).imag > 12


def test_a_long_note_near_the_rim_is_wrapped_and_moved_into_the_frame(figure):
    err, lines = figure("--note", "7(2)=" + (words := "a note that is far wider than its cell"))
    assert not err and " ".join(lines) == words and len(lines) > 1


@pytest.mark.parametrize(
    ("words", "named"),
    [
        ("--labels 1(1) 900(2)", "the label 900(2)"),
        ("--labels 1(3) --crop -1 0.1 1 1", "the label 1(3)"),
        ("--labels 2(1) --steps 0-5 --width 60mm", "the label 2(1)"),
        ("--note 900(2)=x 1(1)=x", "the note on 900(2)"),
        ("--arrow 90000(2) 90000(3)", "the arrow from 90000(2) to 90000(3)"),
    ],
)
def test_what_was_named_and_does_not_fit_gets_one_warning(figure, words, named):
    err, _ = figure(*words.split())
    assert re.fullmatch(f"pentagrid: warning: {re.escape(named)} did not fit.*\n", err)


def test_python_and_films_warn_too(tmp_path):
    with pytest.warns(UserWarning, match=r"the label 900\(2\)"):
        load("fork").figure(labels=["900(2)"], depth=2)
    words = "--seconds", 0.1, "--note", "90000(2)=x", "1(1)=y", "-o", tmp_path / "a.gif"
    assert "warning: the note on 90000(2) did" in pentagrid("film", "fork", *words).err


def test_an_arrow_joins_two_cells_with_its_head_at_the_second(tmp_path, raster):
    """2(1) is straight up and 1(3) straight down, so the line between them is the vertical."""
    load("fork").save_figure(path := tmp_path / "a.png", arrow=[("2(1)", "1(3)")], width="400px")
    ink = (raster(path, 0) == PALETTES["paper"].ink).all(axis=2)
    rows, columns = np.nonzero(ink)
    assert abs(columns - 200).max() < 12 and ink[rows.min() : rows.max(), 200].all()
    assert rows.min() < 100 and 270 < ink.sum(axis=1).argmax() < rows.max() < 311


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"note": "0(0)"}, "--note: '0(0)' is not CELL=TEXT"),
        ({"note": {"0(0)": " "}}, "is not CELL=TEXT"),
        ({"note": "9(9)=x"}, "--note: '9(9)' is not a cell"),
        ({"note": "0(0)=" + "x" * 1001}, "at most 1,000 characters"),
        ({"arrow": ["0(0)"]}, "--arrow: an arrow joins two different cells"),
        ({"arrow": ["0(0)", "fork"]}, "two different cells"),
        ({"note": "0(0)=x", "schematic": True}, "--note is for the disc"),
    ],
)
def test_a_mistake_is_named(options, message):
    with pytest.raises(PentagridError, match=re.escape(message)):
        load("fork").figure(**options)
