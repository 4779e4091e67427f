"""What a schematic shows of a netlist: its blocks and the links between them, with no geometry.

A block is one part, or all the parts whose names share a prefix. The three parts of a crossing
that the layout added are left out, and the two tracks run straight through.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from pentagrid.railway.netlist import REGISTER, End, Netlist
from pentagrid.schematic.shapes import shape_of

#: Past either, neighbours in the netlist share a box; past the second, parallel wires a line.
MAX_BLOCKS, MAX_LINKS = 80, 170

_Passages = dict[End, tuple[End, tuple[str, ...]]]


class PartGroup(NamedTuple):
    """`kind` is the shape of one part, or "group", "instruction" or "register" for several."""

    name: str
    kind: str
    parts: tuple[str, ...]


@dataclass(frozen=True)
class Link:
    """A track between blocks. An open end has no port."""

    source: End | None
    target: End | None
    #: The ports by which `Place` names its stretches, in the order of travel.
    ports: tuple[End, ...]
    #: The parts of the crossings on the way, each with the number of stretches before it.
    through: tuple[tuple[str, int], ...] = ()
    probes: tuple[str, ...] = ()
    #: The other links that this one is drawn for.
    beside: tuple["Link", ...] = ()
    #: What to call its open end, if not by its port.
    name: str = ""


@dataclass(frozen=True)
class Graph:
    """Blocks in the netlist's order, and the links that are not inside a group."""

    blocks: tuple[PartGroup, ...]
    links: tuple[Link, ...]
    #: The name of the block that holds each part.
    owner: Mapping[str, str]
    #: What its part's shape calls each port.
    roles: Mapping[End, str]

    @classmethod
    def of(
        cls,
        netlist: Netlist,
        probes: Mapping[End, list[str]],
        detail: int,
        switches: Sequence[str] = (),
    ) -> Self:
        """Groups are opened, outermost first, while that leaves at most `detail` blocks.

        The groups in `switches` open only all the way, as they have symbols of their own.
        """
        onward = netlist.onward
        passages = _passages(netlist, onward)
        hidden = {part for _, parts in passages.values() for part in parts}
        groups = _grouped([name for name in netlist.parts if name not in hidden], detail, switches)
        if len(groups) > MAX_BLOCKS:
            groups = _in_runs(groups, MAX_BLOCKS // 2)
        graph = cls._between(groups, netlist, probes, passages)
        if len(graph.links) > MAX_LINKS:
            graph = cls._between(_in_runs(groups, 8), netlist, {}, passages)._bundled()
        return graph

    def with_port_names(self, ports: Mapping[str, End]) -> Self:
        """The graph with its open ends named as a circuit names them, less any path."""
        names = {end: name.rpartition("/")[2] for name, end in ports.items()}
        return replace(
            self, links=tuple(replace(k, name=names.get(k.ports[-1], "")) for k in self.links)
        )

    def _bundled(self) -> Self:
        """One link for all that join the same two blocks."""
        bundles = defaultdict(list)
        for link in self.links:
            ends = (end and self.owner[end.part] for end in (link.source, link.target))
            bundles[tuple(ends)].append(link)
        links = (replace(first, beside=tuple(rest)) for first, *rest in bundles.values())
        return replace(self, links=tuple(links))

    @classmethod
    def _between(
        cls,
        groups: Mapping[str, list[str]],
        netlist: Netlist,
        probes: Mapping[End, list[str]],
        passages: _Passages,
    ) -> Self:
        onward = netlist.onward
        blocks = tuple(_block(name, parts, netlist) for name, parts in groups.items())
        owner = {part: block.name for block in blocks for part in block.parts}
        boxed = {part for block in blocks if block.parts != (block.name,) for part in block.parts}
        fed = set(onward.values())
        outer = set(netlist.ports.values())
        links = []
        for part in owner:
            for end in netlist.ends(part):
                is_entry = netlist.is_entry(end)
                if is_entry and end in fed:
                    continue
                link = Link(None, end, (end,)) if is_entry else _follow(end, onward, passages)
                ends = [end for end in (link.source, link.target) if end]
                names = [
                    p for at in dict.fromkeys((*link.ports, *ends)) for p in probes.get(at, ())
                ]
                inside = part in boxed and len({owner[end.part] for end in ends}) == 1
                if not inside or (len(ends) == 1 and (names or end in outer)):
                    shown = (*names[:2], *([", ".join(names[2:])] if names[2:] else []))
                    links.append(replace(link, probes=shown))
        roles = {
            End(block.name, port): role
            for block in blocks
            if block.kind not in ("group", REGISTER)
            for port, role in shape_of(netlist.kind(block.name)).ports.items()
        }
        return cls(blocks, tuple(links), owner, roles)


def links_from(netlist: Netlist, exits: Iterable[End]) -> dict[End, Link]:
    """The link that leaves each of some exits."""
    passages = _passages(netlist, netlist.onward)
    return {out: _follow(out, netlist.onward, passages) for out in exits}


def _passages(netlist: Netlist, onward: Mapping[End, End]) -> _Passages:
    """For each entry of a crossing that has all four tracks, the exit opposite and its parts."""
    passages: _Passages = {}
    fed = set(onward.values())
    for crossing in netlist.crossings:
        if all(entry in fed and out in onward for entry, out in crossing.roads.items()):
            passages |= {entry: (out, crossing) for entry, out in crossing.roads.items()}
    return passages


def _follow(source: End, onward: Mapping[End, End], passages: _Passages) -> Link:
    exits = [source]
    through: list[tuple[str, int]] = []
    while (target := onward.get(exits[-1])) is not None and target in passages:
        out, parts = passages[target]
        through += [(part, len(exits)) for part in parts]
        exits.append(out)
    return Link(source, target, tuple(exits), tuple(through))


def _split(names: Iterable[str], depth: int, switches: Sequence[str]) -> dict[str, list[str]]:
    prefixes = {name: "/".join(name.split("/")[:depth]) for name in names}
    for switch in switches:
        inside = [name for name, prefix in prefixes.items() if prefix.startswith(f"{switch}/")]
        if any(prefixes[name] != name for name in inside):
            prefixes |= dict.fromkeys(inside, switch)
    groups = defaultdict(list)
    for name, prefix in prefixes.items():
        groups[prefix].append(name)
    return groups


def _grouped(names: list[str], detail: int, switches: Sequence[str]) -> dict[str, list[str]]:
    depth = 1
    groups = _split(names, depth, switches)
    while any([name] != parts for name, parts in groups.items()):
        depth += 1
        finer = _split(names, depth, switches)
        if len(finer) > detail and len(groups) > 1:
            break
        groups = finer
    return groups


def _in_runs(groups: dict[str, list[str]], most: int) -> dict[str, list[str]]:
    """At most so many groups, each of neighbours in the netlist."""
    keys = list(groups)
    size = -(-len(groups) // most)
    runs = [keys[k : k + size] for k in range(0, len(keys), size)]
    return {
        " … ".join(run[:: max(1, len(run) - 1)]): [part for key in run for part in groups[key]]
        for run in runs
    }


def _block(name: str, parts: list[str], netlist: Netlist) -> PartGroup:
    if parts != [name]:
        return PartGroup(name, "group", tuple(parts))
    is_register = netlist.parts[name].kind == REGISTER
    return PartGroup(name, REGISTER if is_register else shape_of(netlist.kind(name)).name, (name,))


def has_colour(netlist: Netlist, part: str) -> bool:
    """Whether a part has a lamp in the schematic."""
    return netlist.parts[part].kind != REGISTER and netlist.kind(part).has_colour
