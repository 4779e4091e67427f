"""Widgets that follow the state that they show.

Begin with `form.py`: a panel or a dialog (`panes.py`) lays its widgets (`widgets.py`, `entry.py`)
on a form, and a `Sheet` holds the form on screen, as one of the layers of `gui.py`. `actions.py` is
the table of commands, and `keys.py` names their keys. `theme.py` has the colours, type and icons,
and `screen.py` the system's window.
"""
