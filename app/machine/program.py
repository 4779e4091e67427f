"""Register programs: `.rm` text to instructions.

    >>> parse("top: dec Y else end\\n goto top\\nend: halt", "p.rm").instructions[0]
    Instruction(line=1, operation='dec', register='Y', target=3)

Letter case does not matter; a register keeps the spelling that it first has.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, takewhile
from typing import Literal, cast

from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.machine.syntax import ProgramLine, comment_of, read_line, without_block_comments
from pentagrid.text.names import closest, quoted, suggestion

MAX_INSTRUCTIONS = 300
MAX_REGISTERS = 50
MAX_VALUE = 1_000_000


@dataclass(frozen=True)
class Instruction:
    """One instruction of a register program."""

    #: Its line in the listing, from 1.
    line: int
    operation: Literal["inc", "dec", "goto", "halt"]
    register: str | None = None
    #: The line that `goto` goes to, and that `dec` goes to when its register is 0.
    target: int | None = None
    #: Its line as written, without the comment.
    code: str = field(default="halt", compare=False, repr=False)

    @property
    def group(self) -> str:
        """The name that its parts share, as in `line-3/entry`."""
        return f"line-{self.line}"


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
    listing = tuple(re.split(r"\r\n|\r|\n", text.rstrip()))
    reader = _Reader()
    try:
        for line in without_block_comments("\n".join(listing)).split("\n"):
            reader.read(line)
        instructions = reader.finish(len(listing) + 1)
    except PentagridError as error:
        raise type(error)(f"{source}, line {reader.line}: {error}") from None
    values = {name: reader.values.get(name, 0) for name in reader.registers.values()}
    slips = (f"{source}, line {line}: {slip}" for line, slip in reader.slips(instructions))
    return Program(listing, instructions, values, tuple(slips))


def program_heading(text: str) -> tuple[str, str]:
    """A program's title and description: its first comment line, and those straight after it."""
    opening = takewhile(lambda words: words is not None, map(comment_of, text.splitlines()))
    title, *more = [words or "" for words in opening] or [""]
    return title, " ".join(more).strip()


def successors(instructions: Sequence[Instruction]) -> dict[int, list[int]]:
    """For each instruction's line, the lines that may be carried out next."""
    found = {one.line: [one.target] if one.target else [] for one in instructions}
    for one, after in pairwise(instructions):
        if one.operation in ("inc", "dec"):
            found[one.line].append(after.line)
    return found


def reachable(instructions: Sequence[Instruction]) -> list[int]:
    """The lines that some way leads to from the first instruction, in order."""
    onward, reached, waiting = successors(instructions), set(), [instructions[0].line]
    while waiting:
        if (line := waiting.pop()) not in reached:
            reached.add(line)
            waiting += onward[line]
    return sorted(reached)


class _Reader:
    def __init__(self) -> None:
        self.line = 0  # the one that a message is about
        self.registers: dict[str, str] = {}
        self.values: dict[str, int] = {}
        self._set_on: dict[str, int] = {}
        self._labels: dict[str, tuple[int, int]] = {}  # its line, and the instruction it marks
        self._found: list[tuple[int, ProgramLine]] = []

    def read(self, text: str) -> None:
        self.line += 1
        said = read_line(text)
        for label in said.labels:
            if earlier := self._labels.get(label.casefold()):
                raise PentagridError(f"the label {quoted(label)} is already on line {earlier[0]}")
            self._labels[label.casefold()] = self.line, len(self._found)
        register = said.register and self._register(said.register)
        if register and said.argument and said.operation == "set":
            self._set(register, said.argument)
        elif said.operation and len(self._found) == MAX_INSTRUCTIONS:
            raise TooLargeError(f"a program has at most {MAX_INSTRUCTIONS} instructions")
        elif said.operation:
            self._found.append((self.line, said._replace(register=register)))

    def finish(self, end: int) -> tuple[Instruction, ...]:
        found = self._found
        if not found:
            raise PentagridError("the program has no instructions")
        places = {}
        for self.line, said in found:
            if said.argument:
                places[self.line] = self._place(said.argument)
        marked = [*places.values(), *(place for _, place in self._labels.values())]
        if len(found) in marked or found[-1][1].operation in ("inc", "dec"):
            found.append((end, read_line("halt")))
        return tuple(
            Instruction(
                line,
                cast(Literal["inc", "dec", "goto", "halt"], said.operation),
                said.register,
                found[places[line]][0] if line in places else None,
                said.code,
            )
            for line, said in found
        )

    def slips(self, instructions: Sequence[Instruction]) -> Iterator[tuple[int, str]]:
        used = dict.fromkeys(one.register for one in instructions if one.register)
        for register, line in self._set_on.items():
            if register not in used:
                close = closest(register, used.keys() - self.values.keys())
                hint = f": is {close} a slip for it?" if close else ""
                yield line, f"{register} is set and never used{hint}"
        reached = set(reachable(instructions))
        for before, one in pairwise(instructions):
            if one.line not in reached and before.line in reached and one.operation != "halt":
                yield one.line, f"nothing leads to {quoted(one.code)}"

    def _place(self, target: str) -> int:
        """Which instruction, from 0, a jump means. A label comes before any other reading."""
        found, name = self._found, target.casefold()
        if name in self._labels:
            return self._labels[name][1]
        if name in ("halt", "stop"):
            return len(found) - (found[-1][1].operation == "halt")
        if (number := _number(name)) is None:
            hint = suggestion(target, self._labels)
            raise PentagridError(f"there is no label {quoted(target)}: {hint}")
        written = {_number(label): place for label, (_, place) in self._labels.items()}
        written.pop(None, None)
        numbered = written or {place + 1: place for place in range(len(found))}
        if number not in numbered:
            known = "none has that number" if written else f"they go from 1 to {len(found)}"
            raise PentagridError(
                f"there is no instruction {number}: {known}. To stop there, write 'halt' for it"
            )
        return numbered[number]

    def _register(self, name: str) -> str:
        name = self.registers.setdefault(name.casefold(), name)
        if len(self.registers) > MAX_REGISTERS:
            raise TooLargeError(f"a program has at most {MAX_REGISTERS} registers")
        return name

    def _set(self, register: str, digits: str) -> None:
        if self._found:
            raise PentagridError("'set' gives a starting value, so it goes before the instructions")
        if register in self.values:
            raise PentagridError(f"{register} is set twice")
        if len(digits) > 20 or int(digits) > MAX_VALUE:
            raise TooLargeError(f"a register starts with at most {MAX_VALUE:,}")
        self.values[register], self._set_on[register] = int(digits), self.line


def _number(label: str) -> int | None:
    return int(label.rstrip(".")) if re.fullmatch(r"[0-9]{1,18}\.?", label) else None
