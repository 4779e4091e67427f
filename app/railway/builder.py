"""Putting a netlist together, with the few idioms that switches and machines need."""

from collections.abc import Sequence

from pentagrid.railway.netlist import End, Netlist, Node, Wire


class NetlistBuilder:
    """Each method takes the exits that feed a new part, and gives that part's exits."""

    def __init__(self) -> None:
        self._parts: dict[str, Node] = {}
        self._wires: list[Wire] = []

    def netlist(self, ports: dict[str, End]) -> Netlist:
        """What has been built, with these ports left open to the outside."""
        return Netlist(self._parts, tuple(self._wires), ports)

    def add(self, name: str, kind: str, red: bool = False) -> dict[str, End]:
        """Add a part that nothing feeds yet, and give its ports by name."""
        self._parts[name] = Node(kind, red)
        return {end.port: end for end in Netlist({name: Node(kind)}).ends(name)}

    def include(self, name: str, circuit: Netlist) -> dict[str, End]:
        """Add a whole circuit that nothing feeds yet, and give its ports by name."""
        inner = circuit.inside(name)
        self._parts |= inner.parts
        self._wires += inner.wires
        return dict(inner.ports)

    def wire(self, source: End, target: End, short: bool = False, at_least: int = 0) -> None:
        """Join an exit to an entry."""
        self._wires.append(Wire(source, target, short, at_least))

    def feed(
        self, source: End, name: str, kind: str, red: bool = False, short: bool = False
    ) -> dict[str, End]:
        """Add a part whose `in` is fed by `source`, perhaps by a `short` wire; give its ports."""
        ports = self.add(name, kind, red)
        self.wire(source, ports["in"], short)
        return ports

    def merge(self, name: str, left: End, right: End) -> End:
        """Join two exits in a new fixed switch, and give its exit."""
        ports = self.add(name, "fixed-switch")
        self.wire(left, ports["left"])
        self.wire(right, ports["right"])
        return ports["out"]

    def merge_all(self, sources: Sequence[End]) -> End:
        """Bring exits together, each by a fixed switch named after its part, so that they are
        laid side by side and the common track runs from one to the next.
        """
        merged = sources[0]
        for source in sources[1:]:
            merged = self.merge(f"{source.part}-join", merged, source)
        return merged

    def branch(self, source: End, name: str, left: str, right: str, to_left: bool) -> None:
        """Add the fork `name`, which feeds the controllers `left` and `right`.

        Only one is open: at first the left one, if `to_left`. The other locomotive dies at once.
        """
        fork = self.feed(source, name, "fork")
        self.feed(fork["left"], left, "controller", red=not to_left, short=True)
        self.feed(fork["right"], right, "controller", red=to_left, short=True)

    def signal(
        self, source: End, target: End, side: str = "right", name: str = "", at_least: int = 0
    ) -> End:
        """Take the locomotive past a part and fork a signal off right beside it, so none races.

        The signal leaves the new fork `name` on its `side`, for the entry `target`. The way from
        `source` to the fork takes `at_least` steps. Gives the exit by which the locomotive goes on.
        """
        fork = self.add(name or f"{target.part}-{target.port}", "fork")
        self.wire(source, fork["in"], at_least=at_least)
        self.wire(fork[side], target, short=True)
        return fork["left" if side == "right" else "right"]
