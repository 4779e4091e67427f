"""The plan of a program: its instructions in a column, jumps on the left, registers on the right.

In the netlist a register's answer threads through every instruction that uses the register. That
would hide the program, so a call is drawn as one line, there and back.
"""

from collections import defaultdict
from collections.abc import Mapping
from itertools import pairwise

from pentagrid.machine.expansion import SCRATCH
from pentagrid.machine.instruction import Instruction
from pentagrid.railway.netlist import REGISTER
from pentagrid.scenario.model import Scenario
from pentagrid.schematic.graph import PartGroup
from pentagrid.schematic.plan import (
    MARGIN,
    UNIT,
    UNITS_SHOWN,
    Caption,
    Plan,
    Route,
    Symbol,
    shortened,
    straightened,
    text_width,
)

_BOX, _ROW = 19, 29  # an instruction's height, and the distance to the next
_REGISTER = complex(UNITS_SHOWN * UNIT + 28, 36)
_LANE = 8
_LEAD_IN = 12
_WHEN = {"dec": "0", "zero": "0", "equal": "="}  # written on the jump that is taken then
_OFF_MIDDLE = 4  # a jump arrives above the middle of a box, and leaves below it


def lay_program(scenario: Scenario) -> Plan:
    """Costs the number of parts, plus the jumps times the lanes that they need."""
    groups = defaultdict(list)
    registers = []
    for name, node in scenario.railway.netlist.parts.items():
        groups[name.partition("/")[0]].append(name)
        if node.kind == REGISTER and not name.startswith(f"{SCRATCH}/"):
            registers.append(name.partition("/")[0])
    instructions = list(scenario.instructions)
    y = {one.line: MARGIN + _BOX / 2 + _LEAD_IN + k * _ROW for k, one in enumerate(instructions)}
    following = dict(pairwise(y))
    jumps = [(i.line, i.target, _WHEN.get(i.operation)) for i in instructions if i.target]
    jumps += [
        (i.line, i.then, "") for i in instructions if i.then and i.then != following.get(i.line)
    ]
    # A line with two jumps sends the one that has no note from its middle.
    ends = [(y[line] + (0 if when == "" else _OFF_MIDDLE), to, when) for line, to, when in jumps]
    lanes = _lanes([(height, to) for height, to, _ in ends], y)
    texts = {one.line: _text(one) for one in instructions}
    width = max(map(text_width, texts.values()), default=0) + 12
    left = MARGIN + 18 + _LANE * max(lanes.values(), default=0)
    middle = left + width / 2
    right = left + width
    symbols = [
        Symbol(
            PartGroup(one.group, "instruction", tuple(groups[one.group])),
            complex(middle, y[one.line]),
            complex(width, _BOX),
            Caption(texts[one.line], complex(left + 8, y[one.line]), "left"),
            line=one.line,
        )
        for one in instructions
    ]
    routes = [Route(None, (complex(middle, MARGIN), complex(middle, MARGIN + _LEAD_IN)))]
    for one, after in pairwise(instructions):
        if one.then == after.line:
            top, bottom = y[one.line] + _BOX / 2, y[after.line] - _BOX / 2
            routes.append(Route(None, (complex(middle, top), complex(middle, bottom))))
    notes = []
    for height, target, when in ends:
        start = complex(left, height)
        stop = complex(left, y[target] - _OFF_MIDDLE)
        out = 18 + _LANE * lanes[target]
        routes.append(Route(None, (start, start - out, stop - out, stop)))
        if when:
            notes.append(Caption(when, start - 5 + 7.5j, "right"))
    floor = 0.0
    last = len(scenario.listing) + 1
    calls = {name: [i.line for i in instructions if name in i.registers] for name in registers}
    door = right + 16 + _LANE * len(registers)
    for k, name in enumerate(sorted(registers, key=lambda name: calls[name][:1] or [last])):
        heights = [y[line] for line in calls[name]]
        level = max([floor + 6 + _REGISTER.imag / 2, *heights[:1]])
        if near := [at for at in y.values() if abs(at - level) < 7]:
            # On the level of another instruction it would seem to be called by that one.
            level = near[0] if near[0] in heights and near[0] > level - 4 else near[0] + 7
        floor = level + _REGISTER.imag / 2
        bus = door - 12 - _LANE * k
        centre = complex(door + _REGISTER.real / 2, level)
        caption = Caption(shortened(name), complex(door + 8, level - 8), "left")
        symbols.append(
            Symbol(PartGroup(name, REGISTER, tuple(groups[name])), centre, _REGISTER, caption)
        )
        for line in calls[name]:
            way = [(right, y[line]), (bus, y[line]), (bus, level), (door, level)]
            routes.append(Route(None, straightened([complex(*at) for at in way]), line))
    size = complex(
        door + _REGISTER.real if registers else right,
        max(floor, max(y.values(), default=0) + _BOX / 2 + 6),
    )
    return Plan(size + MARGIN * (1 + 1j), tuple(symbols), tuple(routes), (), tuple(notes))


def _text(instruction: Instruction) -> str:
    text = " ".join(instruction.code.split())
    return text if len(text) <= 40 else text[:39] + "…"


def _lanes(jumps: list[tuple[float, int]], y: Mapping[int, float]) -> dict[int, int]:
    """A lane for each line that is jumped to, which all jumps to it share; short ones inside."""
    spans: dict[int, list[float]] = {}
    for height, target in jumps:
        spans.setdefault(target, [y[target] - _OFF_MIDDLE]).append(height)
    taken: list[list[tuple[float, float]]] = []
    lanes = {}
    for target in sorted(spans, key=lambda line: max(spans[line]) - min(spans[line])):
        low, high = min(spans[target]), max(spans[target])
        free = (k for k, lane in enumerate(taken) if all(b < low or high < a for a, b in lane))
        lanes[target] = next(free, len(taken))
        if lanes[target] == len(taken):
            taken.append([])
        taken[lanes[target]].append((low, high))
    return lanes
