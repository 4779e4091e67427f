"""Figures, films and web pages: options become pages, and a page becomes a file in any format.

Begin with `export`, which writes a figure. It checks what was asked with `options`, has `disc`
compose the page, and has `drawing` encode it. `films` has films and slides, `paper` the paper's own
figures, and `web` the web pages. `kinds` lists them all for the export dialog.

For the window, `preview` draws a small picture of an export, `background` writes one in another
process, `command_line` gives its command, and `screenshot` saves the view. For Python, `notebook`
draws into matplotlib's axes and `cell_graph` gives the cells as a graph. `census_sheet` and
`conflict_sheet` draw the results of `census` and `derive`.
"""
