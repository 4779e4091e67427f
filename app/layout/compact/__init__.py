"""The search for short tracks, for circuits small enough to list.

Begin with `arrange`, which cuts a netlist into `blocks` and lays them one by one. `turns` lays one
block, `route` one track of it, and `search` is the breadth-first search under that. All the work is
counted by a `budget`. The result is a word of turns for each wire: `assemble` turns those into
cells, and `record` saves and reads them.
"""
