"""A netlist as a flat diagram."""
