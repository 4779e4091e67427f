"""A page of paths and text, and the file formats that it can be written in.

Begin with `page`. `lettering` measures its text, `tikz` writes it as TeX, and `plotting` writes
every other format through matplotlib.
"""
