"""Deriving rules from the way in which an author wants cells to move.

Begin with `intent`, which holds the intended runs. `derivation` reads off the rules that they
need, or the conflicts between them. `solving` searches for still cells that end the conflicts.
"""
