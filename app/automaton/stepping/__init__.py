"""Stepping: cells that change under rules, and the time in which they do.

Begin with `world`, which steps a configuration at the cost of what changes. `dense` steps whole
arrays of `cell_states` instead, where most cells change. `motion` is the interface of anything
that steps, and `simulation` takes a motion to any step, with the checkpoints of `history`.
`explaining` and `execution_table` say which rule a cell follows.
"""
