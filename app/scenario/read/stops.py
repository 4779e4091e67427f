"""What a file says of being watched: its views, its stops, and the scenario that comes next."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import fields, replace
from functools import partial

from pentagrid.errors import TooLargeError
from pentagrid.geometry.cells import Cell
from pentagrid.railway.netlist import End
from pentagrid.scenario import catalogue
from pentagrid.scenario.cell_names import cell_named, end_named
from pentagrid.scenario.model import OVERLAYS, Scenario, Stop, View
from pentagrid.scenario.wording import ACTIONS, actions_in
from pentagrid.text.fields import Field, entries_of, flag_of, items_of
from pentagrid.text.names import fold, quoted, suggestion

#: Stops in a scenario, and characters in the text of one.
MAX_STOPS = 1_000
MAX_STOP_TEXT = 1_000
#: What a stop may ask the reader to look at.
SHOWN = ("disc", "schematic", "rule", "program")

_KEYS = (
    *("step", "until", "order", "title", "text", "result", "show"),
    *("view", "part", "marked", "notes", "arrows", "cell"),
)
_VIEW_KEYS = tuple(key.name for key in fields(View))


def read_view(table: Field, usual: View, cell: Callable[[Field], Cell]) -> View:
    """A view's table. `usual` has what it leaves out, and `cell` reads its centre."""
    keys = table.table(*_VIEW_KEYS)
    if "centre" in keys:
        usual = replace(usual, centre=cell(keys["centre"]), rotation=0.0, offset=0j)
    return View(
        centre=usual.centre,
        rotation=keys["rotation"].number(-3600, 3600) if "rotation" in keys else usual.rotation,
        zoom=keys["zoom"].number(0.5, 8) if "zoom" in keys else 1.0,
        offset=_offset(keys["offset"]) if "offset" in keys else usual.offset,
        follow=flag_of(keys, "follow"),
        step=keys["step"].count() if "step" in keys else 0,
        overlays=_overlays(keys["overlays"]) if "overlays" in keys else usual.overlays,
        projection=_projection(keys["projection"]) if "projection" in keys else usual.projection,
    )


def _offset(field: Field) -> complex:
    point = [item.number(-1, 1) for item in field.items()]
    if len(point) != 2 or abs(complex(*point)) >= 0.999:
        raise field.error("expected a point inside the unit disc, as in [0.1, -0.2]")
    return complex(*point)


def _overlays(field: Field) -> frozenset[str]:
    return frozenset(item.choice(OVERLAYS, "overlay") for item in field.items())


def _projection(name: Field) -> str:
    from pentagrid.geometry.projection import PROJECTIONS  # it needs numpy, and most files don't

    return name.choice(PROJECTIONS, "projection")


def read_text_with_actions(field: Field, most: int) -> str:
    """A paragraph of at most so many characters, whose every `{do:...}` names a known action."""
    text = field.line(most)
    for name in actions_in(text):
        if name not in ACTIONS:
            raise field.error(f"there is no action {quoted(name)}: {suggestion(name, ACTIONS)}")
    return text


def with_stops(scenario: Scenario, top: Mapping[str, Field]) -> Scenario:
    """The scenario with the `stop` and `next` of a file's top table."""
    items = items_of(top, "stop")
    if len(items) > MAX_STOPS:
        raise items[MAX_STOPS].too_large(f"a scenario has at most {MAX_STOPS:,} stops")
    following = top["next"].line(4096) if "next" in top else ""
    if following and scenario.path and fold(following) not in catalogue.files():
        following = str(scenario.path.parent / following)
    tables = [_stop_table(item) for item in items]
    stops: list[Stop] = []
    for index in sorted(range(len(tables)), key=lambda index: _rank(tables[index])):
        view_before = stops[-1].view if stops else scenario.view
        stops.append(_stop(tables[index], index, view_before, scenario))
    return replace(scenario, stops=tuple(stops), next=following)


def _stop_table(item: Field) -> dict[str, Field]:
    keys = item.table(*_KEYS)
    for required in ("step", "text"):
        if required not in keys:
            raise item.error(f"a stop needs a {required}")
    return keys


