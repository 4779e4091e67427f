"""Patterns: a few cells as a value, and the objects that they settle into.

Begin with `shapes`, which describes cells in a way that is the same wherever they lie. `objects`
finds the groups that come back to their shape, and `settling` runs cells until only such groups
are left. `pattern` is the public class. `soup` makes random fills, and `dmishin` reads another
simulator's exports.
"""
