import pytest
from hypothesis import given
from hypothesis import strategies as st

from pentagrid.errors import PentagridError
from pentagrid.machine.program import Instruction, parse
from pentagrid.scenario.read.programs import load_program

CLEAN = "top: dec Y else end  # comment\n inc X\n goto top\nend: halt\n"


def test_instructions():
    assert parse(CLEAN, "p.rm").instructions == (
        Instruction(1, "dec", "Y", 4),
        Instruction(2, "inc", "X"),
        Instruction(3, "goto", None, 1),
        Instruction(4, "halt"),
    )


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("\n", "\r\n"),
        CLEAN.upper(),
        CLEAN.replace(" ", "\t"),
        CLEAN.replace(" ", "\N{NO-BREAK SPACE}"),
        CLEAN.replace("top:", "Top :").replace("end: ", "other: end:"),
    ],
)
def test_other_spellings_mean_the_same(text):
    assert parse(text, "p.rm").instructions == parse(CLEAN, "p.rm").instructions


def test_a_register_keeps_its_first_spelling_and_running_off_the_end_halts():
    program = parse("set Größe = 2\ndec GRÖSSE else out\nout:", "p.rm")
    assert program.registers == {"Größe": 2}
    assert program.instructions == (Instruction(2, "dec", "Größe", 4), Instruction(4, "halt"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("halt\nincr X", "line 2: 'incr' is not an instruction: did you mean 'inc'"),
        ("dec X", "line 1: expected 'dec REGISTER else LABEL'"),
        ("inc X Y", "line 1: expected 'inc REGISTER'"),
        ("inc 3", "line 1: expected 'inc REGISTER'"),
        ("halt now", "line 1: expected 'halt'"),
        ("goto ned\n\nend: halt", "line 1: there is no label 'ned': did you mean 'end'"),
        ("a: inc X\nA: halt", "line 2: the label 'A' is already on line 1"),
        ("# nothing", "line 1: the program has no instructions"),
        ("halt\nset X = 1", "line 2: 'set' gives a starting value"),
        ("set X = 1\nset x = 2", "line 2: X is set twice"),
        ("set X = " + "9" * 5000, "line 1: a register starts with at most"),
        ("inc X\n" * 301, "line 301: a program has at most 300 instructions"),
        ("".join(f"inc R{k}\n" for k in range(60)), "line 51: a program has at most 50 registers"),
    ],
    ids=lambda text: text[:20],
)
def test_mistakes_name_the_line(text, message):
    with pytest.raises(PentagridError) as error:
        parse(text, "p.rm")
    assert f"p.rm, {message}" in str(error.value)


@pytest.mark.parametrize(
    ("settings", "message"),
    [({"Q": 1}, "no register 'Q'"), ({"X": -1}, "from 0 up"), ({"X": 10**5000}, "at most")],
    ids=["name", "negative", "large"],
)
def test_bad_settings(settings, message):
    with pytest.raises(PentagridError, match=message):
        load_program(CLEAN, "p.rm", settings)


def test_a_program_with_too_many_crossings_is_refused(monkeypatch):
    monkeypatch.setattr("pentagrid.layout.planar.crossings.MAX_CROSSINGS", 30)
    with pytest.raises(PentagridError, match=r"p\.rm: the circuit needs over 30 crossings"):
        load_program("a: " + "dec X else a\n" * 12, "p.rm", {})


WORDS = ["inc X", "dec X else a", "dec Y else b", "goto a", "goto b", "halt", "a:", "b:", "set X=1"]


@given(st.lists(st.sampled_from(WORDS) | st.text(max_size=3), max_size=6))
def test_any_text_gives_a_machine_or_a_message(lines):
    try:
        scenario = load_program("\n".join(lines), "p.rm", {})
    except PentagridError as error:
        assert str(error).startswith("p.rm, line ")
    else:
        assert scenario.railway.faults() == []
