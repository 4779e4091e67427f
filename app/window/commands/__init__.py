"""What the menus and keys do, a module to a subject.

Each module has a function `actions`, which gives its entries for the table in `ui/actions.py`.
The menus, Ctrl+K and F1 are all made from that table. `time.py` is the simplest example.
"""
