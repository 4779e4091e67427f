"""What a schematic shows of a netlist: nested blocks and the links between them, with no geometry.

A block is one part, or all the parts whose names share a prefix, as those of a named circuit do.
The three parts of a crossing that the layout added are left out, and its two tracks run through.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeAlias

from pentagrid.railway.netlist import REGISTER, CircuitUse, End, Netlist
from pentagrid.text.names import fold

#: Past either, a level is large: its blocks and wires are laid plainly, with no search.
MAX_BLOCKS = 80
MAX_LINKS = 170

#: A column and a row.
Square: TypeAlias = tuple[int, int]


class PartGroup(NamedTuple):
    """What a symbol stands for.

    `kind` is the shape of one part; "group", "instruction" or "register" for several; or "counter".
    """

    name: str
    kind: str
    parts: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Block:
    """A part, or a group of parts."""

    #: Its name in the whole netlist, and within the block that holds it.
    name: str
    label: str
    parts: tuple[str, ...]
    #: The blocks that it shows when it is open.
    inner: tuple["Block", ...] = ()

    @property
    def is_part(self) -> bool:
        """Whether it is one part, and no group."""
        return self.parts == (self.name,)

    @cached_property
    def holders(self) -> dict[str, "Block"]:
        """For each of its parts, the one of its `inner` blocks that is that part or has it."""
        return {part: block for block in self.inner for part in block.parts}

    def shown(self, depth: int) -> Iterator["Block"]:
        """The parts and closed groups inside it, when `depth` levels of groups are open."""
        for block in self.inner:
            if depth and block.inner:
                yield from block.shown(depth - 1)
            else:
                yield block


@dataclass(frozen=True)
class Link:
    """A track between parts. An open end has no port."""

    source: End | None
    target: End | None
    #: The ports by which `Place` names its stretches, in the order of travel.
    ports: tuple[End, ...]
    #: The parts of the crossings on the way, each with the number of stretches before it.
    through: tuple[tuple[str, int], ...] = ()

    @property
    def ends(self) -> list[End]:
        """The ports that it has."""
        return [end for end in (self.source, self.target) if end]

    @property
    def is_loop(self) -> bool:
        """Whether it leads back into the part that it leaves."""
        return bool(self.source and self.target and self.source.part == self.target.part)


@dataclass(frozen=True)
class Subject:
    """What a schematic is drawn from. Only the netlist is needed."""

    netlist: Netlist
    #: The named circuits, by the prefix of their parts' names. With None, every prefix is a group.
    circuits: Mapping[str, CircuitUse] | None = None
    #: The names of the probes at each port, or on the track that leaves it.
    probes: Mapping[End, Sequence[str]] = field(default_factory=dict)
    #: The places that the file gives, by the blocks' names.
    places: Mapping[str, Square] = field(default_factory=dict)
    #: The one group to show, if not the whole netlist.
    within: str = ""
    #: What to call blocks in place of their names, which are folded.
    labels: Mapping[str, str] = field(default_factory=dict)
    #: The names of the counters that have boxes, in a row under the rest.
    counters: Sequence[str] = ()

    def label(self, name: str, usual: str) -> str:
        """What to call a block."""
        return self.labels.get(fold(name), usual)

    def kind_of(self, group: str) -> str:
        """The kind of a named circuit; "" for anything else."""
        return self.circuits[group].kind if self.circuits and group in self.circuits else ""

    def ports_of(self, group: str) -> Mapping[str, End]:
        """The named ports of a group; for "", those of the whole netlist."""
        if not group:
            return self.netlist.ports
        use = (self.circuits or {}).get(group)
        return use.ports if use else {}


class Graph:
    """The blocks and links of a subject."""

    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        netlist = subject.netlist
        passages = _passages(netlist)
        hidden = {part for _, parts in passages.values() for part in parts}
        prefix = f"{subject.within}/" if subject.within else ""
        parts = [name for name in netlist.parts if name.startswith(prefix) and name not in hidden]
        #: The block that holds all the others.
        self.root = self._block(subject.within, parts, is_root=True)
        self.links = list(_links(netlist, set(parts), passages))
        #: The link at each port that has one drawn.
        self.link_at = {end: link for link in self.links for end in link.ends}
        #: The names of the probes at each of those ports.
        self.probes: dict[End, list[str]] = defaultdict(list)
        for link in self.links:
            for end in dict.fromkeys((*link.ports, *link.ends)):
                if end in subject.probes:
                    self.probes[end if end in link.ends else link.ends[0]] += subject.probes[end]
        self._leaving = defaultdict(list)
        for link in self.links:
            if link.source and link.target:
                self._leaving[link.source.part].append((link.target.part, link))
        #: Whether its outermost level is large. No group is then opened.
        self.is_large = self.has_too_many(self.root)

    def has_too_many(self, group: Block) -> bool:
        """Whether a group has more blocks or links than can be laid with care in a moment."""
        return len(group.inner) > MAX_BLOCKS or len(self.links_in(group)) > MAX_LINKS

    def depth_for(self, most: int) -> int:
        """How many levels of groups can be open without showing more than `most` blocks."""
        depth = 0
        while not self.is_large:
            shown = list(self.root.shown(depth))
            finer = sum(len(block.inner) or 1 for block in shown)
            if not any(block.inner for block in shown) or finer > max(most, len(shown)):
                break
            depth += 1
        return depth

    def links_in(self, group: Block) -> list[tuple[Block, Block, Link]]:
        """The links from one block of a group to another, each after its two blocks."""
        return [
            (block, group.holders[target], link)
            for part, block in group.holders.items()
            for target, link in self._leaving[part]
            if group.holders.get(target, block) is not block
        ]

    def pins_of(self, group: Block) -> dict[End, str]:
        """The ports that a closed group shows, in order, each with its name if it has one."""
        netlist = self.subject.netlist
        named = {end: name for name, end in self.subject.ports_of(group.name).items()}
        if group.is_part:
            named = {end: end.port for end in netlist.ends(group.name)}
        inside = set(group.parts)
        named = {end: name for end, name in named.items() if end.part in inside}
        pins = {end: name for end, name in named.items() if end in self.link_at}
        outer = set(self.subject.ports_of(self.subject.within).values())
        for end in (end for part in group.parts for end in netlist.ends(part)):
            ends = self.link_at[end].ends if end in self.link_at else []
            leaves = any(other.part not in inside or other in named for other in ends)
            is_cut_off = len(ends) == 1 and (end in self.probes or end in outer)
            if leaves or is_cut_off:
                pins.setdefault(end, "")
        return pins

    def _block(self, name: str, parts: list[str], is_root: bool = False) -> Block:
        label = self.subject.label(name, name.rpartition("/")[2])
        prefix = f"{name}/" if name else ""
        circuits = self.subject.circuits
        groups = defaultdict(list)
        for part in parts:
            group = prefix + part.removeprefix(prefix).partition("/")[0]
            # A file may give a part of its own a name with a slash in it.
            is_own = is_root and circuits is not None and group not in circuits
            groups[part if is_own else group].append(part)
        inner = tuple(
            Block(group, self.subject.label(group, group.removeprefix(prefix)), (group,))
            if members == [group]
            else self._block(group, members)
            for group, members in groups.items()
        )
        return Block(name, label, tuple(parts), inner)


def _passages(netlist: Netlist) -> dict[End, tuple[End, Sequence[str]]]:
    """For each entry of a crossing that has all four tracks, the exit opposite and its parts."""
    passages: dict[End, tuple[End, Sequence[str]]] = {}
    fed = set(netlist.onward.values())
    for crossing in netlist.crossings:
        if all(entry in fed and out in netlist.onward for entry, out in crossing.roads.items()):
            passages |= {entry: (out, crossing) for entry, out in crossing.roads.items()}
    return passages


def _links(
    netlist: Netlist, parts: set[str], passages: Mapping[End, tuple[End, Sequence[str]]]
) -> Iterator[Link]:
    """The links at the ports of some parts. One that leads to any other part is open there."""
    hidden = {part for _, crossing in passages.values() for part in crossing}
    fed = set(netlist.onward.values())
    for end in (end for part in netlist.parts if part not in hidden for end in netlist.ends(part)):
        if netlist.is_entry(end):
            if end not in fed and end.part in parts:
                yield Link(None, end, (end,))
            continue
        exits = [end]
        through: list[tuple[str, int]] = []
        target = netlist.onward.get(end)
        while target and target in passages:
            out, crossing = passages[target]
            through += [(part, len(exits)) for part in crossing]
            exits.append(out)
            target = netlist.onward.get(out)
        source = end if end.part in parts else None
        target = target if target and target.part in parts else None
        if source or target:
            yield Link(source, target, tuple(exits), tuple(through))


def has_colour(netlist: Netlist, part: str) -> bool:
    """Whether a part has a lamp in the schematic."""
    return netlist.parts[part].kind != REGISTER and netlist.kind(part).has_colour
