"""The file that `pentagrid page` writes, without a browser."""

import os
import re
import subprocess
import sys

import pytest

import pentagrid
from pentagrid.cli.main import main


def test_the_command_and_python_give_the_same_bytes_in_any_process(tmp_path):
    pentagrid.load("toggle").save_page(tmp_path / "0.html")
    for seed in "12":
        command = [sys.executable, "-m", "pentagrid", "page", "toggle", "-o", f"{seed}.html"]
        subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONHASHSEED": seed}, check=True)
    assert len({file.read_bytes() for file in tmp_path.iterdir()}) == 1


def test_it_names_no_other_place_and_holds_shared_rules_once(tmp_path):
    (tmp_path / "mine.toml").write_text("format = 1\n")
    sources = ["fork", "fork", str(tmp_path / "mine.toml")]
    assert main(["page", *sources, "-o", str(tmp_path / "p.html")]) == 0
    text = (tmp_path / "p.html").read_text(encoding="utf-8")
    assert set(re.findall(r"https?://[^\"]*", text)) == {"http://www.w3.org/2000/svg"}
    assert str(tmp_path) not in text
    assert text.count('id="automaton-') == 1
    assert '[["fork","Fork"],["fork-2","Fork"],["mine","mine"]]' in text


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["fork", "-o", "p.pdf"], "the ending must be one of .html"),
        (["fork", "frok", "-o", "p.html"], "no such file or bundled scenario"),
        (["fork", "-o", "p.html", "--detail", "instructions"], "only a program"),
        (["fork", "-o", "none/p.html"], "none"),
    ],
)
def test_a_mistake_is_told_and_leaves_no_file(words, cause, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["page", *words]) != 0
    assert cause in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
