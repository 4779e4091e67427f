"""An instruction of a register program, as its author wrote it, and where each can lead."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from pentagrid.machine.syntax import Operation


@dataclass(frozen=True)
class Instruction:
    """One line of a register program that does something."""

    #: Its line in the listing, from 1.
    line: int
    operation: Operation
    register: str | None = None
    #: The line that `goto` goes to, that `dec` and `zero` go to at 0, and `equal` if they are.
    target: int | None = None
    #: The line that follows if it does not jump.
    then: int | None = field(default=None, compare=False, repr=False)
    #: The register that `copy` copies from, or that `equal` compares with.
    other: str | None = field(default=None, repr=False)
    #: What `add` adds.
    amount: int = field(default=0, repr=False)
    #: Its line as written, without the comment; and without the labels too.
    code: str = field(default="halt", compare=False, repr=False)
    words: str = field(default="halt", compare=False, repr=False)

    @property
    def group(self) -> str:
        """The name that its parts share, as in `line-3/entry`."""
        return f"line-{self.line}"

    @property
    def registers(self) -> tuple[str, ...]:
        """The registers that it reads or changes."""
        return tuple(dict.fromkeys(name for name in (self.register, self.other) if name))


def successors(instructions: Sequence[Instruction]) -> dict[int, list[int]]:
    """For each instruction's line, the lines that may be carried out next."""
    return {one.line: [line for line in (one.target, one.then) if line] for one in instructions}


def reachable(instructions: Sequence[Instruction]) -> list[int]:
    """The lines that some way leads to from the first instruction, in order."""
    onward = successors(instructions)
    reached = set()
    waiting = [instructions[0].line]
    while waiting:
        line = waiting.pop()
        if line not in reached:
            reached.add(line)
            waiting += onward[line]
    return sorted(reached)
