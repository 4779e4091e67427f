"""The picture of the plane in the window, and the way back from a pixel to its cell.

The one module, `view`, has `DiscView`. Begin with its `show`, which takes from the window's model
what is to be seen, and then `update`, which paints that. What a picture holds is decided in
`pentagrid.picture`, which figures and films use too.
"""
