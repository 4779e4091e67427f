"""Netlists drawn with no wire over another, and split into a tree and closing wires.

Begin with `embedding`, which gives a drawing its faces. `crossings` adds crossings until a netlist
can be drawn, and `plan` chooses the tree and the order of the wires that close its cycles.
"""
