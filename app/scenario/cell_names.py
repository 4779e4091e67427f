"""The cell that a user means by a name: a cell's own, or that of a part or a port.

>>> from pentagrid.scenario.read.loading import load_bundled
>>> fork = load_bundled("fork")
>>> [fork.tiling.cell_name(cell_named(name, fork)) for name in ("1(3)", "fork", "fork.in")]
['1(3)', '0(0)', '3(3)']
"""

from pentagrid.geometry.cells import Cell
from pentagrid.geometry.names import is_walk
from pentagrid.railway.netlist import End
from pentagrid.scenario.model import Scenario
from pentagrid.text.names import fold, quoted, suggestion


def cell_named(name: str, scenario: Scenario, middle: bool = False) -> Cell:
    """The cell that `name` stands for. Raises ValueError with the cause.

    A port stands for its middle cell. A part stands for its colour cell; or for its middle cell if
    it has no colour, or if `middle` is set.
    """
    parts = scenario.railway.netlist.parts
    if not parts or "(" in name or (is_walk(name) and name not in parts):
        return scenario.tiling.parse_cell(name)
    end = end_named(name, scenario)
    part = scenario.railway.part(end.part)
    if end.port:
        return part.port(end.port).cells[1]
    if middle or part.colour_cell is None:
        return part.placement.cell
    return part.colour_cell


def end_named(name: str, scenario: Scenario) -> End:
    """The port that `part.port` means, or for `part` alone an `End` with no port.

    A circuit that is used as a part stands for its first part. Raises ValueError with the cause.
    """
    part, _, port = name.strip().partition(".")
    known = [*scenario.railway.netlist.parts, *scenario.circuits]
    part = next((one for one in known if fold(one) == fold(part)), part)
    try:
        ends = _ends_of(part, scenario)
    except KeyError:
        raise ValueError(f"there is no part {quoted(part)}: {suggestion(part, known)}") from None
    for key, end in ends.items():
        if fold(key) == fold(port):
            return end
    raise ValueError(f"{part} has no port {quoted(port)}: {suggestion(port, filter(None, ends))}")


def _ends_of(part: str, scenario: Scenario) -> dict[str, End]:
    """A part's ports by name, and under "" the part itself. Raises KeyError if there is none."""
    railway = scenario.railway
    if part in scenario.circuits:
        first = next(inner for inner in railway.netlist.parts if inner.startswith(f"{part}/"))
        return {"": End(first, ""), **scenario.circuits[part].ports}
    ports = railway.part(part).ports  # this finds the parts in a register's units too
    return {"": End(part, "")} | {port.name: End(part, port.name) for port in ports}
