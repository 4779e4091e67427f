"""What a file says of being watched: its views, its stops, and the scenario that comes next."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields, replace

from pentagrid.errors import TooLargeError
from pentagrid.geometry.cells import Cell
from pentagrid.geometry.names import is_walk
from pentagrid.railway.netlist import End
from pentagrid.scenario import catalogue
from pentagrid.scenario.model import OVERLAYS, Scenario, Stop, View
from pentagrid.text.fields import Field, entries_of, flag_of, items_of
from pentagrid.text.names import fold, quoted, suggestion

#: Stops in a scenario, and characters in the text of one.
MAX_STOPS = 1_000
MAX_STOP_TEXT = 1_000

_KEYS = ("step", "until", "title", "text", "view", "part", "marked", "notes", "arrows", "cell")


def read_view(table: Field, usual: View, cell: Callable[[Field], Cell]) -> View:
    """A view's table. `usual` has what it leaves out, and `cell` reads its centre."""
    keys = table.table(*(key.name for key in fields(View)))
    if "centre" in keys:
        usual = replace(usual, centre=cell(keys["centre"]), rotation=0.0, offset=0j)
    offset = usual.offset
    if "offset" in keys:
        point = [item.number(-1, 1) for item in keys["offset"].items()]
        if len(point) != 2 or abs(offset := complex(*point)) >= 0.999:
            raise keys["offset"].error("expected a point inside the unit disc, as in [0.1, -0.2]")
    return View(
        centre=usual.centre,
        rotation=keys["rotation"].number(-3600, 3600) if "rotation" in keys else usual.rotation,
        zoom=keys["zoom"].number(0.5, 8) if "zoom" in keys else 1.0,
        offset=offset,
        follow=flag_of(keys, "follow"),
        step=keys["step"].count() if "step" in keys else 0,
        overlays=frozenset(i.choice(OVERLAYS, "overlay") for i in keys["overlays"].items())
        if "overlays" in keys
        else usual.overlays,
        projection=_projection(keys["projection"]) if "projection" in keys else usual.projection,
    )


def _projection(name: Field) -> str:
    from pentagrid.geometry.projection import PROJECTIONS  # it needs numpy, and most files don't

    return name.choice(PROJECTIONS, "projection")


def with_stops(scenario: Scenario, top: Mapping[str, Field]) -> Scenario:
    """The scenario with the `stop` and `next` of a file's top table."""
    items = items_of(top, "stop")
    if len(items) > MAX_STOPS:
        raise items[MAX_STOPS].too_large(f"a scenario has at most {MAX_STOPS:,} stops")
    after = top["next"].line(4096) if "next" in top else ""
    if after and scenario.path and fold(after) not in catalogue.files():
        after = str(scenario.path.parent / after)
    return replace(scenario, stops=tuple(_stops(items, scenario)), next=after)


def _stops(items: list[Field], scenario: Scenario) -> Iterator[Stop]:
    """A file's stops, in the order of their steps."""
    tables = [item.table(*_KEYS) for item in items]
    for item, keys in zip(items, tables, strict=True):
        if missing := [key for key in ("step", "text") if key not in keys]:
            raise item.error(f"a stop needs a {missing[0]}")
    order = sorted((keys["step"].count(), index) for index, keys in enumerate(tables))
    view = scenario.view
    opening = scenario.view

    def cell(at: Field) -> Cell:
        return _cell(at, scenario)

    for step, index in order:
        keys = tables[index]
        until = keys["until"].count() if "until" in keys else step
        if until < step:
            raise keys["until"].error("it cannot come before the stop's step")
        usual = replace(view, overlays=opening.overlays, projection=opening.projection)
        if end := _end(keys["part"], scenario) if "part" in keys else None:
            from pentagrid.scenario.views import facing  # it needs numpy

            seen = facing(scenario.railway.part(end.part), end.port)
            view = usual = replace(seen, overlays=usual.overlays, projection=usual.projection)
        if "view" in keys:
            keys["view"].table(*(key.name for key in fields(View) if key.name != "step"))
            view = read_view(keys["view"], usual, cell)
        notes = entries_of(keys, "notes").items()
        yield Stop(
            step,
            keys["text"].line(MAX_STOP_TEXT),
            keys["title"].line() if "title" in keys else "",
            until,
            replace(view, step=step),
            tuple(map(cell, items_of(keys, "marked"))),
            tuple((cell(replace(at, value=name)), at.line()) for name, at in notes),
            tuple(_pair(item, cell) for item in items_of(keys, "arrows")),
            cell(keys["cell"]) if "cell" in keys else None,
            end.part if end else None,
            index,
        )


def _pair(item: Field, cell: Callable[[Field], Cell]) -> tuple[Cell, Cell]:
    ends = item.items()
    if len(ends) != 2:
        raise item.error('an arrow is a list of two cells, as in arrows = [["0(0)", "1(3)"]]')
    return cell(ends[0]), cell(ends[1])


def _cell(at: Field, scenario: Scenario) -> Cell:
    """A port stands for its middle cell, and a part for its colour cell or else its centre."""
    name = at.value
    if not scenario.railway.netlist.parts or not isinstance(name, str) or "(" in name:
        return at.cell(scenario.tiling)
    if is_walk(name) and name not in scenario.railway.netlist.parts:
        return at.cell()
    end = _end(at, scenario)
    part = scenario.railway.part(end.part)
    if end.port:
        return part.port(end.port).cells[1]
    return part.placement.cell if part.colour_cell is None else part.colour_cell


def _end(at: Field, scenario: Scenario) -> End:
    """`part.port`, or a part with no port. A circuit stands for its first part."""
    (name, _, port) = at.text().strip().partition(".")
    railway = scenario.railway
    known = [*railway.netlist.parts, *scenario.circuits]
    name = next((one for one in known if fold(one) == fold(name)), name)
    if use := scenario.circuits.get(name):
        first = next(part for part in known if part.startswith(f"{name}/"))
        ports = {"": End(first, ""), **use.ports}
    else:
        try:  # a register's units are not among the known
            ports = {p: End(name, p) for p in ("", *(p.name for p in railway.part(name).ports))}
        except KeyError:
            raise at.error(f"there is no part {quoted(name)}: {suggestion(name, known)}") from None
        except TooLargeError as error:
            raise at.too_large(str(error)) from None
    if end := next((end for key, end in ports.items() if fold(key) == fold(port)), None):
        return end
    raise at.error(f"{name} has no port {quoted(port)}: {suggestion(port, filter(None, ports))}")
