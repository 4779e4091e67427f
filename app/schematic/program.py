"""The plan of a program: its instructions in a column, jumps on the left, registers on the right.

In the netlist a register's answer threads through every instruction that uses the register. That
would hide the program, so a call is drawn as one line, there and back.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from pentagrid.machine.expansion import SCRATCH
from pentagrid.machine.instruction import Instruction
from pentagrid.railway.netlist import REGISTER
from pentagrid.scenario.model import Scenario
from pentagrid.schematic.graph import PartGroup
from pentagrid.schematic.plan import (
    MARGIN,
    UNIT,
    UNITS_SHOWN,
    Area,
    Caption,
    Plan,
    Route,
    Symbol,
    shortened,
    straightened,
    text_width,
)

_BOX = 19  # an instruction's height
_ROW = 29  # from one instruction to the next
_REGISTER = complex(UNITS_SHOWN * UNIT + 28, 36)
_LANE = 8
_FIRST_LANE = 18  # from the instructions
_LEAD_IN = 12
_WHEN = {"dec": "0", "zero": "0", "equal": "="}  # written on the jump that is taken then
_OFF_MIDDLE = 4  # a jump arrives above the middle of a box, and leaves below it


class _Jump(NamedTuple):
    """A jump from some height to a line, and the note that says when it is taken."""

    height: float
    target: int
    note: str


def lay_program(scenario: Scenario) -> Plan:
    """The plan of a scenario that is a program.

    Costs the number of parts, plus the jumps times the lanes that they need.
    """
    instructions = scenario.instructions
    groups = defaultdict(list)
    for name in scenario.railway.netlist.parts:
        groups[name.partition("/")[0]].append(name)
    y = {one.line: MARGIN + _BOX / 2 + _LEAD_IN + k * _ROW for k, one in enumerate(instructions)}
    jumps = _jumps(instructions, y)
    lanes = _lanes(jumps, y)
    left = MARGIN + _FIRST_LANE + _LANE * max(lanes.values(), default=0)
    width = max((text_width(_text(one)) for one in instructions), default=0) + 12
    symbols = [
        Symbol(
            PartGroup(one.group, "instruction", tuple(groups[one.group])),
            complex(left + width / 2, y[one.line]),
            complex(width, _BOX),
            Caption(_text(one), complex(left + 8, y[one.line]), "left"),
            line=one.line,
        )
        for one in instructions
    ]
    routes = list(_steps_down(instructions, y, left + width / 2))
    notes = []
    for height, target, note in jumps:
        start = complex(left, height)
        stop = complex(left, y[target] - _OFF_MIDDLE)
        out = _FIRST_LANE + _LANE * lanes[target]
        routes.append(Route(None, (start, start - out, stop - out, stop)))
        if note:
            notes.append(Caption(note, start - 5 + 7.5j, "right"))
    registers, calls = _registers(scenario, groups, y, left + width)
    corners = [symbol.area.high for symbol in registers]
    corners.append(complex(left + width, max(y.values(), default=0) + _BOX / 2 + 6))
    size = Area.around(*corners).high + MARGIN * (1 + 1j)
    return Plan(size, (*symbols, *registers), (*routes, *calls), notes=tuple(notes))


def _jumps(instructions: Sequence[Instruction], y: Mapping[int, float]) -> list[_Jump]:
    """Each way on that is not just to the next line. A line may have two, at different heights."""
    following = dict(pairwise(y))
    jumps = [
        _Jump(y[one.line] + _OFF_MIDDLE, one.target, _WHEN.get(one.operation, ""))
        for one in instructions
        if one.target
    ]
    for one in instructions:
        if one.then and one.then != following.get(one.line):
            jumps.append(_Jump(y[one.line], one.then, ""))
    return jumps


def _steps_down(
    instructions: Sequence[Instruction], y: Mapping[int, float], x: float
) -> Iterator[Route]:
    """The way into the first instruction, and from each to the next where it goes on so."""
    yield Route(None, (complex(x, MARGIN), complex(x, MARGIN + _LEAD_IN)))
    for one, after in pairwise(instructions):
        if one.then == after.line:
            top = complex(x, y[one.line] + _BOX / 2)
            yield Route(None, (top, complex(x, y[after.line] - _BOX / 2)))


def _registers(
    scenario: Scenario, groups: Mapping[str, list[str]], y: Mapping[int, float], right: float
) -> tuple[list[Symbol], list[Route]]:
    """The registers, beside the instructions that end at `right`, and the calls to them."""
    names = [
        part.partition("/")[0]
        for part, node in scenario.railway.netlist.parts.items()
        if node.kind == REGISTER and not part.startswith(f"{SCRATCH}/")
    ]
    instructions = scenario.instructions
    callers = {name: [one.line for one in instructions if name in one.registers] for name in names}
    names.sort(key=lambda name: min(callers[name], default=len(scenario.listing) + 1))
    left = right + 16 + _LANE * len(names)
    symbols = []
    routes = []
    taken_to = 0.0
    for k, name in enumerate(names):
        level = _level(taken_to + 6 + _REGISTER.imag / 2, [y[line] for line in callers[name]], y)
        taken_to = level + _REGISTER.imag / 2
        block = PartGroup(name, REGISTER, tuple(groups[name]))
        caption = Caption(shortened(name), complex(left + 8, level - 8), "left")
        symbols.append(Symbol(block, complex(left + _REGISTER.real / 2, level), _REGISTER, caption))
        lane = left - 12 - _LANE * k
        for line in callers[name]:
            way = [(right, y[line]), (lane, y[line]), (lane, level), (left, level)]
            routes.append(Route(None, straightened([complex(*at) for at in way]), line))
    return symbols, routes


def _level(least: float, callers: list[float], y: Mapping[int, float]) -> float:
    """The height of a register: that of its first caller, if that is no less than `least`."""
    level = max([least, *callers[:1]])
    near = next((height for height in y.values() if abs(height - level) < 7), None)
    if near is None:
        return level
    # On the level of another instruction it would seem to be called by that one.
    return near if near in callers and near > level - 4 else near + 7


def _text(instruction: Instruction) -> str:
    text = " ".join(instruction.code.split())
    return text if len(text) <= 40 else text[:39] + "…"


def _lanes(jumps: list[_Jump], y: Mapping[int, float]) -> dict[int, int]:
    """A lane for each line that is jumped to, which all jumps to it share; short ones inside."""
    spans: dict[int, list[float]] = {}
    for height, target, _ in jumps:
        spans.setdefault(target, [y[target] - _OFF_MIDDLE]).append(height)
    taken: list[list[tuple[float, float]]] = []
    lanes = {}
    for target in sorted(spans, key=lambda line: max(spans[line]) - min(spans[line])):
        low = min(spans[target])
        high = max(spans[target])
        free = (k for k, lane in enumerate(taken) if all(b < low or high < a for a, b in lane))
        lanes[target] = next(free, len(taken))
        if lanes[target] == len(taken):
            taken.append([])
        taken[lanes[target]].append((low, high))
    return lanes
