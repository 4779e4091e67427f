"""What crossings, switches and registers must do. It is written from the model, not from cells.

>>> [(move.state, move.exit, move.state_after) for move in FLIP_FLOP.moves]
[('left', 'left', 'right'), ('right', 'right', 'left')]
"""

from typing import NamedTuple


class ModelMove(NamedTuple):
    """In some state, a locomotive at an entry leaves by an exit, and the state is then another."""

    state: str
    entry: str
    exit: str
    state_after: str
    #: Whether the locomotive is double as it enters, and as it leaves.
    double: bool = False
    leaves_double: bool = False

    def __str__(self) -> str:
        size = "double" if self.double else "simple"
        state = f" in state {self.state}" if self.state else ""
        return f"a {size} locomotive at '{self.entry}'{state}"


class Behaviour(NamedTuple):
    """All the moves of a circuit. It is built in the first state; the second flips each colour."""

    states: tuple[str, ...]
    moves: tuple[ModelMove, ...]


_SIDES = ("left", "right")

CROSSING = Behaviour(
    ("",), (ModelMove("", "a-in", "a-out", ""), ModelMove("", "b-in", "b-out", ""))
)

FIXED_SWITCH = Behaviour(("",), tuple(ModelMove("", side, "out", "") for side in _SIDES))

FLIP_FLOP = Behaviour(
    _SIDES, (ModelMove("left", "in", "left", "right"), ModelMove("right", "in", "right", "left"))
)

MEMORY_SWITCH = Behaviour(
    _SIDES,
    (
        *(ModelMove(side, "in", side, side) for side in _SIDES),
        *(ModelMove(state, f"from-{side}", "out", side) for state in _SIDES for side in _SIDES),
    ),
)

#: A register's unit. Going in, a simple locomotive adds and a double one subtracts. Coming back,
#: a double one says that the next unit holds 0. `next-in` and `next-back` are that unit's ports.
UNIT = Behaviour(
    ("0", "1"),
    (
        ModelMove("0", "in", "back", "1"),
        ModelMove("0", "in", "back", "0", double=True, leaves_double=True),
        ModelMove("1", "in", "next-in", "1"),
        ModelMove("1", "in", "next-in", "1", double=True, leaves_double=True),
        ModelMove("1", "next-back", "back", "1"),
        ModelMove("1", "next-back", "back", "0", double=True),
        # No locomotive comes back to a unit that holds 0, but these complete the table.
        ModelMove("0", "next-back", "back", "0"),
        ModelMove("0", "next-back", "back", "1", double=True),
    ),
)

#: A whole register, for the length of one instruction. It follows from `UNIT` by induction on the
#: value. No move leads on from the last three states, so a second call is a failure.
REGISTER = Behaviour(
    ("zero", "positive", "increased", "decreased", "found zero"),
    (
        ModelMove("zero", "in", "back", "increased"),
        ModelMove("positive", "in", "back", "increased"),
        ModelMove("positive", "in", "back", "decreased", double=True),
        ModelMove("zero", "in", "back", "found zero", double=True, leaves_double=True),
    ),
)
