"""Circuits too large to list: tracks stored by their ends, and exact jumps along them.

Begin with `railway`, and read docs/machine.md beside it. Cells have the addresses of
`geometry.rings` here.

To lay a circuit, each part becomes one of the `tiles` and each wire one of the `lines`, made of
rays and arcs. `block` lays them, `atlas` adds the registers' endless units, and `clearance` checks
the gaps. `patches` and `arc_milestones` work out cells where someone looks, and `overview` draws
the whole.

To run it, `stepping` steps the tiles and jumps the lines, with the `colours` kept as bits.
`passage_cache` remembers what has been stepped, and `motion` leaps by it. `cases` shows that this
is exact under a given table.
"""
