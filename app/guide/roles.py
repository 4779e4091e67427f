"""What a caption calls a part: its role in its circuit, not its path.

>>> from pentagrid.scenario.read.loading import load_bundled
>>> Roles(load_bundled("flip-flop")).heading("switch/left/gate")
'Controller of the left toggle, in the flip-flop'
"""

import re
from collections import Counter

from pentagrid.machine.expansion import SCRATCH
from pentagrid.railway.netlist import names_down_to
from pentagrid.scenario.model import Scenario

_SPELLINGS = {"round-about": "round-about", "one-bit": "bit"}
_ADJECTIVES = ("left", "right", "first", "second", "third", "last")


def in_words(kind: str) -> str:
    """The name of a kind of part or of circuit, as it stands in a sentence."""
    kind = kind.rstrip("'")
    return _SPELLINGS.get(kind, kind.replace("-", " ").replace("flip flop", "flip-flop"))


def nth(number: int) -> str:
    """The ordinal of a number, as in `3rd`."""
    is_teen = 11 <= number % 100 <= 13
    ending = "th" if is_teen else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number:,}{ending}"


def section_of(part: str) -> str:
    """The line, the register or the unit that a part of a program belongs to."""
    first = part.partition("/")[0]
    if line := re.match(r"line-(\d+)/", part):
        return f"line {line[1]}"
    register = "a spare register" if first == SCRATCH else f"register {first}"
    unit = re.match(r"[^/]+/units/(\d+)/", part)
    return f"the {nth(int(unit[1]) + 1)} unit of {register}" if unit else register


class Roles:
    """The names of one scenario's parts and circuits."""

    def __init__(self, scenario: Scenario) -> None:
        self._railway = scenario.railway
        self._is_program = bool(scenario.listing)
        self._kinds = {name: node.kind for name, node in scenario.railway.netlist.parts.items()}
        self._kinds |= {name: use.kind for name, use in scenario.circuits.items()}
        self._alike = Counter((name.rpartition("/")[0], kind) for name, kind in self._kinds.items())

    def own(self, name: str) -> str:
        """A part or a circuit, told from the others in its circuit: `the left toggle`."""
        outer, _, last = name.rpartition("/")
        kind = self._kinds[name]
        words = in_words(kind)
        first = last.partition("-")[0]
        if self._alike[outer, kind] == 1 or last == kind:
            return f"the {words}"
        if first in _ADJECTIVES and last in (first, f"{first}-{kind}"):
            return f"the {first} {words}"
        return f"the {words} “{last}”"

    def part(self, name: str, here: str = "") -> str:
        """What to call a part while the camera is at the part `here`.

        Its circuit is named too, unless both are in it.
        """
        if self._railway.is_in_crossing(name) or self._is_program:
            words = in_words(self._railway.part(name).kind.name)
            home = "a crossing" if self._railway.is_in_crossing(name) else section_of(name)
            return f"a {words} of {home}"
        outer = name.rpartition("/")[0]
        if outer not in self._kinds or here.startswith(f"{outer}/"):
            return self.own(name)
        return f"{self.own(name)} of {self.own(outer)}"

    def goal(self, name: str, here: str) -> str:
        """The largest circuit that a locomotive enters on its way from `here` to a part."""
        circuit = next(one for one in names_down_to(name) if not here.startswith(f"{one}/"))
        is_circuit = circuit != name and circuit in self._kinds and not self._is_program
        return self.own(circuit) if is_circuit else self.part(name, here)

    def heading(self, name: str) -> str:
        """The heading of a shot at a part: its name with no article, and the outermost circuit."""
        _, _, words = self.part(name).partition(" ")
        outermost = name.partition("/")[0]
        if name.count("/") > 1 and outermost in self._kinds:
            circuit = self.own(outermost)
            if circuit.removeprefix("the ") not in words:
                words += f", in {circuit}"
        return words[0].upper() + words[1:]
