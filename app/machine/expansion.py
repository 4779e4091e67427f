"""A program's instructions as `inc`, `dec`, `goto` and `halt` alone, which the compilers build.

>>> from pentagrid.machine.program import parse
>>> [(one.group, one.operation) for one in expand(parse("a: jz X, a", "p.rm").instructions)]
[('line-1', 'dec'), ('line-1/2', 'inc'), ('line-2', 'halt')]
"""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from pentagrid.machine.instruction import Instruction

#: The register that `copy` and `equal` borrow and leave at 0. No program can name it.
SCRATCH = "scratch-1"

# A row is an operation, its register, the row that follows, and the row that `dec` goes to at 0.
# No row leads back to the first, so that a line begins only once.
_Row = tuple[str, str | None, int, int]
_THEN = -1
_TARGET = -2


class BasicInstruction(NamedTuple):
    """One `inc`, `dec`, `goto` or `halt`. `then` and `target` are places in the expansion."""

    line: int
    #: The name that its parts share. The first of a line has that of the line.
    group: str
    operation: str
    register: str | None
    then: int
    target: int


def expand(instructions: Sequence[Instruction]) -> list[BasicInstruction]:
    """The basic instructions of each line in turn."""
    rows = [_rows(one) for one in instructions]
    starts = accumulate(map(len, rows), initial=0)
    start: dict[int | None, int] = {i.line: at for i, at in zip(instructions, starts, strict=False)}
    expansion = []
    for one, own in zip(instructions, rows, strict=True):
        outside = {_THEN: start.get(one.then, 0), _TARGET: start.get(one.target, 0)}
        for k, (operation, register, *onward) in enumerate(own):
            then, target = (outside.get(row, start[one.line] + row) for row in onward)
            group = f"{one.group}/{k + 1}" if k else one.group
            expansion.append(BasicInstruction(one.line, group, operation, register, then, target))
    return expansion


def size(instruction: Instruction) -> int:
    """How many basic instructions it takes."""
    return instruction.amount if instruction.operation == "add" else len(_rows(instruction))


def _inc(register: str | None, then: int) -> _Row:
    return "inc", register, then, 0


def _dec(register: str | None, then: int, at_zero: int) -> _Row:
    return "dec", register, then, at_zero


def _goto(target: int) -> _Row:
    return "goto", None, 0, target


def _rows(one: Instruction) -> list[_Row]:
    """An instruction's basic instructions, whose jumps count from its own first row."""
    x = one.register
    y = one.other
    match one.operation:
        case "dec":
            return [_dec(x, _THEN, _TARGET if one.target else _THEN)]
        case "add" if one.amount:
            return [_inc(x, row) for row in (*range(1, one.amount), _THEN)]
        case "clear":
            return [_goto(1), _dec(x, 1, _THEN)]
        case "zero":
            return [_dec(x, 1, _TARGET), _inc(x, _THEN)]
        case "copy" if x != y:
            empty = [_goto(1), _dec(x, 1, 2)]
            move = [_dec(y, 3, 5), _inc(x, 4), _inc(SCRATCH, 2)]
            return [*empty, *move, _dec(SCRATCH, 6, _THEN), _inc(y, 5)]
        case "equal":
            count_down = [_goto(1), _dec(x, 2, 4), _dec(y, 3, 6), _inc(SCRATCH, 1)]
            one_is_empty = [_dec(y, 5, 10), _inc(y, 7), _inc(x, 7)]
            differ = [_dec(SCRATCH, 8, _THEN), _inc(x, 9), _inc(y, 7)]
            agree = [_dec(SCRATCH, 11, _TARGET), _inc(x, 12), _inc(y, 10)]
            return [*count_down, *one_is_empty, *differ, *agree]
        case "add" | "copy":
            return [_goto(_THEN)]
    return [(one.operation, x, _THEN, _TARGET)]
