"""Send locomotives through a laid circuit, one at a time, and see where they come out."""

from dataclasses import replace

from pentagrid.automaton.stepping.world import World
from pentagrid.railway.listed import ListedRailway
from pentagrid.railway.track import ray
from pentagrid.scenario.read.library import bundled_circuits


def bundled_circuit(name, kit=None):
    netlist = bundled_circuits()[name].netlist()
    return replace(netlist, kit=kit) if kit else netlist


class Rig:
    def __init__(self, laid):
        self.railway = railway = laid.railway
        self.ports = {
            name: railway.part(end.part).port(end.port) for name, end in laid.ports.items()
        }
        leads = [ray(port.joint, port.is_entry, 4) for port in self.ports.values()]
        self.kit = kit = railway.kit
        cells = ListedRailway(railway.parts, (*railway.tracks, *leads), kit=kit).cells()
        self.world = World(cells, kit.rules)
        self.exits = {port.cells[1]: name for name, port in self.ports.items() if not port.is_entry}
        self.colours = {part.colour_cell for part in railway.parts}
        for cell in self.exits:
            self.world.watch(cell)

    def send(self, entry, patience=50_000):
        """The exits that it leads to. At rest again, nothing but colours may have changed."""
        self.world.paint({self.ports[entry].cells[1]: self.kit.locomotive})
        exits, self.steps = [], 0
        while not self.world.at_rest:
            self.steps += self.world.run(1000)
            assert self.steps < patience
            lit = [cell for cell in self.world.last_changed() if self.world.state(cell)]
            exits += [self.exits[cell] for cell in lit if cell in self.exits]
        assert self.world.changes().keys() <= self.colours
        return sorted(exits)

    def is_red(self, name):
        part = self.railway.part(name)
        return self.world.state(part.colour_cell) == part.kind.colour_states[1]
