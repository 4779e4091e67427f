"""The finitely many cases of which every railway on rings is made, and running them all.

A milestone is a neighbour of the track cell that lays it. So what a cell sees is fixed by the
track and the parts within two Moore steps of it, and by where the locomotives are. Up to a move of
the grid there are only so many such surroundings. A table that does right in each of them does
right in a railway of any size, at every step.

Begin with `recording`, which has what all cases share. `tracks` has the cells beside rays, rings
and corners; `tiles` those in and beside parts; and `gaps` those between two pieces. `verdict`
runs all three to decide whether long tracks may be jumped under a table. docs/theorem.md gives
the argument in full.
"""
