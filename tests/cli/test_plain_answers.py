"""Inputs that are easily taken for something else, and what is said of them."""

import pytest

from pentagrid.cli.main import main
from pentagrid.errors import PentagridError
from pentagrid.machine.program import parse, review


@pytest.mark.parametrize("text", ["1: J(1,2,3)\nS(1)\nS(2)", "J(1,2,1)\nS(1)\n3: S(2)"])
def test_a_jump_to_a_line_without_its_number_is_not_taken_for_a_halt(text):
    with pytest.raises(PentagridError, match=r"line 1: there is no instruction \d: none has"):
        parse(text, "p.rm")


@pytest.mark.parametrize("text", ["1: J(1,2,4)\nS(1)\nS(2)", "10 J(1,2,2)\n20 S(1)\n30 S(2)"])
def test_a_jump_out_of_the_program_halts(text):
    first, *_, last = parse(text, "p.rm").instructions
    assert (last.operation, last.line) == ("halt", first.target)


@pytest.mark.parametrize(
    ("line", "sum_", "jump"),
    [("add X, 5", "X += 5", "X+ -> 5"), ("SUB(X, 1)", "dec X", "dec X else 1")],
)
def test_advice_on_a_number_that_may_be_an_amount_gives_both_readings(line, sum_, jump):
    (remark,) = review(line)
    assert f"'{sum_}'" in remark.text
    assert f"'{jump}'" in remark.text


@pytest.mark.parametrize("command", ["layout", "derive"])
@pytest.mark.parametrize(
    ("name", "text", "what"),
    [
        ("a.txt", "p7q3_00", "pattern"),
        ("a.cells", "p7q3_00", "pattern"),
        ("a.txt", "halt", "program"),
    ],
)
def test_a_file_that_is_no_scenario_is_called_what_it_is(
    command, name, text, what, tmp_path, capsys
):
    (file := tmp_path / name).write_text(text)
    assert main([command, str(file)]) == 1
    assert f"{name} is a {what}, " in capsys.readouterr().err


def test_check_says_when_it_watches_fewer_steps_than_asked(capsys):
    assert main(["check", "life-growth"]) == 0
    step = int(capsys.readouterr().out.partition("Not watched past step ")[2].partition(":")[0])
    assert 0 < step < 1000
    assert main(["check", "life-growth", "--steps", str(step)]) == main(["check", "fork"]) == 0
    assert "Not watched" not in capsys.readouterr().out
