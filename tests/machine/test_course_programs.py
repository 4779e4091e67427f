"""Programs as courses hand them out: under any name, with subscripts, counted from 0."""

import json
import re

import pytest
from command import CASES, pentagrid

from pentagrid.machine.program import parse, review


def computed(path, *settings):
    status, out, err = pentagrid("compute", path, "--json", "--set", *settings)
    assert status == 0, err
    return json.loads(out)["registers"], err


def test_a_plain_digit_finds_a_register_with_a_subscript():
    assert computed(CASES / "subscripts.rm", "R1=3")[0] == {"R₁": 0, "R₀": 3}
    both = parse("inc R₁\ninc R1", "both.rm")
    assert [both.register_called(name) for name in ("r1", "r₁", "R2")] == ["R1", "R₁", None]
    assert "set twice" in pentagrid("compute", CASES / "subscripts.rm", "--set", "R1=3", "R₁=4").err


def test_a_program_counted_from_0_is_warned_of_and_the_advice_mends_it(tmp_path):
    path = CASES / "urm-from-zero.rm"
    assert "line 4: instructions count from 1" in computed(path, "R0=4", "R1=3")[1]
    lines = path.read_text().splitlines()
    (tmp_path / "a.rm").write_text("\n".join(f"{k}: {line}" for k, line in enumerate(lines)))
    registers, warnings = computed(tmp_path / "a.rm", "R0=4", "R1=3")
    assert (registers["R0"], warnings) == (7, "")
    assert review("S(1)\nJ(1,1,halt)") == []


@pytest.mark.parametrize(
    ("line", "operation"),
    [
        ("ZERO 2", "clear"),
        ("INC 2", "inc"),
        ("SUCC 2", "inc"),
        ("DEC 2", "dec"),
        ("CLR(2)", "clear"),
        ("JZ 2, 1", "zero"),
        ("COPY 1, 2", "copy"),
    ],
)
def test_advice_on_a_numbered_register_does_what_the_line_meant(line, operation):
    (remark,) = review(line)
    advised = re.findall("'([^']*)'", remark.text)[-1]
    instruction = parse(advised, "advised.rm").instructions[0]
    assert (instruction.operation, instruction.register) == (operation, "R2")


@pytest.mark.slow
def test_a_program_too_large_to_lay_is_told_a_line_and_what_to_do():
    status, _, err = pentagrid("compute", CASES / "je8.rm")
    assert (status, "je8.rm, line 8" in err, "use fewer" in err) == (1, True, True)
