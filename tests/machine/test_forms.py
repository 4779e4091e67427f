"""Programs as courses write them, against an interpreter that knows nothing of expanding."""

import random
import re
from pathlib import Path

import pytest
from seeds import seeds

from pentagrid.api import load
from pentagrid.errors import PentagridError
from pentagrid.guide.instructions import outcomes
from pentagrid.machine.expansion import SCRATCH, expand
from pentagrid.machine.program import parse, review
from pentagrid.scenario.read.programs import load_program
from pentagrid.scenario.run import ScenarioRun
from pentagrid.schematic.program import lay_program

CASES = Path(__file__).parent.parent / "files" / "cases"
# The registers are R{x} and R{y}; {a} and {b} are instructions' numbers.
SPELLINGS = {
    "inc": ["S({x})", "inc R{x}"],
    "inc and go": ["R{x}+ -> {a}", "R{x}⁺ → {a}", "R{x}^+->{a}", "INC(R{x}, {a})"],
    "add 3": ["R{x} += 3", "R{x} := R{x} + 3"],
    "add 0": ["R{x} += 0"],
    "dec": ["dec R{x}", "DEC(R{x})", "R{x} := R{x} ∸ 1", "R{x}--", "R{x} -= 1"],
    "dec and go": ["R{x}- -> {a}, {b}", "R{x}⁻ → {a},{b}", "R{x}--> {a}, {b}"],
    "clear": ["Z({x})", "clear R{x}", "CLR(R{x})", "zero R{x}", "R{x} := 0", "R{x} ← 0"],
    "copy": ["T({x},{y})", "copy R{x} to R{y}", "copy R{x} R{y}", "CPY(R{x}, R{y})"],
    "assign": ["R{x} := R{y}", "copy R{x} from R{y}"],
    "jz": ["JZ(R{x}, {a})", "jz R{x} {a}", "if R{x} == 0 then goto {a}"],
    "jnz": ["jnz R{x}, {a}", "IF R{x} ≠ 0 GOTO {a}", "if R{x} > 0 goto {a}"],
    "jz else": ["if R{x} = 0 goto {a} else goto {b}", "if R{x} != 0 goto {b} else goto {a}"],
    "je": ["J({x},{y},{a})", "JE(R{x}, R{y}, {a})", "if R{x} = R{y} goto {a}"],
}


def interpret(rows, r, limit=25):
    """The lines carried out, or None past the limit. Changes the registers `r`."""
    lines, at = [], 1
    while at <= len(rows) and len(lines) < limit:
        lines.append(at)
        (kind, x, y, a, b), at = rows[at - 1], at + 1
        jumps = {
            "inc and go": a,
            "dec and go": a if r[x] else b,
            "jz": at if r[x] else a,
            "jnz": a if r[x] else at,
            "jz else": b if r[x] else a,
            "je": a if r[x] == r[y] else at,
        }
        at = jumps.get(kind, at)
        if kind == "copy":
            r[y] = r[x]
        else:
            values = {"inc": r[x] + 1, "add": r[x] + 3 * (kind == "add 3"), "assign": r[y]}
            r[x] = (values | {"dec": max(r[x] - 1, 0), "clear": 0}).get(kind.split()[0], r[x])
    return [*lines, at] if at > len(rows) else None


def random_program(seed, most):
    rng = random.Random(seed)
    while True:
        size = rng.randrange(2, most + 1)
        rows = [
            (kind, *rng.choices((1, 2), k=2), *rng.choices(range(1, size + 2), k=2))
            for kind in rng.choices(list(SPELLINGS), k=size)
        ]
        start = {1: rng.randrange(4), 2: rng.randrange(4)}
        final = dict(start)
        if lines := interpret(rows, final):
            text = [
                rng.choice(SPELLINGS[kind]).format(x=x, y=y, a=a, b=b) for kind, x, y, a, b in rows
            ]
            heading = [f"set R{n} = {value}" for n, value in start.items()]
            named = {f"R{n}": value for n, value in final.items()}
            return "\n".join([*heading, *text, "halt"]), [line + 2 for line in lines], named


