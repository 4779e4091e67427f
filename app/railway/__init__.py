"""Tracks, parts and netlists, and railways made of them.

Begin with `track`, and then `kit`, which has the kinds of part and says what a railway is made of.
`behaviour` finds out what a kind does by running it. `parts` and `pieces` put copies in the grid,
`placing` works out their places from the turns of the tracks between them, and `validate` asks the
rules whether they still work side by side, with the help of `inspection` and `passages`.

A `netlist` is the same parts and connections with no cells. `builder` puts one together in code,
`races` looks for signals that may come too late, and `switches` has forms in which none can.

`interfaces` says what every railway offers to the code above. `listed` is the railway that holds
all its cells; the other sort is in `layout.rings`.
"""
