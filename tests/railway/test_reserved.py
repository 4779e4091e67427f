"""assets/reserved.txt, against the runs that it is made from. As a script, this writes it."""

from itertools import chain, pairwise, product
from pathlib import Path
from random import Random

import pytest

from pentagrid.api import open_scenario
from pentagrid.automaton.rules.paper import paper_rules
from pentagrid.automaton.states import BLUE, LETTERS, RED
from pentagrid.automaton.stepping.world import World
from pentagrid.layout.rings.cases.recording import RecordingRules, around, within
from pentagrid.layout.rings.cases.verdict import unlisted_in_cases
from pentagrid.railway.kit import paper_kit
from pentagrid.railway.parts import Part
from pentagrid.railway.reserved import reserved
from pentagrid.railway.track import Track, ray
from pentagrid.railway.validate import disturbances
from pentagrid.scenario.run import ScenarioRun

KIT = paper_kit()
FOLLOWERS = KIT.track.followers
# These have short tracks that curl, or run close beside each other.
CIRCUITS = [
    *("toggle", "counter", "crossing", "round-about", "flip-flop", "tour"),
    *("active-memory-switch", "three-fork-flip-flop", *(f"lesson-{n}" for n in range(4, 8))),
]
HEADING = """\
# Neighbourhoods that the paper's rules do not list, and that its railways need to keep their state.
# state, sides 1-5, vertices 6-10, where it is first met. Made by tests/railway/test_reserved.py.

# All that railways on rings can meet.
"""
SAMPLE_HEADING = "\n# A sample of what curling tracks meet besides.\n"


def ended(word):
    return word + {"1": "2", "4": "3"}.get(word[-1], "")


def words(most):
    for length in range(1, most + 1):
        for word in map("".join, product("1234", repeat=length)):
            if all(b in FOLLOWERS[a] for a, b in pairwise(word)):
                yield ended(word)


def curls(count):
    """Long words that turn mostly one way, so that their tracks come back beside themselves."""
    random = Random(2)
    for _ in range(count):
        word, way = "2", random.choice(["12", "34"])
        for _ in range(24):
            turns = FOLLOWERS[word[-1]]
            word += random.choices(turns, [8 if turn in way else 1 for turn in turns])[0]
        yield ended(word)


def met(cells, start):
    world = World(cells | dict.fromkeys(start, RED))
    for _ in range(60):
        yield from (tuple(map(world.state, around(cell))) for cell in world.unlisted())
        if not world.run(1):
            return


def on_tracks(some):
    for word in some:
        track = Track((1, 0), f"222{word}2")
        if not any(disturbances([], [track])):
            idle = dict.fromkeys(KIT.milestones(track), BLUE)
            for size in (1, 2):
                for seen in met(idle, track.cells[2 : 2 + size]):
                    yield seen, f"the track {word}"


def in_parts(most):
    for kind in paper_kit().kinds.values():
        for bent, word, red in product(kind.ports, words(most), {False, kind.has_colour}):
            leads = {port.name: ray(port.joint, port.is_entry, 5) for port in kind.ports}
            if bent.is_entry:
                back = Track(bent.joint[::-1], word + "222")
                leads[bent.name] = Track.through(back.cells[::-1])
            else:
                leads[bent.name] = Track(bent.joint, word + "22")
            if any(disturbances([part := Part("p", kind, red=red)], [*leads.values()])):
                continue
            cells = {c: BLUE for lead in leads.values() for c in KIT.milestones(lead)} | part.cells
            for entry in kind.entries:
                for size in range(1, 2 + kind.takes_double(entry)):
                    for seen in met(cells, leads[entry].cells[2 : 2 + size]):
                        yield seen, f"the {kind.name}"


def in_circuits(steps):
    for name in CIRCUITS:
        run = ScenarioRun(open_scenario(name))
        for _ in range(steps):
            for front in run.locomotives():
                state = run.reader(front, 6)
                for cell in within(2, [front]):
                    yield tuple(map(state, around(cell))), f"the scenario {name}"
            run.advance(run.plain_steps - 12 if run.plain_steps > 40 and run.step % 12 == 0 else 1)


def unlisted(*sources):
    rules = RecordingRules(paper_rules())
    for seen, where in chain(*sources):
        rules.next_state(seen, where, 0)
    return {seen: meeting.case for seen, meeting in rules.unlisted().items()}


def sample():
    return unlisted(on_tracks(words(8)), in_parts(4), on_tracks(curls(20_000)), in_circuits(4000))


def test_all_that_railways_on_rings_can_meet_is_reserved():
    assert unlisted_in_cases(KIT).items() <= reserved().items()


def test_some_tracks_need_only_what_is_reserved():
    tracks = on_tracks([*words(4), "2121221212", *curls(50)])
    assert set() < unlisted(tracks, in_parts(1)).keys() <= reserved().keys()


@pytest.mark.slow
def test_more_tracks_and_the_circuits_need_only_what_is_reserved():
    tracks = on_tracks([*words(7), *curls(1000)])
    assert unlisted(tracks, in_parts(3), in_circuits(1000)).keys() <= reserved().keys()


def lines(met):
    for seen, where in met.items():
        word = "".join(LETTERS[state] for state in seen)
        yield f"{word[0]} {word[1:6]} {word[6:]} {where}\n"


def write(sampled):
    on_rings = unlisted_in_cases(KIT)
    besides = {seen: where for seen, where in sampled.items() if seen not in on_rings}
    text = "".join([HEADING, *lines(on_rings), SAMPLE_HEADING, *lines(besides)])
    (Path(__file__).parents[2] / "assets" / "reserved.txt").write_text(text)


if __name__ == "__main__":
    write(sample())
