"""The Schematic panel, in which a circuit is both watched and edited.

Begin with `panel.py`. It shows what `view.py` chooses to have in sight, with `discs.py` for parts
in their cells and `timing.py` for the timing diagram. While it is being edited, `selection.py`
knows what is chosen, `editor.py` changes the file, `canvas.py` draws over the diagram, and
`palette.py` offers the kinds of part. `pointer.py` follows the mouse. The keys are in
`commands/schematic.py`.
"""
