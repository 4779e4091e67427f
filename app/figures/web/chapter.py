"""One scenario as the player reads it, saying only what is true in a page."""

import shlex
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, replace
from typing import Self

from pentagrid.automaton.deriving.intent import Intent
from pentagrid.automaton.finite import FiniteConfiguration
from pentagrid.automaton.rules.by_name import is_built_in
from pentagrid.automaton.states import State
from pentagrid.figures.disc.moments import Progress
from pentagrid.figures.films.excerpt import Excerpt
from pentagrid.figures.options.table import MAX_SECONDS, USUAL_SECONDS, Given
from pentagrid.figures.web.cells import (
    ROOM,
    WayNumbers,
    has_arrows,
    listed_data,
    recorded_data,
    track_of,
)
from pentagrid.figures.web.downloads import downloads_of, listing_of
from pentagrid.figures.web.json_values import Json, css, hex_of, pairs
from pentagrid.figures.web.rules import can_be_carried
from pentagrid.figures.web.schematic import schematics_of
from pentagrid.figures.web.tour import keys_of, tour_data
from pentagrid.geometry.cells import Cell
from pentagrid.picture.legend import legend
from pentagrid.picture.palettes import PALETTES, Palette
from pentagrid.picture.style import Style
from pentagrid.scenario.checks.judge import paints_of
from pentagrid.scenario.model import Scenario, Stop
from pentagrid.scenario.run import ScenarioRun
from pentagrid.scenario.wording import Wording, worded
from pentagrid.text.names import fold

#: What the reader of any page can do, in the words on its buttons.
_ALWAYS = {
    "run": "press Run",
    "next": "press Next",
    "step": "press Step",
    "step-back": "press Step back",
    "drag": "drag the disc",
    "inspect": "touch any cell",
}
_NEEDS_WINDOW = "This exercise needs Pentagrid’s window. About has its file."
_NOT_DERIVED = "These rules do not carry out the intended runs."


@dataclass(frozen=True, kw_only=True)
class WebOptions:
    """All that decides how a page shows one scenario."""

    style: Style
    title: str = ""
    detail: str = ""
    seconds: float = USUAL_SECONDS
    start: int = 0

    @classmethod
    def read(cls, scenario: Scenario, form: str, asked: Mapping[str, object]) -> Self:
        """Check the options for a scenario, in the format `form`.

        `asked` has the options by name, as text or as Python values; None is the default.
        """
        given = Given(scenario, "page", form, asked)
        palette = PALETTES[given.get("palette", "paper")].suited(scenario.automaton.states)
        style = Style(palette, frozenset(given.get("overlay") or scenario.view.overlays))
        given.setdefault("start", scenario.view.step)
        given.setdefault("seconds", MAX_SECONDS if scenario.stops else USUAL_SECONDS)
        return cls(style=style, **given.only("title", "detail", "seconds", "start"))


def chapter_data(
    scenario: Scenario, options: WebOptions, is_last: bool, progress: Progress
) -> Json:
    """All that the player needs of a scenario, but for its name and its automaton.

    `is_last` says that no chapter follows. `progress` is told how far the planning has got.
    """
    why = _why_recorded(scenario)
    is_only_a_task = scenario.goal is not None and not scenario.stops
    scenario = _as_told_in_a_page(scenario, is_last)
    style = options.style
    # Live cells can go back from the opening step, so their guided run begins at 0.
    start = options.start if why else 0
    excerpt = Excerpt(
        scenario=scenario, detail=options.detail, seconds=options.seconds, start=start
    )
    keys = keys_of(excerpt.planned(progress), options.seconds)
    schematics = schematics_of(scenario, style.palette)
    ways = WayNumbers()
    track = None if why else track_of(scenario, ways)
    if track is None:
        cells = {"recorded": recorded_data(scenario, keys, ways, schematics, progress)}
    else:
        cells = {"listed": listed_data(scenario, track)}
    all_overlays = style.overlays.union(*(stop.view.overlays for stop in scenario.stops))
    files = downloads_of(scenario)
    return cells | {
        "description": scenario.description,
        "notice": _notice(scenario),
        "files": list(files.items()),
        "command": _command(scenario, next(iter(files))) if files else "",
        "listing": listing_of(scenario),
        "palette": _palette(style.palette, scenario.tiling.p),
        "legend": list(
            _legend(scenario, replace(style, overlays=all_overlays), not is_only_a_task)
        ),
        "why": why,
        # Step 0 means the first stop, wherever in time that is.
        "start": hex_of(options.start or keys[0].view.step),
        "follow": scenario.view.follow,
        "locomotive": scenario.railway.kit.locomotive if scenario.has_railway else None,
        "paints": _paints(scenario),
        "exercise": _exercise(scenario) if _is_judged(scenario) else None,
        "probes": _probes(scenario) if scenario.goal and not why else [],
        # The tour adds shapes to the schematics, so it comes before them.
        "tour": tour_data(keys, style, schematics),
        "ways": ways.data(),
        "schematics": [schematic.data(track) for schematic in schematics],
    }


def needs_window(scenario: Scenario) -> bool:
    """Whether a scenario is an exercise that cannot be done in a page."""
    return scenario.goal is not None and not _is_judged(scenario)


def needs_deriving(scenario: Scenario) -> bool:
    """Whether a scenario has intended runs that its rules do not carry out."""
    return scenario.intent is not None and any(scenario.intent.unmet(scenario.automaton.rules))


