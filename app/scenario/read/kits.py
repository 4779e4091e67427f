"""The key `kit` of a scenario, and a kit's own file. docs/two-states.md describes that file.

>>> kit_named("Two-States").track.clearance
5
"""

import os
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.states import WHITE
from pentagrid.errors import PentagridError
from pentagrid.geometry.tiling import PENTAGRID
from pentagrid.railway.kit import SIX_KINDS, Kit, PartKind, bundled_kit, bundled_kits, paper_kit
from pentagrid.railway.track import TURNS, Track, TrackKind, Turn
from pentagrid.railway.validate import disturbances
from pentagrid.scenario.read.automata import read_automaton, read_state
from pentagrid.scenario.read.kinds import read_kinds
from pentagrid.text.fields import Field, FileError, items_of
from pentagrid.text.names import fold, quoted, suggestion
from pentagrid.text.other_files import OtherFiles

_NEEDED = ("format", "locomotive", "clearance", "headway", "automaton", "turns", "kinds")
_FORMAT = 1
_MOST_HEADWAY = 6
_GENTLE_TURNS = "2222333323322323333222"  # every three gentle turns in a row are among these


def is_bundled_kit(name: str) -> bool:
    """Whether a kit's name means the same in every folder, as a file's name does not."""
    return fold(name) in bundled_kits()


def kit_named(name: str, folder: Path | None = None, others: OtherFiles | None = None) -> Kit:
    """A bundled kit, or the kit in a file. Raises PentagridError with the place and the cause.

    A file is looked for in `folder`, or else in the working directory, and read through `others`.
    """
    if is_bundled_kit(name):
        return bundled_kit(fold(name))
    others = others or OtherFiles()
    path = (folder or Path()) / os.path.expanduser(name)
    text = others.read(path) if name else None
    if text is None:
        hint = suggestion(name, bundled_kits())
        raise PentagridError(f"{quoted(name)} is not a bundled kit or a file: {hint}")
    top = _top_of(Field.parse(text, str(path)))
    automaton = read_automaton(top["automaton"], path.parent, others)
    return _read(text, str(path), path.absolute(), _Same(automaton))


def read_kit_key(top: Mapping[str, Field], path: Path | None, others: OtherFiles) -> Kit:
    """The kit that the top table of the file at `path` names, or else the paper's."""
    if "kit" not in top:
        return paper_kit()
    try:
        return kit_named(top["kit"].text(), path.parent if path else None, others)
    except FileError:  # it names its own line
        raise
    except PentagridError as error:
        raise top["kit"].blamed_for(error) from None


class _Same:
    """An automaton that equals any other with the same states and rules, as the key of a cache."""

    def __init__(self, automaton: CellularAutomaton) -> None:
        self.automaton = automaton

    def __hash__(self) -> int:
        return hash(self.automaton.states)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, _Same) or self.automaton.states != other.automaton.states:
            return False
        return self.automaton.rules.same_as(other.automaton.rules)


@lru_cache(maxsize=8)  # the editor loads its scenario again after each edit
def _read(text: str, source: str, path: Path, rules: _Same) -> Kit:
    top = _top_of(Field.parse(text, source))
    automaton = rules.automaton
    if automaton.tiling != PENTAGRID or automaton.neighbourhood != "moore":
        raise top["automaton"].error("a kit is for the pentagrid, with all ten neighbours")
    if automaton.path is None and not automaton.is_paper:
        automaton = replace(automaton, name=path.stem)
    description = " ".join(top["description"].prose(1_000).split()) if "description" in top else ""
    kit = Kit(path.stem, automaton, _track(top, automaton), {}, automaton.rules, description, path)
    _check_track(kit, top["turns"])
    kinds = {fold(name): entry for name, entry in top["kinds"].entries().items()}
    for name in SIX_KINDS:
        if name not in kinds:
            raise top["kinds"].error(f"a kit needs each of the six parts, and this has no {name}")
    kit = read_kinds(kinds, kit, automaton)
    return kit.adding(_like_the_papers(kit.kinds[name], kinds[name]) for name in SIX_KINDS)


