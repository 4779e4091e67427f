"""Hyperbolic tilings and the Poincaré disc. This package knows nothing of states.

    >>> from pentagrid.geometry.tiling import PENTAGRID
    >>> [PENTAGRID.cell_name(cell) for cell in PENTAGRID.sides(PENTAGRID.parse_cell("1(1)"))]
    ['0(0)', '2(1)', '3(1)', '4(1)', '2(2)']

Begin with `tiling`. Which cells touch is exact arithmetic on integers: `cells` and `tree` do it for
the pentagrid, `levels` for any tiling, and `arrays` for many cells at once. `moves`, `placement`,
`rings` and `chart` carry cells from place to place.

Where a cell is seen is worked out in floats: `isometry` and `shape` come first, and `camera`,
`flight`, `surroundings` and `projection` are built on them.
"""
