"""From the text of a scenario file to a scenario. docs/scenarios.md describes the format.

>>> load_scenario('format = 1\\n[cells]\\nred = ["0(0)"]', "dot.toml").railway.cells()
{0: 2}
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from pentagrid.automaton.rules.definition import CellularAutomaton
from pentagrid.automaton.stepping.motion import Configuration
from pentagrid.errors import PentagridError, TooLargeError
from pentagrid.geometry.cells import CENTRE, Cell
from pentagrid.geometry.names import is_walk
from pentagrid.geometry.tiling import Tiling
from pentagrid.railway.interfaces import Railway
from pentagrid.railway.kit import Kit
from pentagrid.railway.switches import FORMS
from pentagrid.scenario import catalogue
from pentagrid.scenario.model import Scenario, View
from pentagrid.scenario.read.attachments import CellAttachments
from pentagrid.scenario.read.automata import read_painted
from pentagrid.scenario.read.building import BuiltRailway, build_railway
from pentagrid.scenario.read.circuits import Circuit
from pentagrid.scenario.read.goals import read_goal
from pentagrid.scenario.read.kits import read_kit_key
from pentagrid.scenario.read.other_scenarios import read_library, read_scenario_automaton
from pentagrid.scenario.read.stops import read_view, with_stops
from pentagrid.scenario.read.toml_mistakes import escapes_meant_as_tex, misplaced_key
from pentagrid.scenario.read.tracks import TrackEntry
from pentagrid.scenario.read.turns import MAX_TURNS
from pentagrid.text.fields import Field, FileError, entries_of, items_of
from pentagrid.text.names import fold, quoted
from pentagrid.text.other_files import OtherFiles
from pentagrid.text.reading import read_text

FORMAT = 1
MAX_TITLE = 1_000
MAX_DESCRIPTION = 20_000

_MOST_RACES = 3  # that are told in full
_OF_RAILWAYS = (
    *("use", "kinds", "circuits", "parts", "wires", "track"),
    *("locomotives", "probes", "counters", "layout"),
)
_KEYS = (
    *("format", "title", "description", "group", "view", "kit", "automaton", "cells", "painted"),
    *("run", "kind", "stop", "next", "goal", "schematic", "labels", *_OF_RAILWAYS),
)
_ON_RINGS = (
    "no short tracks were found, so it is laid on rings, where a signal may come after the next "
    "locomotive. Try `pentagrid layout --effort 10`, or set longest = true on the wire that brings "
    "the locomotive back"
)


@dataclass(frozen=True)
class Loaded:
    """A scenario, and where in its file each thing came from."""

    scenario: Scenario
    top: Mapping[str, Field]
    scene: Circuit
    built: BuiltRailway


def load_scenario(text: str, source: str, path: Path | None = None) -> Scenario:
    """The scenario that `text` describes. Messages call it `source`."""
    return load(text, source, path).scenario


def load_bundled(name: str) -> Scenario:
    """The bundled scenario of exactly this name."""
    return load_scenario(read_text(catalogue.files()[name]), name)


def has_own_rules(automaton: CellularAutomaton, text: str, source: str, path: Path | None) -> bool:
    """Whether an automaton does just as the one that a scenario's text names."""
    try:
        top = _top_of(Field.parse(text, source))
        own = read_scenario_automaton(top, path, OtherFiles(), _top_of)
    except PentagridError:
        return False
    return automaton.rules.same_as(own.rules)


def load(
    text: str,
    source: str,
    path: Path | None = None,
    effort: int | None = None,
    other_files: Mapping[Path, str] | None = None,
    earlier: Loaded | None = None,
) -> Loaded:
    """Read a scenario's text. An `effort` lays the wires afresh, whatever its `[layout]` says.

    `other_files` are texts to take in place of what those files hold now. Blocks of wires
    that were laid in an `earlier` version of the file keep their cells.
    """
    root = Field.parse(text, source)
    try:
        return _read(root, path, effort, OtherFiles(other_files), earlier)
    except FileError as error:
        if moved := misplaced_key(root, error):
            raise moved from None
        raise


