"""From a netlist to cells. Begin with `lay`, which chooses between two ways.

Both first make the netlist `planar`, by adding crossings. `compact` then searches for short tracks
and lists every cell. If that fails or would be too large, `rings` lays the long tracks along rings
with no search, and stores them by their ends.

What is laid for a given netlist must never change, because saved files rely on it.
"""
