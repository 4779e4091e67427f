"""What happened at a visit, in words. All of it is read from the visit, and none from a script."""

from collections.abc import Iterable, Iterator, Mapping

from pentagrid.geometry.numerals import short_count, to_digits
from pentagrid.guide.roles import Roles, in_words
from pentagrid.guide.story import Episode
from pentagrid.guide.visits import Visit
from pentagrid.railway.kit import Kit, PartKind
from pentagrid.railway.netlist import End
from pentagrid.scenario.model import Scenario
from pentagrid.text.counts import count_of

#: From so many steps on, a count is explained the first time.
HUGE = 10**12


def caption_of(
    episode: Episode, scenario: Scenario, roles: Roles, before: Mapping[str, int]
) -> str:
    """The caption of an episode. `before` has the counters as they were last told."""
    visit = episode.visit
    sentences = [_what_happens(visit, scenario, roles), *_circuits_left(visit, scenario, roles)]
    if episode.meanwhile:
        other = episode.meanwhile[0]
        name = roles.part(other.entry.part, visit.entry.part)
        sentences.append(_meanwhile(other, name, scenario.railway.kit))
    changed = {name: value for name, value in visit.values.items() if before.get(name) != value}
    if changed:
        sentences.append(f"Now {listed(changed)}.")
    return " ".join(sentences)


def why_so_far(steps: int) -> str:
    """What a huge count of steps means, and where it comes from."""
    return (
        f"Next come {short_count(steps)} steps, a number of {len(to_digits(steps)):,} digits. Long "
        "tracks go round rings of cells, and in this plane each ring is 3.7 times as long as the "
        "last. Plain track changes nothing, so it is jumped, exactly."
    )


def listed(values: Mapping[str, int]) -> str:
    """Counters or registers with their values, as in `X = 2, Y = 3`."""
    return ", ".join(f"{name} = {short_count(value)}" for name, value in values.items())


def hurry(steps: int, parts: int | None) -> str:
    """The way from one part that is shown to the next, past so many others, if that is known."""
    if not steps:
        return "On to the next part."
    count = count_of(steps, "step")
    if parts == 0:
        return f"Hurrying along {count} of plain track."
    past = f", past {count_of(parts, 'part')}" if parts else ""
    return f"Hurrying through {count}{past}."


def sorts_by_size(kind: PartKind, entry: str) -> bool:
    """Whether a double locomotive leaves by another exit than a simple one."""
    simple = [out.port for out in kind.passage(entry, double=False).exits]
    double = [out.port for out in kind.passage(entry, double=True).exits]
    return simple != double


def _colours(visit: Visit, kit: Kit) -> tuple[str, str]:
    """The kit's words for the colour of the visited part, before the visit and after it."""
    states = visit.kind.colour_states
    return kit.state_name(states[visit.red]), kit.state_name(states[visit.red_after])


def _ports(ports: Iterable[str]) -> str:
    return " and ".join(f"“{port}”" for port in ports)


def _size(visit: Visit) -> str:
    return "double" if visit.double else "simple"


def _what_happens(visit: Visit, scenario: Scenario, roles: Roles) -> str:
    """The sentence that suits the kind of part; a plain one if the visit went otherwise."""
    called = in_words(visit.kind.name)
    kit = scenario.railway.kit
    if visit.kind.is_signal(visit.entry.port):
        was, now = _colours(visit, kit)
        change = f"turns from {was} to {now}" if was != now else f"stays {was}"
        return f"A locomotive comes as a signal, and ends here: the {called} {change}."
    exits = {end.port: double for end, double in visit.exits}
    as_usual = exits == {out.port: out.double for out in visit.expected.exits}
    if as_usual and visit.kind.has_colour:
        return _by_colour(visit, list(exits), kit)
    if as_usual and len(exits) > 1:
        return _copying(visit, scenario, roles)
    purpose = _passing(visit) if as_usual and exits else ""
    if purpose:
        return purpose
    fate = "ends there" if as_usual else "is lost"
    if exits:
        fate = f"leaves by {_ports(exits)}"
    return f"A {_size(visit)} locomotive enters the {called}, and {fate}."


def _by_colour(visit: Visit, exits: list[str], kit: Kit) -> str:
    """What a part with a colour does, set against what it would do in its other colour."""
    was, now = _colours(visit, kit)
    otherwise = visit.kind.passage(visit.entry.port, visit.double, not visit.red)
    own_exits = [port for port in exits if all(port != out.port for out in otherwise.exits)]
    turns = f"it turns {now} and " if was != now else ""
    if len(exits) > 1 and len(own_exits) == 1:
        deed = f"{turns or 'it '}sends a second locomotive by {_ports(own_exits)}"
    elif otherwise.exits and own_exits:
        deed = f"{turns}the locomotive leaves by {_ports(exits)}"
    else:
        deed = f"{turns}the locomotive {'passes' if exits else 'is destroyed'}"
        if not turns and otherwise.red != otherwise.red_after:
            deed += " and nothing changes"
    return f"The {in_words(visit.kind.name)} is {was}, so {deed}."


def _copying(visit: Visit, scenario: Scenario, roles: Roles) -> str:
    """Where the copies go, at a part that a locomotive leaves by several exits."""
    taken = {end.port for end, _ in visit.exits}
    outs = [End(visit.entry.part, port) for port in visit.kind.exits if port in taken]
    first, *others = _goals(scenario, roles, outs)
    other = "another" if len(others) > 1 else "the other"
    rest = "".join(f", and {other} {goal}" for goal in others)
    return f"The {in_words(visit.kind.name)} copies the locomotive. One copy {first}{rest}."


def _passing(visit: Visit) -> str:
    """What a part that is left by one exit is for: sorting, doubling or joining. Else nothing."""
    kind = visit.kind
    called = in_words(kind.name)
    end, leaves_double = visit.exits[0]
    if sorts_by_size(kind, visit.entry.port):
        after = ", and it is simple again" if visit.double and not leaves_double else ""
        return f"The locomotive is {_size(visit)}, so the {called} sends it by “{end.port}”{after}."
    if leaves_double and not visit.double:
        return f"The {called} makes the locomotive double: it leaves two cells long."
    if sum(end.port in kind.exits_from(entry) for entry in kind.entries) > 1:
        comes = f"A {_size(visit)} locomotive comes by “{visit.entry.port}”"
        return f"Two tracks join. {comes} and goes out."
    return ""


def _circuits_left(visit: Visit, scenario: Scenario, roles: Roles) -> Iterator[str]:
    """A sentence for each exit of a visit that is also a port of a circuit."""
    who = "It" if len(visit.exits) == 1 else "One"
    for end, _ in visit.exits:
        for name, use in scenario.circuits.items():
            ports = [port for port, at in use.ports.items() if at == end]
            if ports:
                yield f"{who} leaves {roles.own(name)} by “{ports[0]}”."
                break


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


def _meanwhile(visit: Visit, name: str, kit: Kit) -> str:
    """What happens at the same time at another part with a colour, which is called `name`."""
    was, now = _colours(visit, kit)
    if was != now:
        return f"Meanwhile {name} turns {now}."
    fate = "passes" if visit.exits else "destroys"
    return f"Meanwhile {name} is {was}, and {fate} another."
