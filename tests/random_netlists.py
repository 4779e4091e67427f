"""Seeded netlists of any shape, for the layout's tests."""

import random

from pentagrid.railway.netlist import Netlist, Node, Wire

SIMPLE_KINDS = ["fork", "fixed-switch", "fixed-switch", "controller", "sensor"]


def random_netlist(seed, size=8, kinds=SIMPLE_KINDS, ports=True):
    rng = random.Random(seed)
    bare = Netlist({f"p{k}": Node(rng.choice(kinds)) for k in range(size)})
    ends = [end for part in bare.parts for end in bare.ends(part)]
    rng.shuffle(ends)
    entries = [end for end in ends if bare.is_entry(end)]
    exits = [end for end in ends if not bare.is_entry(end)]
    wires = [Wire(exits.pop(), entries.pop()) for _ in range(min(len(exits), len(entries) - 1))]
    free = {f"port-{k}": end for k, end in enumerate(entries + exits)}
    return Netlist(bare.parts, tuple(wires), free if ports else {})
