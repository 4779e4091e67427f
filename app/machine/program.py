"""Register programs: `.rm` text to instructions.

    >>> parse("top: dec Y else end\\n goto top\\nend: halt", "p.rm").instructions[0]
    Instruction(line=1, operation='dec', register='Y', target=3)

Letter case does not matter; a register keeps the spelling that it first has.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, takewhile
from typing import Literal, cast

from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.text.names import quoted, suggestion

MAX_INSTRUCTIONS = 300
MAX_REGISTERS = 50
MAX_VALUE = 250  # finding a cell costs about the square of its depth

_NAME = r"[^\W\d]\w{0,39}"
_LABEL = re.compile(r"\s*([\w.-]+)\s*:")
_FORMS = {
    "inc": ("inc REGISTER", rf"(?P<register>{_NAME})"),
    "dec": ("dec REGISTER else LABEL", rf"(?P<register>{_NAME}) else (?P<label>[\w.-]+)"),
    "goto": ("goto LABEL", r"(?P<label>[\w.-]+)"),
    "halt": ("halt", ""),
    "set": ("set REGISTER = NUMBER", rf"(?P<register>{_NAME}) ?= ?(?P<value>[0-9]+)"),
}


@dataclass(frozen=True)
class Instruction:
    """One instruction of a register program."""

    #: Its line in the listing, from 1.
    line: int
    operation: Literal["inc", "dec", "goto", "halt"]
    register: str | None = None
    #: The line that `goto` goes to, and that `dec` goes to when its register is 0.
    target: int | None = None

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


def parse(text: str, source: str) -> Program:
    """Raises PentagridError with the file, the line and the cause."""
    listing = tuple(re.split(r"\r\n|\r|\n", text.rstrip()))
    reader = _Reader()
    try:
        for line in listing:
            reader.read(line.partition("#")[0])
        instructions = reader.finish(len(listing) + 1)
    except PentagridError as error:
        raise type(error)(f"{source}, line {reader.line}: {error}") from None
    values = {name: reader.values.get(name, 0) for name in reader.registers.values()}
    return Program(listing, instructions, values)


def program_heading(text: str) -> tuple[str, str]:
    """A program's title and description: its first comment line, and those straight after it."""
    opening = takewhile(lambda line: line.startswith("#"), text.splitlines())
    title, *more = [line.lstrip("#").strip() for line in opening] or [""]
    return title, " ".join(more).strip()


def successors(instructions: Sequence[Instruction]) -> dict[int, list[int]]:
    """For each instruction's line, the lines that may be carried out next."""
    found = {one.line: [one.target] if one.target else [] for one in instructions}
    for one, after in pairwise(instructions):
        if one.operation in ("inc", "dec"):
            found[one.line].append(after.line)
    return found


class _Reader:
    def __init__(self) -> None:
        self.line = 0  # the one that a message is about
        self.registers: dict[str, str] = {}
        self.values: dict[str, int] = {}
        self._labels: dict[str, tuple[int, int]] = {}  # its line, and the instruction it marks
        self._found: list[tuple[int, str, str | None, str | None]] = []

    def read(self, text: str) -> None:
        self.line += 1
        start = 0
        while match := _LABEL.match(text, start):
            if earlier := self._labels.get(match[1].casefold()):
                raise PentagridError(
                    f"the label {quoted(match[1])} is already on line {earlier[0]}"
                )
            self._labels[match[1].casefold()] = self.line, len(self._found)
            start = match.end()
        if not (words := text[start:].split()):
            return
        operation = words[0].casefold()
        if operation not in _FORMS:
            hint = suggestion(operation, _FORMS)
            raise PentagridError(f"{quoted(words[0])} is not an instruction: {hint}")
        form, pattern = _FORMS[operation]
        if not (match := re.fullmatch(pattern, " ".join(words[1:]), re.IGNORECASE)):
            raise PentagridError(f"expected '{form}', found {quoted(' '.join(words))}")
        fields = match.groupdict()
        register = self._register(fields["register"]) if "register" in fields else None
        if register and operation == "set":
            self._set(register, fields["value"])
        elif len(self._found) == MAX_INSTRUCTIONS:
            raise TooLargeError(f"a program has at most {MAX_INSTRUCTIONS} instructions")
        else:
            self._found.append((self.line, operation, register, fields.get("label")))

    def finish(self, end: int) -> tuple[Instruction, ...]:
        found = self._found
        if not found:
            raise PentagridError("the program has no instructions")
        labelled_end = any(place == len(found) for _, place in self._labels.values())
        if labelled_end or found[-1][1] in ("inc", "dec"):
            found.append((end, "halt", None, None))
        instructions = []
        for line, operation, register, label in found:
            if label and label.casefold() not in self._labels:
                self.line = line
                hint = suggestion(label, self._labels)
                raise PentagridError(f"there is no label {quoted(label)}: {hint}")
            target = found[self._labels[label.casefold()][1]][0] if label else None
            kind = cast(Literal["inc", "dec", "goto", "halt"], operation)
            instructions.append(Instruction(line, kind, register, target))
        return tuple(instructions)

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
        self.values[register] = int(digits)
