"""What surrounds the disc.

Begin with `layout.py`, which has a plan of the window, and then `controls.py`, which builds and
draws all of it. `dock.py` decides which panels are open, and `side.py` gives them widgets. The
other modules are one region each: the menu bar, the transport, the status line, the caption, the
dialogs and the messages.
"""
