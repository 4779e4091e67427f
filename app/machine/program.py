"""Register programs: `.rm` text to instructions.

    >>> parse("top: dec Y else end\\n goto top\\nend: halt", "p.rm").instructions[0]
    Instruction(line=1, operation='dec', register='Y', target=3)

Letter case does not matter; a register keeps the spelling that it first has.
"""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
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
_JUMP_TO_ZERO = (
    "instructions count from 1, so this jump to 0 halts. If they count from 0, write each one's "
    "number before it, beginning with '0:'. If it is meant to halt, write 'halt' for the 0"
)

#: The instructions, counted from 0, that one jumps to and that it goes on to otherwise.
_Ways = tuple[int | None, int | None]


class Remark(NamedTuple):
    """An error or a likely slip in a program's text."""

    line: int
    text: str
    is_error: bool


@dataclass(frozen=True)
class Program:
    """A register program: its lines, and the instructions and registers that they name.

    A `halt` is added after the text if the last instruction would otherwise run on.
    """

    listing: tuple[str, ...]
    instructions: tuple[Instruction, ...]
    #: Every register that the text names, with the value it starts with.
    registers: dict[str, int]
    #: Likely slips, each with its file and line.
    cautions: tuple[str, ...] = ()

    def register_called(self, name: str) -> str | None:
        """The register that a user means by `name`: `r1` finds R1, or failing that R₁."""
        for simplified in (str.casefold, _as_typed):
            for register in self.registers:
                if simplified(register) == simplified(name):
                    return register
        return None


def parse(text: str, source: str) -> Program:
    """The program that `text` spells. An error names `source`, the line and the cause."""
    reader = _Reader(text)
    if reader.errors:
        line, error = reader.errors[0]
        raise type(error)(f"{source}, line {line}: {error}")
    cautions = tuple(f"{source}, line {line}: {words}" for line, words in reader.cautions())
    return Program(reader.listing, reader.instructions, reader.starting_values(), cautions)


def review(text: str) -> list[Remark]:
    """The errors of all lines, or if there are none, the likely slips. It lays nothing.

    >>> [(remark.line, remark.is_error) for remark in review("inc\\nhalt\\nhalt now")]
    [(1, True), (3, True)]
    """
    reader = _Reader(text)
    if reader.errors:
        return [Remark(line, str(error), is_error=True) for line, error in reader.errors]
    return [Remark(line, words, is_error=False) for line, words in reader.cautions()]


def program_heading(text: str) -> tuple[str, str]:
    """A program's title and description: its first comment line, and those straight after it."""
    comments = []
    for line in text.splitlines():
        words = comment_of(line)
        if words is None:
            break
        comments.append(words)
    if not comments:
        return "", ""
    return comments[0], " ".join(comments[1:]).strip()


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
        """Each register with its first value, in the order in which they are laid."""
        names = list(self._registers.values())
        are_numbered = all(re.fullmatch("[Rr][0-9]+", name) for name in names)
        is_basic = all(said.is_basic for _, said in self._found)
        # A basic program's order fixes its cells, so only the others are sorted.
        if are_numbered and not is_basic:
            names.sort(key=lambda name: int(name[1:]))
        return {name: self._values.get(name, 0) for name in names}

    def _read(self, line: int, said: ProgramLine) -> None:
        for label in said.labels:
            if label.casefold() in self._labels:
                earlier, _ = self._labels[label.casefold()]
                raise PentagridError(f"the label {quoted(label)} is already on line {earlier}")
            self._labels[label.casefold()] = line, len(self._found)
        register = said.register and self._register(said.register)
        other = said.other and self._register(said.other)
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
        if not self.errors:
            self.instructions = self._instructions(ways)
            self._check_size()

    def _instructions(self, ways: list[_Ways]) -> tuple[Instruction, ...]:
        """The instructions, which name each other by their lines."""
        lines = [line for line, _ in self._found]
        lines.append(len(self.listing) + 1)
        instructions = []
        for (line, said), (target, then) in zip(self._found, ways, strict=True):
            assert said.operation and said.operation != "set"
            digits = (said.number or "").lstrip("0")
            instruction = Instruction(
                line,
                said.operation,
                said.register,
                None if target is None else lines[target],
                None if then is None else lines[then],
                said.other,
                int(digits[:9] or 0),  # nine digits are already too many
                said.code,
                said.words,
            )
            instructions.append(instruction)
        end = len(self._found)
        end_is_labelled = any(place == end for _, place in self._labels.values())
        if end_is_labelled or any(end in places for places in ways):
            instructions.append(Instruction(lines[end], "halt"))
        return tuple(instructions)

    def _check_size(self) -> None:
        total = 0
        for instruction in self.instructions[: len(self._found)]:
            total += size(instruction)
            if total > MAX_INSTRUCTIONS:
                cause = _TOO_LONG
                if size(instruction) > 1:
                    cause += f", and {quoted(instruction.words)} counts as {size(instruction):,}"
                self.errors.append((instruction.line, TooLargeError(cause)))
                return

    def _ways(self, said: ProgramLine, following: int) -> _Ways:
        target = self._place(said.target, said.is_urm_jump) if said.target else None
        if said.operation in ("goto", "halt"):
            return target, None
        if target is None and said.operation == "zero":
            target = following
        return target, self._place(said.then) if said.then else following

    def cautions(self) -> Iterator[tuple[int, str]]:
        """Likely slips, each with its line."""
        instructions = self.instructions
        for line, said in self._found:
            if said.caution:
                yield line, said.caution
            if said.is_urm_jump and _number(said.target or "") == 0 and not self._numbered():
                yield line, _JUMP_TO_ZERO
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
        _, last = found[-1]
        end = len(found) - 1 if last.operation == "halt" else len(found)
        if name in self._labels:
            return self._labels[name][1]
        if name in ("halt", "stop"):
            return end
        number = _number(name)
        if number is None:
            hint = suggestion(target, self._labels)
            raise PentagridError(f"there is no label {quoted(target)}: {hint}")
        written = self._numbered()
        numbered = written or {place + 1: place for place in range(len(found))}
        inside = list(numbered)
        if len(numbered) < len(found):  # a jump may mean a line that has no number
            inside += [1, len(found)]
        if may_leave and not min(inside) <= number <= max(inside):
            return end
        if number not in numbered:
            known = "none has that number" if written else f"they go from 1 to {len(found)}"
            raise PentagridError(
                f"there is no instruction {number}: {known}. To stop there, write 'halt' for it"
            )
        return numbered[number]

    def _numbered(self) -> dict[int, int]:
        """The instruction, counted from 0, before which each number is written."""
        places = {}
        for label, (_, place) in self._labels.items():
            number = _number(label)
            if number is not None:
                places[number] = place
        return places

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


def _as_typed(name: str) -> str:
    """A name as a plain keyboard gives it: in lower case, and with no subscripts."""
    return unicodedata.normalize("NFKC", name).casefold()