def test_the_expansion_agrees_with_an_interpreter():
    for seed in range(1500):
        text, lines, final = random_program(seed, 7)
        program, seen = parse(text, "p.rm"), []
        basic, values = expand(program.instructions), program.registers | {SCRATCH: 0}
        one = basic[0]
        for _ in range(10_000):
            seen += [one.line] * ("/" not in one.group)
            if one.operation == "halt":
                break
            if one.operation == "goto" or (one.operation == "dec" and not values[one.register]):
                one = basic[one.target]
            else:
                values[one.register] += 1 if one.operation == "inc" else -1
                one = basic[one.then]
        assert (seen, values) == (lines, final | {SCRATCH: 0}), text


@pytest.mark.parametrize("seed", seeds(16, quick=3))
def test_the_cells_agree_with_an_interpreter(seed):
    text, lines, final = random_program(seed, 4)
    construction = "paper" if seed % 8 == 7 else "compact"
    simulation, seen = ScenarioRun(load_program(text, "p.rm", {}, None, construction)), []
    while simulation.next_event(["instruction"]) and len(seen) <= len(lines):
        seen.append(simulation.line)
    assert (seen, simulation.readouts(), simulation.at_rest) == (lines, final, True)


@pytest.mark.parametrize(
    ("name", "start", "final"),
    [
        ("arrows", {"R1": 3}, {"R0": 6, "R1": 0}),
        ("urm", {"R2": 3}, {"R1": 3, "R2": 3, "R3": 3}),
        ("jz", {}, {"A": 0, "B": 0}),
        ("jz", {"A": 2}, {"A": 2, "B": 1}),
    ],
)
def test_programs_from_courses(name, start, final):
    assert list(load(CASES / f"{name}.rm", **start).compute().items()) == list(final.items())


def test_the_scratch_register_is_hidden_and_the_users_lines_are_kept():
    scenario = load_program("set X = 2\na: Y := X\nJE(X, Y, b)\nb: X- -> c, c\nc:", "p.rm", {})
    assert f"{SCRATCH}/units" in scenario.railway.netlist.parts
    shown = [symbol.caption.text for symbol in lay_program(scenario).symbols]
    assert shown == ["a: Y := X", "JE(X, Y, b)", "b: X- -> c, c", "halt", "X", "Y"]
    told = [outcome.caption for outcome in outcomes(ScenarioRun(scenario)) if outcome]
    assert [caption.partition(": ")[0] for caption in told[:3]] == [
        "Line 2, Y := X",
        "Line 3, JE(X, Y, b)",
        "Line 4, X- -> c, c",
    ]
    assert "Y goes from 0 to 2" in told[0]
    assert "scratch" not in " ".join(told)
    with pytest.raises(PentagridError, match=r"it has X, Y$"):
        load_program("X := Y", "p.rm", {SCRATCH: 1})


@pytest.mark.parametrize(
    "line",
    ["dec X, 3", "jzdec(X, 3)", "dec X 2 3", "sub X", "inc X 3", "add X", "mov X, Y", "gota 3"],
)
def test_advice_leaves_a_counted_jump_where_it_was(line):
    (remark,) = review(f"{line}\ngoto 3\nhalt")
    (advised,) = re.findall(r"'([^']*)'", re.split("[Ww]rite", remark.text)[1])
    assert parse(f"{advised}\ngoto 3\nhalt", "p.rm").instructions[1].target == 3


@pytest.mark.parametrize("comment", ["clear X", "Y := X", "dec Y", "inc X", "S(1)"])
def test_what_follows_a_semicolon_stays_a_comment_with_a_warning(comment):
    program = parse(f"inc X; {comment}", "p.rm")
    assert program.instructions == parse("inc X", "p.rm").instructions
    assert program.cautions == (f"p.rm, line 1: '{comment}' is a comment, since it follows ;",)


def test_two_hyphens_after_a_space_still_open_a_comment():
    assert parse("halt --", "p.rm").instructions == parse("halt", "p.rm").instructions
    assert [remark.is_error for remark in review("jz X --why\n--why: halt")] == [True]


def test_a_review_names_every_line_that_is_wrong():
    assert [remark.line for remark in review("goto a\ninc X\njz X, 9")] == [1, 3]
    assert review("set Q = 1\nhalt") == [(1, "Q is set and never used", False)]
    assert review("a: goto a") == []
