"""What opens over the window and takes all input until it is closed.

Each is a `Dialog` from `ui/panes.py`. Begin with `picker.py`, a line to type in over a list, from
which `finders.py` and `files.py` make theirs.
"""
