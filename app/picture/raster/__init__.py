"""Pictures as pixels, with no display: for the window, films, thumbnails and small discs.

Begin with `painter`. It has `brush` draw the drawables and `rim` the edge of the disc, and all
three rest on `scan`, which turns many edges into pixels at once.
"""
