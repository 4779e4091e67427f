"""What is to be drawn at one moment, for the window, figures and films alike.

Begin with `scene`, which turns a run, a camera and a `style` into the `Picture` of `description`.
`tiles` finds the cells in sight and their shapes, and `locality` what lies on them. `overlays`,
`intended_paths` and `cell_annotations` add arrows, rings and labels, made from `glyphs`.
`raster` turns a picture into pixels.
"""
