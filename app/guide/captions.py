"""What happened at a visit, in words. All of it is read from the visit, and none from a script."""

from collections.abc import Iterable, Iterator, Mapping

from pentagrid.geometry.numerals import short_count, to_digits
from pentagrid.guide.roles import Roles, in_words
from pentagrid.guide.story import Episode
from pentagrid.guide.visits import Visit
from pentagrid.railway.kit import PartKind
from pentagrid.railway.netlist import End
from pentagrid.scenario.model import Scenario

#: From so many steps on, a count is explained the first time.
HUGE = 10**12


def caption_of(
    episode: Episode, scenario: Scenario, roles: Roles, before: Mapping[str, int]
) -> str:
    """The caption of an episode. `before` has the counters as they were last told."""
    visit = episode.visit
    sentences = [_what_happens(visit, scenario, roles)]
    for end, _ in visit.exits:
        for name, use in scenario.circuits.items():
            if ports := [port for port, at in use.ports.items() if at == end]:
                who = "It" if len(visit.exits) == 1 else "One"
                sentences.append(f"{who} leaves {roles.own(name)} by “{ports[0]}”.")
                break
    for other in episode.meanwhile[:1]:
        sentences.append(_meanwhile(other, roles.part(other.entry.part, visit.entry.part)))
    changed = {name: value for name, value in visit.values.items() if before.get(name) != value}
    return " ".join([*sentences, *([f"Now {listed(changed)}."] if changed else [])])


def why_so_far(steps: int) -> str:
    """What a huge count of steps means, and where it comes from."""
    return (
        f"Next come {short_count(steps)} steps, a number of {len(to_digits(steps)):,} digits. Long "
        "tracks go round rings of cells, and in this plane each ring is 3.7 times as long as the "
        "last. Plain track changes nothing, so it is jumped, exactly."
    )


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


def _what_happens(visit: Visit, scenario: Scenario, roles: Roles) -> str:
    kind = visit.kind
    entry = visit.entry.port
    called = in_words(visit.kind.name)
    exits = {end.port: double for end, double in visit.exits}
    size = "double" if visit.double else "simple"
    if kind.is_signal(entry):
        was = _colour(visit.red)
        now = _colour(visit.red_after)
        change = f"turns from {was} to {now}" if was != now else f"stays {was}"
        return f"A locomotive comes as a signal, and ends here: the {called} {change}."
    as_usual = exits == {out.port: out.double for out in visit.expected.exits}
    if as_usual and kind.has_colour:
        return f"The {called} is {_colour(visit.red)}, so {_by_colour(visit, list(exits))}."
    if as_usual and len(exits) > 1:
        outs = [End(visit.entry.part, port) for port in kind.exits if port in exits]
        first, *others = _goals(scenario, roles, outs)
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


def _goals(scenario: Scenario, roles: Roles, outs: list[End]) -> Iterator[str]:
    """Where the copy at each exit is going. No part is named twice."""
    railway = scenario.railway
    named = ""
    for out in outs:
        in_top = out.part in railway.netlist.parts
        entry = railway.netlist.beyond_crossings(out) if in_top else railway.leads_to(out)
        if entry is None or entry.part == out.part:
            yield "goes round a loop" if entry else f"leaves by “{out.port}”"
            continue
        is_signal = railway.part(entry.part).kind.is_signal(entry.port)
        goal = (roles.part if is_signal else roles.goal)(entry.part, out.part)
        again = goal == named and goal.startswith("the ")
        if is_signal:
            yield f"goes to signal {'it' if again else goal}"
        else:
            yield "heads there too" if again else f"heads for {goal}"
        named = goal


def _meanwhile(visit: Visit, name: str) -> str:
    if visit.red != visit.red_after:
        return f"Meanwhile {name} turns {_colour(visit.red_after)}."
    fate = "passes" if visit.exits else "destroys"
    return f"Meanwhile {name} is {_colour(visit.red)}, and {fate} another."