def _notice(scenario: Scenario) -> str:
    if needs_window(scenario):
        return _NEEDS_WINDOW
    return _NOT_DERIVED if needs_deriving(scenario) else ""


def _is_judged(scenario: Scenario) -> bool:
    """Whether it is an exercise that painting can solve. That cannot add a missing probe."""
    if not scenario.goal or not paints_of(scenario) or _why_recorded(scenario):
        return False
    probes = set(map(fold, scenario.configuration.probes))
    return all(fold(name) in probes for name in scenario.goal.passes)


def _why_recorded(scenario: Scenario) -> str:
    """Why the player cannot step the scenario, or "" if it can."""
    if scenario.has_railway and not scenario.railway.pieces:
        return "its tracks are too long to step cell by cell."
    if not can_be_carried(scenario.automaton.rules):
        return "its rules are too many to carry."
    population = scenario.configuration.population() or 0
    if population * scenario.automaton.rules.width > ROOM:
        return "it has too many cells to step here."
    return ""


def _paints(scenario: Scenario) -> list[State]:
    """The states that the reader may paint."""
    if _is_judged(scenario):
        return list(paints_of(scenario))
    return [] if _why_recorded(scenario) else list(range(len(scenario.automaton.states)))


def _wording(scenario: Scenario) -> dict[str, str]:
    """The phrase for each action that this scenario's reader can take."""
    wording = dict(_ALWAYS)
    if _paints(scenario):
        wording["paint"] = "press Paint"
    if _is_judged(scenario):
        wording["check"] = "press Check"
    return wording


def _as_told_in_a_page(scenario: Scenario, is_last: bool) -> Scenario:
    """The scenario with its texts in the page's words. An exercise's task becomes its stop."""
    other = _other_rule_or_kit(scenario)
    if other:  # its author wrote of another run
        scenario = replace(scenario, description=other, stops=())
    wording = _wording(scenario)
    description = worded(scenario.description, wording)
    stops = [_worded_stop(stop, wording) for stop in scenario.stops]
    if stops and is_last:
        del wording["next"]
        stops[-1] = _worded_stop(scenario.stops[-1], wording)
    if scenario.goal and not stops:
        stops = [_task_as_stop(scenario, description)]
    return replace(scenario, description=description, stops=tuple(stops))


def _worded_stop(stop: Stop, wording: Wording) -> Stop:
    return replace(stop, text=worded(stop.text, wording), result=worded(stop.result, wording))


def _other_rule_or_kit(scenario: Scenario) -> str:
    """What to say in place of the description under `--rule` or `--kit`; otherwise ""."""
    if scenario.kit_option:
        kit = scenario.railway.kit
        return kit.description if kit.path is None else "It is built from a kit of its own."
    if scenario.rule and not scenario.listing:
        rule = f"the rule {scenario.rule}" if is_built_in(scenario.rule) else "a table of rules"
        return f"It runs under {rule}."
    return ""


def _task_as_stop(scenario: Scenario, task: str) -> Stop:
    return Stop(
        step=0,
        text=task,
        title="Your task",
        until=0,
        view=replace(scenario.view, follow=False),
        marked=(),
        notes=(),
        arrows=(),
        cell=None,
        part=None,
        index=0,
        show="program" if scenario.listing else "disc",
    )


def _probes(scenario: Scenario) -> list[Json]:
    """Each probe's name and cell, and the state that it waits for."""
    configuration = scenario.configuration
    if isinstance(configuration, FiniteConfiguration):
        awaited = {name: probe.state for name, probe in configuration.watched.items()}
    else:
        awaited = dict.fromkeys(configuration.probes, scenario.railway.kit.locomotive)
    return [(name, hex_of(cell), awaited[name]) for name, cell in configuration.probes.items()]


def _exercise(scenario: Scenario) -> Json:
    """The passes that are wanted, and the hints."""
    assert scenario.goal
    names = {fold(name): name for name in scenario.configuration.probes}
    hints = (worded(hint, _wording(scenario)) for hint in scenario.goal.hints)
    return {
        "passes": [names[fold(name)] for name in scenario.goal.passes],
        "hints": [hint for hint in hints if hint],
    }


def _command(scenario: Scenario, file: str) -> str:
    """The command that opens the download as the page shows it."""
    words = ["pentagrid", file]
    if scenario.construction:
        words += ["--construction", scenario.construction]
    if scenario.intent:
        words += _run_option(scenario.intent, ScenarioRun(scenario).cells())
    return shlex.join(words)


def _run_option(intent: Intent, start: Mapping[Cell, State]) -> list[str]:
    """The option that chooses the intended run that begins with these cells, if one is needed."""
    fitting = [run for run in intent.runs if intent.cells(run.frames[0]) == start]
    return ["--run", fitting[0].name] if fitting and fitting[0] is not intent.runs[0] else []


def _palette(palette: Palette, p: int) -> Json:
    names = (f.name for f in fields(palette) if f.name not in ("name", "states", "sectors"))
    sectors = list(map(css, palette.sector_tones(p)))
    return {name: css(getattr(palette, name)) for name in names} | {"sectors": sectors}


def _legend(scenario: Scenario, style: Style, guided: bool) -> Iterator[Json]:
    for name, meaning, sample in legend(scenario, style, guided):
        shapes = []
        for polygon in sample:
            if polygon.colour == style.palette.arrow and not has_arrows(scenario):
                continue
            points = " ".join(map(str, pairs(polygon.points, 2)))
            shapes.append(("polygon", {"points": points, "fill": css(polygon.colour)}))
        yield name, meaning, shapes
