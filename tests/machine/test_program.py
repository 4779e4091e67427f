import pytest
from hypothesis import given
from hypothesis import strategies as st

from pentagrid.errors import PentagridError
from pentagrid.machine.instruction import Instruction
from pentagrid.machine.program import parse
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
        ("dec X else", "line 1: expected 'dec REGISTER else LABEL'"),
        ("jz(X, 1", "line 1: expected 'jz REGISTER, LABEL'"),
        ("inc X\nX += " + "9" * 5000, "line 2: a program has at most 300 instructions, and"),
        ("J(1,2,1)\n" * 24, "line 24: a program has at most 300 instructions, and 'J(1,2,1)'"),
        ("10 J(1,2,15)\n20 S(1)", "line 1: there is no instruction 15"),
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
    with pytest.raises(PentagridError, match=r"p\.rm, line 12: .* needs over 30 crossings"):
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


@pytest.mark.parametrize(
    "text",
    [
        "1. dec Y else 4\n2. inc X\n3. goto 1\n4. halt",
        "10 dec Y else 40\n20 inc X\n30 go to 10\n40 stop",
        "(0) dec Y else goto 3\n(1) inc(X)\n2) jump 0\n03: halt",
        "dec Y else 4\ninc X\ngoto 1\nhalt",
        "top: dec Y else halt\nX := X + 1\ngoto top\nhalt",
        "top: dec Y else halt\nX = x+1\ngoto top",
        "top: dec(Y) else 4 ; Y := Y - 1\nX ← X + 1 // more\ngoto top % again\nhalt -- done",
        "top: dec Y else end; /* not a block\ninc X ; X := X + 1\ngoto top;\nend: halt /* so */",
        "--a: dec Y else --b\nX++\ngoto --a\n--b: halt",
    ],
)
def test_textbook_forms_mean_the_same(text):
    assert parse(text, "p.rm").instructions == parse(CLEAN, "p.rm").instructions


def test_a_number_counts_instructions_and_not_lines():
    program = parse("// Title\n/* inc X\ninc X */\nset X = 1\ninc X\n\ndec X else 1", "p.rm")
    assert [(one.line, one.target) for one in program.instructions] == [
        (5, None),
        (7, 5),
        (8, None),
    ]


def test_a_label_called_halt_is_still_a_label():
    assert parse("dec X else halt\nhalt: inc X", "p.rm").instructions[0].target == 2


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("dec X, out", "write 'dec X else out'"),
        ("JZDEC(X, 7)", "write 'dec X else 7'"),
        ("if X = 0 goto 7 else X := X - 1", "write 'dec X else 7'"),
        ("dec X 3 5", "write 'X- -> 3, 5'"),
        ("sub X", "write 'dec X'"),
        ("mov X, Y", "to give X the value of Y, write 'X := Y'"),
        ("X- -> 3", "the arrow form is"),
        ("X := Y + 1", "'X := Y + 1' is not an instruction: choose from inc REGISTER"),
        ("inc X 3", "write 'X+ -> 3'"),
        ("add X", "write 'inc X'"),
        ("gota top", "Write 'goto top'"),
        ("X := 3", "write 'set X = 3'"),
        ("top inc X", "write 'top: inc X'"),
        ("inc X; inc Y", "give it a line of its own, and jump by labels"),
        ("goto 2", "there is no instruction 2: they go from 1 to 1"),
        ("5. goto 1", "there is no instruction 1: none has that number"),
        ("/* never closed", "is not an instruction"),
    ],
)
def test_other_forms_are_told_what_to_write(line, advice):
    with pytest.raises(PentagridError, match=r"p\.rm, line 1: ") as error:
        parse(line, "p.rm")
    assert advice in str(error.value)


def test_likely_slips_are_named():
    text = "set count = 3\ntop: dec cuont else end\ngoto top\ninc Y\ninc Y\nend: halt"
    assert parse(text, "p.rm").cautions == (
        "p.rm, line 1: count is set and never used: is cuont a slip for it?",
        "p.rm, line 4: nothing leads to 'inc Y'",
    )
    assert parse(CLEAN, "p.rm").cautions == ()
