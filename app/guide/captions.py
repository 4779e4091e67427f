"""What happened at a visit, in words. All of it is read from the visit, and none from a script."""

from collections.abc import Iterable, Mapping

from pentagrid.geometry.numerals import short_count
from pentagrid.guide.story import Episode
from pentagrid.guide.visits import Visit
from pentagrid.railway.kit import PartKind
from pentagrid.railway.netlist import End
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


def sorts_by_size(kind: PartKind, entry: str) -> bool:
    """Whether a double locomotive leaves by another exit than a simple one."""
    simple, double = ([out.port for out in kind.passage(entry, d).exits] for d in (False, True))
    return simple != double


def _ports(ports: Iterable[str]) -> str:
    return " and ".join(f"“{port}”" for port in ports)


def _what_happens(visit: Visit, scenario: Scenario) -> str:
    kind, entry, called = visit.kind, visit.entry.port, visit.kind.name.replace("-", " ")
    exits = {end.port: double for end, double in visit.exits}
    size = "double" if visit.double else "simple"
    if kind.is_signal(entry):
        was, now = _colour(visit.red), _colour(visit.red_after)
        change = f"turns from {was} to {now}" if was != now else f"stays {was}"
        return f"A locomotive comes as a signal, and ends here: the {called} {change}."
    as_usual = exits == {out.port: out.double for out in visit.expected.exits}
    if as_usual and kind.has_colour:
        return f"The {called} is {_colour(visit.red)}, so {_by_colour(visit, list(exits))}."
    if as_usual and len(exits) > 1:
        ends = (End(visit.entry.part, port) for port in kind.exits if port in exits)
        first, *others = (_goal(scenario, end) for end in ends)
        rest = (f", and {'another' if others[1:] else 'the other'} {goal}" for goal in others)
        return f"The {called} copies the locomotive. One copy {first}{''.join(rest)}."
    if as_usual and exits:
        ((out, double),) = exits.items()
        if sorts_by_size(kind, entry):
            after = ", and it is simple again" if visit.double and not double else ""
            return f"The locomotive is {size}, so the {called} sends it by “{out}”{after}."
        if double and not visit.double:
            return f"The {called} makes the locomotive double: it leaves two cells long."
        if sum(out in kind.exits_from(other) for other in kind.entries) > 1:
            return f"Two tracks join. A {size} locomotive comes by “{entry}” and goes out."
    fate = f"leaves by {_ports(exits)}" if exits else "ends there" if as_usual else "is lost"
    return f"A {size} locomotive enters the {called}, and {fate}."


def _by_colour(visit: Visit, exits: list[str]) -> str:
    """What the part does, set against what it would do in its other colour."""
    other = visit.kind.passage(visit.entry.port, visit.double, not visit.red)
    new = [port for port in exits if all(port != out.port for out in other.exits)]
    turns = f"it turns {_colour(visit.red_after)} and " * (visit.red != visit.red_after)
    if len(exits) > 1 and len(new) == 1:
        return f"{turns or 'it '}sends a second locomotive by {_ports(new)}"
    if other.exits and new:
        return f"{turns}the locomotive leaves by {_ports(exits)}"
    quiet = " and nothing changes" * (not turns and other.red != other.red_after)
    return f"{turns}the locomotive {'passes' if exits else 'is destroyed'}{quiet}"


def _goal(scenario: Scenario, out: End) -> str:
    railway = scenario.railway
    in_top = out.part in railway.netlist.parts
    entry = railway.netlist.beyond_crossings(out) if in_top else railway.leads_to(out)
    if entry is None:
        return f"leaves by “{out.port}”"
    if entry.part == out.part:
        return "goes round a loop"
    name = entry.part.removeprefix(out.part.rpartition("/")[0] + "/")
    is_signal = railway.part(entry.part).kind.is_signal(entry.port)
    return f"goes to signal “{name}”" if is_signal else f"heads for “{name}”"


def _meanwhile(visit: Visit) -> str:
    name, was = f"“{visit.entry.part}”", _colour(visit.red)
    if visit.red != visit.red_after:
        return f"Meanwhile {name} turns {_colour(visit.red_after)}."
    return f"Meanwhile {name} is {was}, and {'passes' if visit.exits else 'destroys'} another."