def _rank(keys: Mapping[str, Field]) -> tuple[int, int]:
    """What stops are sorted by: their `order`, with those that have none last, and their step."""
    order = keys["order"].whole(1, MAX_STOPS) if "order" in keys else MAX_STOPS + 1
    return order, keys["step"].count()


def _stop(keys: Mapping[str, Field], index: int, view_before: View, scenario: Scenario) -> Stop:
    """One `[[stop]]`, the file's `index`th. It keeps the view before it unless it has its own."""
    read_cell = partial(_cell, scenario=scenario)
    step = keys["step"].count()
    until = keys["until"].count() if "until" in keys else step
    if until < step:
        raise keys["until"].error("it cannot come before the stop's step")
    faced = _end(keys["part"], scenario) if "part" in keys else None
    view = _stop_view(keys, faced, view_before, scenario)
    notes = entries_of(keys, "notes")
    return Stop(
        step=step,
        text=read_text_with_actions(keys["text"], MAX_STOP_TEXT),
        title=keys["title"].line() if "title" in keys else "",
        until=until,
        view=replace(view, step=step),
        marked=tuple(map(read_cell, items_of(keys, "marked"))),
        notes=tuple((read_cell(replace(at, value=name)), at.line()) for name, at in notes.items()),
        arrows=tuple(_pair(item, read_cell) for item in items_of(keys, "arrows")),
        cell=read_cell(keys["cell"]) if "cell" in keys else None,
        part=faced.part if faced else None,
        index=index,
        result=read_text_with_actions(keys["result"], MAX_STOP_TEXT) if "result" in keys else "",
        show=_shown(keys, scenario),
    )


def _stop_view(
    keys: Mapping[str, Field], faced: End | None, before: View, scenario: Scenario
) -> View:
    """Where a stop looks: at the part that it faces, as its `view` says, or else as before."""
    if not faced and "view" not in keys:
        return before
    view = before
    if faced:
        from pentagrid.scenario.views import facing  # it needs numpy

        view = facing(scenario.railway.part(faced.part), faced.port)
    view = replace(view, overlays=scenario.view.overlays, projection=scenario.view.projection)
    if "view" not in keys:
        return view
    keys["view"].table(*(key for key in _VIEW_KEYS if key != "step"))  # the stop has the step
    return read_view(keys["view"], view, partial(_cell, scenario=scenario))


def _shown(keys: Mapping[str, Field], scenario: Scenario) -> str:
    """What a stop shows. The disc stands in for a schematic or a program that is lacking."""
    if "show" not in keys:
        return "rule" if "cell" in keys else "disc"
    shown = keys["show"].choice(SHOWN, "thing to show")
    if shown == "rule" and "cell" not in keys:
        raise keys["show"].error('say whose rule to show, as in cell = "0(0)"')
    if shown == "schematic" and not scenario.railway.netlist.parts:
        return "disc"
    if shown == "program" and not scenario.listing:
        return "disc"
    return shown


def _pair(item: Field, cell: Callable[[Field], Cell]) -> tuple[Cell, Cell]:
    ends = item.items()
    if len(ends) != 2:
        raise item.error('an arrow is a list of two cells, as in arrows = [["0(0)", "1(3)"]]')
    return cell(ends[0]), cell(ends[1])


def _cell(at: Field, scenario: Scenario) -> Cell:
    """A cell, or the part or the port that stands for one."""
    if not isinstance(at.value, str):
        return at.cell(scenario.tiling)  # which says what is wrong
    with _blamed(at):
        return cell_named(at.value, scenario)


def _end(at: Field, scenario: Scenario) -> End:
    """A part, with or without a port."""
    with _blamed(at):
        return end_named(at.text(), scenario)


@contextmanager
def _blamed(at: Field) -> Iterator[None]:
    """Give the place of a name to the error that comes of looking it up."""
    try:
        yield
    except TooLargeError as error:
        raise at.too_large(str(error)) from None
    except ValueError as error:
        raise at.error(str(error)) from None
