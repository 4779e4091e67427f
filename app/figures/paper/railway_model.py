"""The diagrams of assets/diagrams.toml, and the paper's railway model to run on them.

>>> element = diagrams()["2"]
>>> states = element.states()
>>> [element.run(entry, states)[-1].last for entry in "RWR"]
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
        """The same from its other end."""
        return ModelTrack(self.last, self.first, self.corners[::-1], self.two_way)


@dataclass(frozen=True, kw_only=True)
class Diagram:
    """One figure. The file explains its keys."""

    subject: str
    caption: str
    width: int
    size: complex
    nodes: Mapping[str, ModelNode]
    lines: tuple[ModelTrack, ...]
    notes: tuple[tuple[complex, str], ...]
    runs: list[list[str]]
    in_disc: bool

    def states(self) -> dict[str, int]:
        """Each node's state before any run."""
        return {name: node.state for name, node in self.nodes.items()}

    def run(self, entry: str, states: dict[str, int]) -> list[ModelTrack]:
        """The tracks that a locomotive takes from an open end to another. It changes `states`."""
        onward = {line.first: line for line in self.lines}
        onward |= {line.last: line.reversed() for line in self.lines if line.two_way}
        way = [onward[entry]]
        while "." in way[-1].last:
            name, port = way[-1].last.split(".")
            port, states[name] = _through(self.nodes[name].kind, port, states[name])
            way.append(onward[f"{name}.{port}"])
        return way


def _through(kind: str, port: str, state: int) -> tuple[str, int]:
    """The port by which a locomotive leaves a node, and the node's new state."""
    match kind, port:
        case "fixed-switch" | "memory-switch" | "flip-flop", "a":
            return "bc"[state], state ^ (kind == "flip-flop")
        case "fixed-switch" | "memory-switch", _:
            return "a", "bc".index(port) if kind == "memory-switch" else state
        case "one-bit", _:
            return (("E₀", "E₁")[state], state) if port == "R" else ("E", 1 - state)
        case "register", _:
            return ("r", state + 1) if port == "i" else ("r", state - 1) if state else ("z", 0)
    raise ValueError(f"a {kind} cannot be entered by {port}")


@cache
def diagrams() -> dict[str, Diagram]:
    """The diagrams, by the number of their figure."""
    data = tomllib.loads(files("pentagrid.assets").joinpath("diagrams.toml").read_text("utf-8"))
    return {key: _diagram(data.get(keys.get("disc", ""), {}) | keys) for key, keys in data.items()}


def _diagram(keys: dict[str, Any]) -> Diagram:
    nodes = {}
    for name, words in keys["nodes"].items():
        kind, at, *more = words.split()
        nodes[name] = ModelNode(
            kind, _point(at), int(more[0]) if more else 0, *map(_point, more[1:])
        )

    def on_node(end: str) -> list[complex]:
        node = nodes[end.partition(".")[0]] if "." in end else None
        return [node.at] if node and not node.size else []

    lines = []
    for words in keys["tracks"]:
        first, *corners, last = words.removeprefix("=").split()
        points = (*on_node(first), *map(_point, corners), *on_node(last))
        lines.append(ModelTrack(first, last, points, words.startswith("=")))
    notes = (note.split(" ", 1) for note in keys["notes"])
    return Diagram(
        **{key: keys[key] for key in ("subject", "caption", "width")},
        size=_point(keys["size"]),
        nodes=nodes,
        lines=tuple(lines),
        notes=tuple((_point(at), text) for at, text in notes),
        runs=keys.get("runs", []),
        in_disc="disc" in keys,
    )


def _point(text: str) -> complex:
    return complex(*map(int, text.split(",")))
