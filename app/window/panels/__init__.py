"""The panels beside the disc, a module each, with the drawings that they share.

Each is a `Panel` from `ui/panes.py`, and is listed in `features.py`. `about.py` is the simplest.
"""
