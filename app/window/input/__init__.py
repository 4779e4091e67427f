"""From the events of keyboard and mouse to widgets, actions and the model.

Begin with `router.py`, which decides who gets each event. `pointer.py` has what the mouse does on
the disc.
"""
