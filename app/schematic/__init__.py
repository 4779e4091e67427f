"""A netlist as a flat diagram, and the timing diagram. The window, figures and pages all draw them.

Begin with `schematic.py`, whose `Schematic` is the whole drawing. It is made in four steps:

- `graph.py` sorts the parts into nested blocks, and finds the links between them;
- `arrangement.py` gives each block a column and a row, from the file or by `order.py`;
- `grid.py` makes the columns and rows as large as their blocks, whose outlines `bodies.py` gives;
- `routing.py` leads the wires round all of that, or `gutters.py` if they are very many.

The result is a `Plan`, from `plan.py`.

`symbols.py`, `shapes.py` and `switches.py` say how each thing looks, and `raster.py` paints it.
`program.py` lays out a program instead, `rim.py` joins wires to parts that are drawn in their
cells, and `timing.py` is the timing diagram.
"""
