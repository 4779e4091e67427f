"""Files as people's editors and fingers leave them."""

import codecs
import os
import stat
import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pentagrid
from pentagrid.errors import PentagridError
from pentagrid.scenario import catalogue
from pentagrid.scenario.edit.toml_draft import TomlDraft
from pentagrid.scenario.read.loading import load_scenario
from pentagrid.text.reading import decode
from pentagrid.text.statements import _TOKEN
from pentagrid.text.writing import atomic, write_text

SCENARIO = """\
format = 1
title = "Café – voie"
[parts]
switch = { kind = "fixed-switch", at = "2(1)" }
gate = { kind = "controller", colour = "red" }
[[track]]
from = "switch.out"
turns = "2332"
to = "gate.in"
[cells]
blue = ["999(3)"]
"""
PROGRAM = "# Café – voie\ntop: dec Y else end\n inc X\n goto top\nend: halt\n"

SAVINGS = {
    "mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 big": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-le"),
    "code page": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
}


def opened(path, data):
    path.write_bytes(data)
    automaton = pentagrid.load(path)
    return automaton.title, automaton.cells(radius=8)


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize(("ending", "text"), [("toml", SCENARIO), ("RM", PROGRAM)])
def test_any_way_of_saving_gives_the_clean_result(tmp_path, ending, text, saving):
    (folder := tmp_path / "Mes thèses").mkdir()
    clean = opened(tmp_path / f"clean.{ending}", text.encode())
    assert clean[0] == "Café – voie"
    assert opened(folder / f"été 1.{ending}", SAVINGS[saving](text)) == clean


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        (SCENARIO, SCENARIO.upper()),
        ('"switch.out"', '"Switch . Out"'),
        ("fixed-switch", "Fixed Switch"),
        ("2(1)", " 2 (1)"),
        ("2(1)", "2\N{NO-BREAK SPACE}( 1 )"),
        ('"2332"', "2332"),
        ('"2332"', '"2 3 3 2"'),
        ('"2332"', "[2, 3, 3, 2]"),
        ('"2332"', '"2 (3)x2 2"'),
        ('["999(3)"]', '"999(3)"'),
        ("format = 1", 'format = "1"'),
    ],
    ids=range(11),
)
def test_any_way_of_typing_gives_the_clean_result(clean, typed):
    assert clean in SCENARIO
    one, other = (load_scenario(text, "a") for text in (SCENARIO, SCENARIO.replace(clean, typed)))
    assert one.railway.cells() == other.railway.cells()


@pytest.mark.skipif(os.name == "nt", reason="Windows says which code page it uses")
def test_a_code_page_is_read_rightly_or_refused():
    assert decode("Моя схема".encode("cp1251"), "a") == "Моя схема"
    assert decode("“Größe…” créée ————".encode("cp1252"), "a") == "“Größe…” créée ————"
    assert decode("Ёж, caf".encode() + b"\xe9", "a") == "Ёж, café"
    others = {
        "cp1253": "Το κύκλωμά μου",
        "gbk": "我的电路",
        "cp932": "私の回路です",
        "cp949": "나의 회로",
    }
    for page, words in others.items():
        with pytest.raises(PentagridError, match=r"a, line 2: .*saving as UTF-8"):
            decode(f"#\n# {words}".encode(page), "a")


def scenario_or_message(text):
    try:
        assert load_scenario(text, "any.toml").title
    except PentagridError as error:
        assert str(error).startswith("any.toml")
        assert len(str(error)) < 500
        assert "\n" not in str(error)


@given(st.binary(max_size=60) | st.text().map(lambda text: f"format = 1\n{text}".encode()))
def test_any_bytes_give_a_scenario_or_a_message(data):
    try:
        text = decode(data, "any.toml")
    except PentagridError as error:
        assert str(error).startswith("any.toml")
    else:
        scenario_or_message(text)


SAMPLES = [SCENARIO, (Path(__file__).parents[2] / "files" / "format-1.toml").read_text()]
ODD = [
    '""',
    '"."',
    '"/"',
    '"a/b.in"',
    '"0(0)"',
    '"feed.in"',
    '"gate"',
    '"red"',
    '"\\n"',
    "[]",
    "[[]]",
]
ODD += [
    "{}",
    "{ a = 1 }",
    "-1",
    "0",
    "1e99",
    "inf",
    "true",
    "1979-05-27",
    "9" * 5000,
    "0x" + "f" * 5000,
]


@settings(max_examples=80)
@given(st.sampled_from(SAMPLES), st.randoms(use_true_random=True))
def test_any_damage_gives_a_scenario_or_a_message(text, rng):
    values = [token for token in _TOKEN.finditer(text) if token[0][0] == '"']
    value, lines = rng.choice(values), text.splitlines(keepends=True)
    line = rng.randrange(len(lines))
    damaged = [
        text[: rng.randrange(len(text))],
        text[: value.start()] + rng.choice(ODD) + text[value.end() :],
        text[: value.start()] + rng.choice(values)[0] + text[value.end() :],
        "".join([*lines[:line], f"{lines[line].partition('=')[0]}= {rng.choice(ODD)}\n"])
        + "".join(lines[line + 1 :]),
        "".join(lines[:line] + lines[line + 1 :]),
    ]
    scenario_or_message(rng.choice(damaged))


@given(st.text())
def test_any_title_is_written_as_it_is(title):
    draft = TomlDraft("format = 1")
    draft.set(("title",), title)
    assert tomllib.loads(draft.text)["title"] == title


def test_a_misspelt_name_gets_the_right_one(tmp_path):
    with pytest.raises(PentagridError, match="did you mean 'selector-double'"):
        catalogue.locate("selecter-double")
    (tmp_path / "junction.toml").touch()
    with pytest.raises(PentagridError, match=r"did you mean '.*junction\.toml'"):
        catalogue.locate(str(tmp_path / "junktion.toml"))
    (tmp_path / "bin.toml").touch()
    with pytest.raises(PentagridError, match="shows the bundled ones"):
        catalogue.locate(str(tmp_path / "nope.toml"))
    with pytest.raises(PentagridError, match="a folder"):
        pentagrid.load(tmp_path)


def test_an_interrupted_write_leaves_the_old_file_and_no_other(tmp_path):
    write_text(path := tmp_path / "kept", "old")
    with pytest.raises(KeyboardInterrupt), atomic(path) as file:
        file.write(b"half")
        raise KeyboardInterrupt
    assert [(file, file.read_text()) for file in tmp_path.iterdir()] == [(path, "old")]
    with pytest.raises(PentagridError, match="there is no folder"):
        write_text(tmp_path / "missing" / "file", "")


@pytest.mark.skipif(os.name != "posix", reason="needs links and permission bits")
def test_a_write_follows_a_link_and_keeps_permissions(tmp_path):
    (real := tmp_path / "real").touch(0o640)
    (link := tmp_path / "link").symlink_to(real)
    write_text(link, "new")
    assert link.is_symlink()
    assert (real.read_text(), stat.S_IMODE(real.stat().st_mode)) == ("new", 0o640)