def _read(
    root: Field, path: Path | None, effort: int | None, others: OtherFiles, earlier: Loaded | None
) -> Loaded:
    source = root.source
    top = _top_of(root)
    kit = read_kit_key(top, path, others)
    automaton = read_scenario_automaton(top, path, others, _top_of)
    is_railway = _is_railway(top, kit, automaton)
    library = read_library(top, path, automaton, others, _top_of)
    scene = library.read(top, "at", "rotation")
    entries = _track_entries(top, scene)
    overlay = CellAttachments.read(top if is_railway else {}, scene, automaton)
    built = build_railway(top, scene, entries, overlay, effort, earlier.built if earlier else None)
    railway = built.railway
    configuration = _runnable(railway, automaton, top) if is_railway else _finite(automaton, top)
    title = top["title"].line(MAX_TITLE) if "title" in top else ""
    is_bundled = not path and not kit.path and source in catalogue.files()
    is_tested = is_bundled and (kit.is_paper or built.kept)
    cautions = [*escapes_meant_as_tex(top), *automaton.cautions]
    cautions += (f"{source}: {caution}" for caution in _timing_cautions(built, is_tested))
    cautions += (f"{source}: {caution}" for caution in _unreached_exits(railway))
    centre = partial(_centre, scene=scene, railway=railway, tiling=automaton.tiling)
    view = top.get("view", root.child("view", {}))
    scenario = Scenario(
        configuration,
        title=title or (path.stem if path else "Untitled"),
        description=top["description"].prose(MAX_DESCRIPTION) if "description" in top else "",
        group=top["group"].line() if "group" in top else "",
        view=read_view(view, View(_middle(railway)), centre),
        source=source,
        path=path,
        caution="\n".join(cautions),
        automaton=automaton,
        circuits=built.uses,
        other_files=others.texts,
        text=root.file_text,
        painted=read_painted(top["painted"], automaton) if "painted" in top else {},
        goal=read_goal(top["goal"], library, scene.kit, automaton) if "goal" in top else None,
        places=scene.all_places(),
        labels={fold(name): label.line() for name, label in entries_of(top, "labels").items()},
    )
    if "run" in top:
        from pentagrid.scenario.read.runs import with_runs

        scenario = with_runs(scenario, top, others)
    return Loaded(with_stops(scenario, top), top, scene, built)


def _is_railway(top: Mapping[str, Field], kit: Kit, automaton: CellularAutomaton) -> bool:
    """Whether a file is made of tracks and parts. Refuses them if the rules do not fit."""
    laid = [top[key] for key in top if key in _OF_RAILWAYS]
    fits = automaton.rules.fits(kit.rules)
    # On a railway a probe waits for a locomotive, and elsewhere for any state.
    if not fits or len(automaton.states) > len(kit.automaton.states) or "run" in top:
        laid = [table for table in laid if table is not top.get("probes")]
    if laid and not fits:
        states = "the paper's three states" if kit.is_paper else f"the states of the kit {kit.name}"
        raise laid[0].error(
            f"the automaton {quoted(automaton.name)} has no kit of track and parts, which need the "
            f"pentagrid and {states}: give its cells under [cells], or name the kit that it is for"
        )
    return bool(laid) or (automaton.rules.same_as(kit.rules) and "run" not in top)


def _runnable(railway: Railway, automaton: CellularAutomaton, top: Mapping[str, Field]) -> Railway:
    """The railway to run: listed, unless its long tracks can be jumped under these rules."""
    if "painted" in top:
        raise top["painted"].error("a railway's cells are given at step 0, under [cells]")
    if railway.pieces:
        return railway
    from pentagrid.layout.rings.cases.verdict import can_jump

    if can_jump(railway.kit, automaton.rules):
        return railway
    try:
        return railway.listed
    except TooLargeError as error:
        raise top["automaton"].too_large(
            f"{error}, and under these rules its long tracks cannot be jumped: "
            "`pentagrid verify --theorem --rules FILE` says why"
        ) from None


