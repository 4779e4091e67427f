"""No command replaces its own input, or a file of the user's that they did not name."""

import io
import shutil

import pytest
from command import CASES, pentagrid
from PIL import Image

from pentagrid.text.seals import is_sealed, sealed

LOOP = 'format = 1\n# Mine.\nparts.a = "fork"\n'


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("a.toml", "rule a.toml -o a.toml"),
        ("a.toml", "rule --used-by a.toml -o ./a.toml"),
        ("a.txt", "trace a.txt --steps 1 --cells 0(0) -o a.txt"),
        ("a.html", "page a.html -o a.html"),
        ("a.tex", "figure a.tex -o a.tex"),
    ],
)
def test_a_command_does_not_replace_its_input(tmp_path, name, command):
    (tmp_path / name).write_text(LOOP)
    status, _, err = pentagrid(*command.split())
    assert (status, "reads that file" in err) == (1, True)
    assert (tmp_path / name).read_text() == LOOP


def test_a_file_that_the_input_names_is_an_input_too(tmp_path):
    for name in ("late.toml", "late.rule"):
        shutil.copy(CASES / name, name)
    assert pentagrid("rule", "late.toml", "-o", "late.rule").status == 1
    assert (tmp_path / "late.rule").read_bytes() == (CASES / "late.rule").read_bytes()


def test_layout_replaces_its_scenario_but_not_a_file_that_it_uses(tmp_path):
    library = '[circuits.pair.parts]\na = "fork"\n'
    (tmp_path / "used.toml").write_text(f"format = 1\n{library}")
    (tmp_path / "a.toml").write_text('format = 1\nuse = ["used.toml"]\nparts.p = "pair"\n')
    assert pentagrid("layout", "a.toml", "-o", "used.toml").status == 1
    assert (tmp_path / "used.toml").read_text().endswith(library)
    for output in ("b.toml", "b.toml", "a.toml"):
        assert pentagrid("layout", "a.toml", "-o", output).status == 0
    assert "[layout]" in (tmp_path / "a.toml").read_text()


def test_census_writes_again_and_keeps_an_annotated_scenario(tmp_path):
    census = "census", "life-glider", "--scenarios", "found"
    assert pentagrid(*census)[::2] == pentagrid(*census)[::2] == (0, "")
    (written,) = (tmp_path / "found").iterdir()
    annotated = written.read_text() + "# It goes north.\n"
    written.write_text(annotated)
    status, _, err = pentagrid(*census)
    assert (status, written.name in err, written.read_text()) == (0, True, annotated)


@pytest.mark.parametrize("form", ["pdf", "svg", "eps", "png", "tex"])
def test_a_seal_leaves_a_figure_as_it_looks_and_breaks_with_any_edit(tmp_path, raster, form):
    plain = tmp_path / f"plain.{form}"
    assert pentagrid("figure", "fork", "--width", "2cm", "-o", plain).status == 0
    data = sealed(plain.read_bytes(), plain.suffix)
    assert is_sealed(data, plain.suffix)
    assert not is_sealed(plain.read_bytes(), plain.suffix)
    assert not is_sealed(data[:20] + b"~" + data[20:], plain.suffix)
    if form == "png":
        Image.open(io.BytesIO(data)).verify()
    if form != "tex":
        (tmp_path / f"sealed.{form}").write_bytes(data)
        assert (raster(tmp_path / f"sealed.{form}", 50) == raster(plain, 50)).all()


def test_other_line_ends_do_not_break_a_seal():
    assert is_sealed(sealed(b"a\nb\n", ".rule").replace(b"\n", b"\r\n"), ".rule")


def test_layout_does_not_replace_the_table_that_its_scenario_names(tmp_path):
    assert pentagrid("rule", "-o", "mine.rule").status == 0
    table = (tmp_path / "mine.rule").read_bytes()
    (tmp_path / "a.toml").write_text(f'{LOOP}automaton.rule = "mine.rule"\n')
    status, _, err = pentagrid("layout", "a.toml", "-o", "mine.rule")
    assert (status, "reads that file" in err) == (1, True)
    assert (tmp_path / "mine.rule").read_bytes() == table
