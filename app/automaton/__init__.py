"""Cellular automata on hyperbolic tilings. This package knows nothing of tracks or windows.

- `states` has the states of a cell, which are small integers.
- `rules/` says what a cell becomes, given its neighbours.
- `stepping/` applies rules to many cells, and moves forward and back in time.
- `patterns/` treats a few cells as a value, and finds still lifes, oscillators and gliders.
- `finite` joins those three into a configuration that is given cell by cell.
- `deriving/` works out the rules that some intended runs need.

Begin with `rules/ruleset.py`, and then read `stepping/world.py`.
"""
