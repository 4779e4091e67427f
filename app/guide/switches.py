"""The flip-flops and memory switches that a locomotive passes in the paper's construction."""

from collections.abc import Hashable, Iterator
from functools import cache
from itertools import islice

from pentagrid.guide.instructions import Outcome, outcomes
from pentagrid.guide.partless import LONG_SEEK, go_to
from pentagrid.guide.roles import in_words, section_of
from pentagrid.guide.visits import Visit, visits
from pentagrid.railway.netlist import End
from pentagrid.railway.switches import flip_flop, memory_switch
from pentagrid.scenario.run import ScenarioRun

_MOST_LOOKS = 4_000  # enough for a few units: the way through a large register is not all told
_TOLD = {
    "flip-flop": "sends the locomotive by “{}”, and will send the next one the other way.",
    "memory-switch": "is set to “{}”, so it sends the locomotive that way.",
}
_COMES_BACK = "is passed backwards, and is now set to the side that the locomotive came by."


@cache
def _exits() -> dict[End, tuple[str, str]]:
    """The kind of switch and its port, by the port of the part inside it."""
    forms = {"flip-flop": flip_flop(), "memory-switch": memory_switch()}
    return {end: (kind, port) for kind, form in forms.items() for port, end in form.ports.items()}


def with_switches(run: ScenarioRun) -> Iterator[Outcome | None]:
    """A program's `outcomes`. Before each new one come the new switches on the way to it."""
    behind = run.copy()
    now = run.step
    told: set[Hashable] = set()
    for outcome in outcomes(run):
        if outcome and outcome.case not in told:
            told.add(outcome.case)
            yield from go_to(behind, now, LONG_SEEK)
            yield from _new_switches(behind, outcome.step, told)
        if outcome:
            now = max(now, outcome.step, outcome.last)
        yield outcome


def _new_switches(run: ScenarioRun, until: int, told: set[Hashable]) -> Iterator[Outcome | None]:
    """Those left before a step, unless their case is `told`. Alike ones of all units share one."""
    for visit in islice(visits(run), _MOST_LOOKS):
        if run.step >= until:
            return
        yield None
        for switch in _switches_left(visit) if visit else ():
            if switch.case not in told:
                told.add(switch.case)
                yield switch


def _switches_left(visit: Visit) -> Iterator[Outcome]:
    """An outcome for each exit of a visit that is also the way out of a switch."""
    for (part, port), _ in visit.exits:
        path = part.split("/")
        switch = path[:-2]
        found = _exits().get(End("/".join(path[-2:]), port))
        if not switch or not found:
            continue
        kind, way = found
        words = _COMES_BACK if way == "out" else _TOLD[kind].format(way)
        caption = f"On the way, a {in_words(kind)} of {section_of(part)} {words}"
        if switch[1:2] == ["units"]:
            switch = switch[3:]  # without the register and the number of the unit
        heading = in_words(kind).capitalize()
        yield Outcome(part, visit.step - 1, visit.until, caption, (*switch, way), heading=heading)
