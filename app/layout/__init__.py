"""From a netlist to cells."""
