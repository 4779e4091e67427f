"""Register programs: `.rm` text to instructions.

    >>> parse("top: dec Y else end\\n goto top\\nend: halt", "p.rm").instructions[0]
    Instruction(line=1, operation='dec', register='Y', target=3)

Letter case does not matter; a register keeps the spelling that it first has.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise, takewhile
from typing import NamedTuple

from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.machine.expansion import size
from pentagrid.machine.instruction import Instruction, reachable
from pentagrid.machine.syntax import ProgramLine, comment_of, read_line, without_block_comments
from pentagrid.text.names import closest, quoted, suggestion

MAX_INSTRUCTIONS = 300
MAX_REGISTERS = 50
MAX_VALUE = 1_000_000

_TOO_LONG = f"a program has at most {MAX_INSTRUCTIONS} instructions"
_MOST_ERRORS = 100


class Remark(NamedTuple):
    """An error or a likely slip in a program's text."""

    line: int
    text: str
    is_error: bool


@dataclass(frozen=True)
class Program:
    """The last instruction never runs on: a `halt` is added after the text if it would."""

    listing: tuple[str, ...]
    instructions: tuple[Instruction, ...]
    #: Every register that the text names, with the value it starts with.
    registers: dict[str, int]
    #: Likely slips, each with its file and line.
    cautions: tuple[str, ...] = ()


def parse(text: str, source: str) -> Program:
    """Raises PentagridError with the file, the line and the cause."""
    reader = _Reader(text)
    for line, error in reader.errors:
        raise type(error)(f"{source}, line {line}: {error}")
    slips = (f"{source}, line {line}: {slip}" for line, slip in reader.slips())
    return Program(reader.listing, reader.instructions, reader.starting_values(), tuple(slips))


def review(text: str) -> list[Remark]:
    """The errors of all lines, or if there are none, the likely slips. It lays nothing.

    >>> [(remark.line, remark.is_error) for remark in review("inc\\nhalt\\nhalt now")]
    [(1, True), (3, True)]
    """
    reader = _Reader(text)
    errors = [Remark(line, str(error), True) for line, error in reader.errors]
    return errors or [Remark(line, slip, False) for line, slip in reader.slips()]


def program_heading(text: str) -> tuple[str, str]:
    """A program's title and description: its first comment line, and those straight after it."""
    opening = takewhile(lambda words: words is not None, map(comment_of, text.splitlines()))
    title, *more = [words or "" for words in opening] or [""]
    return title, " ".join(more).strip()


