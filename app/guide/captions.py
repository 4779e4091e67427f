"""What happened at a visit, in words. All of it is read from the visit, and none from a script."""

from collections.abc import Mapping

from pentagrid.geometry.numerals import short_count
from pentagrid.guide.story import Episode
from pentagrid.guide.visits import Visit
from pentagrid.railway.netlist import End
from pentagrid.railway.parts import SIGNALS
from pentagrid.scenario.model import Scenario


def caption_of(episode: Episode, scenario: Scenario, before: Mapping[str, int]) -> str:
    """`before` has the counters as they were last told."""
    visit = episode.visit
    sentences = [_what_happens(visit, scenario)]
    for end, _ in visit.exits:
        for name, use in scenario.circuits.items():
            if ports := [port for port, at in use.ports.items() if at == end]:
                kind = use.kind.rstrip("'")
                called = kind if name.rpartition("/")[2] == kind else f"{kind} “{name}”"
                sentences.append(f"It leaves the {called} by “{ports[0]}”.")
                break
    sentences += map(_meanwhile, episode.meanwhile[:1])
    changed = {name: value for name, value in visit.values.items() if before.get(name) != value}
    return " ".join([*sentences, *([f"Now {listed(changed)}."] if changed else [])])


def heading_of(part: str | None, kind: str | None) -> str:
    """What a shot is of."""
    words = (kind or "").replace("-", " ").capitalize()
    return words if part == kind else f"{words} “{part}”"


def listed(values: Mapping[str, int]) -> str:
    """As in `X = 2, Y = 3`."""
    return ", ".join(f"{name} = {short_count(value)}" for name, value in values.items())


def hurry(steps: int, parts: int | None) -> str:
    """The way from one part that is shown to the next, past so many others, if that is known."""
    if not steps:
        return "On to the next part."
    count = f"{short_count(steps)} step{'s' * (steps != 1)}"
    if parts == 0:
        return f"Hurrying along {count} of plain track."
    past = f", past {parts:,} part{'s' * (parts != 1)}" if parts else ""
    return f"Hurrying through {count}{past}."


def _colour(red: bool) -> str:
    return "red" if red else "blue"


def _what_happens(visit: Visit, scenario: Scenario) -> str:
    kind, was, now = visit.kind, _colour(visit.red), _colour(visit.red_after)
    exits = {end.port: double for end, double in visit.exits}
    size = "double" if visit.double else "simple"
    if visit.entry.port in SIGNALS:
        change = f"turns from {was} to {now}" if was != now else f"stays {was}"
        return f"A locomotive comes as a signal, and ends here: the {kind} {change}."
    if kind == "controller" and (visit.red != bool(exits)):
        return (
            f"The controller is {was}, so the locomotive {'passes' if exits else 'is destroyed'}."
        )
    if kind == "sensor" and exits.keys() == {"out", "changed"}:
        return f"The sensor is {was}, so it turns {now} and sends a second locomotive by “changed”."
    if kind == "sensor" and exits.keys() == {"out"}:
        return f"The sensor is {was}, so the locomotive passes and nothing changes."
    if kind == "fork" and len(exits) == 2:
        left, right = (_goal(scenario, End(visit.entry.part, s)) for s in ("left", "right"))
        return f"The fork copies the locomotive. One copy {left}, and the other {right}."
    if kind == "doubler" and exits.get("out"):
        return "The doubler makes the locomotive double: it leaves two cells long."
    if kind == "fixed-switch" and exits.get("out") == visit.double:
        return f"Two tracks join. A {size} locomotive comes by “{visit.entry.port}” and goes out."
    if kind == "selector" and exits == {size: False}:
        after = ", and is simple again" if visit.double else ""
        return f"The locomotive is {size}, so the selector sends it by “{size}”{after}."
    ways = " and ".join(f"“{port}”" for port in exits)
    return (
        f"A {size} locomotive enters the {kind}, and {f'leaves by {ways}' if ways else 'is lost'}."
    )


def _goal(scenario: Scenario, out: End) -> str:
    railway = scenario.railway
    in_top = out.part in railway.netlist.parts
    entry = railway.netlist.beyond_crossings(out) if in_top else railway.leads_to(out)
    if entry is None:
        return f"leaves by “{out.port}”"
    if entry.part == out.part:
        return "goes round a loop"
    name = entry.part.removeprefix(out.part.rpartition("/")[0] + "/")
    return f"goes to signal “{name}”" if entry.port in SIGNALS else f"heads for “{name}”"


def _meanwhile(visit: Visit) -> str:
    name, was = f"“{visit.entry.part}”", _colour(visit.red)
    if visit.red != visit.red_after:
        return f"Meanwhile {name} turns {_colour(visit.red_after)}."
    return f"Meanwhile {name} is {was}, and {'passes' if visit.exits else 'destroys'} another."