def _top_of(root: Field) -> dict[str, Field]:
    if "turns" not in root.keywords():
        raise root.error("this is not a kit: it has no [turns]")
    top = root.table(*_NEEDED, "description")
    for key in _NEEDED:
        if key not in top:
            raise root.error(f"a kit needs the key {quoted(key)}")
    if top["format"].whole(1, 10**9) > _FORMAT:
        raise top["format"].error(f"this Pentagrid reads kits of format {_FORMAT}: upgrade it")
    return top


def _track(top: Mapping[str, Field], automaton: CellularAutomaton) -> TrackKind:
    locomotive = read_state(top["locomotive"], automaton)
    if locomotive == WHITE:
        raise top["locomotive"].error("the first state is that of the idle track: choose another")
    tables = top["turns"].table(*TURNS)
    if len(tables) < len(TURNS):
        raise top["turns"].error("give each of the turns 1, 2, 3 and 4")
    turns = tuple(_turn(digit, tables[digit]) for digit in TURNS)
    return TrackKind(
        turns, locomotive, top["clearance"].whole(4, 5), top["headway"].whole(1, _MOST_HEADWAY)
    )


def _turn(digit: str, table: Field) -> Turn:
    keys = table.table("sides", "vertices", "then")
    sides = tuple(item.whole(0, 4) for item in items_of(keys, "sides"))
    vertices = tuple(item.whole(0, 4) for item in items_of(keys, "vertices"))
    if {0, int(digit)} & {*sides}:
        raise keys["sides"].error(f"sides 0 and {digit} are the track itself")
    then = keys["then"].text() if "then" in keys else TURNS
    if not then or not {*then} <= {*TURNS}:
        raise keys["then"].error('give the turns that may come next, as in "123"')
    # Rays take the gentle turns in any order, and rings go 2122... or 3433...
    needed = {"1": "2", "2": "123", "3": "234", "4": "3"}[digit]
    if not {*needed} <= {*then}:
        raise keys["then"].error(f"rays and rings need all of the turns {needed} after a {digit}")
    return Turn(sides, vertices, then)


def _check_track(kit: Kit, at: Field) -> None:
    """Refuse a track that fails on a short ray or arc. `verify --theorem` checks all of them."""
    for turns in (_GENTLE_TURNS, "2212212122122", "3343343433433"):
        for fault in disturbances([], [Track((1, 0), turns)], kit):
            cause = fault.cause.replace(" of another stretch of it", "")
            raise at.error(f"the track {turns} does not work under the kit's rules: {cause}")


def _like_the_papers(kind: PartKind, at: Field) -> PartKind:
    """The kind, with its ports in the paper's order. It must do all that the paper's kind does."""
    model = paper_kit().kinds[kind.name]
    wanted = [(port.name, port.is_entry) for port in model.ports]
    ports = kind.ports
    for _ in ports:
        if [(port.name, port.is_entry) for port in ports] == wanted:
            break
        ports = (*ports[1:], ports[0])
    else:
        names = ", ".join(f"{name} ({'in' if entry else 'out'})" for name, entry in wanted)
        raise at.error(f"a {kind.name} has these ports, counter-clockwise: {names}")
    if kind.has_colour != model.has_colour:
        raise at.error(f"a {kind.name} has {'a' if model.has_colour else 'no'} colour cell")
    for passage in model.passages:
        if passage.double and not kind.takes_double(passage.entry):
            raise at.error(f"a double locomotive must get through it from {quoted(passage.entry)}")
        own = kind.passage(passage.entry, passage.double, passage.red)
        exits = [sorted((out.port, out.double) for out in one.exits) for one in (own, passage)]
        if exits[0] != exits[1] or own.red_after != passage.red_after:
            colour = " in its second colour" if passage.red else ""
            raise at.error(
                f"it does not do what the paper's {kind.name} does{colour}, when a "
                f"{'double' if passage.double else 'simple'} locomotive enters by "
                f"{quoted(passage.entry)}"
            )
    return kind if ports == kind.ports else replace(kind, ports=ports)