class _Reader:
    """Reads a whole text. Jumps are looked at only if every line is understood."""

    def __init__(self, text: str) -> None:
        self.listing = tuple(re.split(r"\r\n|\r|\n", text.rstrip()))
        self.errors: list[tuple[int, PentagridError]] = []
        self.instructions: tuple[Instruction, ...] = ()
        self._registers: dict[str, str] = {}
        self._values: dict[str, int] = {}
        self._set_on: dict[str, int] = {}
        self._labels: dict[str, tuple[int, int]] = {}  # its line, and the instruction it marks
        self._found: list[tuple[int, ProgramLine]] = []
        for line, code in enumerate(without_block_comments("\n".join(self.listing)).split("\n"), 1):
            try:
                self._read(line, read_line(code))
            except PentagridError as error:
                self.errors.append((line, error))
                if isinstance(error, TooLargeError) or len(self.errors) == _MOST_ERRORS:
                    break
        if not self.errors and not self._found:
            self.errors.append((line, PentagridError("the program has no instructions")))
        if not self.errors:
            self._finish()

    def starting_values(self) -> dict[str, int]:
        names = list(self._registers.values())
        # A basic program's order fixes its cells. Others that number their registers sort them.
        if all(re.fullmatch("[Rr][0-9]+", name) for name in names) and not all(
            said.is_basic for _, said in self._found
        ):
            names.sort(key=lambda name: int(name[1:]))
        return {name: self._values.get(name, 0) for name in names}

    def _read(self, line: int, said: ProgramLine) -> None:
        for label in said.labels:
            if earlier := self._labels.get(label.casefold()):
                raise PentagridError(f"the label {quoted(label)} is already on line {earlier[0]}")
            self._labels[label.casefold()] = line, len(self._found)
        register, other = (name and self._register(name) for name in (said.register, said.other))
        if register and said.number and said.operation == "set":
            self._set(line, register, said.number)
        elif said.operation and len(self._found) == MAX_INSTRUCTIONS:
            raise TooLargeError(_TOO_LONG)
        elif said.operation == "equal" and register == other:
            self._found.append((line, said._replace(operation="goto", register=None, other=None)))
        elif said.operation:
            self._found.append((line, said._replace(register=register, other=other)))

    def _finish(self) -> None:
        found = self._found
        ways = []
        for place, (line, said) in enumerate(found):
            try:
                ways.append(self._ways(said, place + 1))
            except PentagridError as error:
                self.errors.append((line, error))
        if self.errors:
            return
        lines = [*(line for line, _ in found), len(self.listing) + 1]
        instructions = []
        total = 0
        for (line, said), places in zip(found, ways, strict=True):
            assert said.operation and said.operation != "set"
            target, then = (None if place is None else lines[place] for place in places)
            amount = int((said.number or "").lstrip("0")[:9] or 0)
            one = Instruction(
                line, said.operation, said.register, target, then, said.other, amount, *said[1:3]
            )
            instructions.append(one)
            total = total + size(one)
            if total > MAX_INSTRUCTIONS:
                cause = f"{_TOO_LONG}, and {quoted(said.words)} counts as {size(one):,}"
                self.errors.append((line, TooLargeError(cause if size(one) > 1 else _TOO_LONG)))
                return
        if any(len(found) in places for places in (*ways, [at for _, at in self._labels.values()])):
            instructions.append(Instruction(lines[-1], "halt"))
        self.instructions = tuple(instructions)

    def _ways(self, said: ProgramLine, following: int) -> tuple[int | None, int | None]:
        """The instructions, from 0, that one jumps to and that it goes on to otherwise."""
        target = self._place(said.target, said.is_urm_jump) if said.target else None
        if said.operation in ("goto", "halt"):
            return target, None
        if target is None and said.operation == "zero":
            target = following
        return target, self._place(said.then) if said.then else following

    def slips(self) -> Iterator[tuple[int, str]]:
        instructions = self.instructions
        yield from ((line, said.caution) for line, said in self._found if said.caution)
        used = {name for _, said in self._found for name in (said.register, said.other) if name}
        for register, line in self._set_on.items():
            if register not in used:
                close = closest(register, sorted(used - self._values.keys()))
                hint = f": is {close} a slip for it?" if close else ""
                yield line, f"{register} is set and never used{hint}"
        reached = set(reachable(instructions))
        for before, one in pairwise(instructions):
            if one.line not in reached and before.line in reached and one.operation != "halt":
                yield one.line, f"nothing leads to {quoted(one.code)}"

    def _place(self, target: str, may_leave: bool = False) -> int:
        """Which instruction, from 0, a jump means. A label comes before any other reading."""
        found = self._found
        name = target.casefold()
        end = len(found) - (found[-1][1].operation == "halt")
        if name in self._labels:
            return self._labels[name][1]
        if name in ("halt", "stop"):
            return end
        number = _number(name)
        if number is None:
            hint = suggestion(target, self._labels)
            raise PentagridError(f"there is no label {quoted(target)}: {hint}")
        marks = ((_number(label), place) for label, (_, place) in self._labels.items())
        written = {number: place for number, place in marks if number is not None}
        numbered = written or {place + 1: place for place in range(len(found))}
        # Where only some lines are numbered, a jump may mean one of the others.
        inside = [*numbered, *((1, len(found)) if len(numbered) < len(found) else ())]
        if may_leave and not min(inside) <= number <= max(inside):
            return end
        if number not in numbered:
            known = "none has that number" if written else f"they go from 1 to {len(found)}"
            raise PentagridError(
                f"there is no instruction {number}: {known}. To stop there, write 'halt' for it"
            )
        return numbered[number]

    def _register(self, name: str) -> str:
        name = self._registers.setdefault(name.casefold(), name)
        if len(self._registers) > MAX_REGISTERS:
            raise TooLargeError(f"a program has at most {MAX_REGISTERS} registers")
        return name

    def _set(self, line: int, register: str, digits: str) -> None:
        if self._found:
            raise PentagridError(
                "'set' gives a starting value, and cannot follow an instruction. To change a "
                "register on the way there are 'clear' and '+='"
            )
        if register in self._values:
            raise PentagridError(f"{register} is set twice")
        if len(digits) > 20 or int(digits) > MAX_VALUE:
            raise TooLargeError(f"a register starts with at most {MAX_VALUE:,}")
        self._values[register] = int(digits)
        self._set_on[register] = line


def _number(label: str) -> int | None:
    return int(label.rstrip(".")) if re.fullmatch(r"[0-9]{1,18}\.?", label) else None