def _finite(automaton: CellularAutomaton, top: Mapping[str, Field]) -> Configuration:
    from pentagrid.scenario.read.plain_cells import read_plain_cells  # a railway needs no numpy

    return read_plain_cells(top, automaton)


def _timing_cautions(built: BuiltRailway, is_tested: bool) -> Iterator[str]:
    """Where signals may come late. Races are not looked for in a scenario that the tests watch."""
    if _unexpectedly_on_rings(built):
        yield _ON_RINGS
    races = [] if is_tested else built.races()
    yield from (race.message for race in races[:_MOST_RACES])
    if more := [race.switch for race in races[_MOST_RACES:]]:
        yield f"nor can races be ruled out in {', '.join(more)}"


def _unreached_exits(railway: Railway) -> Iterator[str]:
    """A caution for each exit that is left open, though its kind needs a track there."""
    pieces = railway.pieces
    if not pieces or not railway.kit.own:
        return
    open_ends = {end.name for end in pieces.open_ends}
    for part in pieces.parts:
        for name in (f"{part.name}.{port}" for port in part.kind.exits_needing_track):
            if name in open_ends:
                yield f"locomotives vanish just before {name}, unless a track leads on from it"


def _unexpectedly_on_rings(built: BuiltRailway) -> bool:
    """Whether the search fell back on rings, in a circuit where that may upset the timing."""
    if built.railway.pieces or built.kept:
        return False
    netlist = built.railway.netlist
    settled = tuple(
        f"{n}/" for n, use in built.uses.items() if built.race_free and use.kind in FORMS
    )
    forks = (name for name, kind in netlist.kinds.items() if kind.forks)
    may_race = any(not name.startswith(settled) for name in forks)
    return may_race and not any(wire.longest for wire in netlist.wires)


def _top_of(root: Field) -> dict[str, Field]:
    """The top table. Its format is checked first, since a later one may have more keys."""
    if "turns" in root.keywords() and "kinds" in root.keywords():
        raise root.error("this is a kit, not a scenario: choose it with --kit, or in the Edit menu")
    number = next((entry for key, entry in root.entries().items() if fold(key) == "format"), None)
    if number is None:
        root.table(*_KEYS)
        raise root.error(f"a scenario begins with the line: format = {FORMAT}")
    found = number.whole(1, 10**9)
    if found > FORMAT:
        raise number.error(
            f"format {found} is later than format {FORMAT}, which this Pentagrid reads: upgrade it"
        )
    return root.table(*_KEYS)


def _track_entries(top: Mapping[str, Field], scene: Circuit) -> list[TrackEntry]:
    entries: list[TrackEntry] = []
    length = 0
    for item in items_of(top, "track"):
        entries.append(TrackEntry.read(item, scene))
        length += len(entries[-1].plan.turns)
        if length > MAX_TURNS:
            raise item.too_large(f"the tracks have at most {MAX_TURNS:,} turns in all")
    return entries


def _middle(railway: Railway) -> Cell:
    """Where to look if the file does not say. On rings, nothing lies near `0(0)`."""
    if railway.pieces:
        return CENTRE
    return railway.part(next(iter(railway.netlist.parts))).placement.cell


def _centre(centre: Field, scene: Circuit, railway: Railway, tiling: Tiling) -> Cell:
    """The cell that a view's `centre` names, or the middle cell of the part that it names."""
    name = centre.value
    if not scene.members or not isinstance(name, str) or "(" in name:
        return centre.cell(tiling)
    if is_walk(name) and fold(name) not in scene.members:
        return centre.cell()
    return railway.part(scene.first_part(name, centre)).placement.cell
