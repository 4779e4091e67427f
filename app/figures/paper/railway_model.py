"""The diagrams of assets/diagrams.toml, and the paper's railway model to run on them.

>>> element = diagrams()[2]
>>> states = element.states()
>>> [element.run(entry, states)[-1].track.last for entry in "RWR"]
['E₀', 'E', 'E₁']
"""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple


class ModelNode(NamedTuple):
    """A switch, a part, or a box of some `size`. `state` is its side, colour, bit or value."""

    kind: str
    at: complex
    state: int = 0
    size: complex = 0j


class ModelTrack(NamedTuple):
    """A track. Each end is `node.port`, or a name where it is open."""

    first: str
    last: str
    corners: tuple[complex, ...]
    two_way: bool

    def reversed(self) -> "ModelTrack":
        """This track, told from its last end to its first."""
        return ModelTrack(self.last, self.first, self.corners[::-1], self.two_way)


class Travel(NamedTuple):
    """A track that a locomotive takes, in its direction, and whether it is double there."""

    track: ModelTrack
    is_double: bool = False


class Bending(NamedTuple):
    """How a flat plan is bent round a centre: its x becomes an angle, and its y a radius."""

    diameter: float
    #: In degrees counter-clockwise, at the plan's left and right edges.
    angles: tuple[float, float]
    #: As parts of the whole radius, at the plan's top and bottom edges.
    radii: tuple[float, float]
    #: What lies behind the tracks: any of "rim", "guides" and "ring".
    ground: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Diagram:
    """One figure. The top of the file explains its keys."""

    subject: str
    caption: str
    width: int
    size: complex
    nodes: Mapping[str, ModelNode]
    tracks: tuple[ModelTrack, ...]
    notes: tuple[tuple[complex, str], ...]
    runs: list[list[str]]
    columns: int
    program: str
    bending: Bending | None

    @property
    def ends(self) -> list[ModelTrack]:
        """Each track twice: from its first end, and from its last."""
        return [end for track in self.tracks for end in (track, track.reversed())]

    def states(self) -> dict[str, int]:
        """Each node's state before any run."""
        return {name: node.state for name, node in self.nodes.items()}

    def run(self, entry: str, states: dict[str, int]) -> list[Travel]:
        """The way of a locomotive from the open end `entry` to another. It changes `states`."""
        onward = {track.first: track for track in self.tracks}
        onward |= {track.last: track.reversed() for track in self.tracks if track.two_way}
        way = [Travel(onward[entry])]
        while "." in way[-1].track.last:
            name, port = way[-1].track.last.split(".")
            kind = self.nodes[name].kind
            is_double = way[-1].is_double
            if kind == "doubler":
                port = "out"
                is_double = True
            elif kind == "selector":
                port = "double" if is_double else "simple"
                is_double = False
            else:
                port, states[name] = _through(kind, port, states[name])
            way.append(Travel(onward[f"{name}.{port}"], is_double))
        return way


_SIDES = ("b", "c")  # the tracks that a switch selects in its states 0 and 1


def _through(kind: str, port: str, state: int) -> tuple[str, int]:
    """The port by which a locomotive leaves a switch or a box, and the node's new state."""
    match kind, port:
        case "fixed-switch" | "memory-switch", "a":
            return _SIDES[state], state
        case "flip-flop", "a":
            return _SIDES[state], 1 - state
        case "fixed-switch", _:
            return "a", state
        case "memory-switch", _:
            return "a", _SIDES.index(port)
        case "one-bit", "R":
            return ("E₁" if state else "E₀"), state
        case "one-bit", "W":
            return "E", 1 - state
        case "register", "i":
            return "r", state + 1
        case "register", "d":
            return ("r", state - 1) if state else ("z", 0)
    raise ValueError(f"a {kind} cannot be entered by {port}")


@cache
def diagrams() -> dict[int, Diagram]:
    """The diagrams, by the number of their figure."""
    text = files("pentagrid.assets").joinpath("diagrams.toml").read_text("utf-8")
    tables = tomllib.loads(text)
    found = {}
    for number, keys in tables.items():
        inherited = tables[keys["plan"]] if "plan" in keys else {}
        found[int(number)] = _diagram(inherited | keys)
    return found


def _diagram(keys: dict[str, Any]) -> Diagram:
    nodes = {name: _node(words) for name, words in keys["nodes"].items()}
    notes = (note.split(" ", 1) for note in keys["notes"])
    return Diagram(
        subject=keys["subject"],
        caption=keys["caption"],
        width=keys["width"],
        size=_point(keys["size"]),
        nodes=nodes,
        tracks=tuple(_track(words, nodes) for words in keys["tracks"]),
        notes=tuple((_point(at), text) for at, text in notes),
        runs=keys.get("runs", []),
        columns=keys.get("columns", 1),
        program=keys.get("program", ""),
        bending=Bending(**keys["bending"]) if "bending" in keys else None,
    )


def _node(words: str) -> ModelNode:
    kind, at, *more = words.split()
    state = int(more[0]) if more else 0
    size = _point(more[1]) if len(more) > 1 else 0j
    return ModelNode(kind, _point(at), state, size)


def _track(words: str, nodes: Mapping[str, ModelNode]) -> ModelTrack:
    def on_node(end: str) -> list[complex]:
        """The point of the node that an end meets. A box's ports have corners of their own."""
        name, _, port = end.partition(".")
        return [nodes[name].at] if port and not nodes[name].size else []

    first, *corners, last = words.removeprefix("=").split()
    points = (*on_node(first), *map(_point, corners), *on_node(last))
    return ModelTrack(first, last, points, two_way=words.startswith("="))


def _point(text: str) -> complex:
    x, y = text.split(",")
    return complex(int(x), int(y))
