"""A register: an endless chain of identical units, of which the first n hold 1.

One track leads into a unit and one leads back, and a locomotive's size says the rest. Going in,
a simple one adds and a double one subtracts. Coming back, a simple one means *done* and a double
one *this unit holds 0*. Only the first unit that holds 0 turns a locomotive round: an addition
flips that unit, and a subtraction flips the one before it, if there is one.
"""

from functools import cache

from pentagrid.layout.rings.atlas import NEXT, Unit
from pentagrid.railway.builder import NetlistBuilder
from pentagrid.railway.netlist import REGISTER, End


@cache
def register_unit() -> Unit:
    """The unit. Lefts and rights, and the order of the flips, are chosen to need few crossings."""
    unit = NetlistBuilder()
    order = unit.add("order", "selector")
    following = unit.add(NEXT, REGISTER)
    unit.branch(order["simple"], "inc", "inc-on", "inc-stop", to_left=False)
    unit.branch(order["double"], "dec", "dec-on", "dec-stop", to_left=False)

    subtract = unit.feed(End("dec-on", "out"), "dec-doubler", "doubler")["out"]
    onward = unit.merge("onward", subtract, End("inc-on", "out"))
    unit.wire(onward, following["in"], short=True)

    answer = unit.feed(following["back"], "answer", "selector")
    flip = unit.merge("flip", End("inc-stop", "out"), answer["double"])
    for controller in ("inc-stop", "inc-on", "dec-stop", "dec-on"):
        flip = unit.signal(flip, End(controller, "signal"), "left")

    done = unit.merge("done", flip, answer["simple"])
    zero = unit.feed(End("dec-stop", "out"), "zero-doubler", "doubler")["out"]
    ports = {"in": order["in"], "back": unit.merge("back", zero, done)}
    return Unit(unit.netlist(ports | {"beyond": following["beyond"]}), bit="inc-on", attempt=1)
